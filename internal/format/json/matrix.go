package json

import (
	"bytes"
	"fmt"
	"math"

	"assignq/internal/decimal"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// startsMatrix reports whether an array of arrays comes next.
func (p *parser) startsMatrix() bool { return p.peek() == '[' && p.opening(1) == '[' }

// opening returns the byte that follows so many others, not counting white space, or 0.
func (p *parser) opening(others int) byte {
	for n := 1; n < scan.WindowBytes && p.in.Has(n); n++ {
		c := p.in.Rest()[n-1]
		if c > ' ' && others == 0 {
			return c
		} else if c > ' ' {
			others--
		}
	}
	return 0
}

func hasMatrixField(text []byte) bool {
	return bytes.Contains(text, []byte(`"costs"`)) || bytes.Contains(text, []byte(`"entries"`)) ||
		bytes.Contains(text, []byte(`_points"`))
}

// arrays reads an array of arrays. It calls read with each one next, unless the job has failed.
func (p *parser) arrays(field, expected string, read func(n int)) (count int) {
	if p.peek() != '[' {
		p.wrong(field, "an array of arrays")
		return 0
	}
	for n := range p.items() {
		count = n + 1
		switch {
		case p.d.Failed():
			p.d.Discard()
			p.skipValue()
		case p.peek() != '[':
			p.wrong(fmt.Sprintf("%s[%d]", field, n), expected)
		default:
			read(n)
		}
	}
	return count
}

func (p *parser) checkOneMatrix() {
	if f := &p.found; f.costs && f.entries {
		p.d.Fail(`give "costs" or "entries", not both`)
	} else if (f.costs || f.entries) && f.hasPoints() {
		p.d.Fail("points take the place of costs: give one or the other")
	}
}

// costs reads a dense matrix.
func (p *parser) costs(field string) {
	p.found.costs = true
	p.checkOneMatrix()
	columns := 0
	rows := p.arrays(field, "an array, one row of the matrix", func(row int) {
		columns = p.checkRow(field, row, p.numbers(field, row), columns)
	})
	p.takeDense(rows, columns)
}

// checkRow holds a row's length against that of the first, which it returns.
func (p *parser) checkRow(field string, row, length, first int) int {
	if row > 0 && length != first {
		p.fail("%s[%d] has %s, but %[1]s[0] has %[4]d; write null for a forbidden pair",
			field, row, phrase.Plural(length, "cell"), first)
	}
	p.d.CheckCells(int64(max(p.d.Cells.Len(), row+1)))
	return length
}

func (p *parser) takeDense(rows, columns int) {
	p.d.CheckDense(int64(rows), int64(columns))
	p.d.TakeDense(rows, columns)
}

// numbers adds an array of costs to the draft's cells, and returns its length.
func (p *parser) numbers(field string, row int) int {
	cells := &p.d.Cells
	first := cells.Len()
	for range p.items() {
		if p.d.Failed() {
			p.skipValue()
			continue
		}
		before := cells.Len()
		p.plainNumbers()
		if column := cells.Len() - first; cells.Len() == before {
			cells.Add(p.cost(func() string { return fmt.Sprintf("%s[%d][%d]", field, row, column) }))
			p.d.CheckCells(int64(cells.Len()))
		}
	}
	return cells.Len() - first
}

// plainNumbers reads cells for as long as each is an ordinary number or null with a comma or the closing
// bracket right after it, and stops before that mark after the last. It reads 10 × 10 problems 3 times as fast.
func (p *parser) plainNumbers() {
	buf, end, cells := p.in.Buf, p.in.At, p.d.Cells.Top
	for at := end; len(cells) < cap(cells) && at < len(buf); {
		if buf[at] == ' ' {
			at++
		}
		start, whole := at, 0
		for ; at < len(buf) && buf[at]-'0' <= 9; at++ {
			whole = whole*10 + int(buf[at]-'0')
		}
		if at == len(buf) {
			break
		}
		x, after := float64(whole), buf[at]
		if after != ',' && after != ']' || uint(at-start-1) >= 15 {
			verdict := decimal.Held
			if after == 'n' && at == start && bytes.HasPrefix(buf[at:], []byte("null")) {
				x, at = problem.Forbidden, at+len("null")
			} else {
				x, at, verdict = decimal.Scan(buf, start, '.')
			}
			if verdict != decimal.Held || at == len(buf) || buf[at] != ',' && buf[at] != ']' {
				break
			}
			after = buf[at]
		}
		cells, end, at = append(cells, x), at, at+1
		if after == ']' {
			break
		}
	}
	p.in.At, p.d.Cells.Top = end, cells
}

// entries reads a sparse matrix.
func (p *parser) entries(field string) {
	p.found.entries = true
	p.found.farthest[0].index, p.found.farthest[1].index = -1, -1
	p.checkOneMatrix()
	p.arrays(field, "an array of row, column and cost", p.entry)
}

func (p *parser) entry(n int) {
	var index [2]int32
	var cost float64
	parts := 0
	for part := range p.items() {
		parts++
		switch part {
		case 0, 1:
			index[part] = p.index(func() string {
				return fmt.Sprintf("entries[%d][%d]",
					n, part)
			}, "the index of a row or column, from 0")
			if far := &p.found.farthest[part]; int64(index[part]) > far.index {
				far.entry, far.index = int64(n), int64(index[part])
			}
		case 2:
			cost = p.cost(func() string { return fmt.Sprintf("entries[%d][2]", n) })
		default:
			p.skipValue()
		}
	}
	if parts != 3 {
		p.fail("entries[%d] has %s, but needs 3: row, column and cost", n, phrase.Plural(parts, "value"))
	}
	p.d.AddEntry(index[0], index[1], cost)
}

func isIndex(x float64) bool { return decimal.IsCount(x) && x < math.MaxInt32 }

// index reads the index of a line. Its subject is worked out only if the index is unusual,
// which reads a sparse matrix 2.8 times as fast.
func (p *parser) index(subject func() string, expected string) int32 {
	p.peek()
	in := p.in
	if x, end, verdict := decimal.Scan(in.Buf, in.At, '.'); verdict == decimal.Held && end < len(in.Buf) &&
		(in.Buf[end] == ',' || in.Buf[end] == ']') && isIndex(x) {
		in.At = end
		return int32(x)
	}
	return int32(p.number(subject(), expected, isIndex))
}

func (p *parser) finishEntries() {
	f := &p.found
	for _, side := range problem.Sides {
		if far, lines := f.farthest[side], f.size[side].Number; far.index >= lines {
			p.d.Fail("entries[%d] is in %s %d, but the matrix has %s, counted from 0",
				far.entry, side.Noun(), far.index, phrase.Plural(int(lines), side.Noun()))
		}
	}
	p.d.TakeSparse(int(f.size[0].Number), int(f.size[1].Number), func(row, column int) string {
		return fmt.Sprintf("the entry for row %d%s, column %d%s",
			row, p.nameAside(f.names[0], row), column, p.nameAside(f.names[1], column))
	})
}

func (p *parser) nameAside(names *list, index int) string {
	if names == nil {
		return ""
	}
	for name := range p.each(names) {
		if index--; index < 0 {
			return " (" + phrase.Quote(string(name)) + ")"
		}
	}
	return ""
}
