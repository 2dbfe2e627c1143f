package old

import (
	"errors"
	"math"
	"math/big"
	"testing"
)

// luredAway has a huge profit that no assignment can use, since the last row needs that column.
func luredAway(n int) Matrix {
	r := seeded(6)
	return matrixOf(n, n, func(i, j int) float64 {
		switch {
		case i == n-1 && j < n-1:
			return Forbidden
		case i == 0 && j == n-1:
			return 1e18
		}
		return float64(1 + r.IntN(100))
	})
}

func TestKnownHardNumbers(t *testing.T) {
	const largest = math.MaxFloat64
	x := Forbidden
	for name, c := range map[string]struct {
		matrix    Matrix
		objective Objective
		outcome   Outcome
		total     float64
	}{
		"prices cannot carry the proof":  {gridOf([]float64{1, 1e18}, []float64{x, 1}), MaxSum, Feasible, 2},
		"huge prices that are exact":     {gridOf([]float64{0, 1e18}, []float64{x, 1}), MaxSum, Optimal, 1},
		"prices that fit when centred":   {gridOf([]float64{1, 1.5e16}, []float64{x, 1}), MaxSum, Optimal, 2},
		"unused largest floats":          {gridOf([]float64{largest, largest}, []float64{1, 2}, []float64{1, 9}), MinSum, Optimal, 3},
		"a largest float that is needed": {gridOf([]float64{1, largest}, []float64{2, largest}), MinSum, Optimal, largest},
		"largest floats that cancel":     {gridOf([]float64{largest, x}, []float64{0, -largest}), MinSum, Optimal, 0},
		"zeros among decimals":           {gridOf([]float64{0, -0.1}, []float64{0.3, 0}), MinSum, Optimal, 0},
		"just under 2^53":                {gridOf([]float64{1<<52 - 1, 1 << 52}, []float64{1<<52 - 2, 1 << 52}), MinSum, Optimal, 1<<53 - 2},
		"tenths":                         {gridOf([]float64{0.9, 0.1}, []float64{0.2, 0.9}), MinSum, Optimal, 0.3},
	} {
		p := &Problem{Matrix: c.matrix, Objective: c.objective}
		s := mustSolve(t, p, Options{})
		if err := judge(p, &s); err != nil || s.Outcome != c.outcome || s.Total != c.total || (len(s.Warnings) > 0) != (c.outcome == Feasible) {
			t.Errorf("%s: %+v, %v", name, s, err)
		}
	}
}

func TestOverflowingTotalsAreInvalid(t *testing.T) {
	for _, objective := range allObjectives {
		p := &Problem{Matrix: matrixOf(2, 2, func(_, _ int) float64 { return 1e308 }), Objective: objective}
		var invalid *InvalidError
		if _, err := new(Workspace).Solve(t.Context(), p, Options{}); !errors.As(err, &invalid) {
			t.Errorf("%v: %v", objective, err)
		}
	}
}

// Large problems take other routes than brute force can reach, so here a stand-in for "never" is
// held to the answer that forbidding its cells gives.
func TestUnusedStandInsChangeNoLargeTotal(t *testing.T) {
	for k, never := range []float64{1e15, 1e18, 1e300, math.MaxFloat64} {
		for _, objective := range []Objective{MinSum, MaxSum} {
			total := func(never float64) float64 {
				r := seeded(uint64(k))
				m := matrixOf(400, 400+k%2*5, func(i, j int) float64 {
					if r.IntN(50) > k*10 && i != j {
						return never
					}
					return float64(i*j%1000 + k/2*i*j + r.IntN(50))
				})
				s := mustSolve(t, &Problem{Matrix: m, Objective: objective}, Options{})
				if s.Outcome != Optimal {
					t.Errorf("%v beside %v has outcome %v", objective, never, s.Outcome)
				}
				return s.Total
			}
			if got, want := total(signOf(objective)*never), total(Forbidden); got != want {
				t.Errorf("%v beside %v is %v, want %v", objective, never, got, want)
			}
		}
	}
}

func TestUnprovenAnswersAreStillExact(t *testing.T) {
	p := &Problem{Matrix: luredAway(210), Objective: MaxSum}
	got := mustSolve(t, p, Options{})
	p.Cells[p.Columns-1] = Forbidden
	if want := mustSolve(t, p, Options{}); got.Outcome != Feasible || want.Outcome != Optimal || got.Total != want.Total {
		t.Errorf("outcome %v with total %v, want %v", got.Outcome, got.Total, want.Total)
	}
}

func TestLargeProblemsOfHardNumbersAreSolved(t *testing.T) {
	for k, kind := range costKinds {
		r := seeded(uint64(k))
		p := &Problem{Objective: MinSum + Objective(k%2), Matrix: matrixOf(200, 200+k%3, func(i, j int) float64 {
			if (i+j)%9 > 0 {
				return Forbidden
			}
			return kind.cost(r)
		})}
		s, err := new(Workspace).Solve(t.Context(), p, Options{})
		if errors.Is(err, errTotalOverflows) && kind.name == "largest" {
			continue
		}
		if err != nil || kind.provable && s.Outcome == Feasible || judge(p, &s) != nil {
			t.Errorf("%s: outcome %v, %v", kind.name, s.Outcome, errors.Join(err, judge(p, &s)))
		}
	}
}

func TestTotalIsTheNearestFloatToTheDecimalSum(t *testing.T) {
	r := seeded(7)
	for trial := range 5000 {
		pairs, sum := make([]Pair, r.IntN(30)), new(big.Rat)
		for k := range pairs {
			pairs[k].Cost = costKinds[(trial+trial%2*k)%len(costKinds)].cost(r)
			sum.Add(sum, rational(pairs[k].Cost))
		}
		want, _ := sum.Float64()
		if got, err := Total(pairs); (err != nil) != math.IsInf(want, 0) || err == nil && got != want {
			t.Fatalf("Total(%v) = %v, %v; want %v", pairs, got, err, want)
		}
	}
	for _, cost := range []float64{math.NaN(), Forbidden} {
		if _, err := Total([]Pair{{Cost: cost}}); err == nil {
			t.Errorf("a cost of %v has a total", cost)
		}
	}
}

func TestMillionthsAddAsDecimals(t *testing.T) {
	r, quick := seeded(11), 0
	for range 20_000 {
		pairs, unit, size := make([]Pair, 1+r.IntN(6)), math.Pow10(r.IntN(8)), int64(math.Pow10(1+r.IntN(17)))
		for k := range pairs {
			pairs[k].Cost = float64(r.Int64N(size)-size/3) / unit
		}
		want, _ := decimalTotal(t.Context(), pairs)
		if got, ok := millionthsTotal(pairs); ok {
			if quick++; got != want {
				t.Fatalf("%v add up to %v, want %v", pairs, got, want)
			}
		}
	}
	if quick < 5000 {
		t.Errorf("only %d totals took the quick way", quick)
	}
}
