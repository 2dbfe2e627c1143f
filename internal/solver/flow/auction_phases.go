package flow

import (
	"math"
	"slices"
)

// run is ε-scaling. It divides ε between phases until ε is under s.usual and the division unseats at most fewPairs
// pairs, or until ε is down to s.fine.
func (a *auction) run(s scale, fewPairs int) {
	for row := range a.rows {
		a.wake(row)
	}
	a.phase(s, patience)
	for few := false; !few && a.epsilon > s.fine && a.bidsLeft >= 0; {
		coarse := a.epsilon
		a.epsilon /= scaling
		if a.epsilon < scaling*s.fine {
			a.epsilon = s.fine
		}
		few = a.unseat(coarse) <= fewPairs && a.epsilon < s.usual
		// A price war at a small ε comes from rounding in the prices, and would recur, so do not reduce ε so far again.
		if tried := a.epsilon; a.phase(s, latePatience) {
			s.fine = scaling * tried
		}
	}
}

// phase takes bids until every row has its quota, and no hub has a surplus.
//
// In a price war, rows displace each other by ε at a time while prices have far to go. If rows are served more than
// bidsPerPair times for each pair, phase takes that for a war, raises ε, and reports it.
func (a *auction) phase(s scale, bidsPerPair int) (war bool) {
	a.circles++
	var batch []int32
	bids, growth := 0, 2.0
	for len(a.waiting) > 0 && a.bidsLeft >= 0 {
		batch, a.waiting = a.waiting, batch[:0]
		for _, row := range batch {
			a.serve(row)
		}
		a.serveHubs()
		bids, a.bidsLeft = bids+len(batch), a.bidsLeft-len(batch)
		if bids > bidsPerPair*a.units {
			a.epsilon = max(2*a.epsilon, min(growth*a.epsilon, s.widest))
			a.maxIncrement = max(a.maxIncrement, scaling*a.epsilon)
			bids, growth = 0, growth*growth
			war, bidsPerPair = true, patience
		}
	}
	return war
}

// unseat starts a phase by restoring ε-optimality at the new ε. It vacates each seat whose row has a choice that is
// better by more than ε, queues each row that now wants a further pair, and counts both.
//
// A bid exceeds what its row would pay by at most coarse, the last phase's ε. So a bid that can be cut by coarse − ε
// and stay over the column's price is simply cut, and only the others need a look at their rows.
func (a *auction) unseat(coarse float64) (vacated int) {
	for row := range a.rows {
		if b := &a.bidders[row]; b.quota < b.most && a.worthMore(a.best(row).value) {
			a.wake(row)
			vacated++
		}
	}
	const unknown = -math.MaxFloat64
	next := slices.Repeat([]float64{unknown}, int(a.rows))
	for column := range a.columns {
		m, price := &a.markets[column], a.price(column)
		a.meter.Spend(2 * len(m.seats))
		for k := range m.seats {
			seat := &m.seats[k]
			if seat.Line == vacant {
				continue // A sample may have too few rows to fill it.
			}
			if safe := seat.Key - (coarse - a.epsilon); safe >= price {
				seat.Key = safe
				continue
			}
			row, b := seat.Line, &a.bidders[seat.Line]
			if next[row] == unknown {
				next[row] = a.fallback(b, a.best(row).value)
			}
			cost := b.costs[b.place(column)]
			most := next[row] - cost // the bid at which the row's next choice is as good
			seat.Key = max(price, min(most, seat.Key+coarse))
			// The bid for a big-M cell can be too high by its rounding error alone, so allow for that. Unseating the row
			// would leave a seat that is too dear for any row to fill.
			if most+a.increment(2*(math.Abs(cost)+price)) < price {
				seat.Line = vacant
				a.release(column, row)
				vacated++
			}
		}
		m.seats.Order()
		a.noteSeats(column)
	}
	return vacated
}

// handOver makes the auction's roster the network's flow, and its prices the potentials of the columns and hubs.
// It also sets each row's floor: a lower bound on cost − potential(column) over its cells that are not listed.
func (a *auction) handOver(potential, floors []float64) {
	held := make([]bool, a.columns)
	for row := range a.rows {
		b, cells := &a.bidders[row], a.cellsOf(row)
		for _, column := range b.columns[:b.held] {
			held[column] = true
		}
		for k := range cells {
			if c, column := &cells[k], cells[k].head-a.rows; !c.has(frozen) {
				a.setMade(c, held[column])
				held[column] = false
			}
		}
		for k, column := range b.columns[:b.held] {
			if held[column] {
				a.pending = append(a.pending, cell{cost: b.costs[k], row: row, column: column, made: true})
			}
			held[column] = false
		}
		floors[row] = min(a.bestListed(b).value, b.floor) - a.columnHub.price
	}
	a.list()
	for node := range a.sink {
		// A line's first arc leads to its hub, and the source's to the sink.
		if out, excess := &a.arcs[a.first[node]], int32(a.excess[node]); excess != 0 {
			a.send(out, excess)
		}
	}
	for column := range a.columns {
		if a.class[a.rows+column] != closed {
			potential[a.rows+column] = a.columnHub.price - a.price(column)
		}
	}
	potential[a.source] = a.columnHub.price - a.worth()
}
