package old

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

var allObjectives = []Objective{Minimax, Maximin, MinSum, MaxSum, MinimaxSum}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 2008)) }

func matrixOf(rows, columns int, cost func(row, column int) float64) Matrix {
	m := Matrix{Rows: rows, Columns: columns, Cells: make([]float64, rows*columns)}
	for k := range m.Cells {
		m.Cells[k] = cost(k/columns, k%columns)
	}
	return m
}

func gridOf(rows ...[]float64) Matrix {
	return matrixOf(len(rows), len(rows[0]), func(i, j int) float64 { return rows[i][j] })
}

func sparseOf(m Matrix) Matrix {
	s := Matrix{Rows: m.Rows, Columns: m.Columns, RowStart: []int32{0}}
	for row := range m.Rows {
		for column := range m.Columns {
			if cost := m.At(row, column); cost != Forbidden {
				s.Cells, s.ColumnIndex = append(s.Cells, cost), append(s.ColumnIndex, int32(column))
			}
		}
		s.RowStart = append(s.RowStart, int32(len(s.Cells)))
	}
	return s
}

// randomProblem draws a shape, an objective, a share of forbidden cells and a storage form.
func randomProblem(r *rand.Rand, maxLines int, cost func(*rand.Rand) float64) *Problem {
	rows, columns := r.IntN(maxLines+1), r.IntN(maxLines+1)
	if r.IntN(2) == 0 {
		columns = rows
	}
	forbidden := []float64{0, 0, 0.2, 0.5}[r.IntN(4)]
	p := &Problem{Objective: allObjectives[r.IntN(len(allObjectives))]}
	p.Matrix = matrixOf(rows, columns, func(_, _ int) float64 {
		if r.Float64() < forbidden {
			return Forbidden
		}
		return cost(r)
	})
	if r.IntN(3) == 0 {
		p.Matrix = sparseOf(p.Matrix)
	}
	return p
}

func oneOf(r *rand.Rand, values ...float64) float64 { return values[r.IntN(len(values))] }

// costKinds lists ways to draw a cost. With provable set, float64 prices always carry the proof.
var costKinds = []struct {
	name     string
	provable bool
	cost     func(*rand.Rand) float64
}{
	{"ties", true, func(r *rand.Rand) float64 { return float64(r.IntN(3)) }},
	{"whole", true, func(r *rand.Rand) float64 { return float64(r.IntN(200) - 100) }},
	{"uniform", true, func(r *rand.Rand) float64 { return r.Float64() }},
	{"tenths", true, func(r *rand.Rand) float64 { return float64(r.IntN(9)-4) / 10 }},
	{"near ties", true, func(r *rand.Rand) float64 { return 1 + float64(r.IntN(4))*0x1p-52 }},
	{"tiny", true, func(r *rand.Rand) float64 { return r.Float64() * 1e-300 }},
	{"large whole", true, func(r *rand.Rand) float64 { return float64(r.IntN(3))*7e14 + float64(r.IntN(4)) }},
	{"edge of whole", false, func(r *rand.Rand) float64 { return oneOf(r, 0, 0, 0, 1<<52, -(1<<52), 1<<53-8) + float64(r.IntN(4)) }},
	{"sentinels", false, func(r *rand.Rand) float64 { return oneOf(r, 0, 1, 2, 3, 5, 8, 1e18, -1e18, 1e30) }},
	{"largest", false, func(r *rand.Rand) float64 { return oneOf(r, 0, 1, 2, 3, 0.5, math.MaxFloat64, -math.MaxFloat64, 1e308) }},
	{"any size", false, func(r *rand.Rand) float64 { return r.NormFloat64() * math.Pow(10, float64(r.IntN(60)-30)) }},
	{"subnormal", false, func(r *rand.Rand) float64 { return float64(r.IntN(9)-4) * math.SmallestNonzeroFloat64 }},
}

// overflows reports whether some assignment that is as good as best has no float64 total.
func overflows(p *Problem, best score) (found bool) {
	eachAssignment(p, func(pairs []Pair) {
		s := scoreOf(p, pairs)
		if total, _ := s.sum.Float64(); math.IsInf(total, 0) && closeTo(p, s, best) {
			found = true
		}
	})
	return found
}

func closeTo(p *Problem, got, best score) bool {
	slack, _ := tolerance(p, got)
	return got.compare(p.Objective, score{worst: best.worst, sum: new(big.Rat).Add(best.sum, slack)}) <= 0
}

func agreesWithBruteForce(t *testing.T, w *Workspace, p *Problem, provable bool) error {
	before := slices.Clone(p.Cells)
	s, err := w.Solve(t.Context(), p, Options{})
	best, found := bruteForce(p)
	var invalid *InvalidError
	switch {
	case !slices.Equal(before, p.Cells):
		return errors.New("the problem was changed")
	case errors.As(err, &invalid) && found && overflows(p, best):
		return nil
	case err != nil:
		return err
	case found == (s.Outcome == Infeasible):
		return fmt.Errorf("the outcome is %v, but brute force found an assignment: %v", s.Outcome, found)
	case found && !closeTo(p, scoreOf(p, s.Pairs), best):
		return fmt.Errorf("%v is not optimal", s.Pairs)
	case s.Outcome == Feasible && (provable || len(s.Warnings) == 0 || s.Bound != s.Value):
		return fmt.Errorf("the answer is unproven, with warnings %q", s.Warnings)
	}
	return errors.Join(judge(p, &s), Verify(t.Context(), p, &s))
}

func TestAgreesWithBruteForce(t *testing.T) {
	for k, kind := range costKinds {
		t.Run(kind.name, func(t *testing.T) {
			var w Workspace
			r := seeded(uint64(k))
			for range 600 {
				p := randomProblem(r, 5, kind.cost)
				if err := agreesWithBruteForce(t, &w, p, kind.provable); err != nil {
					t.Fatalf("%+v: %v", p, err)
				}
			}
		})
	}
}

func TestCertificatesHoldBeyondBruteForce(t *testing.T) {
	var w Workspace
	r := seeded(1)
	for trial := range 400 {
		kind := costKinds[trial%4]
		p := randomProblem(r, 20+trial/4, kind.cost)
		s, err := w.Solve(t.Context(), p, Options{})
		if err == nil {
			err = judge(p, &s)
		}
		if err != nil || s.Outcome == Feasible {
			t.Fatalf("trial %d, %s, %v, %d×%d: outcome %v, %v", trial, kind.name, p.Objective, p.Rows, p.Columns, s.Outcome, err)
		}
	}
}
