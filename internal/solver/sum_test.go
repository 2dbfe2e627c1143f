package solver

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

var sumObjectives = []problem.Objective{problem.MinSum, problem.MaxSum, problem.MinimaxSum}

func mustSolveSum(t testing.TB, p *problem.Problem, o Options) problem.Solution {
	t.Helper()
	s, err := new(Workspace).Solve(t.Context(), p, o)
	if err != nil {
		t.Fatalf("%v on %d×%d: %v", p.Objective, p.Rows, p.Columns, err)
	}
	return s
}

func sumOf(objective problem.Objective, rows ...[]float64) *problem.Problem {
	return &problem.Problem{Objective: objective, Matrix: family.MatrixOf(len(rows), len(rows[0]), func(i, j int) float64 { return rows[i][j] })}
}

func anyOf(r *rand.Rand, values ...float64) float64 { return values[r.IntN(len(values))] }

// randomSum draws a shape, an objective, a share of forbidden cells and a form of storage.
func randomSum(r *rand.Rand, mostLines int, cost func(*rand.Rand) float64) *problem.Problem {
	rows, columns := 1+r.IntN(mostLines), 1+r.IntN(mostLines)
	if r.IntN(2) == 0 {
		columns = rows
	}
	forbidden, p := anyOf(r, 0, 0, 0.2, 0.5), &problem.Problem{Objective: sumObjectives[r.IntN(3)]}
	p.Matrix = family.MatrixOf(rows, columns, func(_, _ int) float64 {
		if r.Float64() < forbidden {
			return problem.Forbidden
		}
		return cost(r)
	})
	if r.IntN(3) == 0 {
		p.Matrix = family.SparseOf(p.Matrix)
	}
	return p
}

// sumScore is an assignment's worst cost under minimax_sum, and its signed total with the sum of magnitudes, in
// rational arithmetic.
type sumScore struct {
	worst        float64
	total, scale *big.Rat
}

func (s sumScore) with(p *problem.Problem, cost float64) sumScore {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(p.Objective.Sign()*cost, 'g', -1, 64))
	if p.Objective == problem.MinimaxSum {
		s.worst = max(s.worst, cost)
	}
	return sumScore{s.worst, new(big.Rat).Add(s.total, exact), new(big.Rat).Add(s.scale, new(big.Rat).Abs(exact))}
}

func scoreOfSum(p *problem.Problem, pairs []problem.Pair) sumScore {
	s := sumScore{math.Inf(-1), new(big.Rat), new(big.Rat)}
	for _, pair := range pairs {
		s = s.with(p, pair.Cost)
	}
	return s
}

// bestSum tries every assignment. Its total is nil if there is none.
func bestSum(p *problem.Problem) (best sumScore) {
	used := make([]bool, p.Columns)
	var extend func(row, wanted int, s sumScore)
	extend = func(row, wanted int, s sumScore) {
		if wanted == 0 {
			if best.total == nil || s.worst < best.worst || s.worst == best.worst && s.total.Cmp(best.total) < 0 {
				best = s
			}
			return
		}
		if p.Rows-row > wanted {
			extend(row+1, wanted, s)
		}
		for column, cost := range p.Row(row, nil).Allowed() {
			if !used[column] {
				used[column] = true
				extend(row+1, wanted-1, s.with(p, cost))
				used[column] = false
			}
		}
	}
	extend(0, min(p.Rows, p.Columns), scoreOfSum(p, nil))
	return best
}

func besideStandIns(unit float64, standIns ...float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 {
		if r.IntN(2) == 0 {
			return anyOf(r, standIns...)
		}
		return float64(r.IntN(100)-10) / unit
	}
}

