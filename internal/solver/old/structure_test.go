package old

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// checkFirstAttempt wants the quickest arithmetic to find what the plainest search finds, and to prove it.
// Solve would hide a fault in a short cut by trying again without it.
func checkFirstAttempt(t *testing.T, name string, p *Problem) (*engine, Covering) {
	t.Helper()
	var w Workspace
	e := &w.engine
	if e.begin(t.Context(), p, Options{}); !e.minimiseSum(true) {
		t.Fatalf("%s: no assignment", name)
	}
	s, err := w.assignment(p)
	if err == nil {
		err = w.proves(t.Context(), p, &s, e.rowPrice, e.price, 1)
	}
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	stats := e.stats
	e.begin(t.Context(), p, Options{})
	e.minimiseSum(false)
	if want, _ := Total(e.appendPairs(nil)); math.Abs(s.Total-want) > 1e-9*math.Abs(want) {
		t.Errorf("%s: total %v, want %v", name, s.Total, want)
	}
	return e, stats
}

func TestWavesPlaceRowsAmongTies(t *testing.T) {
	for k, unit := range []float64{1, 10, 3, 1, 10, 3} {
		r, spare := seeded(uint64(k)), k/3*40
		sparse := randomSparse(uint64(k), forestRows, forestRows+spare, 6, 3+k)
		for at := range sparse.Cells {
			sparse.Cells[at] /= unit
		}
		dense := matrixOf(500+k, 500+k+spare, func(i, j int) float64 { return float64(r.IntN(3)+(i%3+1)*(j%5)) / unit })
		for _, m := range []Matrix{sparse, dense} {
			for _, objective := range []Objective{MinSum, MaxSum} {
				name := fmt.Sprint(k, m.Sparse(), objective)
				if _, stats := checkFirstAttempt(t, name, &Problem{Matrix: m, Objective: objective}); stats.Circles < 2 {
					t.Errorf("%s: no wave ran", name)
				}
			}
		}
	}
}

func TestStandInsDoNotSpoilTheEstimates(t *testing.T) {
	for k, standIn := range []float64{1e9, 1e18} {
		r := seeded(uint64(k))
		sparse := randomSparse(uint64(k), 2000, 2000+20*k, 6, 1000)
		for at := range sparse.Cells {
			sparse.Cells[at] = oneOf(r, sparse.Cells[at], standIn)
		}
		checkFirstAttempt(t, fmt.Sprint(standIn), &Problem{Matrix: sparse, Objective: MinSum})
	}
	// A few rows of a near triangle need the far end of a chain.
	m := matrixOf(600, 600, func(i, j int) float64 {
		if j < i-5 {
			return Forbidden
		}
		return float64(scatter(600*i*i+j*j, 1000))
	})
	checkFirstAttempt(t, "near triangle", &Problem{Matrix: m, Objective: MinSum})
}

func TestFilledMatricesAreSolvedAsSparseOnes(t *testing.T) {
	for k, filler := range []float64{0, 2, 1e9, 1e18} {
		for _, objective := range []Objective{MinSum, MaxSum} {
			r, sign := seeded(uint64(k)), signOf(objective)
			m := matrixOf(400, 400+k%2*30, func(i, j int) float64 {
				if r.IntN(40+j+i%2*200) > 0 {
					return sign * filler
				}
				return sign * (min(filler, 1) - 1 + float64(r.IntN(1000))/1024)
			})
			p := &Problem{Matrix: m, Objective: objective}
			e, _ := checkFirstAttempt(t, fmt.Sprint(filler, objective), p)
			if e.begin(t.Context(), p, Options{}); !e.solveAroundFiller() {
				t.Errorf("%v, %v: the filler was not found", filler, objective)
			}
			m.Cells[1] = Forbidden
			if e.begin(t.Context(), p, Options{}); e.solveAroundFiller() {
				t.Errorf("%v, %v: a forbidden cell passed for the filler", filler, objective)
			}
		}
	}
}

func TestWavesStopWithoutAnAssignment(t *testing.T) {
	const n = 600
	m := matrixOf(n, n, func(i, j int) float64 {
		if i < n/2 && j >= n/4 {
			return Forbidden
		}
		return float64(j % 3)
	})
	for _, m := range []Matrix{m, sparseOf(m)} {
		if s := mustSolve(t, &Problem{Matrix: m, Objective: MinSum}, Options{}); s.Outcome != Infeasible {
			t.Errorf("outcome %v", s.Outcome)
		}
	}
}

