package lap

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/bottleneck"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/family"
	"assignq/internal/solver/work"
)

// mustProve wants the checker to accept a solver's answer. The solver package would hide a fault in a short cut
// by trying again without it.
func mustProve(t *testing.T, name string, s *Solver, p *problem.Problem) {
	t.Helper()
	solution, err := evaluate.Solution(p, s.AppendPairs(nil))
	solution.Certificate.Duals = new(problem.Duals)
	s.Duals(solution.Certificate.Duals)
	if err := errors.Join(err, new(check.Checker).Check(t.Context(), p, &solution)); err != nil {
		t.Errorf("%s, %v, %d×%d: %v", name, p.Objective, p.Rows, p.Columns, err)
	}
}

// mustSolve returns the work done, in passes over the matrix.
func mustSolve(t *testing.T, name string, m problem.Matrix, objective problem.Objective) int64 {
	t.Helper()
	var s Solver
	meter := work.NewMeter(t.Context(), 1)
	if !s.Solve(&meter, Task{Costs: &m, Sign: objective.Sign()}) {
		t.Fatalf("%s, %v, %d×%d: no assignment", name, objective, m.Rows, m.Columns)
	}
	mustProve(t, name, &s, &problem.Problem{Matrix: m, Objective: objective})
	return meter.Spent() / int64(len(m.Cells))
}

func TestEveryFamilyIsProvenAtOnce(t *testing.T) {
	for k, f := range family.All {
		for _, shape := range [][2]int{{520, 520}, {260, 263}, {400, 450}, {2700, 100 + k}} {
			mustSolve(t, f.Name, f.Matrix(uint64(k), shape[0], shape[1]), problem.MinSum)
		}
		mustSolve(t, f.Name, f.Matrix(uint64(k), 400, 400+k%2*20), problem.MaxSum)
		mustSolve(t, f.Name+" as sparse", family.SparseOf(f.Matrix(1, 400, 400+k%3*5)), problem.MinSum)
	}
	for _, f := range family.AllSparse {
		mustSolve(t, f.Name, f.Draw(family.Seeded(1), 5000), problem.MinSum)
	}
}

// Work is counted, not timed. The limit leaves no room for a phase at every scale.
func TestSparseCostsThatStallAnAuctionEndSoon(t *testing.T) {
	r := family.Seeded(1)
	mostly := func(standIn float64) func(_, _ int) float64 {
		return func(_, _ int) float64 { return []float64{float64(r.IntN(1000)), standIn}[min(1, r.IntN(5))] }
	}
	for name, cost := range map[string]func(i, j int) float64{
		"alike":       func(_, j int) float64 { return float64(j) },
		"alike roots": func(i, j int) float64 { return math.Sqrt(float64(i)) + math.Sqrt(float64(j)) },
		"thirds":      func(i, j int) float64 { return float64((i*7+j*j)%4) / 3 },
		"forced 1e9":  mostly(1e9),
		"forced 1e18": mostly(1e18),
	} {
		for _, spare := range []int{0, 3, 200} {
			r = family.Seeded(1)
			if passes := mustSolve(t, name, family.Scattered(r, 1500, 1500+spare, 10, cost), problem.MinSum); passes > 2000 {
				t.Errorf("%s with %d spare columns took the work of %d passes", name, spare, passes)
			}
		}
	}
}

func TestStaircasesAreSolvedBlockByBlock(t *testing.T) {
	const n = 480
	for never, heights := range map[float64][]int{problem.Forbidden: {1, 7, n / 4, n / 2}, 1e18: {1, 7}} {
		for _, height := range heights {
			r := family.Seeded(uint64(height))
			rows, columns := r.Perm(n), r.Perm(n)
			m := family.MatrixOf(n, n, func(i, j int) float64 {
				if columns[j]/height < rows[i]/height {
					return never
				}
				return r.Float64() - float64(columns[j]-rows[i])/n
			})
			if passes := mustSolve(t, fmt.Sprint(height, never), m, problem.MinSum); height < n/4 && passes > 80 {
				t.Errorf("steps of %d beside %v took the work of %d passes", height, never, passes)
			}
		}
	}
}

func TestCostsOfVeryDifferentSizesAreReached(t *testing.T) {
	m := family.Named("squared").Matrix(1, 520, 520)
	for k, cost := range m.Cells {
		m.Cells[k] = math.Exp(-200 * cost)
	}
	mustSolve(t, "kernel", m, problem.MinSum)
	// A few rows of a near triangle need the far end of a chain.
	mustSolve(t, "near triangle", family.MatrixOf(600, 600, func(i, j int) float64 {
		if j < i-5 {
			return problem.Forbidden
		}
		return float64(work.Scatter(600*i*i+j*j, 1000))
	}), problem.MinSum)
}

