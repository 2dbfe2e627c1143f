package flow

import (
	"math"
	"slices"

	"assignq/internal/solver/kernel"
	"assignq/internal/solver/pricing"
	"assignq/internal/solver/work"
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
	// columns and costs list some cells: first the held ones, in which the row has a seat, and then its offers.
	columns []int32
	costs   []float64
	// floor is at most the cost plus price of any other cell.
	floor float64
	// The row is to hold quota seats, which is from least to most.
	held, quota, least, most int32
	waiting                  bool
}

func (b *bidder) swap(j, k int32) {
	b.columns[j], b.columns[k], b.costs[j], b.costs[k] = b.columns[k], b.columns[j], b.costs[k], b.costs[j]
}

// place is where a held column is listed.
func (b *bidder) place(column int32) int32 { return int32(slices.Index(b.columns, column)) }

// offer is a row's best cell that it does not hold.
type offer struct {
	place int32
	// value is its cost plus price, and next at most that of any other.
	value, next float64
}

type market struct {
	// seats are keyed by their bids. There are from least to most of them.
	seats       work.Heap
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
}

const (
	// scaling divides ε between two phases.
	scaling = 4
	// patience is the bids for each pair after which the first phase tries a greater ε, and latePatience any other.
	patience, latePatience = 4, 64
	// shortlist is how many offers a row keeps, if its load is small.
	shortlist = 10
	// finest is the least share of a price that float64 can add to it, with some to spare.
	finest = 0x1p-49
)

func (a *auction) wake(row int32) {
	if b := &a.bidders[row]; !b.waiting && b.most > 0 {
		b.waiting, a.waiting = true, append(a.waiting, row)
	}
}

// serve has a row bid for its quota, and for whatever more is worth having.
func (a *auction) serve(row int32) {
	b := &a.bidders[row]
	b.waiting = false
	for b.held < b.most {
		best, owed := a.best(row), b.quota > b.held
		switch {
		case owed && (b.quota == b.least || best.value <= a.worth()):
			a.bid(row, best)
		case owed:
			b.quota--
			a.rowHub.units++
		case a.worthMore(best.value):
			b.quota++
			a.rowHub.units--
		default:
			a.rowHub.file(row, best.value-a.stayingOut)
			return
		}
	}
}

// worthMore reports whether a cost plus price is so low that a row should take a further pair at it.
func (a *auction) worthMore(value float64) bool { return value < a.worth()-a.step(value) }

// fallback is what a row pays if it loses a seat: its next offer, or less if it may do without.
func (a *auction) fallback(b *bidder, next float64) float64 {
	if b.quota > b.least {
		return min(next, a.worth())
	}
	return next
}

// step is ε, or as little as float64 can add to a value.
func (a *auction) step(value float64) float64 { return max(a.epsilon, finest*math.Abs(value)) }

// best returns a row's best offer, from a new shortlist if the old one is stale.
func (a *auction) best(row int32) offer {
	b := &a.bidders[row]
	best := a.bestListed(b)
	if best.value > b.floor {
		a.relist(row)
		best = a.bestListed(b)
	}
	best.next = min(best.next, b.floor)
	return best
}

// bestListed goes by the prices that the scout last saw, unless the best cell's is behind the hub's.
func (a *auction) bestListed(b *bidder) offer {
	columns, costs, seen := b.columns[b.held:], b.costs[b.held:], a.pricer.Cached
	a.meter.Spend(16 + len(columns))
	at, value, next := kernel.BestTwo(columns, costs, seen)
	if at >= 0 && seen[columns[at]] != -a.price(columns[at]) {
		for _, column := range columns {
			seen[column] = -a.price(column)
		}
		at, value, next = kernel.BestTwo(columns, costs, seen)
	}
	return offer{b.held + int32(at), value, next}
}

// relist draws up a row's offers afresh.
func (a *auction) relist(row int32) {
	b := &a.bidders[row]
	if a.narrowed {
		// The face's rule does not speak for the network's cells.
		for _, cell := range a.cellsOf(row) {
			if cell.has(frozen) {
				a.pricer.Skip(cell.head - a.rows)
			} else {
				a.pricer.Allow(cell.head - a.rows)
			}
		}
	}
	b.columns, b.costs = b.columns[:b.held], b.costs[:b.held]
	for _, column := range b.columns {
		a.pricer.Skip(column)
	}
	count, floor := a.pricer.Cheapest(row, shortlist+max(int(b.quota)-1, 0), pricing.AnyCost)
	b.columns, b.costs, b.floor = slices.Grow(b.columns, count), slices.Grow(b.costs, count), floor
	for column, cost := range a.pricer.Picked {
		b.columns, b.costs = append(b.columns, column), append(b.costs, cost)
	}
}

// bid seats a row in its best offer, for as much as makes that no better than its next choice.
func (a *auction) bid(row int32, best offer) {
	b := &a.bidders[row]
	column, cost := b.columns[best.place], b.costs[best.place]
	b.swap(best.place, b.held)
	b.held++
	price := a.price(column)
	lead, step := min(a.fallback(b, best.next)-best.value, a.reach), a.step(math.Abs(cost)+price)
	if lead < 0 {
		step /= 2 // The hub's leniency has used up the other half.
	}
	a.seat(column, row, price+max(lead, step))
}

// release returns a seat's cell to its row's offers, and has the row bid again.
func (a *auction) release(column, row int32) {
	if row == vacant {
		return
	}
	b := &a.bidders[row]
	b.held--
	b.swap(b.place(column), b.held)
	a.wake(row)
}
