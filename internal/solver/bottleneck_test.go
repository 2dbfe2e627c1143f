package solver

import (
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

// Solve returns only what the checker has proven, so these tests look at what it does not check.

func mustSolveBottleneck(t testing.TB, p *problem.Problem, o Options) problem.Solution {
	t.Helper()
	s, err := new(Workspace).Solve(t.Context(), p, o)
	if err != nil {
		t.Fatalf("%v on %d×%d: %v", p.Objective, p.Rows, p.Columns, err)
	}
	return s
}

// countLevels works out the statistics of the levels from their definitions.
func countLevels(p *problem.Problem, s *problem.Solution) problem.Covering {
	sign, all := p.Objective.Sign(), []float64{}
	least := [2][]float64{slices.Repeat([]float64{math.Inf(1)}, p.Rows), slices.Repeat([]float64{math.Inf(1)}, p.Columns)}
	for row := range p.Rows {
		for column, cost := range p.Costs().Row(row, new(problem.Buffer)).Allowed() {
			least[0][row], least[1][column] = min(least[0][row], sign*cost), min(least[1][column], sign*cost)
			if sign*cost <= sign*s.Value.Number {
				all = append(all, sign*cost)
			}
		}
	}
	basic := math.Inf(-1)
	for _, side := range least {
		if len(side) == len(s.Pairs) {
			basic = max(basic, slices.Max(side))
		}
	}
	want := *s.Covering
	want.BasicLevel, want.FinalLevel, want.UncoveredFinal = problem.Some(sign*basic), s.Value, problem.Some(int64(len(all)))
	above := slices.DeleteFunc(all, func(cost float64) bool { return cost <= basic })
	slices.Sort(above)
	want.UncoveredBasic = problem.Some(want.UncoveredFinal.Number - int64(len(above)))
	want.Levels = problem.Some(1 + int64(len(slices.Compact(above))))
	return want
}

// eachLargeBottleneck visits problems big enough for lists, bands, tiers and lanes.
func eachLargeBottleneck(visit func(name string, p *problem.Problem)) {
	for k, f := range family.All {
		for shift, shape := range [][2]int{{730, 730}, {270, 270}, {300, 330}, {1500, 180}, {340, 330}} {
			p := &problem.Problem{Matrix: f.Matrix(uint64(k), shape[0], shape[1]), Objective: problem.Objective((k + shift) % 2)}
			switch (k + 2*shift) % 7 {
			case 0:
				p.Matrix = family.SparseOf(p.Matrix)
			case 1:
				p.ForbiddenPairs = []problem.Cell{{Row: 1, Column: 2}, {Row: 7, Column: 0}}
			}
			visit(fmt.Sprint(f.Name, shape, p.Objective), p)
		}
	}
	for _, f := range family.AllSparse {
		m := f.Draw(family.Seeded(1), 4000)
		tall := m
		tall.Rows, tall.RowStart = m.Rows+1, append(slices.Clone(m.RowStart), int32(len(m.Cells)))
		visit(f.Name+" minimax", &problem.Problem{Matrix: m})
		visit(f.Name+" maximin", &problem.Problem{Matrix: m, Objective: problem.Maximin, MaxCost: new(1e12)})
		visit(f.Name+" tall", &problem.Problem{Matrix: tall})
	}
}

func TestLargeBottlenecksHaveTrueStatisticsOnAnyMachine(t *testing.T) {
	var reused Workspace
	eachLargeBottleneck(func(name string, p *problem.Problem) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		want := mustSolveBottleneck(t, p, Options{Threads: work.MaxLanes})
		runtime.ReadMemStats(&after)
		if used := int64(after.TotalAlloc - before.TotalAlloc); used > MemoryNeeded(p) {
			t.Errorf("%s allocated %d bytes, over the estimate of %d", name, used, MemoryNeeded(p))
		}
		if counted := countLevels(p, &want); *want.Covering != counted {
			t.Errorf("%s has the statistics %+v, want %+v", name, *want.Covering, counted)
		}
		kernel.WithPortable(func() {
			if got, err := reused.Solve(t.Context(), p, Options{}); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s differs on one thread, without vectors, in a reused workspace: %v", name, err)
			}
		})
	})
}

func TestPaperExamplesHaveTheirBottlenecks(t *testing.T) {
	for _, n := range []int{5, 6, 10, 15, 20, 25, 30, 35, 40, 45, 50, 100, 101, 600, 601} {
		for number, want := range map[int]int{1: 15 + 5*n, 2: 15 + 5*n + 5*(n%2), 3: 15 + 5*n} {
			cost := family.Example(number)
			p := &problem.Problem{Matrix: family.MatrixOf(n, n, func(i, j int) float64 { return cost(i+1, j+1) })}
			if s := mustSolveBottleneck(t, p, Options{}); s.Value != problem.Some(float64(want)) {
				t.Errorf("Example %d, n = %d: value %v, want %d", number, n, s.Value, want)
			}
		}
	}
}

