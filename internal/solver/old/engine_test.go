package old

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"assignq/internal/solver/step"
)

func mustSolve(t testing.TB, p *Problem, o Options) Solution {
	t.Helper()
	s, err := new(Workspace).Solve(t.Context(), p, o)
	if err != nil {
		t.Fatalf("%v on %d×%d: %v", p.Objective, p.Rows, p.Columns, err)
	}
	return s
}

func TestPaperExamplesHaveTheirClosedForms(t *testing.T) {
	for _, n := range []int{5, 6, 10, 15, 20, 25, 30, 35, 40, 45, 50, 100, 101, 1000, 1001} {
		plane := 15*n + 5*n*n
		for number, want := range map[int]map[Objective]int{
			1: {Minimax: 15 + 5*n, MinSum: plane - 5*n, MaxSum: plane},
			2: {Minimax: 15 + 5*n + 5*(n%2), MinSum: plane, MaxSum: plane + 5*n},
			3: {Minimax: 15 + 5*n, MinSum: plane, MaxSum: plane},
		} {
			cost := example(number)
			m := matrixOf(n, n, func(i, j int) float64 { return cost(i+1, j+1) })
			for objective, value := range want {
				if s := mustSolve(t, &Problem{Matrix: m, Objective: objective}, Options{}); s.Outcome != Optimal || s.Value != Some(float64(value)) {
					t.Errorf("Example %d, n = %d, %v: outcome %v, value %v, want %d", number, n, objective, s.Outcome, s.Value, value)
				}
			}
		}
	}
}

func TestNoAssignmentBeatsTheBasicLevel(t *testing.T) {
	r, above := seeded(1), 0
	for range 1000 {
		p := randomProblem(r, 5, costKinds[1].cost)
		p.Objective = Minimax
		s := mustSolve(t, p, Options{})
		if len(s.Pairs) == 0 {
			continue
		}
		best, _ := bruteForce(p)
		if basic := s.Covering.BasicLevel.Number; best.worst < basic {
			t.Fatalf("%+v: the optimum %v is under the basic level %v", p, best.worst, basic)
		} else if best.worst > basic {
			above++
		}
	}
	if above == 0 {
		t.Error("no optimum lay above its basic level")
	}
}

// replay follows a trace, and checks that it tells the same story as the solution.
func replay(p *Problem, events []step.Event, s *Solution) error {
	var counts [step.Prices + 1]int64
	for _, event := range events {
		counts[event.Kind]++
		for _, pair := range event.Pairs {
			cost := pair.Cost
			if event.RowPrices != nil {
				cost -= event.RowPrices[pair.Row] + event.ColumnPrices[pair.Column]
			}
			if oracleSign(p)*cost > oracleSign(p)*event.Level || slices.Contains(event.Modified, pair) {
				return fmt.Errorf("%+v records a covered cell", event)
			}
		}
	}
	c := s.Covering
	told := []int64{counts[step.Covering], counts[step.Forced], counts[step.Choice], counts[step.Modification], counts[step.Repair]}
	if !slices.Equal(told, []int64{c.Circles, c.ForcedSteps, c.ChoiceSteps, c.Modifications, c.Repairs}) {
		return fmt.Errorf("the trace counts %v, but the statistics are %+v", told, c)
	}
	last := events[slices.IndexFunc(events, func(e step.Event) bool { return slices.Equal(e.Pairs, s.Pairs) })]
	if c.Circles == 1 && (last.Kind == step.Repair) != (c.ResolvedBy == ByRepair) || c.ResolvedBy == ByModification && c.Modifications == 0 {
		return fmt.Errorf("resolved by %v, but the last step is %+v", c.ResolvedBy, last)
	}
	return nil
}

