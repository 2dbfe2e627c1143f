package old

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"assignq/internal/problem"
)

// constrainedRank is how good an assignment is, in signed, exact terms.
type constrainedRank struct {
	pairs     int
	worst     float64
	sum, size *big.Rat
}

func constrainedDecimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return r
}

func constrainedSign(p *Problem) float64 {
	if p.Objective == MaxSum || p.Objective == Maximin {
		return -1
	}
	return 1
}

// constrainedStart ranks the assignment without pairs.
func constrainedStart(p *Problem) constrainedRank {
	rank := constrainedRank{worst: math.Inf(-1), sum: new(big.Rat), size: new(big.Rat)}
	if p.UnassignedCost != nil {
		rank.sum.Mul(constrainedDecimal(constrainedSign(p)**p.UnassignedCost), big.NewRat(int64(p.Rows), 1))
	}
	return rank
}

func (r constrainedRank) with(p *Problem, cost float64) constrainedRank {
	signed := constrainedSign(p) * cost
	sum, size := constrainedDecimal(signed), constrainedDecimal(math.Abs(cost))
	if p.UnassignedCost != nil {
		sum.Sub(sum, constrainedDecimal(constrainedSign(p)**p.UnassignedCost))
	}
	return constrainedRank{r.pairs + 1, max(r.worst, signed), sum.Add(sum, r.sum), size.Add(size, r.size)}
}

// compare is negative if r is the better.
func (r constrainedRank) compare(p *Problem, other constrainedRank) (order int) {
	if p.UnassignedCost == nil {
		order = other.pairs - r.pairs
	}
	if p.Objective.Bottleneck() {
		order = cmp.Or(order, cmp.Compare(r.worst, other.worst))
	}
	if p.Objective != Minimax && p.Objective != Maximin {
		order = cmp.Or(order, r.sum.Cmp(other.sum))
	}
	return order
}

// constrainedBruteForce ranks the best of all assignments, rows left out or not.
func constrainedBruteForce(p *Problem) constrainedRank {
	best, room := constrainedStart(p), slices.Clone(p.ColumnMax)
	if room == nil {
		room = slices.Repeat([]int32{1}, p.Columns)
	}
	var visit func(int, constrainedRank)
	visit = func(row int, rank constrainedRank) {
		if row == p.Rows {
			if rank.compare(p, best) < 0 {
				best = rank
			}
			return
		}
		visit(row+1, rank)
		for j := range room {
			if cost := p.At(row, j); cost != Forbidden && room[j] > 0 {
				room[j]--
				visit(row+1, rank.with(p, cost))
				room[j]++
			}
		}
	}
	visit(0, best)
	return best
}

func constrainedRankOf(p *Problem, pairs []Pair) constrainedRank {
	rank := constrainedStart(p)
	for _, pair := range pairs {
		rank = rank.with(p, pair.Cost)
	}
	return rank
}

// constrainedMatches says how a solution falls short of the best rank, within the promised tolerance.
func constrainedMatches(p *Problem, s *Solution, best constrainedRank) error {
	if feasible := p.Partial || p.UnassignedCost != nil || best.pairs == p.Rows; feasible == (s.Outcome == Infeasible) {
		return fmt.Errorf("the outcome is %d, with %d pairs possible", s.Outcome, best.pairs)
	} else if !feasible {
		return nil
	}
	got := constrainedRankOf(p, s.Pairs)
	fractional := func(x float64) bool { return x != math.Trunc(x) }
	if slices.ContainsFunc(p.Cells, fractional) || p.UnassignedCost != nil && fractional(*p.UnassignedCost) || got.size.Cmp(big.NewRat(1<<53, 1)) >= 0 {
		got.sum.Sub(got.sum, got.size.Quo(got.size, big.NewRat(1e9, 1)))
	}
	if got.compare(p, best) > 0 {
		return fmt.Errorf("got %v, but %v is possible", got, best)
	}
	if s.Covering == nil || p.Objective.Bottleneck() && s.Covering.FinalLevel != s.Value {
		return fmt.Errorf("the covering is %+v", s.Covering)
	}
	return nil
}