func TestCrowdsWithoutAnAssignmentAreBlocked(t *testing.T) {
	const n = 600
	r := family.Seeded(1)
	dense := family.MatrixOf(n, n, func(i, j int) float64 {
		if i < n/2 && j >= n/4 {
			return problem.Forbidden
		}
		return r.Float64()
	})
	for _, m := range []problem.Matrix{dense, family.SparseOf(dense)} {
		var s Solver
		var set problem.Blocking
		meter := work.NewMeter(t.Context(), 1)
		if s.Solve(&meter, Task{Costs: &m, Sign: 1}) || !s.Block(&set) || len(set.Members) == 0 {
			t.Errorf("300 rows share 150 columns, yet the blocking set is %v", set)
		}
	}
}

// endingContext ends at a given look at it.
type endingContext struct {
	context.Context
	looksLeft int
}

func (c *endingContext) Err() error {
	c.looksLeft--
	if c.looksLeft < 0 {
		return context.Canceled
	}
	return nil
}

func TestASolverThatWasStoppedCanBeUsedAgain(t *testing.T) {
	var s Solver
	solve := func(ctx context.Context, m *problem.Matrix) (err error) {
		defer work.Recover(&err)
		meter := work.NewMeter(ctx, 1)
		s.Solve(&meter, Task{Costs: m, Sign: 1})
		return nil
	}
	for _, m := range []problem.Matrix{family.Named("distances").Matrix(1, 500, 500), family.AllSparse[5].Draw(family.Seeded(1), 2000)} {
		stops := 0
		for looks := 0; solve(&endingContext{t.Context(), looks}, &m) != nil; looks += 1 + looks/2 {
			stops++
		}
		if stops < 5 {
			t.Errorf("the solve stopped only %d times", stops)
		}
		mustProve(t, "after stops", &s, &problem.Problem{Matrix: m, Objective: problem.MinSum})
	}
}

func TestRepeatedLinesAreMerged(t *testing.T) {
	for k, shape := range [][2]int{{600, 600}, {500, 620}, {620, 500}} {
		for _, side := range problem.Sides {
			for _, name := range []string{"uniform", "distances", "product"} {
				kinds := family.Named(name).Matrix(uint64(k), 40, 620)
				m := family.MatrixOf(shape[0], shape[1], func(i, j int) float64 {
					at := [2]int{i, j}
					return kinds.At(at[side]*at[side]%997%40, at[side.Opposite()])
				})
				if passes := mustSolve(t, name, m, problem.MinSum+problem.Objective(k%2)); passes > 40 {
					t.Errorf("%s, %v with repeated %v took the work of %d passes", name, shape, side, passes)
				}
				// One cell that differs makes its line a kind of its own.
				m.Cells[len(m.Cells)-2] = -5
				mustSolve(t, name, m, problem.MinSum)
			}
		}
	}
}

// Rows that are forced to use stand-ins need a global update, which a matrix this large makes in a renumbered copy.
func TestARenumberedCopyGivesItsPricesBack(t *testing.T) {
	for _, spare := range []int{0, 50} {
		r := family.Seeded(1)
		m := family.Scattered(r, 33_000, 33_000+spare, 4, func(_, _ int) float64 { return float64(r.IntN(1000) + r.IntN(2)*1e9) })
		if passes := mustSolve(t, "forced", m, problem.MinSum); passes > 2000 {
			t.Errorf("with %d spare columns it took the work of %d passes", spare, passes)
		}
	}
}

// The ceiling is the best worst pair, as after a first stage. The shapes are those that a view copies, converts
// as it reads, and transposes, and one that is tried by its best cells.
func TestACeilingForbidsTheWorseCostsUnderEitherSign(t *testing.T) {
	for _, objective := range []problem.Objective{problem.MinSum, problem.MaxSum} {
		for _, shape := range [][2]int{{30, 30}, {520, 520}, {330, 300}, {2700, 100}} {
			meter, sign := work.NewMeter(t.Context(), 1), objective.Sign()
			dense := family.Named("distances").Matrix(1, shape[0], shape[1])
			var levels bottleneck.Search
			levels.Solve(&meter, &dense, sign, nil)
			worst := -infinity
			for _, pair := range levels.AppendPairs(nil) {
				worst = max(worst, sign*pair.Cost)
			}
			within := &problem.Problem{Objective: objective, Matrix: family.MatrixOf(shape[0], shape[1], func(i, j int) float64 {
				if sign*dense.At(i, j) > worst {
					return problem.Forbidden
				}
				return dense.At(i, j)
			})}
			for _, m := range []problem.Matrix{dense, family.SparseOf(dense)} {
				var s Solver
				if !s.Solve(&meter, Task{Costs: &m, Sign: sign, Ceiling: problem.Some(sign * worst)}) {
					t.Fatalf("%v, %v, sparse %v: no assignment", objective, shape, m.Sparse())
				}
				mustProve(t, fmt.Sprint("sparse ", m.Sparse()), &s, within)
			}
		}
	}
}
