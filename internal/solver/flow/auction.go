package flow

import (
	"math"
)

// The auction finds a roster that is nearly the cheapest, and prices that nearly prove it. It is
// Bertsekas and Castañón's for transportation (1989), with ε-scaling: a row outbids the lowest seat of
// its best column, and a column's price is that of its lowest seat. No answer's value depends on it.
//
// It departs from them in that a row bids once a column, and that loads are ranges. What is optional
// about them belongs to the hubs (auction_hubs.go). Prices only rise, so a row keeps a shortlist and
// reads its cells again only when that has grown dearer than the rest were.
//
// Invariant: a row's pairs are within ε of its best other cell, bar as many cells as it has yet to bid for.
// A phase takes O(pairs × lines) bids at worst, and usually a few for each pair.

type bidder struct {
	// offers are cells that the row does not hold, keyed by at most cost plus price. The others are from floor up.
	offers heap
	floor  float64
	// held are the columns in which it has a seat.
	held []int32
	// The row is to hold quota seats, which is from least to most.
	quota, least, most int32
	waiting            bool
}

type market struct {
	// seats are keyed by their bids. There are from least to most of them.
	seats       heap
	least, most int32
	// lowest is the first seat's bid, or +Inf. full says that there can be no more seats.
	lowest float64
	full   bool
}

// vacant is the row of a seat that must be filled.
const vacant = -1

type auction struct {
	*engine
	bidders []bidder
	markets []market
	hubs
	// A bid raises a price by at least epsilon and, so that stand-ins for "never" stay out of prices, at most reach.
	epsilon, reach float64
	waiting        []int32
	// units is about the number of pairs.
	units, bidsLeft int
	// fetched only keeps the compiler from dropping the reads of fetch.
	fetched float64
}

const (
	// scaling divides ε between two phases.
	scaling = 4
	// patience is the bids for each pair after which the first phase tries a greater ε, and latePatience any other.
	patience, latePatience = 4, 64
	// shortlist is how many offers a row keeps, if its load is small.
	shortlist = 10
	// The last phase is one that disturbs no more than 1/fewShare of the lines.
	fewShare = 64
	// fetchAhead is how many rows are fetched at once.
	fetchAhead = 16
	// finest is the least share of a price that float64 can add to it, with some to spare.
	finest = 0x1p-49
)

// fetch reads what some rows' bids will, so that they all wait for memory at once.
func (a *auction) fetch(rows []int32) {
	columns := make([]int32, 0, fetchAhead)
	var sum float64
	for _, row := range rows {
		if b := &a.bidders[row]; len(b.offers) > 2 {
			columns = append(columns, b.offers[0].line)
			sum += a.markets[b.offers[1].line].lowest + a.markets[b.offers[2].line].lowest + b.offers[len(b.offers)-1].key
		}
	}
	for _, column := range columns {
		if seats := a.markets[column].seats; len(seats) > 0 && seats[0].line != vacant {
			if b := &a.bidders[seats[0].line]; len(b.held) > 0 && len(b.offers) > 0 {
				sum += float64(b.held[0]) + b.offers[0].key + b.offers[len(b.offers)-1].key
			}
		}
	}
	a.fetched = sum
}

func (a *auction) wake(row int32) {
	if b := &a.bidders[row]; !b.waiting && b.most > 0 {
		b.waiting, a.waiting = true, append(a.waiting, row)
	}
}

// serve has a row bid for its quota, and for whatever more is worth having.
func (a *auction) serve(row int32) {
	b := &a.bidders[row]
	b.waiting = false
	for int32(len(b.held)) < b.most {
		best, owed := a.best(row), b.quota > int32(len(b.held))
		switch {
		case owed && (b.quota == b.least || best <= a.worth()):
			a.bid(row)
		case owed:
			b.quota--
			a.rowHub.units++
		case best < a.worth()-a.step(best):
			b.quota++
			a.rowHub.units--
		default:
			a.rowHub.file(row, best-a.stayingOut)
			return
		}
	}
}

// step is ε, or as little as float64 can add to a value.
func (a *auction) step(value float64) float64 { return max(a.epsilon, finest*math.Abs(value)) }

// best returns the least cost plus price among a row's other cells, and puts that cell first in its offers.
func (a *auction) best(row int32) float64 {
	b := &a.bidders[row]
	if value := a.refresh(b.offers); value <= b.floor {
		return value
	}
	for _, column := range b.held {
		a.scout.skip(column)
	}
	if a.narrowed {
		a.markListed(row)
	}
	b.floor = a.scout.cheapest(row, shortlist+max(int(b.quota)-1, 0), anyCost)
	b.offers = b.offers[:0]
	for _, pick := range a.scout.picks {
		pick.key = -pick.key
		b.offers = append(b.offers, pick)
	}
	b.offers.order()
	return b.offers.least()
}

// markListed tells the scout of a row's listed cells, for which the face's rule does not speak.
func (a *auction) markListed(row int32) {
	for _, cell := range a.cellsOf(row) {
		if column := cell.head - a.rows; cell.has(frozen) {
			a.scout.skip(column)
		} else if a.scout.marks[column] != a.scout.turn {
			a.scout.allow(column)
		}
	}
}

// refresh brings the first of some offers up to date, and returns its key.
func (a *auction) refresh(offers heap) float64 {
	for len(offers) > 0 {
		first := offers[0]
		first.key = first.cost + a.price(first.line)
		if first.key <= offers[0].key {
			return first.key
		}
		offers.sink(0, first)
	}
	return infinity
}

// bid seats a row in its first offer, for as much as makes that no better than its next choice.
func (a *auction) bid(row int32) {
	b := &a.bidders[row]
	a.meter.Spend(32)
	offer := b.offers.pop()
	b.held = append(b.held, offer.line)
	next := min(a.refresh(b.offers), b.floor)
	if b.quota > b.least {
		next = min(next, a.worth())
	}
	price := a.price(offer.line)
	raise := max(min(next-offer.key, a.reach), a.step(math.Abs(offer.cost)+price))
	a.seat(offer.line, entry{key: price + raise, cost: offer.cost, line: row})
}

// release returns a seat's cell to its row's offers, and has the row bid again.
func (a *auction) release(column int32, seat entry) {
	if seat.line == vacant {
		return
	}
	b := &a.bidders[seat.line]
	at, last := 0, len(b.held)-1
	for b.held[at] != column {
		at++
	}
	b.held[at], b.held = b.held[last], b.held[:last]
	b.offers.push(entry{key: seat.cost + a.price(column), cost: seat.cost, line: column})
	a.wake(seat.line)
}