func constrainedRandom(r *rand.Rand, maxRows, maxColumns int, cost func(*rand.Rand) float64) *Problem {
	p := &Problem{Objective: Objective(r.IntN(len(ObjectiveNames)))}
	forbidden := []float64{0, 0.2, 0.5, 1 - 2/float64(maxColumns)}[r.IntN(4)]
	p.Matrix = matrixOf(r.IntN(maxRows+1), r.IntN(maxColumns+1), func(_, _ int) float64 {
		if r.Float64() < forbidden {
			return Forbidden
		}
		return cost(r)
	})
	if r.IntN(3) == 0 {
		p.Matrix = sparseOf(p.Matrix)
	}
	switch kind := r.IntN(3); {
	case kind == 0 && !p.Objective.Bottleneck():
		if p.UnassignedCost = new(cost(r)); r.IntN(4) == 0 {
			*p.UnassignedCost = oneOf(r, 1e18, -1e18, 1e9, 1e300)
		}
	case kind <= 1:
		p.Partial = true
	}
	if p.Plain() || r.IntN(2) == 0 {
		p.ColumnMax = make([]int32, p.Columns)
		most := 2 + 2*p.Rows/max(p.Columns, 1)
		for j := range p.ColumnMax {
			if p.ColumnMax[j] = int32(r.IntN(most)); r.IntN(4*maxColumns) == 0 {
				p.ColumnMax[j] = 2_000_000_000
			}
		}
	}
	return p
}

func constrainedDescribe(p *Problem) string {
	if p.UnassignedCost != nil {
		return fmt.Sprintf("%+v at %v", *p, *p.UnassignedCost)
	}
	return fmt.Sprintf("%+v", *p)
}

func TestConstrainedAgreesWithBruteForce(t *testing.T) {
	for k, kind := range costKinds {
		t.Run(kind.name, func(t *testing.T) {
			r := seeded(uint64(900 + k))
			for range constrainedTrials {
				p := constrainedRandom(r, 5, 4, kind.cost)
				s, err := new(Workspace).Solve(t.Context(), p, Options{})
				if _, invalid := errors.AsType[*InvalidError](err); invalid && kind.name == "largest" {
					continue
				}
				if err == nil {
					err = errors.Join(Verify(t.Context(), p, &s), constrainedMatches(p, &s, constrainedBruteForce(p)))
				}
				if s.Outcome == Feasible && (kind.provable || len(s.Warnings) == 0) {
					err = errors.New("the answer is not proven")
				}
				if err != nil {
					t.Fatalf("%v\n%s\n%+v", err, constrainedDescribe(p), s)
				}
			}
		})
	}
}

const constrainedTrials = 400

