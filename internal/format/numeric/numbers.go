// Package numeric reads the formats that hold a matrix and nothing else: OR-Library, Matrix Market,
// DIMACS and NumPy. Each has a file of its own, and each reader emits its jobs.
package numeric

import (
	"fmt"

	"assignq/internal/decimal"
	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// text reads numbers parted by white space.
type text struct {
	d  *draft.Draft
	in *scan.Window
}

// readText emits the one job of a text.
func readText(d *draft.Draft, in *scan.Window, read func(text)) {
	d.Begin(0)
	read(text{d, in})
	d.BlameDamage(in)
	d.Emit("")
}

func (t text) fail(message string, args ...any) { t.d.FailAt(t.in.Line, message, args...) }

// toNext moves to the next number, past comment lines.
func (t text) toNext() {
	for c := t.in.SkipSpace(); c == '%' || c == '#' || c == 0x1a; c = t.in.SkipSpace() {
		t.in.SkipLine()
	}
}

func (t text) hasMore() bool { return !t.d.Failed() && t.in.Has(1) }

// next reads a number or an infinity, which may have to be on the current line.
func (t text) next(sameLine bool) float64 {
	line := t.in.Line
	t.toNext()
	if !t.in.Has(1) || sameLine && t.in.Line > line {
		t.d.FailAt(line, "a number is missing")
		return 0
	}
	return t.number()
}

// number reads the number or infinity that starts here. Scanning it in place reads an OR-Library file 1.7 times as fast.
func (t text) number() float64 {
	in := t.in
	x, end, verdict := decimal.Scan(in.Buf, in.At, '.')
	if verdict == decimal.Held && end < len(in.Buf) && in.Buf[end] <= ' ' {
		in.At = end
		return x
	}
	word := in.Word()
	if len(word) == 0 {
		word = in.Ahead(1)
	}
	x, rounded, err := decimal.ParseCost(word)
	if err != nil {
		x, rounded, err = decimal.ParseCost(decimal.FromFortran(word))
	}
	if err != nil {
		t.fail("%s %v", phrase.Quote(string(word)), err)
	} else if rounded {
		t.d.NoteRounded(x, func() string { return fmt.Sprintf("%s on line %d", phrase.Shorten(string(word), 40), in.Line) })
	}
	return x
}

func (t text) count(what string) int64 {
	x := t.next(false)
	if !decimal.IsCount(x) || x == problem.Forbidden {
		t.fail("%s must be a whole number from 0 up, not %s", what, phrase.Cost(x, false))
		return 0
	}
	return int64(min(x, 1<<62))
}

// index reads a number from 1, and returns it from 0.
func (t text) index(noun string, most int64, sameLine bool) int32 {
	x := t.next(sameLine)
	if !decimal.IsCount(x) || x < 1 || x > float64(most) {
		t.fail("%s %s is outside the matrix, whose %[1]ss are 1 to %[3]d", noun, phrase.Cost(x, false), most)
		return 0
	}
	return int32(x) - 1
}

// dense adds the rest of the source to the cells, which must come to want.
func (t text) dense(want int64, what phrase.Message) {
	var have int64
	for t.toNext(); t.hasMore(); t.toNext() {
		if have == want {
			t.fail("there are more than the %s costs of %s", phrase.Count(want), what)
		}
		t.d.Cells.Add(t.number())
		have++
	}
	if have < want {
		t.d.Fail("the file ends after %s of the %s costs of %s", phrase.Count(have), phrase.Count(want), what)
	}
}

// sparse adds the rest of the source as entries that count from 1, and returns how many lines it read.
// Without values, each cost is 1. Unless mirror is 0, each entry also gives the one across the diagonal, times mirror.
func (t text) sparse(rows, columns int64, hasValues bool, mirror float64) (lines int64) {
	t.d.CheckLines(rows, columns)
	previous := 0
	for t.toNext(); t.hasMore(); t.toNext() {
		if t.in.Line == previous {
			t.fail("the line has more numbers than one entry takes")
		}
		previous, lines = t.in.Line, lines+1
		row, column, x := t.index("row", rows, false), t.index("column", columns, true), 1.0
		if hasValues {
			x = t.next(true)
		}
		t.d.AddEntry(row, column, x)
		if mirror != 0 && row != column {
			t.d.AddEntry(column, row, mirrored(x, mirror))
		}
	}
	return lines
}

func mirrored(x, sign float64) float64 {
	if x == problem.Forbidden || x == 0 {
		return x
	}
	return sign * x
}

func pairFromOne(row, column int) string {
	return fmt.Sprintf("the entry for row %d, column %d", row+1, column+1)
}
