package old

import (
	"math"
	"slices"
)

// marketAuction minimises a large sum by Bertsekas's auction with ε-scaling, with one price for a
// whole column, so that no work depends on a capacity.
//
// Every seated row is within ε of its cheapest column at the current prices. Prices only rise, and
// none is below floor. A phase ends when all rows are seated and every column with room is within
// ε of floor. The next has a smaller ε, and disturbs only the rows that are near a tie.
type marketAuction struct {
	*market
	out marketExit
	// A cost of 1 counts as unit, or with its sign as factor. whole says that all then count as whole numbers.
	// Such a product is converted before it is added, lest some processors fuse the two and round otherwise.
	unit, factor float64
	whole        bool
	// finest is the least magnitude of a cost above 0, and typical that of the dearest that are needed.
	finest, typical float64
	epsilon, floor  float64

	// These are per column, the exit last. The price of a column without room is infinite.
	price []float64
	seats []marketSeats
	size  []int32

	waiting    []int32
	shortlists []marketShortlist
	sieve      marketSieve
	// bidsLeft ends a phase that rounding, or a very long chain of columns, would draw out.
	bidsLeft int
	// fetched only keeps the compiler from dropping the reads of fetch.
	fetched float64
}

const (
	// marketScaling divides ε between phases. Like ε it is a power of two, so whole costs round nothing.
	marketScaling = 4
	// marketBatch is how many rows are fetched at once.
	marketBatch = 32
	// marketBidsPerLine is each phase's budget. Usual phases take a hundredth of it.
	marketBidsPerLine = 2000
	// marketFinestStep is the least ε that float64 can add to a price reliably, as a share of it.
	marketFinestStep = 0x1p-50
	// marketAim is the gap aimed for, and marketPromise the gap allowed, as shares of the pairs' magnitudes.
	marketAim, marketPromise = 1e-11, 1e-9
)

func (m *market) byAuction(goal marketGoal) *marketAnswer {
	matching := goal.matching
	if matching == nil {
		matching = m.mostPairs()
	}
	if matching.size == 0 {
		return &marketAnswer{column: matching.column, settled: true}
	}
	cheapest, level := m.costRange(matching)
	if goal.matching == nil && matching.size < m.Rows {
		level = m.unassignedCost()
	}
	if level == cheapest {
		return &marketAnswer{column: slices.Clone(matching.column), price: make([]float64, m.Columns), settled: true}
	}
	a := &marketAuction{market: m, out: m.exit(goal, level)}
	a.chooseUnit(max(-cheapest, level))
	a.out.cost *= a.unit
	a.typical = math.Abs(level * a.unit)
	_, exponent := math.Frexp(max(float64(level*a.unit)-float64(cheapest*a.unit), a.typical*0x1p-40))
	a.epsilon = math.Ldexp(1, exponent-5)
	a.open()
	return a.run()
}

// chooseUnit makes the costs whole if they have only a few decimal places, and keeps prices from
// overflow and underflow, given the extreme magnitude of the costs that matter.
func (a *marketAuction) chooseUnit(extreme float64) {
	const mostPlaces = 1e4
	unit, finest := 1.0, Forbidden
	note := func(cost float64) {
		for unit <= mostPlaces && cost != math.Trunc(cost) && math.RoundToEven(cost*unit)/unit != cost {
			unit *= 10
		}
		if size := math.Abs(cost); size < finest && size > 0 {
			finest = size
		}
	}
	note(a.out.cost)
	for row := range int32(a.Rows) {
		_, costs := a.scan(row)
		for _, cost := range costs {
			if a.usable(cost) {
				note(cost)
			}
		}
	}
	switch {
	case extreme > 0x1p900:
		a.unit = 0x1p-100
	case extreme < 0x1p-900:
		a.unit = 0x1p200
	case unit > mostPlaces:
		a.unit = 1
	default:
		a.unit, a.whole = unit, true
	}
	a.factor, a.finest = a.sign*a.unit, finest*a.unit
}

func (a *marketAuction) open() {
	a.size = append(slices.Clone(a.room), a.out.room)
	a.price, a.seats = make([]float64, len(a.size)), make([]marketSeats, len(a.size))
	// Seats that are sure to be needed share one block; a column with more to give grows on its own.
	share := int32(2*a.Rows/len(a.size) + 1)
	block := make(marketSeats, min(a.places+int(a.out.room), int(share)*len(a.size)))
	for j, size := range a.size {
		if size == 0 {
			a.price[j] = Forbidden
		}
		size = min(size, share)
		a.seats[j], block = block[:0:size], block[size:]
	}
	a.waiting = make([]int32, a.Rows)
	for row := range a.waiting {
		a.waiting[row] = int32(row)
	}
	if len(a.Cells) >= a.Rows*marketLongRow {
		a.shortlists = make([]marketShortlist, a.Rows)
	}
}

func (a *marketAuction) run() *marketAnswer {
	for fine := a.epsilon * 0x1p-20; ; a.epsilon /= marketScaling {
		if !a.phase() {
			return nil
		}
		magnitude, highest := a.magnitudes()
		if magnitude == 0 {
			magnitude = a.finest
		}
		// A decimal times its unit is whole only to within rounding, which must be far below ε.
		step := (highest + a.typical) * marketFinestStep
		exact := a.whole && (a.unit == 1 && magnitude < 1<<53 || step*0x1p10 < a.epsilon)
		gap := 2 * a.epsilon * float64(a.Rows)
		switch {
		case exact && a.roundPrices():
			return a.answer(step < a.epsilon)
		case !exact && gap <= marketAim*magnitude && a.epsilon <= fine, a.epsilon/marketScaling <= step:
			return a.answer(!exact && gap <= marketPromise*magnitude)
		}
	}
}