// sumKinds lists ways to draw a cost. With exact set, the total must be the very best, and otherwise within the
// tolerance. With provable set, float64 prices always carry the proof.
var sumKinds = []struct {
	name            string
	exact, provable bool
	cost            func(*rand.Rand) float64
}{
	{"ties", true, true, func(r *rand.Rand) float64 { return float64(r.IntN(3)) }},
	{"whole", true, true, func(r *rand.Rand) float64 { return float64(r.IntN(200) - 100) }},
	{"uniform", false, true, (*rand.Rand).Float64},
	{"tenths", true, true, func(r *rand.Rand) float64 { return float64(r.IntN(9)-4) / 10 }},
	{"near ties", false, true, func(r *rand.Rand) float64 { return 1 + float64(r.IntN(4))*0x1p-52 }},
	{"tiny", false, true, func(r *rand.Rand) float64 { return r.Float64() * 1e-300 }},
	{"large whole", true, true, func(r *rand.Rand) float64 { return float64(r.IntN(3))*7e14 + float64(r.IntN(4)) }},
	{"edge of whole", true, false, func(r *rand.Rand) float64 { return anyOf(r, 0, 0, 0, 1<<52, -(1<<52), 1<<53-8) + float64(r.IntN(4)) }},
	{"one stand-in", true, false, besideStandIns(1, 1e18)},
	{"cents", true, false, besideStandIns(100, 1e15)},
	{"nines", true, false, besideStandIns(100, 999999999999999, 1e15, 1e15+0.5)},
	{"both signs", true, false, besideStandIns(1, 1e18, -1e18, 1e30)},
	{"multiples", true, false, besideStandIns(100, 1e30, 2e30, 3e30, 1e27)},
	{"unrelated", true, false, besideStandIns(100, math.Pi*1e20, math.E*1e20, math.Sqrt2*1e20, math.Phi*1e20)},
	{"largest", true, false, besideStandIns(2, math.MaxFloat64, -math.MaxFloat64, 1e308)},
	{"small scale", true, false, besideStandIns(1e12, 1e6)},
	{"any size", false, false, func(r *rand.Rand) float64 { return r.NormFloat64() * math.Pow(10, float64(r.IntN(60)-30)) }},
	{"subnormal", true, false, func(r *rand.Rand) float64 { return float64(r.IntN(9)-4) * math.SmallestNonzeroFloat64 }},
}

func TestSumsAgreeWithBruteForce(t *testing.T) {
	for k, kind := range sumKinds {
		var w Workspace
		r := family.Seeded(uint64(k))
		for range 200 {
			p := randomSum(r, 5, kind.cost)
			s, err := w.Solve(t.Context(), p, Options{})
			if err := compareSum(p, &s, err, kind.exact, kind.provable); err != nil {
				t.Errorf("%s, %v of %+v: %v", kind.name, p.Objective, p.Matrix, err)
				break
			}
		}
	}
}

func compareSum(p *problem.Problem, s *problem.Solution, err error, exact, provable bool) error {
	best, got := bestSum(p), scoreOfSum(p, s.Pairs)
	if best.total == nil {
		if s.Outcome != problem.Infeasible {
			return fmt.Errorf("there is no assignment, yet the outcome is %v, %w", s.Outcome, err)
		}
		return nil
	}
	if total, _ := best.total.Float64(); math.IsInf(total, 0) && p.Objective != problem.MinimaxSum {
		if _, invalid := errors.AsType[*problem.InvalidError](err); !invalid {
			return fmt.Errorf("the total overflows, yet the error is %w", err)
		}
		return nil
	}
	if !exact {
		best.total.Add(best.total, got.scale.Quo(got.scale, big.NewRat(1e9, 1)))
	}
	switch {
	case err != nil:
		return err
	case s.Outcome == problem.Infeasible || got.worst != best.worst || got.total.Cmp(best.total) > 0:
		return fmt.Errorf("%v is not the best", s.Pairs)
	case s.Outcome == problem.Feasible && (provable || !slices.Contains(s.Warnings, unprovenWarning) || s.Bound != s.Value):
		return fmt.Errorf("the answer is unproven, with warnings %q", s.Warnings)
	}
	return nil
}

