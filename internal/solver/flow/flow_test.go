package flow

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/family"
	"assignq/internal/solver/work"
)

// solveChecked returns a solution that the checker accepts, from an engine whose invariants hold.
// If asLarge, a small problem goes by the auction, and does not get all its cells listed.
func solveChecked(t testing.TB, p *problem.Problem, asLarge bool) (problem.Solution, error) {
	meter := work.NewMeter(t.Context(), 1)
	e := newEngine(&meter, p, p.Costs())
	if asLarge {
		e.auctionCells, e.mostListed = 0, p.Rows/2
	}
	answer := e.solve()
	s, err := problem.Solution{Outcome: problem.Infeasible}, error(nil)
	if !answer.Infeasible {
		s, err = evaluate.Solution(p, answer.Pairs)
		err = errors.Join(err, e.balanced())
	}
	s.Certificate, s.Covering = answer.Certificate, &answer.Covering
	return s, errors.Join(err, e.wellFormed(), new(check.Checker).Check(t.Context(), p, &s))
}

func describe(p *problem.Problem) string {
	if p.UnassignedCost != nil {
		return fmt.Sprintf("%+v at %v", *p, *p.UnassignedCost)
	}
	return fmt.Sprintf("%+v", *p)
}

var exactKinds = []func(*rand.Rand) float64{
	func(r *rand.Rand) float64 { return float64(r.IntN(3)) },
	func(r *rand.Rand) float64 { return float64(r.IntN(200) - 100) },
	func(r *rand.Rand) float64 { return float64(r.IntN(9)-4) / 10 },
	(*rand.Rand).Float64,
	func(r *rand.Rand) float64 { return r.NormFloat64() * 1e-200 },
}

func TestSmallRostersAgreeWithBruteForce(t *testing.T) {
	r := family.Seeded(1)
	for trial := range 6000 {
		rows := r.IntN(7)
		p := randomRoster(r, rows, r.IntN(1+10/max(rows, 1)), exactKinds[trial%len(exactKinds)])
		best := bruteForce(p)
		for _, asLarge := range []bool{false, true} {
			s, err := solveChecked(t, p, asLarge)
			if err != nil || (best == nil) != (s.Outcome == problem.Infeasible) || best != nil && meritOf(p, s.Pairs).compare(p, *best) != 0 {
				t.Fatalf("trial %d, as large %v: %v\n%s\ngot %+v\nbest %+v", trial, asLarge, err, describe(p), s, best)
			}
		}
	}
}

// The checker shares no code with the engine, so at sizes beyond brute force its word is the oracle.
func TestLargerRostersAreProven(t *testing.T) {
	r := family.Seeded(2)
	for trial := range 500 {
		p := randomRoster(r, 1+r.IntN(oneOf(r, 12, 100, 250)), 1+r.IntN(oneOf(r, 4, 12, 100)), exactKinds[trial%len(exactKinds)])
		s, err := solveChecked(t, p, trial%2 == 0)
		if err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		if basic := s.Covering.BasicLevel; basic.Valid && p.Objective.Sign()*basic.Number > p.Objective.Sign()*s.Value.Number {
			t.Fatalf("trial %d: the basic level %v is worse than the value %v", trial, basic, s.Value)
		}
	}
}

func TestRostersOfPointsAreAsGoodAsThoseOfTheirMatrix(t *testing.T) {
	r := family.Seeded(3)
	for trial := range 300 {
		p := &problem.Problem{
			Matrix: problem.Matrix{Rows: 1 + r.IntN(80), Columns: 1 + r.IntN(80)}, Partial: r.IntN(2) == 0,
			Objective: problem.Objective(r.IntN(len(problem.ObjectiveNames))),
			Points:    &problem.Points{Metric: oneOf(r, problem.Manhattan, problem.SquaredEuclidean), Dimensions: 2},
		}
		for _, side := range problem.Sides {
			for range 2 * p.Lines(side) {
				p.Points.Coordinates[side] = append(p.Points.Coordinates[side], float64(r.IntN(40)))
			}
		}
		if r.IntN(2) == 0 {
			p.MaxCost = new(float64(r.IntN(200)))
		}
		addLoadsAndPairs(r, p)
		stored := *p
		stored.Points, stored.Matrix = nil, family.MatrixOf(p.Rows, p.Columns, p.Costs().At)
		got, err := solveChecked(t, p, trial%2 == 0)
		want, storedErr := solveChecked(t, &stored, false)
		if err := errors.Join(err, storedErr); err != nil || got.Outcome != want.Outcome || meritOf(p, got.Pairs).compare(p, meritOf(p, want.Pairs)) != 0 {
			t.Fatalf("trial %d: %v, with the value %v for %v", trial, err, got.Value, want.Value)
		}
	}
}

