package table

import (
	"errors"

	"assignq/internal/decimal"
	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/xlsx"
	"assignq/internal/phrase"
)

// maxEmptyCells is how many empty cells a sheet may have between its first few values. They take
// no room in the file, so a tiny one could otherwise ask for any amount of memory.
const maxEmptyCells = 1 << 24

var errEnough = errors.New("enough of the sheet has been read")

// FromSheet makes a table of a workbook's sheet.
func FromSheet(d *draft.Draft, book *xlsx.Workbook, sheet xlsx.SheetInfo, extent Extent) *Table {
	b := NewBuilder(d, Sheet, extent.Forecast)
	filled, line := 0, 0
	err := book.Cells(sheet, func(cell xlsx.Cell) error {
		if cell.Kind == xlsx.KindText && lexicon.Trim(cell.Text) == "" {
			return nil
		}
		if cell.Row+1 != line {
			if line > 0 {
				b.EndRow(line)
			}
			b.pending.Line, b.pending.AfterGap, line = int32(cell.Row+1), cell.Row > line, cell.Row+1
		}
		if d.Failed() || extent.Rows > 0 && b.rows.Len() >= extent.Rows || extent.Width > 0 && cell.Column >= extent.Width {
			return errEnough
		}
		for b.width() < cell.Column {
			b.Add(Blank)
		}
		b.Add(b.sheetCell(cell))
		filled++
		if d.Cells.Len() > maxEmptyCells+256*filled {
			d.Fail("the sheet is nearly all empty cells: list its costs in the long form, as row, column and cost")
		}
		if cell.Hidden {
			d.WarnOnce("hidden rows and columns were read like the others, starting with %s",
				b.table.CellPlace(&b.pending, cell.Column))
		}
		return nil
	})
	if err != nil && !errors.Is(err, errEnough) {
		d.Fail("%s", phrase.Printable(err.Error()))
	}
	if b.width() > 0 {
		b.EndRow(line)
	}
	return b.Table()
}

func (b *Builder) sheetCell(cell xlsx.Cell) Cell {
	text := []byte(cell.Text)
	switch x, verdict := decimal.Parse(text); {
	case cell.Kind == xlsx.KindTime:
		text = []byte(phrase.Cost(cell.Seconds, true))
	case cell.Kind == xlsx.KindNumber && verdict == decimal.Held:
		return x
	case cell.Kind == xlsx.KindError:
		if index, known := b.table.words.find(text); known && b.table.words.reading(index).Class == lexicon.Broken {
			return Word(index)
		}
		return b.word(cell.Text, lexicon.Reading{Class: lexicon.Broken}, cell.Column)
	}
	return b.Cell(text, cell.Column)
}
