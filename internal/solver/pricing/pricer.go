// Package pricing finds the cells of a row that are cheapest at given column prices. A cell's net cost is
//
//	factor × cost − price(column).
//
// As in column generation, an engine works on a few cells of each row, and prices the rest to see which to add.
// Pricer has one search for each kind of source: dense rows, sparse rows, and the index of computed costs.
// Shortlist is a rougher search of a stored row, for callers that need no exact count and no filter.
package pricing

import (
	"math"
	"math/bits"

	"assignq/internal/problem"
	"assignq/internal/problem/space"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

// AnyCost is the bound that lets every allowed cell through.
const AnyCost = math.MaxFloat64

var infinity = math.Inf(1)

// Pricer finds the k cheapest cells of one row after another, while the caller's prices change.
//
// Between two calls of Start, prices may only fall, so net costs only rise. The pricer therefore filters a row by
// cached prices, which lets through too many cells but never too few, and asks for the present price only of those.
// A search takes time in the row's length, or with an index in the part of the tree that it has to enter.
type Pricer struct {
	// Cached is at least each column's present price. The caller may lower an entry to that price.
	Cached []float64

	meter  *work.Meter
	costs  problem.Costs
	factor float64
	admits func(row, column int32, cost float64) bool
	// If indexed, tree searches the index, which leaves the forbidden pairs to be skipped here.
	indexed   bool
	index     problem.Index
	forbidden []problem.Cell
	tree      *problem.Pricer

	// These last from one Start to the next. open counts the columns whose price was then over -Inf.
	limit float64
	price func(column int32) float64
	open  int

	// These belong to one search, whose number is turn.
	turn int64
	row  int32
	want int
	// cutoff is the greatest net cost that can still be picked.
	cutoff float64
	// picks are the columns found, keyed by −net cost. Once there are want of them they are a heap, worst first.
	picks work.Heap
	notes []note

	buffer problem.Buffer
	signed []float64
}

// note is what a search knows of a column.
type note struct {
	// mark is the turn in which the column is skipped, or the negative of that in which it is allowed.
	mark int64
	// cost is factor × the cost of its cell, if it is picked.
	cost float64
}

// New returns a pricer of costs times a sign, which is 1 or -1. It picks only the cells that admits accepts.
// Here and in every method, a cost is the signed one.
func New(meter *work.Meter, costs problem.Costs, sign float64, admits func(row, column int32, cost float64) bool) Pricer {
	_, columns := costs.Shape()
	index, indexed := problem.IndexOf(costs)
	index, forbidden := index.SplitOffList()
	return Pricer{
		Cached: make([]float64, columns), meter: meter, costs: costs, factor: sign, admits: admits,
		indexed: indexed && columns > 0, index: index, forbidden: forbidden, turn: 1, notes: make([]note, columns),
	}
}

// Rescale multiplies the costs by a power of two from now on. An index takes only a sign, so whole rows are then read.
func (p *Pricer) Rescale(unit float64) { p.factor, p.indexed = p.factor*unit, false }

// Start begins a run of searches at falling prices. A column priced at -Inf is never found.
// Cells that cost over limit need not be found either, and admits must reject them.
func (p *Pricer) Start(limit float64, price func(column int32) float64) {
	p.limit, p.price, p.open = limit, price, 0
	for column := range p.Cached {
		if p.Cached[column] = price(int32(column)); p.Cached[column] > -infinity {
			p.open++
		}
	}
	p.meter.Spend(len(p.Cached))
	if !p.indexed {
		return
	}
	terms := space.Terms{Weight: p.factor, Ceiling: limit}
	if p.factor < 0 {
		terms.Floor, terms.Ceiling = -limit, AnyCost
	}
	tree := p.index.Distances.Tree(p.meter.Context(), problem.ColumnSide)
	p.meter.Poll()
	p.tree = p.index.Pricer(problem.ColumnSide, terms, func(position int) float64 { return p.Cached[tree.Order[position]] })
}

// Skip keeps a column out of the next search.
func (p *Pricer) Skip(column int32) { p.notes[column].mark = p.turn }

// Allow lets a column into the next search, whatever admits says.
func (p *Pricer) Allow(column int32) { p.notes[column].mark = -p.turn }

// Cheapest picks up to want of a row's cheapest cells among those whose net cost is at most bound. It may settle
// for a third as many. It returns how many it picked, and a lower bound on the net cost of those that it left out.
func (p *Pricer) Cheapest(row int32, want int, bound float64) (count int, floor float64) {
	p.row, p.want, p.cutoff, p.picks = row, want, bound, p.picks[:0]
	if p.indexed {
		p.searchTree()
	} else if cells := p.costs.Row(int(row), &p.buffer); cells.Columns != nil {
		p.searchSparse(cells)
	} else {
		p.searchDense(cells.Cells)
	}
	p.turn++
	return len(p.picks), math.Nextafter(p.cutoff, infinity)
}

// Picked yields the column and cost of each cell that the last search picked.
func (p *Pricer) Picked(yield func(int32, float64) bool) {
	for _, pick := range p.picks {
		if !yield(pick.Line, p.notes[pick.Line].cost) {
			return
		}
	}
}

// consider picks a cell if, at its column's present price, it is among the cheapest so far.
func (p *Pricer) consider(column int32, cost float64) {
	mark := p.notes[column].mark
	if mark == p.turn {
		return
	}
	p.Cached[column] = p.price(column)
	key := p.Cached[column] - cost
	if -key > p.cutoff || mark != -p.turn && !p.admits(p.row, column, cost) {
		return
	}
	p.notes[column].cost = cost
	if len(p.picks) == p.want {
		p.picks.Replace(key, column)
	} else if p.picks = append(p.picks, work.Keyed{Key: key, Line: column}); len(p.picks) == p.want {
		p.picks.Order()
	} else {
		return
	}
	p.cutoff = math.Nextafter(-p.picks[0].Key, -infinity)
}

// searchSparse and searchDense start at a place that depends on the row, so that rows with tied cells pick
// different columns.
func (p *Pricer) searchSparse(cells problem.Row) {
	size := len(cells.Cells)
	p.meter.Spend(8 + size)
	if size == 0 {
		return
	}
	for k, left := work.Scatter(int(p.row), size), size; left > 0; k, left = k+1, left-1 {
		if k == size {
			k = 0
		}
		cost, column := cells.Cells[k], cells.Column(k)
		if p.factor*cost-p.Cached[column] <= p.cutoff && cost != problem.Forbidden {
			p.consider(column, p.factor*cost)
		}
	}
}

func (p *Pricer) searchDense(costs []float64) {
	p.meter.Spend(len(costs))
	limit := AnyCost
	if p.factor == 1 && p.limit < p.cutoff {
		limit = p.limit // Cells over it would spoil the guess below.
	}
	if p.factor != 1 || limit < AnyCost {
		kernel.Convert(work.Resize(&p.signed, len(costs)), costs, p.factor, limit)
		costs = p.signed
	}
	start, bound := work.Scatter(int(p.row), len(costs)), p.cutoff
	if p.want < kernel.CutoffGroups && p.open >= kernel.CutoffGroups {
		// Without a first guess at the cutoff, a row whose cells get ever cheaper would have each picked in turn.
		// On random costs the guess takes a third off a whole solve.
		p.cutoff = min(bound, kernel.Cutoff(costs, p.Cached, p.want-p.want/3))
	}
	guess := p.cutoff
	p.sweep(costs, start, len(costs))
	p.sweep(costs, 0, start)
	if guess < bound && 3*len(p.picks) < p.want {
		p.cutoff, p.picks = bound, p.picks[:0]
		p.sweep(costs, start, len(costs))
		p.sweep(costs, 0, start)
	}
}

// sweep considers the cells in a range of a dense row that pass the cutoff at the cached prices.
func (p *Pricer) sweep(costs []float64, from, to int) {
	var marks [8]uint64
	for ; from < to; from += 64 * len(marks) {
		part := costs[from:min(to, from+64*len(marks))]
		kernel.MarkUpTo(marks[:], part, p.Cached[from:], p.cutoff)
		for k, word := range marks[:(len(part)+63)/64] {
			for ; word != 0; word &= word - 1 {
				if column := from + 64*k + bits.TrailingZeros64(word); costs[column]-p.Cached[column] <= p.cutoff {
					p.consider(int32(column), costs[column])
				}
			}
		}
	}
}

// searchTree also brings the tree's own prices down to the cached ones, for the columns that it meets.
func (p *Pricer) searchTree() {
	p.meter.Spend(p.index.Distances.Clouds[problem.ColumnSide].SearchEffort())
	order, prices := p.tree.Tree.Order, p.tree.Prices()
	for _, cell := range problem.InRow(p.forbidden, int(p.row)) {
		p.Skip(cell.Column)
	}
	p.tree.SearchFrom(p.row, p.cutoff, func(position int32, distance, _ float64) float64 {
		column := order[position]
		p.consider(column, p.factor*distance)
		if p.Cached[column] < prices[position] {
			p.tree.Lower(position, p.Cached[column])
		}
		p.meter.Spend(16)
		return p.cutoff
	})
}