func TestEachStageCanFinishAndTheTraceTellsIt(t *testing.T) {
	r, finished := seeded(2), map[string]int{}
	for trial := range 6000 {
		p := randomProblem(r, 12, costKinds[trial%2].cost)
		if trial%4 == 0 {
			n := 10 + r.IntN(30)
			p.Matrix = matrixOf(n, n, func(_, _ int) float64 { return float64(r.IntN(n) / 3) })
		}
		if trial%8 == 0 {
			p.Matrix = sparseOf(p.Matrix)
		}
		var events []step.Event
		s := mustSolve(t, p, Options{Trace: func(e step.Event) { events = append(events, e) }})
		if len(s.Pairs) == 0 {
			continue
		}
		if err := replay(p, events, &s); err != nil {
			t.Fatalf("%+v: %v", p, err)
		}
		finished[fmt.Sprint(s.Covering.ResolvedBy, p.Sparse(), p.Objective.Bottleneck())]++
	}
	if len(finished) != 12 {
		t.Errorf("not every stage finished dense and sparse, bottleneck and sum problems: %v", finished)
	}
}

// eachLargeProblem visits problems big enough for thin coverings, lists, auctions, samples and lanes.
func eachLargeProblem(visit func(name string, p *Problem)) {
	for k, f := range families {
		for shift, shape := range [][2]int{{730, 730}, {260, 260}, {400, 450}, {210, 900}, {1200, 220}} {
			m := f.matrix(uint64(k), shape[0], shape[1])
			for _, objective := range allObjectives {
				if (k+shift+int(objective))%2 == 0 {
					visit(fmt.Sprint(f.name, shape, objective), &Problem{Matrix: m, Objective: objective})
				}
			}
		}
		visit(f.name+" as sparse", &Problem{Matrix: sparseOf(f.matrix(1, 230, 230+k%3*10)), Objective: allObjectives[k%5]})
	}
	for k, f := range sparseFamilies {
		visit("sparse "+f.name, &Problem{Matrix: f.sparse(1, 3000, 3000+k%2*3), Objective: MinSum})
	}
	for _, objective := range allObjectives {
		visit(fmt.Sprint("sparse", objective), &Problem{Matrix: randomSparse(1, 3000, 3000, 5, 1000), Objective: objective})
		visit(fmt.Sprint("wide sparse", objective), &Problem{Matrix: randomSparse(2, 3000, 3010, 200, 100_000), Objective: objective})
	}
}

func TestLargeProblemsAreProvenAlikeOnAnyThreads(t *testing.T) {
	var reused Workspace
	eachLargeProblem(func(name string, p *Problem) {
		want := mustSolve(t, p, Options{})
		if err := Verify(t.Context(), p, &want); err != nil || want.Outcome != Optimal {
			t.Fatalf("%s: outcome %v, %v", name, want.Outcome, err)
		}
		if got, err := reused.Solve(t.Context(), p, Options{Threads: 3}); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%s differs on 3 threads in a reused workspace: %v", name, err)
		}
	})
}

func TestLargeStatisticsAreExact(t *testing.T) {
	for k, f := range families {
		shape := [][2]int{{520, 520}, {900, 100}, {300, 310}}[k%3]
		p := &Problem{Matrix: f.matrix(3, shape[0], shape[1]), Objective: allObjectives[k%2]}
		s := mustSolve(t, p, Options{})
		if err := judge(p, &s); err != nil {
			t.Errorf("%s: %v", f.name, err)
		}
	}
}

func TestLevelsAreNullOnlyPastAMillionCells(t *testing.T) {
	// Two rows want the one cheap column, so one of them pays the most that any cell costs.
	for n, want := range map[int]Optional[int64]{900: Some[int64](3), 1100: {}} {
		m := matrixOf(n, n, func(i, j int) float64 {
			switch {
			case j == 0 || i == 2:
				return 0
			case i < 2:
				return 2
			}
			return 1
		})
		if c := mustSolve(t, &Problem{Matrix: m}, Options{}).Covering; c.Levels != want || c.UncoveredFinal != Some(int64(n*n)) {
			t.Errorf("n = %d: %+v, want levels %v", n, c, want)
		}
	}
}

