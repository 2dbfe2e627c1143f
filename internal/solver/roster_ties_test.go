package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/family"
)

// bigMRoster has costs of four decimals, a big-M that must be used, and previous pairs. Its twin ranks all
// assignments alike in whole numbers, which are solved without any tolerance.
func bigMRoster(seed, n int, bigM float64, objective problem.Objective) (p, twin *problem.Problem) {
	r := family.Seeded(uint64(seed))
	isBig := [...]func(i, j int) bool{
		func(i, _ int) bool { return i == 0 },
		func(_, j int) bool { return j == 0 },
		func(i, j int) bool { return i <= n/2 && j >= n/2 },
	}[seed%3]
	const wholeM = 1e11
	spread := [...]int{30, 1000, 1_000_000, 1_000_000}[seed%4]
	twin = &problem.Problem{Objective: objective, Matrix: family.MatrixOf(n, n, func(i, j int) float64 {
		if isBig(i, j) {
			return objective.Sign() * wholeM
		}
		return float64(10_000 + r.IntN(spread))
	})}
	for row, column := range r.Perm(n) {
		twin.Previous = append(twin.Previous, problem.Cell{Row: int32(row), Column: int32(column)})
	}
	switch seed % 7 {
	case 1:
		twin.Partial = true
	case 2:
		twin.RowMin, twin.ColumnMin = slices.Repeat([]int32{1}, n), slices.Repeat([]int32{1}, n)
		twin.ColumnMax = slices.Repeat([]int32{2}, n)
	case 3:
		twin.Pinned = []problem.Cell{{Row: 1, Column: 1}}
	case 4:
		twin.Prefer, twin.Previous = problem.PreferPrevious, twin.Previous[n/2:]
	}
	p = new(*twin)
	p.Cells = slices.Clone(twin.Cells)
	for k, cost := range p.Cells {
		if p.Cells[k] = cost / 1e4; math.Abs(cost) == wholeM {
			p.Cells[k] = math.Copysign(bigM, cost)
		}
	}
	if seed%5 < 2 && !objective.Bottleneck() && !p.Partial && p.RowMin == nil {
		share := objective.Sign() / float64(1+seed%5)
		p.UnassignedCost, twin.UnassignedCost = new(share*bigM), new(share*wholeM)
	}
	return p, twin
}

func TestPreviousBesideAUsedBigMIsOptimal(t *testing.T) {
	for n, seeds := range map[int]int{4: 210, 30: 21, 100: 4, 520: 1} {
		for seed := range seeds {
			for k, bigM := range []float64{1e9, 1e12, 1e18, 1e30} {
				objective := []problem.Objective{problem.MinSum, problem.MaxSum, problem.MinimaxSum}[(seed/3+k)%3]
				p, twin := bigMRoster(seed, n, bigM, objective)
				name := fmt.Sprintf("%d rows, seed %d, %g, %v", n, seed, bigM, objective)
				got, err := new(Workspace).Solve(t.Context(), p, Options{})
				want, twinErr := new(Workspace).Solve(t.Context(), twin, Options{})
				if err = errors.Join(err, twinErr); err != nil || got.Outcome != problem.Optimal {
					t.Errorf("%s: %v, %v", name, got.Outcome, err)
					continue
				}
				total := 0.0
				for _, pair := range got.Pairs {
					total += twin.At(int(pair.Row), int(pair.Column))
				}
				if total != want.Total && len(got.Pairs) == len(want.Pairs) || got.Moves != want.Moves {
					t.Errorf("%s: total %v with %v moves, want %v with %v", name, total, got.Moves, want.Total, want.Moves)
				}
			}
		}
	}
}

func TestTheFewestMovesMayForceAPairAsBadAsStayingOut(t *testing.T) {
	p := &problem.Problem{
		Objective: problem.MinSum, Prefer: problem.PreferPrevious, UnassignedCost: new(1.0002),
		Matrix:   problem.Matrix{Rows: 2, Columns: 3, Cells: []float64{1e30, problem.Forbidden, 1.0003, 1e30, 0.0004, 1e30}},
		Previous: []problem.Cell{{Row: 1, Column: 0}, {Row: 1, Column: 2}},
	}
	if s, err := new(Workspace).Solve(t.Context(), p, Options{}); err != nil || s.Outcome != problem.Optimal || s.Moves.Number != 1 {
		t.Errorf("%+v, %v", s, err)
	}
}

func TestPricesInUnitsDoNotProveANeedlessMove(t *testing.T) {
	// Rows 1 and 2 tie on columns 1 and 2, and row 0 would keep its column only at a cost of 0.0001.
	p := &problem.Problem{Objective: problem.MinSum, Matrix: problem.Matrix{Rows: 4, Columns: 4, Cells: []float64{
		1e18, 1e18, 1e18, 1e18,
		9, 0.1, 0.2, 9,
		9, 0.2, 0.3, 9,
		0.5, 9, 9, 0.5001,
	}}, Previous: []problem.Cell{{Row: 0, Column: 0}, {Row: 1, Column: 1}}}
	s, err := new(Workspace).Solve(t.Context(), p, Options{})
	if err != nil || s.Outcome != problem.Optimal || s.Moves.Number != 1 || len(s.Certificate.Levels) == 0 {
		t.Fatalf("%+v, %v", s, err)
	}
	s.Pairs[1], s.Pairs[2] = problem.Pair{Row: 1, Column: 2, Cost: 0.2}, problem.Pair{Row: 2, Column: 1, Cost: 0.2}
	s.Moves.Number = 2
	if err := new(check.Checker).Check(t.Context(), p, &s); !errors.Is(err, check.ErrCounts) {
		t.Errorf("a needless move was judged: %v", err)
	}
}
