package flow

import (
	"math"
	"slices"

	"assignq/internal/solver/kernel"
	"assignq/internal/solver/pricing"
	"assignq/internal/solver/work"
)

// The auction finds a roster that is nearly the cheapest, and prices that nearly prove it. It is only a warm start:
// cycle cancelling (cancel.go) makes both exact, so no answer's value depends on it. The algorithm is Bertsekas and
// Castañón's for the transportation problem (1989).
//
// Each column has a seat for each pair that it takes, and each seat holds a row and that row's bid. The column's
// price p(j) is its lowest bid or, if it is not full, the price of a new seat where that is less. The cell's value
// to row i is
//
//	v(i,j) = cost(i,j) + p(j), where less is better.
//
// A row that lacks a seat finds its best value v₁ and second best v₂, among the columns in which it has none. It
// takes the best column's lowest seat with the bid
//
//	p(j) + max(v₂ − v₁, ε).
//
// That is the most it can pay before its second choice is better, but at least ε more, so that rows which tie cannot
// displace each other for ever. The displaced row then bids in its turn. Prices only rise, and the auction ends when
// every row has its seats. The roster is then ε-optimal (it satisfies ε-complementary slackness):
//
//	v(i,j) ≤ v(i,k) + ε, for every column j that row i holds and k that it does not,
//
// so its total is within about ε for each pair of the least. While the auction runs, the inequality may fail for as
// many columns k as the row still lacks seats.
//
// A small ε takes many bids, so ε-scaling runs a phase at a large one, and each further phase at a smaller ε from the
// last one's prices (auction_phases.go). A phase takes O(pairs × lines) bids at worst, and usually a few a pair.
//
// There are three departures from the source. A row holds at most one seat in a column. Loads are ranges, so the
// numbers of seats are themselves bid for (auction_hubs.go). And a row bids from a shortlist of its best cells, and
// is priced again only when the best of them has become dearer than the unlisted ones were.

// bidder is a row.
type bidder struct {
	// columns and costs list some cells: first the held ones, in which the row has a seat, and then its shortlist.
	columns []int32
	costs   []float64
	// floor is a lower bound on the value of every other cell. It stays one, as prices only rise.
	floor float64
	// The row has held seats, and bids until it has quota. Its load allows a quota from least to most.
	held, quota, least, most int32
	// waiting says that it is in the auction's queue.
	waiting bool
}

func (b *bidder) swap(j, k int32) {
	b.columns[j], b.columns[k], b.costs[j], b.costs[k] = b.columns[k], b.columns[j], b.costs[k], b.costs[j]
}

// place is where a held column is listed.
func (b *bidder) place(column int32) int32 { return int32(slices.Index(b.columns, column)) }

// offer is a row's best cell that it does not hold.
type offer struct {
	place int32
	// value is v₁, and next is a lower bound on v₂.
	value, next float64
}

// market is a column.
type market struct {
	// seats is a heap of rows, keyed by their bids. The column's load allows from least to most of them.
	seats       work.Heap
	least, most int32
	// lowest is the lowest bid, or +Inf if there is no seat. full says that there are most seats.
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
	// A bid is over the price by at least epsilon (half that in one case: see bid) and at most maxIncrement. Without
	// that cap, a row whose second choice is a big-M (a huge cost that stands for "never") would bid that much, and
	// prices would lose their digits.
	epsilon, maxIncrement float64
	// waiting is the queue of rows that have to bid.
	waiting []int32
	// units is about the number of pairs, by which budgets of bids are sized. The auction is given up once bidsLeft
	// is negative, which only a sample's can be.
	units, bidsLeft int
}

const (
	// scaling divides ε between two phases.
	scaling = 4
	// After patience bids for each pair, the first phase raises ε. Later phases do so after latePatience.
	patience, latePatience = 4, 64
	// shortlist is the length of a row's shortlist, if its quota is 1.
	shortlist = 10
	// finest is the least share of a price that a bid adds, a few times float64's rounding error.
	finest = 0x1p-49
)

// wake queues a row to bid.
func (a *auction) wake(row int32) {
	if b := &a.bidders[row]; !b.waiting && b.most > 0 {
		b.waiting, a.waiting = true, append(a.waiting, row)
	}
}

// serve has a row bid until it holds its quota. On the way it lowers the quota if an optional pair is too dear, and
// raises it if a further pair is cheap.
func (a *auction) serve(row int32) {
	b := &a.bidders[row]
	b.waiting = false
	for b.held < b.most {
		best, owed := a.best(row), b.quota > b.held
		switch {
		case owed && (b.quota == b.least || best.value <= a.worth()):
			a.bid(row, best)
		case owed: // The pair is optional and too dear, so it goes back to the hub.
			b.quota--
			a.rowHub.surplus++
		case a.worthMore(best.value):
			b.quota++
			a.rowHub.surplus--
		default: // The row will take another pair if the hub's price rises far enough.
			a.rowHub.enqueue(row, best.value-a.stayingOut)
			return
		}
	}
}

// worthMore reports whether a value is so low, by more than ε, that a row should take a further pair at it.
func (a *auction) worthMore(value float64) bool { return value < a.worth()-a.increment(value) }

// fallback is v₂: the value of the row's next best cell, or that of doing without a pair if its load allows.
func (a *auction) fallback(b *bidder, next float64) float64 {
	if b.quota > b.least {
		return min(next, a.worth())
	}
	return next
}

// increment is ε, or more if adding ε to the given value would be lost to rounding.
func (a *auction) increment(value float64) float64 { return max(a.epsilon, finest*math.Abs(value)) }

// best returns a row's best offer. It makes a new shortlist if an unlisted cell might be better.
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

// bestListed returns the best offer on a row's shortlist. It reads the pricer's cache, which holds −p(j). An entry
// goes stale when the columns' hub raises its price, so if the winner's is stale, the list's entries are refreshed.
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

// relist makes a row's shortlist afresh, at the present prices.
func (a *auction) relist(row int32) {
	b := &a.bidders[row]
	if a.narrowed {
		// The pricer asks admits (face.go) which cells may be used, and that speaks only for unlisted cells.
		// So it is told to skip the listed ones that an earlier aim has frozen.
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

// bid seats a row in the column of its best offer, for p(j) + max(v₂ − v₁, ε).
func (a *auction) bid(row int32, best offer) {
	b := &a.bidders[row]
	column, cost := b.columns[best.place], b.costs[best.place]
	b.swap(best.place, b.held)
	b.held++
	price := a.price(column)
	margin, step := min(a.fallback(b, best.next)-best.value, a.maxIncrement), a.increment(math.Abs(cost)+price)
	if margin < 0 {
		// serveHub gave this row a pair up to ε/2 dearer than its worth. To stay ε-optimal, it bids only the other ε/2.
		step /= 2
	}
	a.seat(column, row, price+max(margin, step))
}

// release tells a row that it has lost its seat in a column: the cell returns to its shortlist, and it bids again.
func (a *auction) release(column, row int32) {
	if row == vacant {
		return
	}
	b := &a.bidders[row]
	b.held--
	b.swap(b.place(column), b.held)
	a.wake(row)
}