func TestCoveringSurvivesMisleadingSamples(t *testing.T) {
	const n = 600
	sampled := map[int]bool{}
	for k := range maxSample {
		sampled[scatter(k, n*n)] = true
	}
	r, thin := seeded(4), map[int]bool{}
	for k := range 16 {
		thin[scatter(k, n)] = true
	}
	m := matrixOf(n, n, func(i, j int) float64 {
		switch {
		case sampled[i*n+j]:
			return 1e9
		case thin[i]:
			return float64(j*n + r.IntN(n))
		}
		return float64(r.IntN(2) * r.IntN(n*n))
	})
	p := &Problem{Matrix: m}
	s := mustSolve(t, p, Options{})
	if err := judge(p, &s); err != nil {
		t.Error(err)
	}
}

func TestInfeasibleGetsASmallBlockingSet(t *testing.T) {
	for _, n := range []int{6, 300, 600} {
		for _, side := range []Side{RowSide, ColumnSide} {
			r := seeded(5)
			// Lines 1, 2 and 4 of one side share two lines of the other.
			m := matrixOf(n, n, func(i, j int) float64 {
				if at := [2]int{i, j}; slices.Contains([]int{1, 2, 4}, at[side]) && at[1-side] > 1 {
					return Forbidden
				}
				return r.Float64()
			})
			for _, objective := range allObjectives {
				for _, m := range []Matrix{m, sparseOf(m)} {
					s := mustSolve(t, &Problem{Matrix: m, Objective: objective}, Options{})
					if want := (&Blocking{Side: side, Members: []int32{1, 2, 4}}); s.Outcome != Infeasible || !reflect.DeepEqual(s.Certificate.Blocking, want) {
						t.Errorf("n = %d, %v: outcome %v with %+v, want %+v", n, objective, s.Outcome, s.Certificate.Blocking, want)
					}
				}
			}
		}
	}
}

// A search that forgets its dead ends takes 2^rungs steps on a ladder, and a recursive one a deep stack.
func TestLaddersTakeLinearTime(t *testing.T) {
	const n = 100_000
	m := Matrix{Rows: n, Columns: n, RowStart: []int32{0}}
	for row := range int32(n) {
		for column := row &^ 1; column < min(row&^1+4, n); column++ {
			m.ColumnIndex, m.Cells = append(m.ColumnIndex, column), append(m.Cells, float64(1+(row&^1+3-column)/2))
		}
		m.RowStart = append(m.RowStart, int32(len(m.Cells)))
	}
	for objective, want := range map[Objective]float64{Minimax: 2, Maximin: 2, MaxSum: 2 * n} {
		if s := mustSolve(t, &Problem{Matrix: m, Objective: objective}, Options{}); s.Outcome != Optimal || s.Value != Some(want) {
			t.Errorf("%v: outcome %v, value %v", objective, s.Outcome, s.Value)
		}
	}
}

// A tall matrix takes the shortlist's route, and its transpose does not.
func TestTallMatricesAgreeWithTheirTransposes(t *testing.T) {
	for k, f := range append(families, family{"ties", independent(costKinds[0].cost)}) {
		tall := f.matrix(uint64(k), 2700, 100+k)
		wide := matrixOf(tall.Columns, tall.Rows, func(i, j int) float64 { return tall.At(j, i) })
		for _, objective := range allObjectives {
			summary := func(m Matrix) string {
				s := mustSolve(t, &Problem{Matrix: m, Objective: objective}, Options{})
				if c := s.Covering; objective.Bottleneck() {
					return fmt.Sprint(s.Outcome, s.Value, c.BasicLevel, c.Levels, c.UncoveredBasic, c.UncoveredFinal)
				}
				return fmt.Sprint(s.Outcome, float32(s.Total), s.Covering.UncoveredBasic)
			}
			if got, want := summary(tall), summary(wide); got != want {
				t.Errorf("%s, %v: %s, want %s", f.name, objective, got, want)
			}
		}
	}
}
