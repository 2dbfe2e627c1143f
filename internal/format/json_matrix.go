package format

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"assignq/internal/format/decimal"
	"assignq/internal/format/spelling"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

var forbidden = problem.Forbidden

func (p *jsonParser) matrix(f field, s *shape) {
	if s.given.has(fieldCosts) && s.given.has(fieldEntries) {
		p.fail(`give "costs" or "entries", not both`)
	}
	switch {
	case !p.take('['):
		p.wrong(fieldNames[f], "an array of arrays")
	case f == fieldCosts:
		p.costRows()
	default:
		p.entries(s)
	}
}

// costRows reads a dense matrix whose opening bracket has been read.
func (p *jsonParser) costRows() {
	rows, columns := 0, 0
	for ; p.another(rows, ']'); rows++ {
		if p.failed() {
			p.discard()
			p.skipValue()
			continue
		}
		if !p.take('[') {
			p.wrong(fmt.Sprintf("costs[%d]", rows), "an array, one row of the matrix")
			continue
		}
		n := p.costRow(rows)
		if rows == 0 {
			columns = n
		} else if n != columns {
			p.failAt(p.window.line, "costs[%d] has %s, but costs[0] has %d; write null for a forbidden pair", rows, phrase.Plural(n, "cell"), columns)
		}
		if int64(max(p.costs.Len(), rows+1)) > p.Limits.MaxCells {
			p.failTooManyCells()
		}
	}
	if !p.failed() && p.fitsDense(int64(rows), int64(columns)) {
		p.job.Matrix = problem.Matrix{Rows: rows, Columns: columns, Cells: take(p.draft, &p.costs)}
	}
}

// costRow reads a row whose opening bracket has been read, and returns its length.
func (p *jsonParser) costRow(row int) int {
	first := p.costs.Len()
	for {
		if p.plainCosts() || p.take(']') {
			return p.costs.Len() - first
		}
		column := p.costs.Len() - first
		p.costs.Add(p.cost(func() string { return fmt.Sprintf("costs[%d][%d]", row, column) }))
		if int64(p.costs.Len()) > p.Limits.MaxCells {
			p.failTooManyCells()
		}
		if !p.another(1, ']') {
			return column + 1
		}
		if p.failed() {
			for p.skipValue(); p.another(1, ']'); {
				p.skipValue()
			}
			return 0
		}
	}
}

// plainCosts is the hot loop. It reads cells for as long as each is an ordinary number or null
// with a comma or the closing bracket right after it, and reports whether the row has ended.
func (p *jsonParser) plainCosts() (closed bool) {
	buf, at, costs := p.buf, p.at, p.costs.Top
	for len(costs) < cap(costs) && at < len(buf) {
		i := at
		if buf[i] == ' ' {
			i++
		}
		start, whole := i, 0
		for ; i < len(buf) && buf[i]-'0' <= 9; i++ {
			whole = whole*10 + int(buf[i]-'0')
		}
		if i == len(buf) {
			break
		}
		x, after := float64(whole), buf[i]
		if after != ',' && after != ']' || uint(i-start-1) >= 15 {
			var verdict decimal.Verdict
			if after == 'n' && i == start && i+4 < len(buf) && string(buf[i:i+4]) == "null" {
				x, i = forbidden, i+4
			} else if x, i, verdict = decimal.Scan(buf, start, '.'); verdict != decimal.Held || i == len(buf) {
				break
			}
			if after = buf[i]; after != ',' && after != ']' {
				break
			}
		}
		costs = append(costs, x)
		at = i + 1
		if closed = after == ']'; closed {
			break
		}
	}
	p.at, p.costs.Top = at, costs
	return closed
}

// cost reads any cell.
func (p *jsonParser) cost(cell func() string) float64 {
	var word []byte
	c := p.peek()
	switch {
	case c == '"':
		word = p.quotedNumber()
	case c == '[' || c == '{':
		p.wrong(cell(), "a number or null")
		return 0
	case !p.broken:
		word = p.word()
	}
	x, rounded, err := parseCost(word)
	switch {
	case c != '"' && len(word) == 0:
		p.syntax("a number or null")
	case c != '"' && string(word) == "null", x == forbidden: // Postgres writes an infinity as a string
		return forbidden
	case errors.Is(err, errNaN):
		p.failAt(p.window.line, "%s %v; write null for a forbidden pair", cell(), err)
	case c == '"' && errors.Is(err, errNotNumber):
		p.failAt(p.window.line, "%s is the text %s, but a cost is a number such as 1234.5, or null for a forbidden pair", cell(), phrase.Quote(string(word)))
	case err != nil:
		p.failAt(p.window.line, "%s, %s, %v", cell(), phrase.Quote(string(word)), err)
	case rounded:
		p.noteRounded(x, cell)
	case c == '"':
		p.doubtQuoted(word, cell)
	}
	return x
}

// quotedNumber reads a string that should hold a number, as writers of exact decimals make them.
func (p *jsonParser) quotedNumber() []byte {
	text, flaw := p.str()
	if flaw != "" {
		p.failAt(p.window.line, "a string in place of a number %s", flaw)
	}
	return bytes.TrimSpace(text)
}

// doubtQuoted warns of a number in quotes that a spreadsheet may have written with thousands.
func (p *jsonParser) doubtQuoted(word []byte, place func() string) {
	if n := len(word); !p.told.quotedPoint && n > 4 && word[n-4] == '.' {
		if reading := spelling.Read(string(word)); reading.Doubt == '.' {
			p.told.quotedPoint = true
			p.warn("%s, %s, was read as %s, not %s; without the quotes there is no doubt", place(), phrase.Quote(string(word)), phrase.Cost(reading.Value, false), phrase.Cost(reading.Other, false))
		}
	}
}

// entries reads a sparse matrix whose opening bracket has been read.
func (p *jsonParser) entries(s *shape) {
	for n := 0; p.another(n, ']'); n++ {
		if p.failed() {
			p.discard()
			p.skipValue()
			continue
		}
		if !p.take('[') {
			p.wrong(fmt.Sprintf("entries[%d]", n), "an array of row, column and cost")
			continue
		}
		var index [2]int32
		var cost float64
		parts := 0
		for ; p.another(parts, ']'); parts++ {
			switch parts {
			case 0, 1:
				index[parts] = p.entryIndex(n, parts)
				if far := &s.farthest[parts]; int64(index[parts]) > far.index {
					far.entry, far.index = int64(n), int64(index[parts])
				}
			case 2:
				cost = p.cost(func() string { return fmt.Sprintf("entries[%d][2]", n) })
			default:
				p.skipValue()
			}
		}
		if parts != 3 {
			p.failAt(p.window.line, "entries[%d] has %s, but needs 3: row, column and cost", n, phrase.Plural(parts, "value"))
		}
		p.addEntry(index[0], index[1], cost)
	}
}

func (p *jsonParser) entryIndex(entry, part int) int32 {
	isIndex := func(x float64) bool { return isCount(x) && x < math.MaxInt32 }
	p.peek()
	if x, end, verdict := decimal.Scan(p.buf, p.at, '.'); verdict == decimal.Held && end < len(p.buf) && p.buf[end] == ',' && isIndex(x) {
		p.at = end
		return int32(x)
	}
	return int32(p.number(fmt.Sprintf("entries[%d][%d]", entry, part), "the index of a row or column, from 0", isIndex))
}
