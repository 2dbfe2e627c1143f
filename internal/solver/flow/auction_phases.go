package flow

import "math"

// run scales ε down until few pairs depend on it, or it is too fine to matter.
func (a *auction) run(s scale) {
	for row := range a.rows {
		a.wake(row)
	}
	a.phase(s, patience)
	for few := false; !few && a.epsilon > s.fine && a.bidsLeft >= 0; {
		a.epsilon /= scaling
		if a.epsilon < scaling*s.fine {
			a.epsilon = s.fine
		}
		few = a.unseat() <= int(min(a.rows, a.columns))/fewShare && a.epsilon < s.usual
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
	for a.serveHubs(); len(a.waiting) > 0 && a.bidsLeft >= 0; a.serveHubs() {
		batch, a.waiting = a.waiting, batch[:0]
		for k, row := range batch {
			if k%fetchAhead == 0 {
				a.fetch(batch[k:min(k+fetchAhead, len(batch))])
			}
			a.serve(row)
		}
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
func (a *auction) unseat() (vacated int) {
	next := make([]float64, a.rows)
	for row := range a.rows {
		b := &a.bidders[row]
		if b.most == 0 {
			continue
		}
		next[row] = a.best(row)
		if b.quota < b.most && next[row] < a.worth()-a.step(next[row]) {
			a.wake(row)
			vacated++
		}
		if b.quota > b.least {
			next[row] = min(next[row], a.worth())
		}
	}
	for column := range a.columns {
		m, price := &a.markets[column], a.price(column)
		a.meter.Spend(8 * len(m.seats))
		for k, seat := range m.seats {
			most := next[seat.line] - seat.cost
			m.seats[k].key = max(price, min(most, seat.key))
			// A stand-in's bid overshoots by its rounding. Unseated for that, it would leave a seat too dear to fill.
			if most+a.step(2*(math.Abs(seat.cost)+price)) < price {
				m.seats[k].line = vacant
				a.release(column, seat)
				vacated++
			}
		}
		m.seats.order()
		a.noteSeats(column)
	}
	return vacated
}

// handOver makes the auction's roster the network's, and lists its near ties. It sets the potentials of
// the columns and hubs, and each row's floor: the least cost less potential of a cell that is not listed.
func (a *auction) handOver(potential, floors []float64) {
	const nearTies, nearness = 3, 8
	// Each turn of rows marks the columns that it holds, and then those that it has listed.
	mark := make([]int32, a.columns)
	for row := range a.rows {
		b, held, listed := &a.bidders[row], 2*row+1, 2*row+2
		for _, column := range b.held {
			mark[column] = held
		}
		cells := a.cellsOf(row)
		a.meter.Spend(32 + len(cells))
		for k := range cells {
			c := &cells[k]
			if holds := mark[c.head-a.rows] == held; !c.has(frozen) && holds && !c.made() {
				a.send(c, 1)
			} else if !c.has(frozen) && !holds && c.made() {
				a.send(a.twin(c), 1)
			}
			mark[c.head-a.rows] = listed
		}
		for _, column := range b.held {
			if mark[column] == held {
				cost := a.scout.factor * a.scout.costs.At(int(row), int(column))
				a.pending = append(a.pending, cell{cost: cost, row: row, column: column, made: true})
			}
		}
		near := a.refresh(b.offers) + nearness*a.epsilon
		for taken := 0; taken < nearTies && len(b.offers) > 0 && a.refresh(b.offers) <= near; taken++ {
			if offer := b.offers.pop(); mark[offer.line] != listed {
				a.pending = append(a.pending, cell{cost: offer.cost, row: row, column: offer.line})
			}
		}
		floors[row] = min(b.offers.least(), b.floor) - a.columnHub.price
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