// magnitudes returns the sum of the pairs' magnitudes, and the highest price.
func (a *marketAuction) magnitudes() (sum, highest float64) {
	for j, seats := range a.seats {
		if a.size[j] > 0 {
			highest = max(highest, a.price[j])
		}
		for _, seat := range seats {
			if j < a.Columns {
				sum += math.Abs(seat.cost)
			}
		}
		a.spend(4 + len(seats))
	}
	return sum, highest
}

// phase reports whether it could bring the auction within the current ε.
func (a *marketAuction) phase() bool {
	a.stats.Circles++
	a.bidsLeft = marketBidsPerLine * (a.Rows + a.Columns)
	for step := a.epsilon; ; step *= 2 {
		a.unseatOutbid()
		if !a.seatWaiting() {
			return false
		}
		// Prices cannot fall, so a column that is too dear to fill waits for the others to catch up.
		dearest := a.floor
		for j, seats := range a.seats {
			if len(seats) < int(a.size[j]) {
				dearest = max(dearest, a.price[j])
			}
		}
		if dearest <= a.floor+a.epsilon {
			return true
		}
		a.floor = min(a.floor+step, dearest)
	}
}

// unseatOutbid lifts the prices to the floor, and unseats the rows that may then be more than ε from their best.
func (a *marketAuction) unseatOutbid() {
	for j := range a.seats {
		seats := &a.seats[j]
		a.price[j] = max(a.price[j], a.floor)
		for len(*seats) > 0 && (*seats)[0].bid+a.epsilon < a.price[j] {
			a.waiting = append(a.waiting, seats.pop().row)
			a.spend(32)
		}
		a.spend(4)
	}
}

// seatWaiting lets the waiting rows bid, then the rows that they displace, and so on.
func (a *marketAuction) seatWaiting() bool {
	for counter := &a.stats.ChoiceSteps; len(a.waiting) > 0; counter = &a.stats.Repairs {
		bidders := a.waiting
		if a.bidsLeft -= len(bidders); a.bidsLeft < 0 {
			return false
		}
		a.waiting = a.waiting[:0]
		for batch := range slices.Chunk(bidders, marketBatch) {
			a.fetch(batch)
			for _, row := range batch {
				if !a.bid(row) {
					return false
				}
			}
		}
		*counter += int64(len(bidders) - len(a.waiting))
	}
	return true
}

// fetch reads what a batch of sparse rows will need, so that their cache misses overlap.
func (a *marketAuction) fetch(rows []int32) {
	if !a.Sparse() || a.shortlists != nil {
		return
	}
	sum := 0.0
	for _, row := range rows {
		if from, to := a.RowStart[row], a.RowStart[row+1]; from < to {
			sum += a.Cells[from] + a.Cells[to-1] + float64(a.ColumnIndex[from]+a.ColumnIndex[to-1])
		}
	}
	for _, row := range rows {
		for _, j := range a.ColumnIndex[a.RowStart[row]:a.RowStart[row+1]] {
			sum += a.price[j]
		}
	}
	a.fetched = sum
}

// bid seats a row in its cheapest column. If that is full, the row with the lowest bid must wait,
// and the price rises past that bid. It returns false if float64 cannot express the rise.
func (a *marketAuction) bid(row int32) bool {
	c := a.choose(row)
	if c.column == marketOut {
		return false
	}
	seats, price := &a.seats[c.column], &a.price[c.column]
	seat := marketSeat{bid: *price + (c.second - c.best), cost: c.cost, row: row}
	if len(*seats) < int(a.size[c.column]) {
		seats.push(seat)
		return true
	}
	seat = seats.exchange(seat)
	raised := seat.bid + a.epsilon
	*price, a.waiting = max(*price, raised), append(a.waiting, seat.row)
	return raised > seat.bid
}

// roundPrices makes the prices of whole costs whole, if that loses nothing. All are multiples of ε.
// Cutting them at a fraction that none has leaves every row at its very cheapest column.
func (a *marketAuction) roundPrices() bool {
	if a.epsilon >= 1 {
		return false
	}
	taken := make([]bool, int(min(1/a.epsilon, float64(len(a.price)+2))))
	for _, price := range append(a.price, a.floor) {
		if slot := math.Mod(math.Round(price/a.epsilon), 1/a.epsilon); slot < float64(len(taken)) {
			taken[int(slot)] = true
		}
		a.spend(32)
	}
	slot := slices.Index(taken, false)
	if slot < 0 {
		return false
	}
	cut := float64(slot) * a.epsilon
	for j, price := range a.price {
		a.price[j] = math.Floor(price - cut)
	}
	return true
}

func (a *marketAuction) answer(settled bool) *marketAnswer {
	answer := &marketAnswer{column: a.nobodyPlaced(), price: a.price[:a.Columns], settled: settled}
	least := slices.Min(a.price)
	for j, seats := range a.seats[:a.Columns] {
		answer.price[j] = (a.price[j] - least) / a.unit
		for _, seat := range seats {
			answer.column[seat.row] = int32(j)
		}
		a.spend(4 + len(seats))
	}
	return answer
}
