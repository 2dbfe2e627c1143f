package format

import (
	"hash/maphash"
	"math"
	"slices"

	"assignq/internal/phrase"
)

// This file holds a table to the limits while its cells are still in piles. The exact checks come
// once the layout is known, but by then the whole table is in memory.

const (
	// smallTable is how many cells are left to the exact checks alone.
	smallTable = 1 << 20
	// partCells is about how many cells are taken from the piles for one look.
	partCells = 1 << 16
)

type tableSize struct {
	// spent is what the rows so far count against the limit on cells under any layout.
	spent int64
	// foreseen is set once the top of the table has said what the rest will be.
	foreseen bool
	// long is the layout, if that is the long form. Otherwise costColumns is the matrix's width.
	long        *longLayout
	costColumns int64
	// topRows counts the titles and the header.
	topRows int64
}

func (t *table) checkSize() {
	l, rows := &t.Limits, int64(t.added.Len())
	if !t.foreseen && (rows > min(l.MaxLines, l.MaxEntries) || rows*int64(t.widest) > l.MaxCells) {
		t.foresee()
	}
	switch rows -= t.topRows; {
	case !t.foreseen:
	case t.long != nil:
		t.fitsSparse(0, 0, rows)
	case rows > l.MaxLines:
		t.fail("the table is past the limit of %s rows (--max-lines)", phrase.Count(l.MaxLines))
	case rows*t.costColumns > l.MaxCells:
		t.failTooManyCells()
	}
	// These stop a table whose top is nothing like the rest, or that is mostly padding.
	if t.spent-maxTopRows*int64(t.widest) > l.MaxCells || int64(t.costs.Len()-smallTable)/2 > max(l.MaxCells, 2*l.MaxEntries) {
		t.failTooManyCells()
	}
}

// fitsRow checks the width of the pending row.
func (t *table) fitsRow(width int) bool {
	if int64(width-maxLongWidth) > t.Limits.MaxLines {
		t.failAt(int(t.pending.line), "the row is past the limit of %s columns (--max-lines)", phrase.Count(t.Limits.MaxLines))
	}
	return !t.failed()
}

// foresee reads the top of the table as if it were all. If that fails, both sides may have names.
func (t *table) foresee() {
	t.foreseen, t.topRows, t.costColumns = true, 1, int64(max(t.widest-1, 1))
	if t.long != nil || t.widest > partCells {
		return
	}
	head := t.part(0)
	if head == nil || slices.ContainsFunc(head.cells, isWaiting) {
		return
	}
	head.Limits = Limits{}.withDefaults()
	rows, top := len(head.rows), head.findTop()
	layout, isLong := head.findLongLayout(top)
	if !isLong {
		head.readGrid(top)
	}
	switch {
	case head.failed():
	case isLong:
		t.long, t.topRows = &layout, int64(head.firstEntry(layout))
	default:
		t.topRows, t.costColumns = int64(rows-head.job.Rows), int64(head.job.Columns)
	}
}

// part copies some rows out of the piles, into a table apart from the job. It returns nil if the job fails.
func (t *table) part(from int) *table {
	p := &table{draft: &draft{settings: t.settings}, words: t.words, separator: t.separator}
	p.rows = make([]tableRow, min(max(partCells/t.widest, 8), t.added.Len()-from))
	err := t.added.CopyTo(p.rows, from)
	if err == nil {
		first := p.rows[0].start
		p.rows = slices.DeleteFunc(p.rows, func(row tableRow) bool { return row.start-first > smallTable })
		last := p.rows[len(p.rows)-1]
		p.cells = make([]float64, last.start+int(last.width)-first)
		err = t.costs.CopyTo(p.cells, first)
		for k := range p.rows {
			p.rows[k].start -= first
			p.widest = max(p.widest, int(p.rows[k].width))
		}
	}
	if err != nil {
		t.fail("%v", err)
		return nil
	}
	return p
}

// checkNamesASide refuses one problem in the long form that clearly names too many rows or columns.
func (t *table) checkNamesASide() {
	l := t.long
	if l == nil || int64(t.added.Len()) <= t.Limits.MaxLines || t.costs.Len() <= smallTable {
		return
	}
	var sides [2]census
	var problem uint64
	for from := int(t.topRows); from < t.added.Len(); {
		p := t.part(from)
		if p == nil {
			return
		}
		for k := range p.rows {
			row := &p.rows[k]
			name := math.Float64bits(p.at(row, l.problem))
			if from+k > int(t.topRows) && name != problem {
				return
			}
			problem = name
			for side, column := range [2]int{l.row, l.column} {
				sides[side].add(maphash.Comparable(censusSeed, math.Float64bits(p.at(row, column))))
			}
		}
		if from += len(p.rows); max(sides[0].atLeast(), sides[1].atLeast()) > t.Limits.MaxLines {
			t.fail("the matrix is past the limit of %s lines a side (--max-lines)", phrase.Count(t.Limits.MaxLines))
			return
		}
	}
}