func TestKnownHardSums(t *testing.T) {
	const largest, minSum, maxSum = math.MaxFloat64, problem.MinSum, problem.MaxSum
	type row = []float64
	x := problem.Forbidden
	for name, c := range map[string]struct {
		p       *problem.Problem
		outcome problem.Outcome
		costs   row
		warning string
	}{
		"a stand-in that is needed":      {sumOf(minSum, row{1e18, 2}, row{1e18, 9}), problem.Optimal, row{2, 1e18}, "1 pair had to use a cost that looks like a stand-in for \"never\": R2 with C1 (1e+18)"},
		"the same when maximising":       {sumOf(maxSum, row{-1e18, 9}, row{-1e18, 2}), problem.Optimal, row{9, -1e18}, "R2 with C1"},
		"the same under minimax_sum":     {sumOf(problem.MinimaxSum, row{1e18, 2}, row{1e18, 9}), problem.Optimal, row{2, 1e18}, "R2 with C1"},
		"cents beside 1e15":              {sumOf(minSum, row{1e15, 2.01}, row{1e15, 2.02}), problem.Optimal, row{2.01, 1e15}, "R2 with C1"},
		"a bonus that is used":           {sumOf(maxSum, row{1e18, 9}, row{1e18, 2}), problem.Optimal, row{9, 1e18}, ""},
		"prices cannot carry the proof":  {sumOf(maxSum, row{1, 1e18}, row{x, 1}), problem.Feasible, row{1, 1}, unprovenWarning},
		"huge prices that are exact":     {sumOf(maxSum, row{0, 1e18}, row{x, 1}), problem.Optimal, row{0, 1}, ""},
		"prices that fit when centred":   {sumOf(maxSum, row{1, 1.5e16}, row{x, 1}), problem.Optimal, row{1, 1}, ""},
		"unused largest floats":          {sumOf(minSum, row{largest, largest}, row{1, 2}, row{1, 9}), problem.Optimal, row{2, 1}, ""},
		"a largest float that is needed": {sumOf(minSum, row{1, largest}, row{2, largest}), problem.Optimal, row{1, largest}, "R2 with C2"},
		"largest floats that cancel":     {sumOf(minSum, row{largest, x}, row{0, -largest}), problem.Optimal, row{largest, -largest}, "R1 with C1"},
		"a total past float64":           {sumOf(problem.MinimaxSum, row{1e308, 1e308}, row{1e308, 1.5e308}), problem.Optimal, row{1e308, 1e308}, ""},
		"zeros among decimals":           {sumOf(minSum, row{0, -0.1}, row{0.3, 0}), problem.Optimal, row{0, 0}, ""},
		"just under 2^53":                {sumOf(minSum, row{1<<52 - 1, 1 << 52}, row{1<<52 - 2, 1 << 52}), problem.Optimal, row{1 << 52, 1<<52 - 2}, ""},
		"a subnormal":                    {sumOf(minSum, row{1e-315}), problem.Optimal, row{1e-315}, ""},
		"a subnormal when maximising":    {sumOf(maxSum, row{1e-315}), problem.Optimal, row{1e-315}, ""},
	} {
		s := mustSolveSum(t, c.p, Options{})
		costs, said := row{}, strings.Join(s.Warnings, "\n")
		for _, pair := range s.Pairs {
			costs = append(costs, pair.Cost)
		}
		if s.Outcome != c.outcome || !slices.Equal(costs, c.costs) || !strings.Contains(said, c.warning) || (said == "") != (c.warning == "") {
			t.Errorf("%s: outcome %v, costs %v, warnings %q", name, s.Outcome, costs, said)
		}
	}
}

// Large problems take routes that brute force cannot reach. So a stand-in is held to the answer with 1e7 in its
// place, which outweighs all the other costs, yet rounds none of them away.
func TestLargeSumsKeepTheirSmallPairsBesideStandIns(t *testing.T) {
	for k, standIn := range []float64{1e15, 1e18, 1e300, 1e306} {
		for trial, objective := range slices.Repeat(sumObjectives, 2) {
			ordinary := func(standIn float64) (used int, cents float64) {
				r, needed := family.Seeded(uint64(k)), trial >= 3
				cost := func(i, j int) float64 {
					if needed && (j < 3 || i%50 == 0) || r.IntN(50) > k*10 && i != j {
						return objective.Sign() * standIn
					}
					return float64(i*j%1000+r.IntN(50)) / 100
				}
				p := &problem.Problem{Objective: objective, Matrix: family.MatrixOf(400, 400+k%2*2, cost)}
				if k == 2 {
					p.Matrix = family.SparseOf(p.Matrix)
				}
				s := mustSolveSum(t, p, Options{})
				for _, pair := range s.Pairs {
					if math.Abs(pair.Cost) == standIn {
						used++
					} else {
						cents += math.Round(100 * pair.Cost)
					}
				}
				if s.Outcome != problem.Optimal || (len(s.Warnings) == 1) != (needed && standIn > 1e7) {
					t.Errorf("%v beside %v: outcome %v, warnings %q", objective, standIn, s.Outcome, s.Warnings)
				}
				return used, cents
			}
			if got, want := fmt.Sprint(ordinary(standIn)), fmt.Sprint(ordinary(1e7)); got != want {
				t.Errorf("%v beside %v has stand-ins and cents %s, want %s", objective, standIn, got, want)
			}
		}
	}
}