// Cancelling would make up for a broken auction, at a great cost in time.
func TestTheAuctionAloneComesWithinItsEpsilon(t *testing.T) {
	r := family.Seeded(4)
	for trial := range 300 {
		p := randomRoster(r, 1+r.IntN(300), 1+r.IntN(oneOf(r, 4, 100)), exactKinds[trial%len(exactKinds)])
		meter := work.NewMeter(t.Context(), 1)
		e := newEngine(&meter, p, p.Costs())
		if e.anyRoster() != nil {
			continue
		}
		if p.Partial {
			e.mostPairs()
		}
		if err := holdAuction(e, e.measure()).epsilonOptimal(); err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
	}
}

func TestExactArithmeticFindsTheBestWhateverTheSizes(t *testing.T) {
	kinds := []func(*rand.Rand) float64{
		func(r *rand.Rand) float64 { return 1 + float64(r.IntN(4))*0x1p-52 },
		func(r *rand.Rand) float64 { return oneOf(r, 0, 0, 0, 1<<52, -(1<<52), 1<<53-8.0) + float64(r.IntN(4)) },
		func(r *rand.Rand) float64 { return oneOf(r, 0, 1, 2, 3, 5, 8, 1e18, -1e18, 1e30) },
		func(r *rand.Rand) float64 { return oneOf(r, 0, 1, 2, 0.5, math.MaxFloat64, -math.MaxFloat64, 1e308) },
		func(r *rand.Rand) float64 { return r.NormFloat64() * math.Pow10(r.IntN(60)-30) },
		func(r *rand.Rand) float64 { return float64(r.IntN(9)-4) * math.SmallestNonzeroFloat64 },
	}
	r := family.Seeded(5)
	for trial := range 1500 {
		p := randomRoster(r, 1+r.IntN(3), 1+r.IntN(3), kinds[trial%len(kinds)])
		meter := work.NewMeter(t.Context(), 1)
		e := newEngine(&meter, p, p.Costs())
		e.inWholeNumbers, e.auctionCells = true, oneOf(r, 0, auctionCells)
		if answer, best := e.solve(), bruteForce(p); answer.Infeasible != (best == nil) || best != nil && meritOf(p, answer.Pairs).compare(p, *best) != 0 {
			t.Fatalf("trial %d: %s\ngot %+v\nbest %+v", trial, describe(p), answer, best)
		}
	}
}

func TestTheProofOfManyLevelsIsCompact(t *testing.T) {
	const n = 500
	s, err := solveChecked(t, &problem.Problem{Objective: problem.LexMinimax, Matrix: family.Named("uniform").Matrix(1, n, n)}, false)
	prices := 0
	for _, level := range s.Certificate.Levels {
		prices += len(level.Lines[problem.RowSide]) + len(level.Lines[problem.ColumnSide])
	}
	if err != nil || len(s.Certificate.Levels) != n || prices > 10*n {
		t.Errorf("%d levels have %d prices: %v", len(s.Certificate.Levels), prices, err)
	}
}

// A sample takes evenly spaced rows, which may be unlike the rest and unable to fill its seats.
func TestAnUnfairSampleDoesNoHarm(t *testing.T) {
	const columns, stride = 4, 5
	r := family.Seeded(6)
	for trial := range 200 {
		rows := stride * rowsPerColumn * columns
		p := &problem.Problem{Objective: oneOf(r, problem.MinSum, problem.MaxSum), Partial: r.IntN(2) == 0}
		p.Matrix = family.MatrixOf(rows, columns, func(i, j int) float64 {
			if i%stride == 0 && j < trial%columns {
				return problem.Forbidden
			}
			return exactKinds[trial%len(exactKinds)](r)
		})
		p.ColumnMin, p.ColumnMax = slices.Repeat([]int32{r.Int32N(45)}, columns), slices.Repeat([]int32{45 + r.Int32N(40)}, columns)
		p.RowMax = slices.Repeat([]int32{oneOf[int32](r, 0, 1, 4), 1, 1, 1, 1}, rows/stride)
		if s, err := solveChecked(t, p, false); err != nil || s.Outcome != problem.Optimal {
			t.Fatalf("trial %d: outcome %d, %v", trial, s.Outcome, err)
		}
	}
}
