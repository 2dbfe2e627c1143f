package format

import (
	"errors"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// workbook has the plan at B3 of Sheet1, under a title, and whatever change makes of that.
func workbook(t testing.TB, change func(*excelize.File) error) string {
	t.Helper()
	f := excelize.NewFile()
	defer f.Close()
	err := errors.Join(f.SetCellValue("Sheet1", "A1", "Shift plan"),
		f.SetSheetRow("Sheet1", "C3", &[]string{"weld", "paint", "pack"}),
		f.SetSheetCol("Sheet1", "B4", &[]string{"Ana", "Bo", "Cy"}),
		f.SetSheetRow("Sheet1", "C4", &[]int{4, 1, 3}), f.SetSheetRow("Sheet1", "C5", &[]int{2, 0, 5}), f.SetSheetRow("Sheet1", "C6", &[]int{3, 2, 2}))
	if change != nil {
		err = errors.Join(err, change(f))
	}
	content, writeErr := f.WriteToBuffer()
	if err = errors.Join(err, writeErr); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func formatted(f *excelize.File, style excelize.Style) error {
	id, err := f.NewStyle(&style)
	return errors.Join(err, f.SetCellStyle("Sheet1", "C4", "E6", id))
}

func addSheet(f *excelize.File, name string, row []string) error {
	_, err := f.NewSheet(name)
	return errors.Join(err, f.SetSheetRow(name, "A1", &row))
}

func TestWorkbooks(t *testing.T) {
	const names = "Ana,Bo,Cy|weld,paint,pack|"
	with := func(change func(*excelize.File) error) string { return workbook(t, change) }
	several := with(func(f *excelize.File) error {
		return errors.Join(addSheet(f, "Empty", nil), addSheet(f, "Read me", []string{"Costs are in euros"}), addSheet(f, "Text", []string{"7", "1,5"}),
			addSheet(f, "Lookup", []string{"9"}), f.SetSheetVisible("Lookup", false))
	})
	runExamples(t, "plan.xlsx", []example{
		{"plain", "", with(nil), plan, ""},
		{"packed again", "", gzipped(with(nil)), plan, ""},
		{"stored, not shown", "", with(func(f *excelize.File) error {
			return errors.Join(f.SetCellValue("Sheet1", "C4", 4.125), formatted(f, excelize.Style{CustomNumFmt: new(`[Red]0 "hours"`)}))
		}), names + "4.125 1 3/2 0 5/3 2 2", ""},
		{"times", "", with(func(f *excelize.File) error {
			return errors.Join(f.SetCellValue("Sheet1", "C4", 1.0/1440*7), formatted(f, excelize.Style{NumFmt: 46}))
		}), names + "0:07:00 24:00:00 72:00:00/48:00:00 0:00:00 120:00:00/72:00:00 48:00:00 48:00:00", ""},
		{"a date for a cost", "", with(func(f *excelize.File) error {
			return f.SetCellValue("Sheet1", "D5", time.Date(2024, 5, 1, 0, 0, 0, 0, time.UTC))
		}), "invalid", `sheet "Sheet1", cell D5: "2024-05-01" is not a cost`},
		{"a formula never worked out", "", with(func(f *excelize.File) error {
			return errors.Join(f.SetCellValue("Sheet1", "E6", nil), f.SetCellFormula("Sheet1", "E6", "1+1"))
		}), "invalid", "cell E6 & without a stored value"},
		{"formulas as XlsxWriter leaves them", "", with(func(f *excelize.File) error {
			return errors.Join(f.SetCellFormula("Sheet1", "D5", "C4*2"), f.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
		}), "invalid", "cell D5 & open the workbook & save"},
		{"a formula that came to 0", "", with(func(f *excelize.File) error { return f.SetCellFormula("Sheet1", "D5", "C4*0") }), plan, ""},
		{"times with a dash for 0", "", with(func(f *excelize.File) error {
			return formatted(f, excelize.Style{CustomNumFmt: new(`[=0]"-";[h]:mm`)})
		}), names + "96:00:00 24:00:00 72:00:00/48:00:00 0:00:00 120:00:00/72:00:00 48:00:00 48:00:00", ""},
		{"totals never worked out", "", with(func(f *excelize.File) error {
			return errors.Join(f.SetCellValue("Sheet1", "B7", "Total"), f.SetCellFormula("Sheet1", "C7", "SUM(C4:C6)"))
		}), plan, `row 7, "Total", is a total`},
		{"a blank", "", with(func(f *excelize.File) error { return f.SetCellValue("Sheet1", "E4", nil) }), names + "4 1 x/2 0 5/3 2 2", "1 blank cell (cell E4)"},
		{"a hidden row", "", with(func(f *excelize.File) error { return f.SetRowVisible("Sheet1", 5, false) }), plan, "hidden & cell B5"},
		{"a stray number", "", with(func(f *excelize.File) error { return f.SetCellValue("Sheet1", "H5", 42) }), "invalid", "cell H3 & no name"},
		{"several sheets", "", several, plan + " & 7 1.5", "Read me, Lookup"},
		{"one sheet", "sheet=lookup", several, "9", ""},
		{"no such sheet", "sheet=Plan", several, "invalid", "Sheet1, Empty"},
		{"cut short", "", with(nil)[:900], "invalid", "damaged"},
	})
	if got := ids(readAll(t, Options{}, source("plan.xlsx", several))); got != "plan.xlsx:Sheet1 plan.xlsx:Text" {
		t.Errorf("the ids are %s", got)
	}
}
