package format

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"assignq/internal/format/pile"
	"assignq/internal/format/spelling"
	"assignq/internal/format/xlsx"
)

// A table is read whole before any of it is interpreted, since what its first row means can
// depend on its last. So that this costs no more memory than the matrix, a cell is a float64:
// a plain number as itself, and anything else as a NaN with one of these patterns.
const (
	blankBits uint64 = 0x7ff8<<48 | iota<<40
	wordBits         // plus an index into table.words
	pointBits        // plus the digits of a number such as 1.234, as an int32
	commaBits        // the same for 1,234

	payloadMask = 1<<32 - 1
)

var blankCell = math.Float64frombits(blankBits)

func isBlank(cell float64) bool { return math.Float64bits(cell) == blankBits }

// table holds the cells of a text file or a sheet.
type table struct {
	*draft
	cells []float64
	// rows leaves out the blank ones.
	rows  []tableRow
	words []word
	// separator is 0 for a sheet, whose rows end at their last value.
	separator byte
	// mayBeLong is set unless the table is known to be a grid, which may have fewer rows.
	mayBeLong bool
	// legacy is the first text that was not UTF-8, as it was read.
	legacy string

	// The rest serve while cells are being added.
	added     pile.Pile[tableRow]
	wordIndex map[string]uint32
	textBytes int64
	// pending is the row being added, and spent what the rows so far count against the limit on cells.
	pending tableRow
	spent   int64
	widest  int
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
	return &table{draft: d, separator: separator, mayBeLong: true, wordIndex: map[string]uint32{}}
}

// addText adds a cell to the pending row.
func (t *table) addText(raw []byte) {
	if len(raw) == 0 {
		t.costs.Add(blankCell)
		return
	}
	index, known := t.wordIndex[string(raw)]
	if !known {
		index = uint32(len(t.words))
		key := string(raw)
		t.wordIndex[key] = index
		t.words = append(t.words, t.newWord(key))
		// Names are in the first columns. Text anywhere else is charged what it really takes.
		if t.textBytes += int64(len(raw)) + 8; t.costs.Len()-t.pending.start >= 8 {
			t.textBytes += 56
		}
		if t.textBytes/4 > t.Limits.MaxLineBytes {
			t.fail("the table has more distinct text than four times the limit of %s bytes (--max-line-bytes)", count(t.Limits.MaxLineBytes))
		}
	}
	if t.words[index].Class == spelling.Blank {
		t.costs.Add(blankCell)
	} else {
		t.costs.Add(math.Float64frombits(wordBits | uint64(index)))
	}
}

func (t *table) newWord(text string) word {
	if !utf8.ValidString(text) {
		if t.encoding != nil {
			t.failAt(int(t.pending.line), "%s is not valid in the --encoding given, %s", quote(text), t.Encoding)
		}
		if text = fromWindows1252(text); t.legacy == "" {
			t.legacy = text
		}
	}
	text = norm.NFC.String(spelling.Trim(text))
	if strings.ContainsRune(text, 0) {
		t.failAt(int(t.pending.line), "%s holds a NUL character", quote(text))
	}
	return word{text, spelling.Read(text)}
}

// fromWindows1252 decodes the bytes that are not UTF-8, since a file may have been edited in both.
func fromWindows1252(text string) string {
	var decoded strings.Builder
	for len(text) > 0 {
		c, size := utf8.DecodeRuneInString(text)
		if size == 1 {
			c = charmap.Windows1252.DecodeByte(text[0])
		}
		decoded.WriteRune(c)
		text = text[size:]
	}
	return decoded.String()
}

// endRow completes the pending row, which the caller has found not to be blank.
func (t *table) endRow() {
	row := t.pending
	width := t.costs.Len() - row.start
	row.width = int32(width)
	t.added.Add(row)
	t.pending = tableRow{start: t.costs.Len()}

	// The exact checks come once the layout is known. These stop a table that no layout could fit.
	t.widest = max(t.widest, width)
	rowLimit := t.Limits.MaxLines
	if t.mayBeLong {
		rowLimit = max(rowLimit, t.Limits.MaxEntries)
	}
	if t.added.Len() > maxTopRows {
		t.spent += int64(max(width-maxLongWidth, 0))
	}
	if t.spent > t.Limits.MaxCells {
		t.failTooManyCells()
	} else if int64(t.added.Len()-2*maxTopRows) > rowLimit || int64(t.costs.Len()-1<<20)/2 > max(t.Limits.MaxCells, 2*t.Limits.MaxEntries) {
		t.fail("the table is past the limit of %s rows (--max-lines, --max-entries)", count(rowLimit))
	}
}

// fitsRow checks the width of the pending row.
func (t *table) fitsRow(width int) bool {
	if int64(width-maxLongWidth) > t.Limits.MaxLines {
		t.failAt(int(t.pending.line), "the row is past the limit of %s columns (--max-lines)", count(t.Limits.MaxLines))
	}
	return !t.failed()
}

// seal ends the adding of cells.
func (t *table) seal() {
	if t.failed() {
		t.costs.Reset()
		t.added.Reset()
	}
	t.cells, t.rows, t.wordIndex = t.costs.Take(), t.added.Take(), nil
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
	return Cost(cell, false)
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
	return quote(strings.Join(texts, " "))
}
