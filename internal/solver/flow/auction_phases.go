package flow

import (
	"math"
	"slices"
)

// run scales ε down until no more than a few pairs depend on it, or it is too fine to matter.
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
		// A war this late is over a gap that rounding has left in the prices. It would recur at so fine an ε.
		if tried := a.epsilon; a.phase(s, latePatience) {
			s.fine = scaling * tried
		}
	}
}

// phase takes bids until every row has its quota, and no hub has units to hand out. Too many bids
// for each pair are a price war: prices have far to go, so it raises ε. It reports whether there was one.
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
			a.reach = max(a.reach, scaling*a.epsilon)
			bids, growth = 0, growth*growth
			war, bidsPerPair = true, patience
		}
	}
	return war
}

// unseat starts a phase: it vacates the seats that are not within ε of their rows' next choice, and counts them.
// No bid is too high by more than the last phase's coarser ε, so only those near the price need a look at their rows.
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
			most := next[row] - cost
			seat.Key = max(price, min(most, seat.Key+coarse))
			// A stand-in's bid overshoots by its rounding. Unseated for that, it would leave a seat too dear to fill.
			if most+a.step(2*(math.Abs(cost)+price)) < price {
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

// handOver makes the auction's roster the network's. It sets the potentials of the columns and hubs,
// and each row's floor: at most the cost less potential of any cell that is not listed.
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
