package xlsx

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"assignq/internal/format/option"
)

func TestRowsPastTheLimitContinueOnAnotherSheet(t *testing.T) {
	var out bytes.Buffer
	w := NewWriter(&out)
	w.maxRows = 4
	sheet := w.AddSheet("Pairs", []string{"n"})
	if err := errors.Join(sheet.Add(Number(1)), sheet.Add(Text("a\x01_x0041_")), sheet.Add(Number(3)), w.Close()); err != nil {
		t.Fatal(err)
	}
	book, err := Open(bytes.NewReader(out.Bytes()), int64(out.Len()), new(option.Checked))
	var got []string
	for _, sheet := range book.Sheets {
		got = append(got, sheet.Name+":")
		err = errors.Join(err, book.Cells(sheet, func(cell Cell) error {
			got = append(got, cell.Text)
			return nil
		}))
	}
	want := "Pairs:|n|1|a\x01_x0041_|" + `Excel's row limit is reached: this continues on the sheet "Pairs 2".|Pairs 2:|n|3`
	if strings.Join(got, "|") != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFormatKinds(t *testing.T) {
	for code, want := range map[string]Kind{
		"General": KindNumber, `0.00 "hours"`: KindNumber, `[Red]#,##0\ \h`: KindNumber, `_("$"* #,##0.00_);_("$"* \(#,##0.00\)`: KindNumber,
		"0.00E+00": KindNumber, `[$-F400]h:mm:ss\ AM/PM`: KindTime, "[h]:mm": KindTime, "[mm]:ss": KindTime, "mm:ss.00": KindTime,
		`d "days" hh:mm`: KindTime, "yyyy-mm-dd h:mm": KindDate, "d-mmm": KindDate, "m/d h:mm": KindDate,
		`[=0]"-";[h]:mm`: KindTime, `[=0]0;h:mm`: KindTime, `"";d.m.yy`: KindDate, `0.0;[Red]\-0.0;"none";@`: KindNumber,
	} {
		if got := formatKind(164, code); got != want {
			t.Errorf("%s is of kind %d, want %d", code, got, want)
		}
	}
}
