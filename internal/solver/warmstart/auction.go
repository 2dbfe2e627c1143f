package warmstart

import (
	"math"
	"slices"

	"assignq/internal/solver/bottleneck"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/work"
)

// Auction estimates prices by the auction algorithm with ε-scaling (Bertsekas, 1979 and 1988). Each unassigned
// row takes its best column, and lowers that column's price until it is worse, by ε, than the row's second
// best (bids.go). A phase ends when every row is assigned, within ε of its best, and the next has a smaller ε.
// stalls.go deals with phases that do not end.
//
// It departs from the source in three ways. The first ε is the typical gap between a row's best values, and
// grows only while the first phase stalls, so a stand-in such as 1e18 does not set the scale. A phase keeps
// the pairs that are still within its ε. And it stops short of optimality, which is left to paths.
//
// For n rows, m cells and a cost range C the bound is O(nm log nC). In practice a phase takes 2 to 10 bids
// a row, and the auction is 3 to 10 times as fast as paths alone, dense or sparse.
//
// The zero value is ready, and one that runs again reuses its memory.
type Auction struct {
	m       *relative.Matrix
	epsilon float64
	bidders []int32
	// spareQueue holds the columns that the spare row does not, highest price first.
	spareQueue work.Heap
	update     globalUpdate
	// copy is nil unless m is a renumbered copy.
	copy *renumbered
}

const (
	// scaling makes one ε from another. They are powers of two, so whole costs stay exact.
	scaling = 4
	// staleEpsilons is how far a bid may trust a shortlist beyond its bound. Prices in a neighbourhood tend to
	// fall together, which passes the bound yet leaves the list right.
	staleEpsilons = 16
	// stragglers is how many rows are best left to paths. They may need a stand-in or the far end of a chain,
	// which bids would take long to reach. But each one's path may then cross the whole matrix.
	stragglers = 4
)

// Run improves any prices, and leaves only pairs that are zeros under the new ones. It needs the shortlists.
// circle holds the matrix's pairs. It returns false if it gave up, as it does if there is no assignment.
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
		a.epsilon /= scaling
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

// keepTightPairs leaves the prices and pairs as paths need them.
func keepTightPairs(m *relative.Matrix, whole bool) {
	slack := 4 * leastEpsilon(m) // Paths could not mend what rounding hides from bids.
	if whole {
		floorPrices(m.ColumnPrices)
	} else {
		slack = max(slack, m.NegligibleSlack())
	}
	m.DropLoosePairs(slack, 0)
}

// open starts the first phase. The more rows are assigned already, the nearer the prices are taken to be.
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

// outrunsShortlists makes the first few bids, and reports whether many rows had to be read again for them.
// Distances along a line take six times as long without this test.
func (a *Auction) outrunsShortlists() bool {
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
		// Where masses of cells tie, gaps shrink with ε, and no ε would part them.
		return gap < 64*a.epsilon && 2*staleEpsilons*a.epsilon <= m.NegligibleSlack()
	}
}

// leastEpsilon is the finest that rounding would not lose.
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

// floorPrices makes the prices of whole costs whole, so that paths and the checker round nothing.
// It cuts them at the fraction that fewest have, which parts the fewest ties.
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
