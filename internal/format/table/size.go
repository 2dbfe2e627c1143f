package table

import (
	"hash/maphash"
	"slices"

	"assignq/internal/format/draft"
	"assignq/internal/phrase"
)

// This file holds a table to the limits while its cells are still in piles. The exact checks come
// once the layout is known, but by then the whole table is in memory.

const (
	// smallTable is how many cells are left to the exact checks alone.
	smallTable = 1 << 20
	// partCells is about how many cells are taken from the piles for one look.
	partCells = 1 << 16
	// maxListColumns bounds a table of points or loads. It is four times what a spreadsheet holds.
	maxListColumns = 1 << 16
)

// A Forecaster reads the top of a table as if it were all, to tell what the rest will be.
type Forecaster func(top *Table) (Forecast, bool)

// Forecast is what a table's rows will count as.
type Forecast struct {
	// TopRows counts the titles and the header.
	TopRows int
	// CostColumns is the width of a dense matrix. It is 0 if each row is one entry, whose row,
	// column and problem are in the columns Keys.
	CostColumns int
	Keys        [3]int
}

type sizeGuard struct {
	forecaster Forecaster
	// forecast is made when the table could first be past a limit.
	forecast *Forecast
	// spent is what the rows so far count against the limit on cells under any layout.
	spent int64
	// checked is how many cells past smallTable may come before the next check.
	checked int
}

func (b *Builder) checkSize() {
	b.size.checked = b.pending.start - smallTable + partCells
	limits, rows, widest := &b.d.Options.Limits, int64(b.rows.Len()), int64(b.table.Widest)
	if b.d.Holds != draft.Costs && widest > maxListColumns {
		b.d.Fail("a table of points or loads may have %s columns, and this one has more", phrase.Count(maxListColumns))
	}
	tooManyPoints := b.d.Holds == draft.Points && rows > limits.MaxPoints
	if b.size.forecast == nil && (tooManyPoints || rows > min(limits.MaxLines, limits.MaxEntries) ||
		rows*widest > limits.MaxCells) {
		b.size.forecast = b.foresee()
	}
	switch f := b.size.forecast; {
	case f == nil:
	case tooManyPoints:
		b.d.CheckPoints(int(rows)-f.TopRows, 0)
	case f.CostColumns == 0 && b.d.Holds != draft.Loads:
		b.d.CheckEntries(rows - int64(f.TopRows))
	case rows-int64(f.TopRows) > limits.MaxLines:
		b.d.Fail("the table is past the limit of %s rows ({max_lines})", phrase.Count(limits.MaxLines))
	default:
		b.d.CheckCells((rows - int64(f.TopRows)) * int64(f.CostColumns))
	}
	// These stop a table whose top is nothing like the rest, or that is mostly padding.
	b.d.CheckCells(b.size.spent - MaxTopRows*widest)
	if held := int64(b.pending.start-smallTable) / 2; held > 2*limits.MaxEntries {
		b.d.CheckCells(held)
	}
}

// foresee asks the forecaster. If that cannot tell, both sides may have names.
func (b *Builder) foresee() *Forecast {
	if b.size.forecaster != nil && b.table.Widest <= partCells {
		if forecast, known := b.size.forecaster(b.part(0)); known {
			return &forecast
		}
	}
	return &Forecast{TopRows: 1, CostColumns: max(b.table.Widest-1, 1)}
}

// part copies some rows out of the piles, into a table aside under the default limits.
func (b *Builder) part(from int) *Table {
	p := b.table.Aside()
	p.Draft.Options, p.Widest = b.d.Options.UnderDefaultLimits(), 0
	p.Rows = make([]Row, min(max(partCells/b.table.Widest, 8), b.rows.Len()-from))
	err := b.rows.CopyTo(p.Rows, from)
	if err == nil {
		first := p.Rows[0].start
		p.Rows = slices.DeleteFunc(p.Rows, func(row Row) bool { return row.start-first > smallTable })
		last := p.Rows[len(p.Rows)-1]
		p.cells = make([]Cell, last.start+int(last.Width)-first)
		err = b.d.Cells.CopyTo(p.cells, first)
		for k := range p.Rows {
			p.Rows[k].start -= first
			p.Widest = max(p.Widest, int(p.Rows[k].Width))
		}
	}
	if err != nil {
		b.d.Fail("%v", err)
		p.Rows = nil
	}
	return p
}

// checkNamesASide refuses one problem in the long form that clearly names too many rows or columns.
func (b *Builder) checkNamesASide() {
	f, most := b.size.forecast, b.d.Options.Limits.MaxLines
	if f == nil || f.CostColumns > 0 || int64(b.rows.Len()) <= most {
		return
	}
	var sides [2]census
	problems := map[uint64]bool{}
	for from := f.TopRows; from < b.rows.Len() && len(problems) < 2 && !b.d.Failed(); {
		p := b.part(from)
		for k := range p.Rows {
			problems[Key(p.At(&p.Rows[k], f.Keys[2]))] = true
			for side := range sides {
				sides[side].add(maphash.Comparable(seed, Key(p.At(&p.Rows[k], f.Keys[side]))))
			}
		}
		from += len(p.Rows)
		if len(problems) == 1 && max(sides[0].atLeast(), sides[1].atLeast()) > most {
			b.d.Fail("the matrix is past the limit of %s lines a side ({max_lines})", phrase.Count(most))
		}
	}
}

// checkRepeats refuses a long table of loads that is mostly repeats, since each row must name another line.
func (b *Builder) checkRepeats() {
	var distinct census
	for from := 0; from < b.rows.Len() && !b.d.Failed(); {
		p := b.part(from)
		for k := range p.Rows {
			var hash uint64
			for _, cell := range p.Cells(&p.Rows[k]) {
				hash = maphash.Comparable(seed, hash^Key(cell))
			}
			distinct.add(hash)
		}
		from += len(p.Rows)
	}
	if 2*distinct.atLeast() < int64(b.rows.Len()) {
		b.d.Fail("most rows of this table of loads are repeats: name each line once")
	}
}
