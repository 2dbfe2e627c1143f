package format

import (
	"errors"
	"io"
	"slices"
	"strings"

	"assignq/internal/format/decimal"
	"assignq/internal/format/spelling"
	"assignq/internal/format/xlsx"
	"assignq/internal/phrase"
)

// errEnough ends the reading of a sheet early.
var errEnough = errors.New("enough of the sheet has been read")

// readWorkbook emits a job for each sheet.
func (r *reader) readWorkbook() {
	r.describe("xlsx workbook")
	r.isTable = true
	content, done := r.randomAccess() // a zip file's index is at its end
	if content == nil {
		return
	}
	defer done()
	size := content.Size()
	book, err := xlsx.Open(watchedFile{r, content}, size, xlsx.Budget{
		CheckUnpacked: func(total int64) error { return r.Limits.checkUnpacked(size, total) },
		MaxText:       4 * r.Limits.MaxLineBytes,
	})
	if err != nil {
		r.refuse("%s", phrase.Printable(err.Error()))
		return
	}
	defer book.Close()
	sheets, skipped := r.chooseSheets(book)
	place := r.place
	for _, sheet := range sheets {
		r.place = place + ", sheet " + phrase.Quote(sheet.Name)
		t := r.loadSheet(book, sheet)
		if skipped != nil {
			t.warn("sheets that are hidden or have no numbers were left out: %s; --sheet reads one by name", listNames(skipped))
		}
		if r.readTable(t, ":"+phrase.Shorten(storable(sheet.Name), maxStemBytes)); r.stopped != nil {
			return
		}
	}
}

// watchedFile is to a workbook what sourceReader is to a stream.
type watchedFile struct {
	r    *reader
	file io.ReaderAt
}

func (f watchedFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, io.ErrUnexpectedEOF
	}
	return io.ReadFull(sourceReader{f.r, io.NewSectionReader(f.file, offset, int64(len(p)))}, p)
}

// chooseSheets leaves out empty sheets, and names the others that it leaves out.
func (r *reader) chooseSheets(book *xlsx.Workbook) (chosen []xlsx.SheetInfo, skipped []string) {
	var all []string
	for _, sheet := range book.Sheets {
		all = append(all, sheet.Name)
	}
	if r.Sheet != "" {
		if k := slices.IndexFunc(all, func(name string) bool { return strings.EqualFold(name, r.Sheet) }); k >= 0 {
			return book.Sheets[k : k+1], nil
		}
		r.refuse("no sheet is named %s (--sheet): the workbook has %s", phrase.Quote(r.Sheet), phrase.Printable(listNames(all)))
		return nil, nil
	}
	for _, sheet := range book.Sheets {
		filled := false
		err := book.Cells(sheet, func(cell xlsx.Cell) error {
			filled = true
			if class := spelling.Read(spelling.Trim(cell.Text)).Class; cell.Kind == xlsx.KindError || class != spelling.Text && class != spelling.Blank {
				return errEnough
			}
			return nil
		})
		if err != nil && !sheet.Hidden { // a damaged sheet fails when it is read
			chosen = append(chosen, sheet)
		} else if filled {
			skipped = append(skipped, sheet.Name)
		}
	}
	if chosen == nil {
		r.refuse("no visible sheet has any costs; --sheet reads one by name")
	}
	return chosen, skipped
}

// maxEmptyCells is how many empty cells a sheet may have between its first few values. They take
// no room in the file, so a tiny one could otherwise ask for any amount of memory.
const maxEmptyCells = 1 << 24

func (r *reader) loadSheet(book *xlsx.Workbook, sheet xlsx.SheetInfo) *table {
	r.begin(0)
	t := newTable(&r.draft, 0)
	var filled int
	var hidden string
	err := book.Cells(sheet, func(cell xlsx.Cell) error {
		if cell.Kind == xlsx.KindText && spelling.Trim(cell.Text) == "" {
			return nil
		}
		if line := int32(cell.Row + 1); line != t.pending.line {
			previous := t.pending.line
			if previous > 0 {
				t.endRow()
			}
			t.pending.line, t.pending.afterGap = line, line > previous+1
		}
		for t.costs.Len()-t.pending.start < cell.Column {
			t.costs.Add(blankCell)
		}
		if filled++; t.costs.Len() > maxEmptyCells+256*filled {
			t.fail("the sheet is nearly all empty cells: list its costs in the long form, as row, column and cost")
		}
		if t.addSheetCell(cell); cell.Hidden && hidden == "" {
			hidden = t.cellPlace(&t.pending, cell.Column)
		}
		if t.failed() {
			return errEnough
		}
		return nil
	})
	if err != nil {
		t.fail("%s", phrase.Printable(err.Error()))
	}
	if filled > 0 {
		t.endRow()
	}
	if hidden != "" {
		t.warn("hidden rows and columns were read like the others, starting with %s", hidden)
	}
	t.seal()
	return t
}

func (t *table) addSheetCell(cell xlsx.Cell) {
	x, verdict := decimal.Parse([]byte(cell.Text))
	switch {
	case cell.Kind == xlsx.KindTime:
		t.addText([]byte(phrase.Cost(cell.Seconds, true)))
	case cell.Kind == xlsx.KindNumber && verdict == decimal.Held:
		t.costs.Add(x)
	case cell.Kind == xlsx.KindError:
		index, known := t.wordIndex[cell.Text]
		if !known {
			index = t.addWord([]byte(cell.Text), cell.Column, t.pending.line)
		}
		t.words[index].Reading = spelling.Reading{Class: spelling.Broken}
		t.costs.Add(t.wordCell(index))
	default:
		t.addText([]byte(cell.Text))
	}
}