// constrainedExpanded restates a problem of small whole costs as a plain one, with a column for each
// place and another for each row left out. It returns the rank of the plain engine's answer.
func constrainedExpanded(t *testing.T, p *Problem, pairs int) constrainedRank {
	var places []int
	for j := range p.Columns {
		copies := 1
		if p.ColumnMax != nil {
			copies = min(int(p.ColumnMax[j]), p.Rows)
		}
		places = append(places, slices.Repeat([]int{j}, copies)...)
	}
	exits, exitCost := p.Rows-pairs, -1000*constrainedSign(p)
	if p.UnassignedCost != nil {
		exits, exitCost = p.Rows, *p.UnassignedCost
	}
	plain := &Problem{Objective: p.Objective, Matrix: matrixOf(p.Rows, max(p.Rows, len(places)+exits), func(i, k int) float64 {
		switch {
		case k < len(places):
			return p.At(i, places[k])
		case k < len(places)+exits:
			return exitCost
		}
		return Forbidden
	})}
	s, err := new(Workspace).Solve(t.Context(), plain, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return constrainedRankOf(p, slices.DeleteFunc(s.Pairs, func(pair Pair) bool { return int(pair.Column) >= len(places) }))
}

func TestConstrainedAgreesWithExpandedMatrix(t *testing.T) {
	costs := []func(*rand.Rand) float64{
		func(r *rand.Rand) float64 { return float64(r.IntN(3)) },
		func(r *rand.Rand) float64 { return float64(r.IntN(1000) - 500) },
		func(r *rand.Rand) float64 { return float64(r.IntN(30)) / 10 },
		func(r *rand.Rand) float64 { return r.NormFloat64() },
	}
	r := seeded(909)
	for trial := range constrainedTrials {
		p := constrainedRandom(r, 200, []int{4, 20, 200}[trial%3], costs[trial%len(costs)])
		if p.UnassignedCost != nil && math.Abs(*p.UnassignedCost) > 1e6 {
			*p.UnassignedCost = math.Copysign(1e4, *p.UnassignedCost)
		}
		s, err := new(Workspace).Solve(t.Context(), p, Options{})
		if err != nil || s.Outcome == Feasible {
			t.Fatalf("trial %d: outcome %d, error %v", trial, s.Outcome, err)
		}
		pairs := p.Rows
		if p.Partial {
			if pairs = len(s.Pairs); pairs < p.Rows && constrainedExpanded(t, p, pairs+1).pairs > 0 {
				t.Fatalf("trial %d: more than %d pairs are possible", trial, pairs)
			}
		}
		if err := constrainedMatches(p, &s, constrainedExpanded(t, p, pairs)); err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		again, _ := new(Workspace).Solve(t.Context(), p, Options{Threads: 2})
		if !slices.Equal(again.Pairs, s.Pairs) {
			t.Fatalf("trial %d: a second solve gave other pairs", trial)
		}
	}
}

// Small problems never reach the auction, and a slower method would hide its failures on large ones.
func TestConstrainedAuctionAlone(t *testing.T) {
	for k, kind := range costKinds {
		r := seeded(uint64(950 + k))
		for trial := range constrainedTrials / 3 {
			p := constrainedRandom(r, []int{6, 60}[trial%2], []int{4, 12, 150}[trial%3], kind.cost)
			p.Objective, p.Partial = MinSum+Objective(trial/6%2), p.UnassignedCost == nil
			m, goal := newMarket(t.Context(), p), marketGoal{}
			if p.Partial {
				goal.matching = m.mostPairs()
				goal.proof.Shortfall = goal.matching.shortfall()
			} else {
				*p.UnassignedCost = kind.cost(r)
				m.limit = m.justUnder(m.unassignedCost())
			}
			if m.places == 0 || p.Rows == 0 || p.Partial && goal.matching.size == 0 {
				continue
			}
			answer := m.byAuction(goal)
			s, proven, err := m.prove(goal, answer)
			if !proven && kind.provable && kind.name != "large whole" {
				t.Fatalf("%s, trial %d: not proven: %v\n%s", kind.name, trial, Verify(t.Context(), p, &s), constrainedDescribe(p))
			}
			if answer != nil && answer.settled && err == nil && !proven {
				exact, _ := m.solution(m.byExactPaths(goal).column)
				if err := constrainedMatches(p, &s, constrainedRankOf(p, exact.Pairs)); err != nil {
					t.Fatalf("%s, trial %d: settled, but %v\n%s", kind.name, trial, err, constrainedDescribe(p))
				}
			}
		}
	}
}

func TestConstrainedNumbers(t *testing.T) {
	x, huge := Forbidden, math.MaxFloat64
	for name, c := range map[string]struct {
		p            Problem
		outcome      Outcome
		total, value float64
	}{
		"decimals add": {Problem{Matrix: gridOf([]float64{0.1}, []float64{x}, []float64{x}, []float64{x}), Objective: MinSum, UnassignedCost: new(0.2)}, Optimal, 0.1, 0.7},
		"huge unassigned cost": {Problem{
			Matrix: gridOf([]float64{1, 2}, []float64{2, 4}, []float64{3, 5}), Objective: MinSum, UnassignedCost: new(1e18),
		}, Optimal, 4, 1e18},
		"largest unassigned cost, unused": {Problem{
			Matrix: gridOf([]float64{1, 2}, []float64{2, 4}), Objective: MinSum, UnassignedCost: &huge,
		}, Optimal, 4, 4},
		"stand-ins above the unassigned cost": {Problem{
			Matrix: gridOf([]float64{2, huge}, []float64{1, huge}), Objective: MinSum, UnassignedCost: new(1e18),
		}, Optimal, 1, 1e18},
		"unused stand-ins": {Problem{
			Matrix: gridOf([]float64{1, 1e18}, []float64{1, 3}, []float64{1, 2}), Objective: MinSum, Loads: problem.Loads{ColumnMax: []int32{2, 2e9}},
		}, Optimal, 4, 4},
		"prices beyond float64": {Problem{
			Matrix: gridOf([]float64{1, 1e18}, []float64{x, 1}, []float64{x, 0}), Objective: MaxSum, Partial: true,
		}, Feasible, 2, 2},
	} {
		s, err := new(Workspace).Solve(t.Context(), &c.p, Options{})
		if err != nil || s.Outcome != c.outcome || s.Total != c.total || s.Value != Some(c.value) {
			t.Errorf("%s: got %+v, %v", name, s, err)
		}
	}
}

func TestConstrainedInvalid(t *testing.T) {
	grid, largest := gridOf([]float64{1, 2}, []float64{3, 4}), gridOf([]float64{1e308}, []float64{1e308})
	for reason, p := range map[string]Problem{
		"has 1 numbers":        {Matrix: grid, Loads: problem.Loads{ColumnMax: []int32{1}}},
		"negative":             {Matrix: grid, Loads: problem.Loads{ColumnMax: []int32{1, -1}}},
		"not minimax":          {Matrix: grid, UnassignedCost: new(1.0)},
		"not go with partial":  {Matrix: grid, Objective: MinSum, Partial: true, UnassignedCost: new(1.0)},
		"not a finite":         {Matrix: grid, Objective: MinSum, UnassignedCost: new(math.NaN())},
		"value overflows":      {Matrix: grid, Objective: MinSum, UnassignedCost: new(-1e308)},
		"assigned costs overf": {Matrix: largest, Objective: MinSum, Loads: problem.Loads{ColumnMax: []int32{2}}},
	} {
		_, err := new(Workspace).Solve(t.Context(), &p, Options{})
		if invalid, ok := errors.AsType[*InvalidError](err); !ok || !strings.Contains(invalid.Reason, reason) {
			t.Errorf("want %q, got %v", reason, err)
		}
	}
}

// constrainedFuse is a context that ends once it has been looked at so many times.
type constrainedFuse struct {
	context.Context
	looks int
}

func (f *constrainedFuse) Err() error {
	if f.looks--; f.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestConstrainedStopsWithItsContext(t *testing.T) {
	r := seeded(910)
	for objective := range ObjectiveNames {
		p := &Problem{Objective: Objective(objective), Partial: true, Loads: problem.Loads{ColumnMax: slices.Repeat([]int32{90}, 20)}}
		p.Matrix = matrixOf(2000, 20, func(_, j int) float64 { return r.Float64() + float64(j) })
		looks := 1
		for ; ; looks += 1 + looks/4 {
			fuse := &constrainedFuse{t.Context(), looks}
			_, err := new(Workspace).Solve(fuse, p, Options{})
			if fuse.looks >= 0 && err == nil {
				break
			}
			if !errors.Is(err, context.Canceled) || fuse.looks < -10 {
				t.Fatalf("%v after %d looks: %v, %d looks later", p.Objective, looks, err, -fuse.looks)
			}
		}
		if looks < 10 {
			t.Errorf("%v looked at its context only %d times", p.Objective, looks)
		}
	}
}

func TestAFreshStartFillsAStaircase(t *testing.T) {
	const rows, columns = 600, 150
	m := family{draw: shuffled(func(i, j int) float64 {
		if (j-1)*4 >= i {
			return Forbidden
		}
		return 1
	})}.matrix(1, rows, columns)
	for _, objective := range []Objective{MinSum, MaxSum} {
		p := &Problem{Matrix: m, Objective: objective, Loads: problem.Loads{ColumnMax: slices.Repeat([]int32{4}, columns)}}
		if g := newMarket(t.Context(), p).emptyMatching(); !g.deflateAfresh() || g.size != rows || g.deflateAfresh() {
			t.Errorf("%v: %d rows were placed", objective, g.size)
		}
	}
}
