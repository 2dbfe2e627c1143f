// Package table holds the cells of delimited text, a sheet or a data frame, and reads them as text,
// numbers and costs. What the rows and columns mean is for package layout to say.
//
// A table is read whole before any of it is interpreted, since what its first row means can
// depend on its last.
package table

import (
	"fmt"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/xlsx"
	"assignq/internal/phrase"
)

// A Separator is the character that parts the cells of a text, or one of these.
const (
	// Sheet is that of a workbook's sheet, and Frame that of JSON. Their rows end at their last value.
	Sheet = iota
	Frame
	// WideSpace is that of aligned text whose names have single spaces in them.
	WideSpace
)

// NameColumns is how many columns at the left are taken to be names or notes, where their size matters.
const NameColumns = 8

// Table is a file's cells, and the draft that is told of them.
type Table struct {
	Draft *draft.Draft
	// Rows leaves out the blank ones.
	Rows      []Row
	Separator byte
	Widest    int
	// Suffix tells the default id of a sheet's job from the others.
	Suffix string

	cells []Cell
	words *dictionary
}

// Row is a row that is not blank.
type Row struct {
	start       int
	Width, Line int32
	// points and commas have a columnBit for each plain number with that decimal mark.
	points, commas uint16
	// AfterGap is set after blank rows, and AfterEmptyCells if those had separators.
	AfterGap, AfterEmptyCells bool
	Quoted                    bool
}

func columnBit(column int) uint16 { return 1 << min(column, 15) }

// Aside returns the same table on a draft aside, for trying a reading.
func (t *Table) Aside() *Table {
	aside := *t
	aside.Draft = t.Draft.Aside()
	return &aside
}

// Cells returns a row's cells.
func (t *Table) Cells(row *Row) []Cell { return t.cells[row.start:][:row.Width] }

// At returns a cell, which is blank outside the row.
func (t *Table) At(row *Row, column int) Cell {
	if column < 0 || column >= int(row.Width) {
		return Blank
	}
	return t.cells[row.start+column]
}

// TextAt is the Text of a cell.
func (t *Table) TextAt(row *Row, column int) string { return t.Text(t.At(row, column)) }

// Titles returns the text of a header's cells, with an item for each column of the table.
func (t *Table) Titles(header *Row) []string {
	titles := make([]string, t.Widest)
	for column := 0; header != nil && column < int(header.Width); column++ {
		titles[column] = t.TextAt(header, column)
	}
	return titles
}

// IsText reports whether the cells were parted by a separator, so that a row can have too few or too many.
func (t *Table) IsText() bool { return t.Separator > Frame }

// Spaced reports whether the cells were parted by spaces, so that none can be blank.
func (t *Table) Spaced() bool { return t.Separator == ' ' || t.Separator == WideSpace }

// RowPlace says where a row is.
func (t *Table) RowPlace(row *Row) string {
	switch {
	case t.IsText():
		return fmt.Sprintf("line %d", row.Line)
	case t.Separator == Sheet:
		return fmt.Sprintf("row %d", row.Line)
	case row.Line == 1:
		return "the keys"
	}
	return fmt.Sprintf("record %d", row.Line-1)
}

// ColumnPlace says where a column is.
func (t *Table) ColumnPlace(column int) string {
	if t.Separator == Sheet {
		return string(xlsx.AppendColumnName([]byte("column "), column))
	}
	return fmt.Sprintf("column %d", column+1)
}

// CellPlace says where a cell is.
func (t *Table) CellPlace(row *Row, column int) string {
	if t.Separator == Sheet {
		return fmt.Sprintf("cell %s%d", xlsx.AppendColumnName(nil, column), row.Line)
	}
	return t.RowPlace(row) + ", " + t.ColumnPlace(column)
}

// Excerpt shows how a row starts.
func (t *Table) Excerpt(row *Row) string {
	var texts []string
	for _, cell := range t.Cells(row) {
		if !IsBlank(cell) && len(texts) < 8 {
			texts = append(texts, t.Text(cell))
		}
	}
	return phrase.Quote(strings.Join(texts, " "))
}

// ShowRow names a row by its place and its first cells.
func (t *Table) ShowRow(row *Row) draft.Part {
	return draft.Part{Place: t.RowPlace(row), Quoted: t.Excerpt(row)}
}

// ShowColumn names a column by its place and its title, which may be empty.
func (t *Table) ShowColumn(column int, title string) draft.Part {
	return draft.Titled(t.ColumnPlace(column), title)
}

// NameColumn names a column within a sentence: by its title, or else by its place.
func (t *Table) NameColumn(column int, title string) string {
	if title == "" {
		return t.ColumnPlace(column)
	}
	return phrase.Quote(title)
}

// SplitAt says how the rows were parted into cells.
func (t *Table) SplitAt() phrase.Message {
	if !t.IsText() {
		return phrase.Message{Text: "its cells"}
	}
	return t.Draft.Sprintf("%s ({separator})", SeparatorName(t.Separator))
}

// FailWidth refuses a row that is not as wide as another.
func (t *Table) FailWidth(odd, other *Row) {
	advice := t.Draft.Sprintf("mark each forbidden pair, or say with {blank} what cells missing from the end mean")
	if t.Spaced() {
		advice = t.Draft.Sprintf("mark each forbidden pair with x, and quote names that have spaces")
	} else if odd.Width > other.Width {
		advice = t.Draft.Sprintf("quote any name or number that has the separator in it")
	}
	t.Draft.FailIn(t.RowPlace(odd), "the row has %s, but %s has %d, split at %s: %s",
		phrase.Plural(int(odd.Width), "cell"), t.RowPlace(other), other.Width, t.SplitAt(), advice)
}
