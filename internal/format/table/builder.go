package table

import (
	"bytes"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"assignq/internal/decimal"
	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
	"assignq/internal/scratch"
)

// Builder makes a table a cell at a time, within the limits. The cells go into the draft's pile.
type Builder struct {
	d     *draft.Draft
	table Table
	rows  scratch.Pile[Row]
	// pending is the row being added, and mayBeHeader is set while its numbers could be names.
	pending     Row
	mayBeHeader bool
	textBytes   int64
	// latest is the word that each of the first columns last held.
	latest [NameColumns + 1]int
	// legacy is the first text that was not UTF-8, as it was read.
	legacy string
	size   sizeGuard
}

// NewBuilder starts a table. The forecast may be nil.
func NewBuilder(d *draft.Draft, separator byte, forecast Forecaster) *Builder {
	return &Builder{d: d, table: Table{Draft: d, Separator: separator, words: newDictionary()}, mayBeHeader: true,
		size: sizeGuard{forecaster: forecast}}
}

// Add appends a cell to the pending row.
func (b *Builder) Add(cell Cell) { b.d.Cells.Add(cell) }

// width counts the cells of the pending row.
func (b *Builder) width() int { return b.d.Cells.Len() - b.pending.start }

// EndRow completes the pending row, which is not blank.
func (b *Builder) EndRow(line int) {
	width := b.width()
	b.rows.Add(b.pending)
	row := &b.rows.Top[len(b.rows.Top)-1]
	row.Width, row.Line = int32(width), int32(min(line, math.MaxInt32))
	b.pending = Row{start: b.d.Cells.Len()}
	b.table.Widest = max(b.table.Widest, width)
	b.size.spent += int64(max(width-NameColumns, 0))
	if b.mayBeHeader && b.d.Options.Fields == nil {
		// Rows of costs that leave many words behind show that a wide table's header has passed.
		b.mayBeHeader = b.rows.Len() < MaxTopRows && (b.rows.Len() < 4 || len(b.table.words.entries) < 1<<13)
	}
	if b.pending.start > smallTable+b.size.checked {
		b.checkSize()
	}
}

// Table returns what has been added, or a table without rows if the job has failed.
func (b *Builder) Table() *Table {
	if b.pending.start > smallTable && !b.d.Failed() {
		b.checkSize()
		b.checkNamesASide()
	}
	if b.d.Holds == draft.Loads && b.rows.Len() > partCells {
		b.checkRepeats()
	}
	t := &b.table
	t.cells, t.Rows = draft.Take(b.d, &b.d.Cells), draft.Take(b.d, &b.rows)
	if b.d.Failed() {
		t.cells, t.Rows = nil, nil
	}
	if b.legacy != "" {
		b.d.Format = "Windows-1252, " + strings.TrimPrefix(b.d.Format, "Windows-1252, ")
		b.d.NoteLegacy(b.legacy)
	}
	return t
}

// Cell makes a cell of text, for a column of the pending row.
func (b *Builder) Cell(raw []byte, column int) Cell {
	if len(raw) == 0 {
		return Blank
	}
	if raw[0] <= '9' {
		if x, end, mark := b.scanNumber(raw, 0); end == len(raw) && !b.keepsSpelling(raw, mark, column) {
			return b.numberCell(raw, x, mark, column)
		}
	}
	latest := &b.latest[min(column, NameColumns)]
	if index, known := b.table.words.findNear(raw, *latest); known {
		*latest = index
		return Word(index)
	}
	text := b.clean(string(raw))
	if text != string(raw) {
		return b.Cell([]byte(text), column)
	}
	return b.word(text, b.read(text), column)
}

// Label makes a cell that is text however it reads, as the keys of a JSON object are.
func (b *Builder) Label(text string) Cell {
	if text == "" {
		return Blank
	}
	return b.word(text, lexicon.Reading{Class: lexicon.Text}, 0)
}

func (b *Builder) clean(text string) string {
	if !utf8.ValidString(text) {
		if encoding := b.d.Options.Encoding; encoding != "" {
			b.d.FailAt(int(b.pending.Line), "%s is not valid in the {encoding} given, %s", phrase.Quote(text), encoding)
		}
		text = scan.FromWindows1252(text)
		if b.legacy == "" {
			b.legacy = text
		}
	}
	text = lexicon.Trim(norm.NFC.String(text))
	if strings.IndexByte(text, 0) >= 0 {
		b.d.FailAt(int(b.pending.Line), "%s holds a NUL character", phrase.Quote(text))
	}
	return text
}

// read gives a word the cost that the option score does, or else its usual meaning.
func (b *Builder) read(text string) lexicon.Reading {
	if b.d.Options.Scores == nil {
		return lexicon.Read(text)
	}
	switch cost, scored := b.d.Options.Scores[roster.Fold(text)]; {
	case !scored:
		return lexicon.Read(text)
	case cost == problem.Forbidden:
		return lexicon.Reading{Class: lexicon.Mark, Guess: lexicon.Scored}
	default:
		return lexicon.Reading{Class: lexicon.Number, Guess: lexicon.Scored, Value: cost}
	}
}

// word adds a text to the dictionary. Names are in the first columns, and any other text is charged
// against the limit with what it really takes.
func (b *Builder) word(text string, reading lexicon.Reading, column int) Cell {
	b.textBytes += int64(len(text)) + 8
	if column >= NameColumns {
		b.textBytes += 56
	}
	if limit := b.d.Options.Limits.MaxLineBytes; b.textBytes/4 > min(limit, math.MaxInt32/2) {
		b.d.Fail("the table has more distinct text than four times the limit of %s bytes ({max_line_bytes})",
			phrase.Count(limit))
		return Blank
	}
	return Word(b.table.words.add(text, reading))
}

// scanNumber reads the bare number that starts at text[at], with either decimal mark. If there is
// none that a float64 holds, end is -1.
func (b *Builder) scanNumber(text []byte, at int) (x float64, end int, mark byte) {
	mark = '.'
	x, end, verdict := decimal.Scan(text, at, mark)
	if end < len(text) && text[end] == ',' && b.table.Separator != ',' {
		mark = ','
		x, end, verdict = decimal.Scan(text, at, mark)
	}
	if verdict != decimal.Held {
		end = -1
	}
	return x, end, mark
}

// keepsSpelling finds short numbers such as 007, 1.10 and 12E3 where names may be. They would be
// other names if they were written out again from their values.
func (b *Builder) keepsSpelling(number []byte, mark byte, column int) bool {
	switch {
	case column >= NameColumns && !b.mayBeHeader:
		return false
	case len(number) > 1 && number[0] == '0' && number[1] != mark, number[0] == '+':
		return true
	case bytes.IndexByte(number, mark) < 0:
		return len(number) > 15 || bytes.ContainsAny(number, "eE")
	}
	return len(number) <= 6 && (number[len(number)-1] == '0' || mark == ',')
}

// numberCell makes a cell of a bare number, and notes the decimal mark that it shows.
func (b *Builder) numberCell(number []byte, x float64, mark byte, column int) Cell {
	marks, doubtBits := &b.pending.points, pointBits
	if mark == ',' {
		marks, doubtBits = &b.pending.commas, commaBits
	}
	if n, size := len(number), math.Abs(x); n >= 5 && number[n-4] == mark && size >= 1 && size < 1000 &&
		max(number[n-2], number[n-3]) <= '9' {
		return math.Float64frombits(doubtBits | uint64(uint32(int32(math.Round(x*1000)))))
	}
	if x != math.Trunc(x) {
		*marks |= columnBit(column)
	}
	return x
}