// luredAway has a huge bonus that no assignment can use, since the last row needs that column.
func luredAway(n int) *problem.Problem {
	r := family.Seeded(6)
	return &problem.Problem{Objective: problem.MaxSum, Matrix: family.MatrixOf(n, n, func(i, j int) float64 {
		switch {
		case i == n-1 && j < n-1:
			return problem.Forbidden
		case i == 0 && j == n-1:
			return 1e18
		}
		return float64(1 + r.IntN(100))
	})}
}

func TestUnprovenSumsAreStillTheBest(t *testing.T) {
	p := luredAway(210)
	got := mustSolveSum(t, p, Options{})
	p.Cells[p.Columns-1] = problem.Forbidden
	if want := mustSolveSum(t, p, Options{}); got.Outcome != problem.Feasible || want.Outcome != problem.Optimal || got.Total != want.Total {
		t.Errorf("outcome %v with total %v, want %v", got.Outcome, got.Total, want.Total)
	}
}

func BenchmarkUnusableBonus(b *testing.B) {
	p := luredAway(700)
	for b.Loop() {
		mustSolveSum(b, p, Options{})
	}
}

func TestLargeSumsOfHardNumbersAreSolved(t *testing.T) {
	for k, kind := range sumKinds {
		r := family.Seeded(uint64(k))
		p := &problem.Problem{Objective: sumObjectives[k%2], Matrix: family.MatrixOf(200, 200+k%3, func(i, j int) float64 {
			if (i+j)%9 > 0 {
				return problem.Forbidden
			}
			return kind.cost(r)
		})}
		for _, p.Matrix = range []problem.Matrix{p.Matrix, family.SparseOf(p.Matrix)} {
			s, err := new(Workspace).Solve(t.Context(), p, Options{})
			if _, invalid := errors.AsType[*problem.InvalidError](err); invalid && kind.name == "largest" {
				continue
			}
			if err != nil || kind.provable && s.Outcome == problem.Feasible {
				t.Errorf("%s: outcome %v, %v", kind.name, s.Outcome, err)
			}
		}
	}
}

func TestPaperExamplesHaveTheirSums(t *testing.T) {
	for _, n := range []int{5, 6, 15, 50, 101, 500} {
		plane := 15*n + 5*n*n
		for number, want := range map[int][2]int{1: {plane - 5*n, plane}, 2: {plane, plane + 5*n}, 3: {plane, plane}} {
			cost := family.Example(number)
			m := family.MatrixOf(n, n, func(i, j int) float64 { return cost(i+1, j+1) })
			for k, total := range want {
				if s := mustSolveSum(t, &problem.Problem{Matrix: m, Objective: sumObjectives[k]}, Options{}); s.Total != float64(total) {
					t.Errorf("Example %d, n = %d, %v: total %v, want %d", number, n, sumObjectives[k], s.Total, total)
				}
			}
		}
	}
}