// replayBottleneck checks that a trace tells the same story as its solution.
func replayBottleneck(p *problem.Problem, events []work.Step, s *problem.Solution) error {
	var counts [work.PricesStep + 1]int64
	for _, event := range events {
		counts[event.Kind]++
		for _, pair := range event.Pairs {
			if p.Objective.Sign()*pair.Cost > p.Objective.Sign()*event.Level || slices.Contains(event.Modified, pair) {
				return fmt.Errorf("%+v records a covered cell", event)
			}
		}
	}
	c := s.Covering
	told := []int64{counts[work.CoveringStep], counts[work.ForcedStep], counts[work.ChoiceStep], counts[work.ModificationStep], counts[work.RepairStep]}
	if !slices.Equal(told, []int64{c.Circles, c.ForcedSteps, c.ChoiceSteps, c.Modifications, c.Repairs}) {
		return fmt.Errorf("the trace counts %v, but the statistics are %+v", told, c)
	}
	last := events[slices.IndexFunc(events, func(e work.Step) bool { return slices.Equal(e.Pairs, s.Pairs) })]
	if (last.Kind == work.RepairStep) != (c.ResolvedBy == problem.ByRepair) || c.ResolvedBy == problem.ByModification && c.Modifications == 0 {
		return fmt.Errorf("resolved by %v, but the last step is %+v", c.ResolvedBy, last)
	}
	return nil
}

func TestEachStageCanFinishABottleneckAndTheTraceTellsIt(t *testing.T) {
	r, finished := family.Seeded(2), map[string]int{}
	costs := []float64{math.Copysign(0, -1), 0, 1, -1, math.MaxFloat64, -math.MaxFloat64, 5e-324, problem.Forbidden, problem.Forbidden}
	for trial := range 4000 {
		rows, draw := 1+r.IntN(12), func(_, _ int) float64 { return costs[r.IntN(len(costs))] }
		if trial%2 == 0 {
			rows = 10 + r.IntN(30)
			draw = family.Below(r, rows/3<<(trial%8))
		}
		p := &problem.Problem{Matrix: family.MatrixOf(rows, []int{rows, rows, 1 + r.IntN(12)}[trial%3], draw), Objective: problem.Objective(r.IntN(2))}
		if r.IntN(2) == 0 {
			p.Matrix = family.SparseOf(p.Matrix)
		}
		var events []work.Step
		s := mustSolveBottleneck(t, p, Options{Trace: func(e work.Step) { events = append(events, e) }})
		if s.Outcome == problem.Infeasible {
			continue
		}
		if err := replayBottleneck(p, events, &s); err != nil || *s.Covering != countLevels(p, &s) {
			t.Fatalf("%+v has the statistics %+v: %v", p, *s.Covering, err)
		}
		finished[fmt.Sprint(s.Covering.ResolvedBy, p.Sparse())]++
	}
	if len(finished) != 6 {
		t.Errorf("not every stage finished dense and sparse problems: %v", finished)
	}
}

func TestBottleneckLevelsAreNullOnlyPastAMillionCells(t *testing.T) {
	// Two rows want the one cheap column, so one of them pays the most that any cell costs.
	for n, want := range map[int]problem.Optional[int64]{900: problem.Some[int64](3), 1100: {}} {
		p := &problem.Problem{Matrix: family.MatrixOf(n, n, func(i, j int) float64 {
			switch {
			case j == 0 || i == 2:
				return 0
			case i < 2:
				return 2
			}
			return 1
		})}
		if c := mustSolveBottleneck(t, p, Options{}).Covering; c.Levels != want || c.UncoveredFinal != problem.Some(int64(n*n)) {
			t.Errorf("n = %d: %+v, want levels %v", n, c, want)
		}
	}
}

func TestInfeasibleBottlenecksGetASmallBlockingSet(t *testing.T) {
	for _, n := range []int{6, 300} {
		for _, side := range problem.Sides {
			r := family.Seeded(5)
			// Lines 1, 2 and 4 of one side share two lines of the other.
			m := family.MatrixOf(n, n, func(i, j int) float64 {
				if at := [2]int{i, j}; slices.Contains([]int{1, 2, 4}, at[side]) && at[1-side] > 1 {
					return problem.Forbidden
				}
				return r.Float64()
			})
			for _, m := range []problem.Matrix{m, family.SparseOf(m)} {
				s := mustSolveBottleneck(t, &problem.Problem{Matrix: m}, Options{})
				if want := (&problem.Blocking{Side: side, Members: []int32{1, 2, 4}}); s.Outcome != problem.Infeasible || !reflect.DeepEqual(s.Certificate.Blocking, want) {
					t.Errorf("n = %d: outcome %v with %+v, want %+v", n, s.Outcome, s.Certificate.Blocking, want)
				}
			}
		}
	}
}

func TestSmallBottlenecksAllocateNothing(t *testing.T) {
	var w Workspace
	for seed := range uint64(100) {
		p := &problem.Problem{Matrix: family.All[seed%3].Matrix(seed, 10, 10), Objective: problem.Objective(seed % 2)}
		if allocations := testing.AllocsPerRun(3, func() { _, _ = w.Solve(t.Context(), p, Options{}) }); allocations > 0 {
			t.Errorf("seed %d: %v allocations", seed, allocations)
		}
	}
}
