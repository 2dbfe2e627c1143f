package bottleneck

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/family"
	"assignq/internal/solver/work"
)

// proven returns the checked minimax of a matrix that has one, and the work that it took.
func proven(t *testing.T, m problem.Matrix) (problem.Solution, int64) {
	t.Helper()
	var search Search
	p, meter := &problem.Problem{Matrix: m}, work.NewMeter(t.Context(), 2)
	if !search.Solve(&meter, &m, 1, nil) {
		t.Fatal("no assignment was found")
	}
	s, _ := evaluate.Solution(p, search.AppendPairs(nil))
	s.Certificate.Blocking, s.Covering = new(search.Blocking()), new(search.Statistics())
	if err := new(check.Checker).Check(t.Context(), p, &s); err != nil {
		t.Fatal(err)
	}
	return s, meter.Spent()
}

// The one full assignment is the diagonal, whose costs rise towards the middle. From either end, each level
// lets the blocking set meet one more line, which only brings it one more member.
func TestAChainOfShortJumpsIsGalloped(t *testing.T) {
	for _, n := range []int{100, 600} {
		r := family.Seeded(1)
		m := family.MatrixOf(n, n, func(i, j int) float64 {
			switch {
			case j == i-1 || j == i && i == n-1:
				return 0
			case j == i:
				return float64(min(i, n-i))
			case j < i && r.IntN(n/8) == 0:
				return float64(n) * r.Float64()
			}
			return problem.Forbidden
		})
		for _, m := range []problem.Matrix{m, family.SparseOf(m)} {
			s, _ := proven(t, m)
			if circles := s.Covering.Circles; s.Value.Number != float64(n/2) || circles <= maxShortJumps+1 || circles > 32 {
				t.Errorf("n = %d: the value is %v after %d circles", n, s.Value, circles)
			}
		}
	}
}

func TestMisleadingSamplesCostOnlyTime(t *testing.T) {
	const n = 600
	sampled, thin := map[int]bool{}, map[int]bool{}
	for k := range maxSample {
		sampled[work.Scatter(k, n*n)] = true
	}
	for k := range 16 {
		thin[work.Scatter(k, n)] = true
	}
	r := family.Seeded(4)
	for _, ordinary := range []func(i, j int) float64{
		func(_, _ int) float64 { return float64(r.IntN(2) * r.IntN(n*n)) },
		func(i, j int) float64 { return float64((i + 1) * (j + 1)) },
	} {
		_, spent := proven(t, family.MatrixOf(n, n, func(i, j int) float64 {
			switch {
			case sampled[i*n+j]:
				return 1e9
			case thin[i]:
				return float64(j*n + r.IntN(n))
			}
			return ordinary(i, j)
		}))
		if passes := spent / (n * n); passes > 60 {
			t.Errorf("the work was that of %d passes", passes)
		}
	}
}

// A search that forgets its dead ends takes 2^rungs steps on a ladder, and a recursive one a deep stack.
func TestLaddersTakeLinearWork(t *testing.T) {
	const n = 100_000
	m := problem.Matrix{Rows: n, Columns: n, RowStart: []int32{0}}
	for row := range int32(n) {
		for column := row &^ 1; column < min(row&^1+4, n); column++ {
			m.ColumnIndex, m.Cells = append(m.ColumnIndex, column), append(m.Cells, float64(1+(row&^1+3-column)/2))
		}
		m.RowStart = append(m.RowStart, int32(len(m.Cells)))
	}
	if s, spent := proven(t, m); s.Value.Number != 2 || spent > 200*int64(len(m.Cells)) {
		t.Errorf("the value is %v after the work of %d passes", s.Value, spent/int64(len(m.Cells)))
	}
}

// endingContext ends at a given look at it.
type endingContext struct {
	context.Context
	looksLeft atomic.Int64
}

func (c *endingContext) Err() error {
	if c.looksLeft.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestASearchThatIsAbandonedAnywhereCanBeUsedAgain(t *testing.T) {
	var search Search
	for _, m := range []problem.Matrix{family.Named("distances").Matrix(1, 730, 730),
		family.AllSparse[5].Draw(family.Seeded(1), 3000)} {
		want, _ := proven(t, m)
		solve := func(looks int64) (err error) {
			defer work.Recover(&err)
			ctx := &endingContext{Context: t.Context()}
			ctx.looksLeft.Store(looks)
			search.Solve(new(work.NewMeter(ctx, 2)), &m, 1, nil)
			return nil
		}
		looks := int64(0)
		for errors.Is(solve(looks), context.Canceled) {
			looks += 1 + looks/4
		}
		if looks < 10 || search.Statistics() != *want.Covering {
			t.Errorf("after %d looks the statistics are %+v, want %+v", looks, search.Statistics(), *want.Covering)
		}
	}
}
