package old

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// sparseFamilies give a sparse matrix the costs that make an auction stall, or never settle.
var sparseFamilies = []family{
	{"alike", func(*rand.Rand, int, int) costFunc { return func(_, j int) float64 { return float64(j) } }},
	{"alike-floats", func(*rand.Rand, int, int) costFunc {
		return func(i, j int) float64 { return math.Sqrt(float64(i)) + math.Sqrt(float64(j)) }
	}},
	{"forced-1e9", independent(mostlyStandIn(1e9))},
	{"forced-1e18", independent(mostlyStandIn(1e18))},
}

func mostlyStandIn(standIn float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 {
		if r.IntN(5) > 0 {
			return standIn
		}
		return float64(r.IntN(1000))
	}
}

// sparse has about ten entries in each row.
func (f family) sparse(seed uint64, rows, columns int) Matrix {
	m, cost := randomSparse(seed, rows, columns, 10, 1), f.draw(seeded(seed+1), rows, columns)
	for row := range rows {
		for k := m.RowStart[row]; k < m.RowStart[row+1]; k++ {
			m.Cells[k] = cost(row, int(m.ColumnIndex[k]))
		}
	}
	return m
}

// Work is counted, not timed. The limit leaves no room for a round at every scale.
func TestSparseAuctionsEndSoon(t *testing.T) {
	for _, f := range sparseFamilies {
		for _, spare := range []int{0, 3, 200} {
			name := fmt.Sprint(f.name, " with spare columns: ", spare)
			p := &Problem{Matrix: f.sparse(1, 1500, 1500+spare), Objective: MinSum}
			e, _ := checkFirstAttempt(t, name, p)
			e.begin(t.Context(), p, Options{})
			e.minimiseSum(true)
			if passes := e.work / int64(len(p.Cells)); passes > 600 {
				t.Errorf("%s took the work of %d passes", name, passes)
			}
		}
	}
}

// openedAuction returns an engine whose first round has not begun.
func openedAuction(t *testing.T, m Matrix) *engine {
	t.Helper()
	e := new(engine)
	e.begin(t.Context(), &Problem{Matrix: m, Objective: MinSum}, Options{})
	e.findMinima(true)
	fill(resize(&e.paths.distance, e.columns), infinity)
	e.listCandidates()
	e.openAuction()
	return e
}

// worstSlack is the most by which a pair is worse than its row's best cell.
func worstSlack(e *engine) (worst float64) {
	for row, column := range e.mate[RowSide] {
		if column != none {
			_, best, _ := e.cheapest(int32(row), 0)
			worst = max(worst, e.at(int32(row), column)-e.price[column]-best)
		}
	}
	return worst
}

func TestDistancesKeepPairsWithinAStep(t *testing.T) {
	const step = 16
	for _, spare := range []int{0, 20} {
		e := openedAuction(t, sparseFamilies[2].sparse(2, 1000, 1000+spare))
		if e.bid(step, 10*e.rows, e.rows) {
			t.Fatal("the round did not stall")
		}
		leaps := 0.0
		for range 10 {
			if leaps += e.lowerByDistances(step); worstSlack(e) > step {
				t.Fatalf("a pair is %v from its row's best", worstSlack(e))
			}
			e.bid(step, 10*e.rows, e.rows)
		}
		if len(e.bidders) > 0 || leaps < 9e8 || leaps > 1e10 {
			t.Errorf("%d bidders are left after falls of %v", len(e.bidders), leaps)
		}
	}
}

func TestDistancesShowABidderWithoutAPath(t *testing.T) {
	x := Forbidden
	e := openedAuction(t, sparseOf(gridOf([]float64{1, x, x}, []float64{2, x, x}, []float64{1, 2, 3})))
	if e.bid(1, 30, 30) || e.lowerByDistances(1) != infinity {
		t.Error("two rows share one column")
	}
}

func TestTighteningPricesTheBestPairsAndNoOthers(t *testing.T) {
	alike := sparseFamilies[0]
	for _, m := range []Matrix{alike.sparse(3, 300, 300), alike.matrix(3, 300, 300), alike.matrix(3, 300, 340)} {
		e := openedAuction(t, m)
		for step := 64.0; step > 0x1p-10; step /= stepFactor {
			e.openRound()
			e.finishRound(step)
		}
		if worstSlack(e) == 0 || !e.tighten(0) || worstSlack(e) > 0 {
			t.Errorf("%d×%d: a pair is left %v from its row's best", m.Rows, m.Columns, worstSlack(e))
		}
	}
	e := openedAuction(t, families[2].matrix(3, 300, 300))
	if !e.finishRound(512) || e.tighten(0) {
		t.Error("pairs from a coarse round passed for the best")
	}
}

func TestAuctionReachesCostsOfVeryDifferentSizes(t *testing.T) {
	kernel := func(r *rand.Rand, a, b []float64) float64 { return math.Exp(-200 * squared(r, a, b)) }
	checkFirstAttempt(t, "kernel", &Problem{Matrix: family{draw: points(inCube(2), kernel)}.matrix(1, 520, 520), Objective: MinSum})
}
