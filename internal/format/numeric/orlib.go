package numeric

import (
	"bytes"
	"strconv"

	"assignq/internal/decimal"
	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
)

// orlibSample is what the start of a file shows, if that is a size and then only numbers.
type orlibSample struct {
	n, numbers int64
	// oneALine and threeALine say how many numbers every line after the size has.
	oneALine, threeALine bool
	// indexed is set when every line starts with a distinct row and column of the matrix.
	indexed bool
}

func sampleORLibrary(start []byte, whole bool) (s orlibSample, ok bool) {
	lines := bytes.FieldsFunc(start, func(c rune) bool { return c == '\n' || c == '\r' || c == 0x1a })
	if len(lines) < 2 {
		return s, false
	}
	n, err := strconv.ParseInt(string(bytes.TrimSpace(lines[0])), 10, 64)
	if err != nil || n < 1 {
		return s, false
	}
	s.n = n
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
			x, _, err := decimal.ParseCost(decimal.FromFortran(word))
			if err != nil && k == 0 {
				return s, false
			}
			if i < 2 {
				pair[i] = x
				s.indexed = s.indexed && decimal.IsCount(x) && x >= 1 && x <= float64(s.n)
			}
		}
		s.numbers += int64(len(words))
		s.oneALine = s.oneALine && len(words) == 1
		s.threeALine = s.threeALine && len(words) == 3
		s.indexed = s.indexed && !pairs[pair]
		if s.indexed {
			pairs[pair] = true
		}
	}
	return s, s.numbers > 0
}

func (s orlibSample) fillsSquare() bool { return s.numbers%s.n == 0 && s.numbers/s.n == s.n }

// IsORLibrary leaves a single column of numbers to the table reader, unless it could be both.
func IsORLibrary(start []byte, whole bool) bool {
	s, ok := sampleORLibrary(start, whole)
	return ok && (!s.oneALine || !whole || s.fillsSquare())
}

// ReadORLibrary reads n, and then either n × n costs or lines of row, column and cost.
// The format is orlib for either, or orlib-dense or orlib-sparse.
func ReadORLibrary(d *draft.Draft, in *scan.Window, format string) {
	readText(d, in, func(t text) { t.orLibrary(format) })
}

func (t text) orLibrary(format string) {
	d := t.d
	start, whole := t.in.Sample()
	s, _ := sampleORLibrary(bytes.TrimSpace(start), whole)
	n := t.count("the size")
	switch {
	case d.Failed():
	case d.Options.InputFormat == "" && s.oneALine && whole:
		d.Fail("this is either an OR-Library file of size %d or a single column of costs: "+
			"say {input_format orlib} or {input_format text}", n)
	case format == "orlib-sparse" || format == "orlib" && s.threeALine && (!whole || s.indexed || !s.fillsSquare()):
		d.Format = "OR-Library sparse"
		if entries := t.sparse(n, n, true, 0); format == "orlib" && 3*entries == n*n {
			d.Fail("this fits both kinds of OR-Library file: say {input_format orlib-dense} or {input_format orlib-sparse}")
		}
		d.TakeSparse(int(n), int(n), pairFromOne)
		d.Describe("OR-Library: the size, then a row, a column and a cost on each line")
	default:
		d.Format = "OR-Library dense"
		d.CheckDense(n, n)
		t.dense(n*n, d.Sprintf("an OR-Library file of size %d ({input_format text} reads a table)", n))
		d.TakeDense(int(n), int(n))
		d.Describe("OR-Library: the size, then every cost, row by row")
	}
}