func TestStaircasesAreSolvedBlockByBlock(t *testing.T) {
	const n = 480
	for _, height := range []int{1, 7, n / blockShare, n / 2} {
		r := seeded(uint64(height))
		m := family{draw: shuffled(func(i, j int) float64 {
			if (j-1)/height < (i-1)/height {
				return Forbidden
			}
			return r.Float64() - float64(j-i)/n
		})}.matrix(1, n, n)
		for _, objective := range []Objective{MinSum, MaxSum} {
			e, _ := checkFirstAttempt(t, fmt.Sprint(height, objective), &Problem{Matrix: m, Objective: objective})
			want := (n + height - 1) / height
			if height > n/blockShare {
				want = 0
			}
			if !e.assignable() || len(e.smallBlocks()) != want {
				t.Errorf("height %d: %d blocks, want %d", height, len(e.smallBlocks()), want)
			}
		}
	}
}

func TestStaircasesOfStandInsAreProvenAtOnce(t *testing.T) {
	for _, objective := range []Objective{MinSum, MaxSum} {
		r := seeded(1)
		m := family{draw: shuffled(func(i, j int) float64 {
			if j < i {
				return signOf(objective) * 1e18
			}
			return float64(r.IntN(1000))
		})}.matrix(1, 700, 700)
		checkFirstAttempt(t, objective.String(), &Problem{Matrix: m, Objective: objective})
	}
}

// Asking whether the ordinary cells suffice must leave the level's blocking set alone.
func TestMinimaxSumAmongForcedStandIns(t *testing.T) {
	r := seeded(2)
	m := family{draw: shuffled(func(i, j int) float64 {
		if j < i+100 {
			return 1e12 + float64(r.IntN(1000)*r.IntN(1000))
		}
		return float64(i*j + r.IntN(1000))
	})}.matrix(1, 600, 600)
	p := &Problem{Matrix: m, Objective: MinimaxSum}
	if s := mustSolve(t, p, Options{}); s.Outcome != Optimal {
		t.Errorf("outcome %v", s.Outcome)
	}
}

func TestRepeatedRowsAreReadOnce(t *testing.T) {
	for k, distinct := range []int{3, 40, 130} {
		for _, columns := range []int{260, 300, 900} {
			for _, f := range []family{families[0], families[2], families[3], families[5]} {
				kinds := f.matrix(uint64(k), distinct, columns)
				p := &Problem{Objective: MinSum + Objective(k%2), Matrix: matrixOf(260, columns, func(i, j int) float64 {
					return min(kinds.At(i%distinct, j), []float64{Forbidden, 1e7}[bit(i%distinct == j%distinct)])
				})}
				e, _ := checkFirstAttempt(t, fmt.Sprint(f.name, distinct, columns), p)
				e.findMinima(true)
				// Rows that are mostly forbidden look alike, so some of their copies may be missed.
				if e.linkCopies(); e.paths.distinctRows < distinct || e.paths.distinctRows > distinct && f.name != "forbidden" {
					t.Errorf("%s: %d distinct rows, want %d", f.name, e.paths.distinctRows, distinct)
				}
			}
		}
	}
}

func TestStandInsAreToldFromOrdinaryCosts(t *testing.T) {
	for name, c := range map[string]struct {
		cost      func(*rand.Rand) float64
		low, high float64
	}{
		"uniform":    {(*rand.Rand).Float64, math.MaxFloat64, math.MaxFloat64},
		"long tail":  {func(r *rand.Rand) float64 { return math.Exp(8 * r.NormFloat64()) }, math.MaxFloat64, math.MaxFloat64},
		"forbidden":  {mostly(Forbidden), math.MaxFloat64, math.MaxFloat64},
		"stand-in":   {mostlyStandIn(1e9), 1000, 9e8},
		"largest":    {mostlyStandIn(math.MaxFloat64), 1000, 1e308},
		"two levels": {func(r *rand.Rand) float64 { return r.Float64() + oneOf(r, 0, 1e6, 1e12) }, 1, 9e5},
	} {
		e := openedAuction(t, family{draw: independent(c.cost)}.matrix(1, 200, 200))
		if level, _ := e.ordinaryCeiling(); level < c.low || level > c.high {
			t.Errorf("%s: ordinary costs end at %v", name, level)
		}
	}
}

func TestLargeWholeCostsAreCheckedToTheUnit(t *testing.T) {
	const base = 1e15
	p := &Problem{Objective: MinSum, Matrix: Matrix{Rows: 2, Columns: 2, Cells: []float64{base, base + 1, base, base + 2}}}
	s := mustSolve(t, p, Options{})
	if s.Outcome != Optimal || s.Total != 2*base+1 {
		t.Fatalf("outcome %v, total %v", s.Outcome, s.Total)
	}
	s.Pairs = []Pair{{Row: 0, Column: 0, Cost: base}, {Row: 1, Column: 1, Cost: base + 2}}
	s.Total, s.Value = 2*base+2, Some(2*base+2)
	for _, price := range []float64{1, 2} {
		s.Certificate.Duals = &Duals{Rows: []float64{base, base}, Columns: []float64{0, price}}
		if err := Verify(t.Context(), p, &s); !errors.Is(err, errDuals) {
			t.Errorf("a total 1 over the best, with a price of %v: %v", price, err)
		}
	}
}
