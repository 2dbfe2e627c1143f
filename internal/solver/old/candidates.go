package old

import (
	"math"
	"slices"
)

// candidates keeps, for each row, the few cells of least cost less price, and a bound that all its
// other cells reach. Prices only fall, so a bound stays true, and a row must be read again only
// when a search passes it.
type candidates struct {
	made bool
	// Row i's list is the first length[i] of its candidateRoom places.
	columns []int32
	costs   []float64
	length  []uint8
	bound   []float64
	// stale counts the bids that a row has made from beyond its bound.
	stale []uint8
	// refreshes counts the rows read since the lists were made.
	refreshes int
}

const (
	candidateRoom = 32
	// candidateRank is the cutoff that gives a list about 18 cells.
	candidateRank = 14
	// minCandidates is the length to which a list is made up with cells that tie at its bound.
	minCandidates = 12
	// staleBids is how many bids a row may make from beyond its bound before it is read again.
	staleBids = 16
)

// rowsAreLists reports whether the rows are so short that each serves as its own list.
func (v *view) rowsAreLists() bool { return v.sparse() && len(v.costs) < 2*candidateRoom*v.rows }

// listCandidates makes every row's list afresh, as is needed after prices have risen.
func (e *engine) listCandidates() {
	c := &e.candidates
	if c.made, c.refreshes = true, 0; e.rowsAreLists() {
		return
	}
	resize(&c.columns, e.rows*candidateRoom)
	resize(&c.costs, e.rows*candidateRoom)
	resize(&c.length, e.rows)
	resize(&c.bound, e.rows)
	resize(&c.stale, e.rows)
	e.pass(func(e *engine, l *lane, from, to int) {
		for row := from; row < to; row++ {
			e.listRow(l, row)
		}
	})
}

func (e *engine) candidatesOf(row int32) (columns []int32, costs []float64, bound float64) {
	if e.rowsAreLists() {
		columns, costs = e.sparseRow(int(row))
		return columns, costs, infinity
	}
	c := &e.candidates
	from := int(row) * candidateRoom
	to := from + int(c.length[row])
	return c.columns[from:to], c.costs[from:to], c.bound[row]
}

func (e *engine) refresh(row int32) {
	e.spend(e.listRow(&e.lanes[0], int(row)))
	e.candidates.refreshes++
}

// cheapest returns a row's best cell, its cost less price, and a bound on the next best. Both may
// be up to slack too high. The column is none if the row has no cell of finite value.
func (e *engine) cheapest(row int32, slack float64) (column int32, best, second float64) {
	columns, costs, bound := e.candidatesOf(row)
	place, best, second := bestTwo(columns, costs, e.price)
	if best > bound {
		if e.candidates.stale[row]++; best > bound+slack || e.candidates.stale[row] > staleBids {
			e.refresh(row)
			columns, costs, bound = e.candidatesOf(row)
			place, best, second = bestTwo(columns, costs, e.price)
		}
	}
	if e.spend(64 + len(columns)); place == none {
		return none, best, second
	}
	if bound+slack < second {
		second = bound + slack
	}
	return columns[place], best, second
}

// listRow makes one row's list, and returns how many cells it read.
func (e *engine) listRow(l *lane, row int) int {
	c := &e.candidates
	columns, costs := e.row(row, l)
	prices := e.price
	if e.sparse() {
		prices = resize(&l.row, len(columns))
		for k, j := range columns {
			prices[k] = e.price[j]
		}
	}
	list, bound := cheapestPlaces(c.columns[row*candidateRoom:][:0:candidateRoom], costs, prices, l.marks(len(costs)), row)
	listed := c.costs[row*candidateRoom:]
	for k, place := range list {
		if listed[k] = costs[place]; e.sparse() {
			list[k] = columns[place]
		}
	}
	c.length[row], c.bound[row], c.stale[row] = uint8(len(list)), bound, 0
	return len(costs)
}

// cheapestPlaces appends the places of a few least costs less prices, and returns a bound on the rest.
func cheapestPlaces(list []int32, costs, prices []float64, marks bitset, seed int) (_ []int32, bound float64) {
	// At rank 0 only the cells of the incomplete last round can lie below the cutoff, and those fit.
	for rank := candidateRank; ; rank = rank * 2 / 3 {
		bound = cutoff(costs, prices, rank)
		markUpTo(marks, costs, prices, math.Nextafter(bound, -infinity))
		if rank == 0 || marks.count() <= candidateRoom {
			break
		}
	}
	list = marks.appendTo(list, 0, candidateRoom)
	if len(list) < minCandidates && bound < infinity {
		markUpTo(marks, costs, prices, bound)
		for _, place := range list {
			marks.remove(place)
		}
		// Rows start from different places, lest all list the same few of many equal cells.
		list = marks.appendTo(list, scatter(seed, len(marks)), minCandidates)
	}
	return list, bound
}

// pairedCost returns the cost of a row's pair, from its list if it can, which is nearer to hand.
func (e *engine) pairedCost(row int32) float64 {
	column := e.mate[RowSide][row]
	if e.candidates.made && !e.rowsAreLists() {
		columns, costs, _ := e.candidatesOf(row)
		if k := slices.Index(columns, column); k >= 0 {
			return costs[k]
		}
	}
	return e.at(row, column)
}
