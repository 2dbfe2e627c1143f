package format

import (
	"fmt"

	"assignq/internal/format/decimal"
	"assignq/internal/phrase"
)

// This file reads the numbers, parted by white space, of OR-Library and Matrix Market files.

// moreNumbers moves to the next number, past comment lines, and reports whether there is one.
func (r *reader) moreNumbers() bool {
	for {
		c, ok := r.in.skipSpace()
		if c != '%' && c != '#' && c != 0x1a {
			return ok
		}
		r.in.skipLine()
	}
}

// nextCost reads a number or an infinity, which may have to be on the current line.
func (r *reader) nextCost(sameLine bool) float64 {
	w := &r.in
	line := w.line
	if !r.moreNumbers() || sameLine && w.line > line {
		r.failAt(line, "a number is missing")
		return 0
	}
	x, end, verdict := decimal.Scan(w.buf, w.at, '.')
	if verdict == decimal.Held && end < len(w.buf) && w.buf[end] <= ' ' {
		w.at = end
		return x
	}
	word := w.word()
	if len(word) == 0 {
		word = w.ahead(1)
	}
	x, rounded, err := parseCost(decimal.FromFortran(word))
	if err != nil {
		r.failAt(w.line, "%s %v", phrase.Quote(string(word)), err)
	} else if rounded {
		r.noteRounded(x, func() string { return fmt.Sprintf("%s on line %d", phrase.Shorten(string(word), 40), w.line) })
	}
	return x
}

func (r *reader) nextCount(what string) int64 {
	x := r.nextCost(false)
	if !isCount(x) || x == forbidden {
		r.failAt(r.in.line, "%s must be a whole number from 0 up, not %s", what, phrase.Cost(x, false))
		return 0
	}
	return int64(min(x, 1<<62))
}

func (r *reader) nextIndex(side string, lines int64, sameLine bool) int32 {
	x := r.nextCost(sameLine)
	if !isCount(x) || x < 1 || x > float64(lines) {
		r.failAt(r.in.line, "%s %s is outside the matrix, whose %ss are 1 to %d", side, phrase.Cost(x, false), side, lines)
		return 0
	}
	return int32(x) - 1
}

// denseNumbers adds the rest of the source to the costs, which must come to want.
func (r *reader) denseNumbers(want int64, what string) {
	var have int64
	for ; !r.failed() && r.moreNumbers(); have++ {
		if have == want {
			r.failAt(r.in.line, "there are more than the %s costs of %s", phrase.Count(want), what)
		}
		r.costs.Add(r.nextCost(false))
	}
	if have < want {
		r.fail("the file ends after %s of the %s costs of %s", phrase.Count(have), phrase.Count(want), what)
	}
}

// sparseLines adds the rest of the source as entries that count from 1, and returns how many lines
// it read. Unless mirror is 0, each entry also gives the one across the diagonal, times mirror.
func (r *reader) sparseLines(rows, columns int64, cost func() float64, mirror float64) (lines int64) {
	r.fitsSparse(rows, columns, 0)
	for previous := 0; !r.failed() && r.moreNumbers(); lines++ {
		if r.in.line == previous {
			r.failAt(previous, "the line has more numbers than one entry takes")
		}
		previous = r.in.line
		row := r.nextIndex("row", rows, false)
		column := r.nextIndex("column", columns, true)
		x := cost()
		r.addEntry(row, column, x)
		if mirror != 0 && row != column {
			r.addEntry(column, row, mirrored(x, mirror))
		}
	}
	return lines
}

func mirrored(x, sign float64) float64 {
	if x == forbidden || x == 0 {
		return x
	}
	return sign * x
}