func TestEachStageCanFinishASumAndTheTraceTellsIt(t *testing.T) {
	r, finished := family.Seeded(2), map[problem.Stage]bool{}
	for trial := range 1500 {
		p := randomSum(r, 12, sumKinds[trial%2].cost)
		if n := 10 + r.IntN(30); trial%4 == 0 {
			p.Matrix = family.MatrixOf(n, n, func(_, _ int) float64 { return float64(r.IntN(n) / 3) })
		}
		var told [work.PricesStep + 1]int64
		var last work.Step
		s := mustSolveSum(t, p, Options{Trace: func(event work.Step) {
			told[event.Kind]++
			last = event
			for _, pair := range event.Pairs {
				if event.RowPrices != nil && pair.Cost != event.RowPrices[pair.Row]+event.ColumnPrices[pair.Column] {
					t.Fatalf("%+v has a pair that is no zero of the relative matrix", event)
				}
			}
		}})
		if s.Outcome == problem.Infeasible {
			continue
		}
		c := s.Covering
		counted := []int64{told[work.CoveringStep], told[work.ForcedStep], told[work.ChoiceStep], told[work.ModificationStep], told[work.RepairStep]}
		if !slices.Equal(counted, []int64{c.Circles, c.ForcedSteps, c.ChoiceSteps, c.Modifications, c.Repairs}) ||
			!slices.Equal(last.Pairs, s.Pairs) || last.Ceiling.Valid != (p.Objective == problem.MinimaxSum) {
			t.Fatalf("%+v: the trace counts %v and ends in %+v, but the statistics are %+v", p, counted, last, c)
		}
		finished[c.ResolvedBy] = true
	}
	if len(finished) != 3 {
		t.Errorf("not every stage finished a sum: %v", finished)
	}
}

func TestLargeSumsAreAlikeOnAnyMachineAndFitTheirMemory(t *testing.T) {
	var reused Workspace
	try := func(name string, m problem.Matrix, objective problem.Objective) {
		p := &problem.Problem{Matrix: m, Objective: objective}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		want := mustSolveSum(t, p, Options{Threads: work.MaxLanes})
		runtime.ReadMemStats(&after)
		if used := int64(after.TotalAlloc - before.TotalAlloc); used > MemoryNeeded(p) {
			t.Errorf("%s, %v: %d bytes allocated, over the estimate of %d", name, objective, used, MemoryNeeded(p))
		}
		kernel.WithPortable(func() {
			if got, err := reused.Solve(t.Context(), p, Options{}); err != nil || want.Outcome != problem.Optimal || !reflect.DeepEqual(got, want) {
				t.Errorf("%s, %v: outcome %v, or it differs on one thread without vectors: %v", name, objective, want.Outcome, err)
			}
		})
	}
	for k, f := range family.All {
		for shift, shape := range [][2]int{{730, 730}, {400, 450}, {1300, 210}} {
			try(fmt.Sprint(f.Name, shape), f.Matrix(uint64(k), shape[0], shape[1]), sumObjectives[(k+shift)%3])
		}
	}
	for k, f := range family.AllSparse {
		try("sparse "+f.Name, f.Draw(family.Seeded(1), 3000), sumObjectives[k%3])
	}
}

func TestInfeasibleSumsGetASmallBlockingSet(t *testing.T) {
	for _, n := range []int{6, 300, 600} {
		for _, side := range problem.Sides {
			r := family.Seeded(5)
			// Lines 1, 2 and 4 of one side share two lines of the other.
			m := family.MatrixOf(n, n, func(i, j int) float64 {
				if at := [2]int{i, j}; slices.Contains([]int{1, 2, 4}, at[side]) && at[side.Opposite()] > 1 {
					return problem.Forbidden
				}
				return r.Float64()
			})
			for _, m := range []problem.Matrix{m, family.SparseOf(m)} {
				s := mustSolveSum(t, &problem.Problem{Matrix: m, Objective: sumObjectives[side]}, Options{})
				if want := (&problem.Blocking{Side: side, Members: []int32{1, 2, 4}}); !reflect.DeepEqual(s.Certificate.Blocking, want) {
					t.Errorf("n = %d: outcome %v with %+v, want %+v", n, s.Outcome, s.Certificate.Blocking, want)
				}
			}
		}
	}
}

func TestSmallSumsAllocateNothing(t *testing.T) {
	var w Workspace
	for _, f := range family.All[:2] {
		for _, objective := range sumObjectives {
			p := &problem.Problem{Matrix: f.Matrix(1, 10, 10), Objective: objective}
			if allocations := testing.AllocsPerRun(10, func() { _, _ = w.Solve(t.Context(), p, Options{}) }); allocations > 0 {
				t.Errorf("%s, %v: %v allocations", f.Name, objective, allocations)
			}
		}
	}
}
