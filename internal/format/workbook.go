package format

import (
	"errors"
	"slices"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/layout"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
	"assignq/internal/format/xlsx"
	"assignq/internal/phrase"
	"assignq/internal/roster"
)

// sheets are those of an xlsx file that is being read.
type sheets struct {
	d     *draft.Draft
	book  *xlsx.Workbook
	place string
	// jobs, loads and skipped sort the sheets that are not empty.
	jobs, loads, skipped []xlsx.SheetInfo
	// mixed holds the sheets that have a title of loads, but are no sheets of loads for their other numbers.
	mixed []mixedSheet
}

type mixedSheet struct {
	name    string
	columns []string
}

// readWorkbook emits a job for each sheet of costs. A sheet of loads beside them goes with those jobs.
func (f *file) readWorkbook() {
	d := f.d
	d.Format, f.isTable = "xlsx workbook", true
	content := f.input.RandomAccess() // a zip file's index is at its end
	if content == nil {
		return
	}
	book, err := xlsx.Open(content, content.Size(), d.Options)
	if err != nil {
		d.Refuse("%s", phrase.Printable(err.Error()))
		return
	}
	defer book.Close()
	w := sheets{d: d, book: book, place: d.Place}
	w.sortSheets()
	w.choose(f.source.Role)
	badLoads := w.readLoads()
	for k := 0; k < len(w.jobs) && !d.Stopped(); k++ {
		d.Begin(0)
		t := w.table(d, w.jobs[k], table.Extent{Forecast: layout.Forecast})
		d.SetFault(d.Fault().Or(badLoads))
		if w.skipped != nil {
			d.Warn("sheets that are hidden or have no numbers were left out: %s; {sheet} reads one by name",
				listSheets(w.skipped))
		}
		w.warnOfMixed(w.jobs[k])
		t.Suffix = ":" + stemOf(w.jobs[k].Name)
		f.readTable(t)
	}
}

func (w *sheets) table(d *draft.Draft, sheet xlsx.SheetInfo, extent table.Extent) *table.Table {
	d.Place = w.place + ", sheet " + phrase.Quote(sheet.Name)
	return table.FromSheet(d, w.book, sheet, extent)
}

func listSheets(sheets []xlsx.SheetInfo) string {
	names := make([]string, len(sheets))
	for k, sheet := range sheets {
		names[k] = sheet.Name
	}
	return phrase.Printable(listNames(names))
}

// A sheet's first rows tell what it is, unless they are too wide to be anything but a grid.
var top = table.Extent{Rows: 2 * table.MaxTopRows, Width: 256}

func (w *sheets) sortSheets() {
	for _, sheet := range w.book.Sheets {
		filled, hasNumbers := w.glance(sheet)
		if !filled {
			continue
		}
		aside := w.d.Aside()
		switch t := w.table(aside, sheet, top); {
		case sheet.Hidden:
			w.skipped = append(w.skipped, sheet)
		case hasNumbers && layout.IsLoads(t):
			w.loads = append(w.loads, sheet)
		case hasNumbers || layout.IsJob(t):
			w.jobs = append(w.jobs, sheet)
			if columns := layout.BesideLoads(t); columns != nil {
				w.mixed = append(w.mixed, mixedSheet{sheet.Name, columns})
			}
		default:
			w.skipped = append(w.skipped, sheet)
		}
		aside.Discard()
	}
}

// warnOfMixed tells a job of the sheets that may have been meant as its loads. Sheets of one kind, such as
// grids that each have a column Capacity, are not meant for each other.
func (w *sheets) warnOfMixed(job xlsx.SheetInfo) {
	if slices.ContainsFunc(w.mixed, func(sheet mixedSheet) bool { return sheet.name == job.Name }) {
		return
	}
	for _, sheet := range w.mixed {
		w.d.Warn("the sheet %s gave no loads, since it also has numbers in %s: "+
			"a sheet of loads has only one column titled min and one titled max",
			phrase.Quote(sheet.name), draft.List(sheet.columns, 4))
	}
}

var errFound = errors.New("the sheet has a number")

// glance looks through a sheet for anything but text. A damaged sheet counts, and fails when it is read.
func (w *sheets) glance(sheet xlsx.SheetInfo) (filled, hasNumbers bool) {
	err := w.book.Cells(sheet, func(cell xlsx.Cell) error {
		filled = true
		_, scored := w.d.Options.Scores[roster.Fold(cell.Text)]
		if class := lexicon.Read(lexicon.Trim(cell.Text)).Class; scored || cell.Kind == xlsx.KindError ||
			class != lexicon.Text && class != lexicon.Blank {
			return errFound
		}
		return nil
	})
	return filled || err != nil, err != nil
}

// choose settles which sheets are read, for a source of jobs or for one with a role.
func (w *sheets) choose(role string) {
	named := w.d.Options.Sheet
	visible := slices.DeleteFunc(slices.Clone(w.skipped), func(sheet xlsx.SheetInfo) bool { return sheet.Hidden })
	k := slices.IndexFunc(w.book.Sheets, func(sheet xlsx.SheetInfo) bool { return strings.EqualFold(sheet.Name, named) })
	switch {
	case role == RowLoads || role == ColumnLoads: // the option sheet is for the jobs' workbook
		w.jobs, w.loads, w.skipped = slices.Concat(w.loads, w.jobs), nil, nil
	case named != "" && k < 0:
		w.d.Refuse("no sheet is named %s ({sheet}): the workbook has %s", phrase.Quote(named), listSheets(w.book.Sheets))
		w.jobs = nil
		return
	case named != "":
		w.jobs, w.skipped = w.book.Sheets[k:k+1], nil
		if slices.Contains(w.loads, w.jobs[0]) || role != "" {
			w.loads = nil
		}
	case w.jobs == nil && len(visible) == 1: // reading it tells what it lacks, such as the scores of its words
		w.jobs, w.skipped = visible, slices.DeleteFunc(w.skipped, func(sheet xlsx.SheetInfo) bool { return !sheet.Hidden })
	case w.jobs == nil:
		w.jobs, w.loads = w.loads, nil
	}
	if w.jobs == nil {
		w.d.Refuse("no visible sheet has any costs; {sheet} reads one by name")
	}
}

// readLoads adds the sheets of loads to the draft's, and returns the error of the first that is bad.
func (w *sheets) readLoads() (failure phrase.Message) {
	for _, sheet := range w.loads {
		aside := w.d.Aside()
		aside.Holds = draft.Loads
		if loads := layout.Loads(w.table(aside, sheet, table.Extent{}),
			"the sheet "+phrase.Quote(sheet.Name)); !aside.Failed() {
			w.d.Loads = append(slices.Clip(w.d.Loads), loads)
		}
		failure = failure.Or(aside.Fault())
		aside.Discard()
	}
	return failure
}
