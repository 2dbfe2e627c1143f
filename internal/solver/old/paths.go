package old

import "math"

// pathSearch is the state of the search for shortest augmenting paths over the relative matrix,
// which is repair for sums.
//
// Between searches no relative cost is negative and those of the pairs are zero. Column prices only
// fall, and only once a column has a row, so on a wide matrix the unused ones stay at the top.
type pathSearch struct {
	// unit is what a cost of 1 counts as, or 0 while no total is being optimised.
	unit float64

	// distance is infinite between searches. via is the row before each column on its path.
	distance []float64
	via      []int64
	// settled lists the columns whose distance is final.
	settled []settledColumn
	// end is the nearest free column so far, and length its distance.
	end    int32
	length float64
	// spareEntry is the column by which the search reached the spare row.
	spareEntry int32

	// The dense search's copy of the prices, and 0 or infinity as a column is free or taken.
	openPrice, taken []float64

	listed listedSearch

	// nextCopy leads round the rows that are equal, if distinctRows is under the number of rows.
	nextCopy     []int32
	distinctRows int

	// ordinary is the level above which cells are stand-ins or forbidden, and neverShare their share.
	ordinary, neverShare float64
}

// settledColumn has the price that the column had when the search began.
type settledColumn struct {
	distance, price float64
	column          int32
}

const (
	// listedColumns is the width from which searching candidate lists beats sweeping whole rows.
	listedColumns = 384
	// auctionRows is the size from which estimating prices can pay.
	auctionRows = 200
	// With no more than fewRows left, even the longest paths cost less than an auction.
	fewRows = 8
	// tiedRows is the same for a relative matrix with more zeros than candidate lists can hold.
	tiedRows = 128

	unlimited = math.MaxInt64
)

// placeByPaths assigns the rows that a circle on the given number of zeros left, and returns false
// if it cannot. If it may, it starts again from estimated prices unless the paths prove short.
func (e *engine) placeByPaths(zeros int64, mayEstimate bool) bool {
	fill(resize(&e.paths.distance, e.columns), infinity)
	resize(&e.paths.via, e.columns)
	e.candidates.made, e.paths.distinctRows = false, e.rows
	estimate := false
	if mayEstimate && e.rows >= auctionRows {
		e.paths.ordinary, e.paths.neverShare = e.ordinaryCeiling()
		if !e.solveAroundFiller() && !e.sparse() && e.unassigned > fewRows {
			e.linkCopies()
		}
		if e.unassigned > 0 && e.hasPlateaus() && !e.placeInWaves() {
			return false
		}
		if !e.placeRows(e.trialWork(zeros)) {
			return false
		}
		estimate = e.unassigned > fewRows
	}
	if estimate && !e.estimatePrices() || !e.placeRows(unlimited) {
		return false
	}
	if estimate {
		e.returnSpares()
	}
	// Working each row's price out afresh sheds the rounding that its updates gathered.
	for row := range int32(e.rows) {
		e.rowPrice[row] = e.pairedCost(row) - e.price[e.mate[RowSide][row]]
		e.spend(16)
	}
	return true
}

// placeRows assigns rows while those left look like taking less than the given work. It returns false
// if it meets one that has no path.
func (e *engine) placeRows(work int64) bool {
	s, start, listed := &e.paths, e.work, false
	trial := trial{budget: work, work: start, left: e.unassigned}
	// Lists cost a pass to make, so with few rows left they wait until whole rows have cost as much.
	listFrom := int64(len(e.costs))
	if e.sparse() || e.candidates.made || e.unassigned > e.rows/16 {
		listFrom = 0
	}
	e.markTaken()
	for row := int32(0); e.unassigned > 0 && trial.goesOn(e.work, e.unassigned); row++ {
		if e.mate[RowSide][row] != none {
			continue
		}
		if !listed && e.work-start >= listFrom && (e.sparse() || e.columns >= listedColumns) {
			listed = true
			e.openListedSearch()
		}
		if listed && s.listed.resting <= 0 {
			e.searchListed(row)
		} else {
			e.searchDense(row, e.denseRow(int(row), &e.lanes[0].row))
			s.listed.resting -= len(s.settled) + 1
		}
		if s.end == none {
			return false
		}
		e.applyShortestPath(row)
	}
	return true
}

func (e *engine) markTaken() {
	taken := resize(&e.paths.taken, e.columns)
	for j, row := range e.mate[ColumnSide] {
		if taken[j] = 0; row != none {
			taken[j] = infinity
		}
	}
}

// movePrices makes zeros of the cells on the shortest paths, but for the price of their roots.
func (e *engine) movePrices() {
	s := &e.paths
	for _, c := range s.settled {
		if e.price[c.column] = c.price; s.length > c.distance {
			gain := s.length - c.distance
			e.price[c.column] -= gain
			if row := e.mate[ColumnSide][c.column]; row != e.spareRow() {
				e.rowPrice[row] += gain
			}
		}
	}
}

// applyShortestPath moves the prices so that the path's cells become zeros, and pairs along it.
func (e *engine) applyShortestPath(root int32) {
	s := &e.paths
	e.movePrices()
	e.rowPrice[root], s.taken[s.end] = s.length, infinity
	for column := s.end; column != none; {
		row := int32(s.via[column])
		if row == e.spareRow() {
			e.mate[ColumnSide][column], column = row, s.spareEntry
			continue
		}
		former := e.mate[RowSide][row]
		e.pair(row, column)
		column = former
	}
	e.repaired(root, s.end)
}

// searchDense is Dijkstra's search from a root with the given costs, with one sweep of a whole row for each step.
func (e *engine) searchDense(root int32, costs []float64) {
	s := &e.paths
	s.settled, s.end, s.length = s.settled[:0], none, infinity
	s.openPrice = append(s.openPrice[:0], e.price...)
	e.settleCopies(root, 0)
	for row, offset, closed := root, 0.0, 0; ; {
		for _, c := range s.settled[closed:] {
			s.distance[c.column], s.openPrice[c.column] = infinity, -infinity
		}
		column := relaxRow(s.distance, s.via, costs, s.openPrice, s.taken, offset, int64(row))
		if e.spend(e.columns); column == none {
			break
		}
		reached := s.distance[column]
		if row, closed = e.mate[ColumnSide][column], len(s.settled); row == none {
			s.end, s.length = column, reached
			break
		}
		s.settled = append(s.settled, settledColumn{reached, e.price[column], column})
		if row == e.spareRow() {
			costs, offset = resize(&e.zeros, e.columns), e.settleSpares(column, reached)
		} else {
			costs, offset = e.denseRow(int(row), &e.lanes[0].row), reached-e.rowPrice[row]
			e.settleCopies(row, offset)
		}
	}
	fill(s.distance, infinity)
}
