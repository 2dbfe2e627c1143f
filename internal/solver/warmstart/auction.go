package warmstart

import (
	"math"
	"slices"

	"assignq/internal/solver/bottleneck"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/work"
)

// Auction estimates prices by the auction algorithm with ε-scaling (Bertsekas, 1979 and 1988). Each unassigned row,
// a bidder, takes its best column from whichever row holds it, and lowers that column's price by
//
//	second best value − best value + ε
//
// (bids.go). So every pair stays ε-optimal: its value is within ε of its row's least. A phase ends when every row
// is assigned, and the next has a smaller ε. stalls.go deals with phases that do not end.
//
// It departs from the source in three ways. The first ε is the typical gap between a row's best values, and grows
// only while the first phase stalls, so a big-M cost such as 1e18 does not set the scale. A phase keeps the pairs
// that are still ε-optimal. And it stops short of optimality, which is left to shortest augmenting paths.
//
// For n rows, m cells and a cost range C the bound is O(nm log nC). In practice a phase takes 2 to 10 bids a row,
// and the auction is 3 to 10 times as fast as paths alone, dense or sparse.
//
// The zero value is ready, and one that runs again reuses its memory.
type Auction struct {
	m       *relative.Matrix
	epsilon float64
	bidders []int32
	// dummyQueue holds the columns that the dummy row does not, highest price first.
	dummyQueue work.Heap
	update     globalUpdate
	// copy is nil unless m is a renumbered copy.
	copy *renumbered
}

const (
	// scalingFactor is the ratio of one phase's ε to the next's. Every ε is a power of two, so whole costs stay exact.
	scalingFactor = 4
	// A bid trusts a shortlist until its best value exceeds the list's bound by staleEpsilons × ε. Prices of
	// neighbouring columns tend to fall together, which passes the bound yet leaves the list right.
	staleEpsilons = 16
	// A phase counts as ended with this many bidders left, which paths then place. They may need a big-M cost or a
	// long chain of moves, which would take many bids. The number is small, as each path may cross the whole
	// matrix.
	stragglers = 4
)

// Run improves any prices, and leaves only pairs that are tight under the new ones. It needs the shortlists. circle
// holds the matrix's pairs. It returns false if it gave up, as it does if there is no assignment.
func (a *Auction) Run(m *relative.Matrix, circle *bottleneck.Circle) bool {
	a.open(m)
	return a.finish(circle)
}

func (a *Auction) finish(circle *bottleneck.Circle) bool {
	m, sample := a.m, sampleCosts(a.m)
	if !a.finishFirstPhase(circle) {
		return false
	}
	for !a.isFineEnough(sample) {
		a.epsilon /= scalingFactor
		a.openPhase()
		if len(a.bidders) <= stragglers || !a.finishPhase() {
			break
		}
	}
	if m.Sparse() {
		a.bid(0, m.Rows, m.Rows) // A step of a path costs several bids, so the stragglers get a last chance.
	}
	if a.copy != nil {
		a.copy.restore()
	}
	keepTightPairs(m, sample.whole)
	circle.Trace(work.PricesStep, none, none, 0)
	return true
}

// keepTightPairs drops the pairs that are not tight up to rounding, as shortest augmenting paths require.
func keepTightPairs(m *relative.Matrix, whole bool) {
	slack := 4 * leastEpsilon(m) // Slack this small is rounding, which paths could not remove either.
	if whole {
		floorPrices(m.ColumnPrices)
	} else {
		slack = max(slack, m.NegligibleSlack())
	}
	m.DropLoosePairs(slack, 0)
}

// open starts the first phase. The fewer rows are unassigned, the better the prices are taken to be, and so the
// smaller the first ε.
func (a *Auction) open(m *relative.Matrix) {
	a.m, a.copy, a.update.transposed = m, nil, false
	gap := min(typicalGap(m), sampleCosts(m).widestGap)
	a.epsilon = powerOfTwoUnder(gap * min(1, 8*float64(m.Unassigned+1)/float64(m.Rows)))
	a.queueBidders()
}

func (a *Auction) openPhase() {
	a.m.DropLoosePairs(a.epsilon, staleEpsilons*a.epsilon)
	a.queueBidders()
}

// exhaustsShortlists makes the first few bids, and reports whether many rows had to be read again for them.
// Distances along a line take six times as long without this test.
func (a *Auction) exhaustsShortlists() bool {
	m := a.m
	a.bid(0, denseStallBids*m.Rows, m.Rows/8)
	return m.Refreshes() >= m.Rows/8
}

// isFineEnough reports whether paths would now finish sooner than further phases.
func (a *Auction) isFineEnough(sample costSample) bool {
	m, rows := a.m, float64(a.m.Rows)
	// Errors add up along a path, so a larger matrix needs a finer ε. So does a dense one, whose paths cost more.
	gap, fineness := min(typicalGap(m), sample.widestGap), rows
	if m.Sparse() {
		fineness = max(32, rows/32)
	}
	switch {
	case !(a.epsilon > max(gap/fineness, leastEpsilon(a.m))):
		return true
	case sample.whole:
		return a.epsilon <= min(1.0/16, 16/math.Sqrt(rows)) // Flooring the prices will mend the rest.
	default:
		// Where many cells tie, the gaps shrink along with ε, so the first case never holds.
		return gap < 64*a.epsilon && 2*staleEpsilons*a.epsilon <= m.NegligibleSlack()
	}
}

// leastEpsilon is the least ε that a bid can subtract from the largest price without losing it to rounding.
func leastEpsilon(m *relative.Matrix) float64 {
	largest := 0.0
	for _, price := range m.ColumnPrices {
		if math.Abs(price) > largest {
			largest = math.Abs(price)
		}
	}
	return 0x1p-48 * largest
}

// powerOfTwoUnder returns the greatest power of two that is at most x, or 0 if x is.
func powerOfTwoUnder(x float64) float64 {
	fraction, exponent := math.Frexp(min(x, math.MaxFloat64))
	return math.Ldexp(math.Ceil(fraction)/2, exponent)
}

// floorPrices makes the prices of whole costs whole, so that paths and the checker round nothing. It computes
// floor(price − cut), with cut in the sixteenth of [0, 1) that holds the fewest fractional parts, so that nearly
// equal prices are seldom rounded apart.
func floorPrices(prices []float64) {
	const fractions = 16
	var counts [fractions]int
	for _, price := range prices {
		if fraction := price - math.Floor(price); fraction < 1 {
			counts[int(fraction*fractions)]++
		}
	}
	cut := float64(slices.Index(counts[:], slices.Min(counts[:]))) / fractions
	for column, price := range prices {
		prices[column] = math.Floor(price - cut)
	}
}
