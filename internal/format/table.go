package format

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/format/spelling"
	"assignq/internal/format/xlsx"
	"assignq/internal/phrase"
)

// A table is read whole before any of it is interpreted, since what its first row means can
// depend on its last. So that this costs no more memory than the matrix, a cell is a float64:
// a plain number as itself, and anything else as a NaN with one of these patterns.
const (
	blankBits   uint64 = 0x7ff8<<48 | iota<<40
	wordBits           // plus an index into table.words
	pointBits          // plus the digits of a number such as 1.234, as an int32
	commaBits          // the same for 1,234
	waitingBits        // plus a hash of text that is not yet a word; there are none once the table is sealed

	payloadMask = 1<<32 - 1
)

var blankCell = math.Float64frombits(blankBits)

func isBlank(cell float64) bool { return math.Float64bits(cell) == blankBits }

func isWaiting(cell float64) bool { return math.Float64bits(cell)&^payloadMask == waitingBits }

// table holds the cells of a text file or a sheet.
type table struct {
	*draft
	cells []float64
	// rows leaves out the blank ones.
	rows  []tableRow
	words []word
	// separator is 0 for a sheet, whose rows end at their last value.
	separator byte
	widest    int
	// legacy is the first text that was not UTF-8, as it was read.
	legacy string
	// names is made when first needed.
	names *nameIndex
	// ignoreFound says which names of --ignore have been met, and is nil if none has.
	ignoreFound []bool
	filling
}

type tableRow struct {
	start       int
	width, line int32
	// points and commas have a columnBit for each plain number with that decimal mark.
	points, commas uint16
	// afterGap is set after blank rows, and afterEmptyCells if those had separators.
	afterGap, afterEmptyCells bool
	quoted                    bool
}

func columnBit(column int) uint16 { return 1 << min(column, 15) }

// word is a distinct text that is not a plain number.
type word struct {
	text string
	spelling.Reading
}

func newTable(d *draft, separator byte) *table {
	return &table{draft: d, separator: separator, filling: filling{wordIndex: map[string]uint32{}}}
}

func (t *table) cellsOf(row *tableRow) []float64 { return t.cells[row.start:][:row.width] }

func (t *table) at(row *tableRow, column int) float64 {
	if column < 0 || column >= int(row.width) {
		return blankCell
	}
	return t.cells[row.start+column]
}

// isPlain reports whether some rising columns are side by side, and a row has plain numbers in all of them.
func (t *table) isPlain(row *tableRow, columns []int) bool {
	n := len(columns)
	return n > 0 && columns[n-1]-columns[0] == n-1 && columns[n-1] < int(row.width) &&
		!slices.ContainsFunc(t.cellsOf(row)[columns[0]:][:n], math.IsNaN)
}

func (t *table) class(cell float64) spelling.Class {
	switch bits := math.Float64bits(cell); bits &^ payloadMask {
	case blankBits:
		return spelling.Blank
	case wordBits:
		return t.words[bits&payloadMask].Class
	}
	return spelling.Number
}

func (t *table) read(cell float64) spelling.Reading {
	bits := math.Float64bits(cell)
	digits := float64(int32(bits))
	switch bits &^ payloadMask {
	case blankBits:
		return spelling.Reading{}
	case wordBits:
		return t.words[bits&payloadMask].Reading
	case pointBits:
		return spelling.Reading{Class: spelling.Number, Doubt: '.', Value: digits / 1000, Other: digits}
	case commaBits:
		return spelling.Reading{Class: spelling.Number, Doubt: ',', Value: digits / 1000, Other: digits}
	}
	return spelling.Reading{Class: spelling.Number, Value: cell}
}

// text is a cell as it was written, near enough for a name or a message.
func (t *table) text(cell float64) string {
	switch bits := math.Float64bits(cell); bits &^ payloadMask {
	case blankBits:
		return ""
	case wordBits:
		return t.words[bits&payloadMask].text
	case pointBits, commaBits:
		reading := t.read(cell)
		return strings.Replace(strconv.FormatFloat(reading.Value, 'f', 3, 64), ".", string(reading.Doubt), 1)
	}
	return phrase.Cost(cell, false)
}

func (t *table) isSheet() bool { return t.separator == 0 }

func (t *table) rowPlace(row *tableRow) string {
	if t.isSheet() {
		return fmt.Sprintf("row %d", row.line)
	}
	return fmt.Sprintf("line %d", row.line)
}

func (t *table) columnPlace(column int) string {
	if t.isSheet() {
		return string(xlsx.AppendColumnName([]byte("column "), column))
	}
	return fmt.Sprintf("column %d", column+1)
}

func (t *table) cellPlace(row *tableRow, column int) string {
	if t.isSheet() {
		return fmt.Sprintf("cell %s%d", xlsx.AppendColumnName(nil, column), row.line)
	}
	return t.rowPlace(row) + ", " + t.columnPlace(column)
}

// failIn fails the job at a row, column or cell.
func (t *table) failIn(place, message string, args ...any) {
	if !t.failed() {
		t.job.Error = storable(t.place + ", " + place + ": " + fmt.Sprintf(message, args...))
	}
}

func (t *table) note(message string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(message, args...))
}

// excerpt shows how a row starts.
func (t *table) excerpt(row *tableRow) string {
	var texts []string
	for _, cell := range t.cellsOf(row) {
		if !isBlank(cell) && len(texts) < 8 {
			texts = append(texts, t.text(cell))
		}
	}
	return phrase.Quote(strings.Join(texts, " "))
}
