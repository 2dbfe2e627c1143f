package solver

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
)

func rosterGrid(rows ...[]float64) problem.Matrix {
	return problem.Matrix{Rows: len(rows), Columns: len(rows[0]), Cells: slices.Concat(rows...)}
}

func mustSolveRoster(t *testing.T, p *problem.Problem) problem.Solution {
	t.Helper()
	s, err := new(Workspace).Solve(t.Context(), p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRosterNumbers(t *testing.T) {
	type row = []float64
	x, huge, never := problem.Forbidden, math.MaxFloat64, 1e18
	for name, c := range map[string]struct {
		p            problem.Problem
		outcome      problem.Outcome
		total, value float64
	}{
		"decimals add": {problem.Problem{
			Matrix: rosterGrid(row{0.1}, row{x}, row{x}, row{x}), UnassignedCost: new(0.2),
		}, problem.Optimal, 0.1, 0.7},
		"huge unassigned cost": {problem.Problem{
			Matrix: rosterGrid(row{1, 2}, row{2, 4}, row{3, 5}), UnassignedCost: &never,
		}, problem.Optimal, 4, never},
		"largest unassigned cost, unused": {problem.Problem{
			Matrix: rosterGrid(row{1, 2}, row{2, 4}), UnassignedCost: &huge,
		}, problem.Optimal, 4, 4},
		"stand-ins above the unassigned cost": {problem.Problem{
			Matrix: rosterGrid(row{2, huge}, row{1, huge}), UnassignedCost: &never,
		}, problem.Optimal, 1, never},
		"unused stand-ins": {problem.Problem{
			Matrix: rosterGrid(row{1, never}, row{1, 3}, row{1, 2}), Loads: problem.Loads{ColumnMax: []int32{2, 2e9}},
		}, problem.Optimal, 4, 4},
		"unused stand-ins beside cents": {problem.Problem{Pinned: []problem.Cell{{Row: 2, Column: 1}}, Matrix: rosterGrid(
			row{never, never, 0.04, 5.79, never, 3.74}, row{1.87, never, 5.23, 7.93, 3.69, 8.47}, row{4.19, 6.66, never, 1.45, 7.6, 1.57},
			row{6.25, 4.27, 1.13, 4.17, 7.19, 0.49}, row{never, never, 1.92, 2.66, 3.14, 1.12}, row{8.14, 3.03, 7.44, 3.91, never, never},
		)}, problem.Optimal, 16.11, 16.11},
		"prices beyond float64": {problem.Problem{
			Matrix: rosterGrid(row{-1, -never, -never}, row{x, -10, -9}, row{x, -10, -5}), Partial: true,
		}, problem.Feasible, -20, -20},
	} {
		c.p.Objective = problem.MinSum
		if s := mustSolveRoster(t, &c.p); s.Outcome != c.outcome || s.Total != c.total || s.Value != problem.Some(c.value) {
			t.Errorf("%s: got %+v", name, s)
		}
	}
}

func TestARosterPastFloat64IsInvalid(t *testing.T) {
	for _, p := range []problem.Problem{
		{Matrix: rosterGrid([]float64{1, 2}, []float64{3, 4}), UnassignedCost: new(-1e308)},
		{Matrix: rosterGrid([]float64{1e308}, []float64{1e308}), Loads: problem.Loads{ColumnMax: []int32{2}}},
	} {
		p.Objective = problem.MinSum
		_, err := new(Workspace).Solve(t.Context(), &p, Options{})
		if invalid, ok := errors.AsType[*problem.InvalidError](err); !ok || !strings.Contains(invalid.Reason, "overflow") {
			t.Errorf("got %v", err)
		}
	}
}

func TestBesideAStandInThatIsUsedTheOtherPairsAreBest(t *testing.T) {
	for _, rows := range []int{12, 900} {
		for _, never := range []float64{1e18, 1e30, math.MaxFloat64} {
			// The first row has only stand-ins, so it comes to the same as one whose costs are all 0.
			draw := func(first float64) *problem.Problem {
				r := family.Seeded(5)
				return evenLoads(&problem.Problem{Objective: problem.MinSum, Matrix: family.MatrixOf(rows, rows/3, func(i, _ int) float64 {
					if i == 0 {
						return first
					}
					return float64(r.IntN(10_000)) / 100
				})}, 1, 1, 2, 4)
			}
			got, want := mustSolveRoster(t, draw(never)), mustSolveRoster(t, draw(0))
			others := 0.0
			for _, pair := range got.Pairs[1:] {
				others += pair.Cost
			}
			if got.Outcome != problem.Optimal || math.Abs(others-want.Total) > 1e-6 || len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], "R1") {
				t.Errorf("%d rows beside %v: outcome %d, the others cost %v for %v, warnings %q", rows, never, got.Outcome, others, want.Total, got.Warnings)
			}
		}
	}
}

func TestAnEmptyRosterNamesPartial(t *testing.T) {
	p := evenLoads(&problem.Problem{Matrix: rosterGrid([]float64{1, 0}, []float64{3, 4})}, 0, 1, 0, 2)
	for objective := range problem.ObjectiveNames {
		if p.Objective = problem.Objective(objective); p.Objective == problem.MaxSum {
			continue
		}
		if s := mustSolveRoster(t, p); len(s.Pairs) > 0 || len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "partial") {
			t.Errorf("%v: got %+v", p.Objective, s)
		}
	}
}

func TestAnInfeasibleRosterBlamesOnlyTheLinesThatAreShort(t *testing.T) {
	// Nobody but the first row can take the last column, which needs two.
	p := evenLoads(&problem.Problem{Matrix: family.MatrixOf(40, 10, func(i, j int) float64 {
		if j == 9 && i > 0 {
			return problem.Forbidden
		}
		return 1
	})}, 1, 1, 2, 9)
	if b := mustSolveRoster(t, p).Certificate.Blocking; b.Side != problem.ColumnSide || !slices.Equal(b.Members, []int32{9}) {
		t.Errorf("got %+v", b)
	}
}

func TestHugeLoadsTakeNoTimeOrMemory(t *testing.T) {
	m := family.Named("uniform").Matrix(1, 30, 30)
	if s := mustSolveRoster(t, evenLoads(&problem.Problem{Matrix: m, Objective: problem.MaxSum}, 0, 2e9, 1, 2e9)); len(s.Pairs) != 900 {
		t.Errorf("got %d pairs", len(s.Pairs))
	}
	for _, least := range []int32{31, 1e7, 2e9} {
		if s := mustSolveRoster(t, evenLoads(&problem.Problem{Matrix: m}, least, 2e9, 0, 2e9)); s.Outcome != problem.Infeasible {
			t.Errorf("a minimum of %d gave the outcome %d", least, s.Outcome)
		}
	}
}

func TestRosterCoveringHasItsLevels(t *testing.T) {
	// The rows' best costs are 1, 2 and 3, and the second column's is 5. It needs two rows, for 7.
	p := evenLoads(&problem.Problem{Matrix: rosterGrid([]float64{1, 5}, []float64{2, 7}, []float64{3, 9})}, 1, 1, 1, 3)
	p.ColumnMin[1] = 2
	if c := mustSolveRoster(t, p).Covering; c.BasicLevel != problem.Some(5.0) || c.FinalLevel != problem.Some(7.0) || c.Circles == 0 {
		t.Errorf("got %+v", c)
	}
}
