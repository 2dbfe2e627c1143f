package format

import (
	"bytes"
	"fmt"
	"strconv"

	"assignq/internal/format/decimal"
	"assignq/internal/problem"
)

// orlibSample is what the start of a file shows, if that is a size and then only numbers.
type orlibSample struct {
	n, numbers int64
	// oneALine and threeALine say how many numbers every line after the size has.
	oneALine, threeALine bool
	// indexed is set when every line starts with a distinct row and column of the matrix.
	indexed bool
}

func sampleORLibrary(text []byte, whole bool) (s orlibSample, ok bool) {
	lines := bytes.FieldsFunc(text, func(c rune) bool { return c == '\n' || c == '\r' || c == 0x1a })
	if len(lines) < 2 {
		return s, false
	}
	var err error
	if s.n, err = strconv.ParseInt(string(bytes.TrimSpace(lines[0])), 10, 64); err != nil || s.n < 1 {
		return s, false
	}
	s.oneALine, s.threeALine, s.indexed = true, true, true
	pairs := map[[2]float64]bool{}
	for k, line := range lines[1:] {
		words := bytes.Fields(line)
		if cut := !whole && k == len(lines)-2; len(words) == 0 || cut && len(words) <= 3 {
			continue
		} else if cut {
			words = words[:len(words)-1]
		}
		var pair [2]float64
		for i, word := range words {
			x, _, err := parseCost(decimal.FromFortran(word))
			if err != nil && k == 0 {
				return s, false
			}
			if i < 2 {
				pair[i] = x
				s.indexed = s.indexed && isCount(x) && x >= 1 && x <= float64(s.n)
			}
		}
		s.numbers += int64(len(words))
		s.oneALine = s.oneALine && len(words) == 1
		s.threeALine = s.threeALine && len(words) == 3
		if s.indexed = s.indexed && !pairs[pair]; s.indexed {
			pairs[pair] = true
		}
	}
	return s, s.numbers > 0
}

func (s orlibSample) fillsSquare() bool { return s.numbers%s.n == 0 && s.numbers/s.n == s.n }

// looksLikeORLibrary leaves a single column of numbers to the table reader, unless it could be both.
func looksLikeORLibrary(text []byte, whole bool) bool {
	s, ok := sampleORLibrary(text, whole)
	return ok && (!s.oneALine || !whole || s.fillsSquare())
}

// readORLibrary reads n, and then either n × n costs or lines of row, column and cost.
func (r *reader) readORLibrary(format string) {
	text := r.in.ahead(windowBytes)
	whole := len(text) < windowBytes
	s, _ := sampleORLibrary(bytes.TrimSpace(text), whole)
	sparse := format == "orlib-sparse" || format == "orlib" && s.threeALine && (!whole || s.indexed || !s.fillsSquare())

	r.begin(0)
	n := r.nextCount("the size")
	switch {
	case r.failed():
	case r.InputFormat == "" && s.oneALine && whole:
		r.fail("this is either an OR-Library file of size %d or a single column of costs: say --input-format orlib or --input-format text", n)
	case sparse:
		r.describe("OR-Library sparse")
		entries := r.sparseLines(n, n, func() float64 { return r.nextCost(true) }, 0)
		if format == "orlib" && 3*entries == n*n {
			r.fail("this fits both kinds of OR-Library file: say --input-format orlib-dense or --input-format orlib-sparse")
		}
		r.takeSparse(int(n), int(n), pairFromOne)
	case r.fitsDense(n, n):
		r.describe("OR-Library dense")
		r.denseNumbers(n*n, fmt.Sprintf("an OR-Library file of size %d (--input-format text reads a table)", n))
		r.job.Matrix = problem.Matrix{Rows: int(n), Columns: int(n), Cells: take(&r.draft, &r.costs)}
	}
	r.emit("")
}

func pairFromOne(row, column int) string {
	return fmt.Sprintf("the entry for row %d, column %d", row+1, column+1)
}
