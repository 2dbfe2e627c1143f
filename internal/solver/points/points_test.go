package points

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/work"
)

var objectives = []problem.Objective{problem.Minimax, problem.Maximin, problem.MinSum, problem.MaxSum, problem.MinimaxSum}

func solve(t testing.TB, p *problem.Problem, threads int) problem.Solution {
	t.Helper()
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	meter := work.NewMeter(t.Context(), threads)
	answer, s := Solve(&meter, p), problem.Solution{Outcome: problem.Infeasible}
	if answer.Pairs != nil {
		s, _ = evaluate.Solution(p, answer.Pairs)
	}
	s.Certificate, s.Covering = answer.Certificate, answer.Covering
	return s
}

// asMatrix writes out a problem's cells, so that the checker reads them all and uses no tree.
func asMatrix(p *problem.Problem) *problem.Problem {
	matrix, costs := &problem.Problem{Matrix: p.Matrix, Objective: p.Objective}, p.Costs()
	for row := range p.Rows {
		matrix.Cells = append(matrix.Cells, costs.Row(row, new(problem.Buffer)).Cells...)
	}
	return matrix
}

func mustProve(t testing.TB, p *problem.Problem, s *problem.Solution) {
	t.Helper()
	if err := new(check.Checker).Check(t.Context(), p, s); err != nil {
		t.Fatal(err)
	}
}

// restrict forbids some of an answer's pairs, or caps the costs near its worst, so that many problems are
// barely feasible or barely not.
func restrict(t *testing.T, random *rand.Rand, p *problem.Problem) {
	free := *p
	free.Objective = problem.Minimax
	s := solve(t, &free, 1)
	if random.IntN(3) > 0 {
		p.MaxCost = new(s.Value.Number * []float64{0.5, 0.99, 1, 1, 1.3}[random.IntN(5)])
	}
	for _, pair := range s.Pairs[:random.IntN(2)*len(s.Pairs)/2] {
		p.ForbiddenPairs = append(p.ForbiddenPairs, pair.Cell())
	}
}

func TestAnswersHoldForTheMatrix(t *testing.T) {
	outcomes := map[problem.Outcome]int{}
	for seed := range 100 * len(families) {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		f, most := families[seed%len(families)], []int{3, 12, 12, 60, 60, 300}[random.IntN(6)]
		if f.metric == problem.Mahalanobis {
			f.rowShape, f.columnShape = normal(1+most/50, 0), normal(1+most/50, 1)
		}
		rows := 1 + most/20 + random.IntN(most)
		columns := []int{rows + 1, 2 + random.IntN(most), max(rows, 2)}[random.IntN(3)]
		p := f.draw(random, objectives[random.IntN(len(objectives))], rows, columns)
		t.Run(f.name, func(t *testing.T) {
			if random.IntN(2) == 0 {
				restrict(t, random, p)
			}
			s, matrix := solve(t, p, 1), asMatrix(p)
			t.Logf("seed %d: %v, %d × %d", seed, p.Objective, rows, columns)
			mustProve(t, matrix, &s)
			mustProve(t, p, &s)
			if outcomes[s.Outcome]++; s.Outcome == problem.Optimal && p.Objective.Bottleneck() {
				checkCovering(t, matrix, &s)
			}
		})
	}
	if outcomes[problem.Infeasible] < 50 || outcomes[problem.Optimal] < 500 {
		t.Errorf("the outcomes are lopsided: %v", outcomes)
	}
}

func checkCovering(t *testing.T, matrix *problem.Problem, s *problem.Solution) {
	sign, basic := matrix.Objective.Sign(), math.Inf(-1)
	for _, side := range problem.Sides {
		least := map[int32]float64{}
		for k, cost := range matrix.Cells {
			line := problem.Cell{Row: int32(k / matrix.Columns), Column: int32(k % matrix.Columns)}.Line(side)
			if old, seen := least[line]; cost != problem.Forbidden && (!seen || sign*cost < old) {
				least[line] = sign * cost
			}
		}
		for _, cost := range least {
			if matrix.Lines(side) == len(s.Pairs) {
				basic = max(basic, cost)
			}
		}
	}
	want, levels := *s.Covering, map[float64]bool{}
	want.BasicLevel, want.FinalLevel = problem.Some(sign*basic), s.Value
	want.UncoveredBasic, want.UncoveredFinal = problem.Some[int64](0), problem.Some[int64](0)
	for _, cost := range matrix.Cells {
		if cost == problem.Forbidden || sign*cost > sign*s.Value.Number {
			continue
		}
		if want.UncoveredFinal.Number++; sign*cost <= basic {
			want.UncoveredBasic.Number++
		}
		levels[max(sign*cost, basic)] = true
	}
	if want.Levels = problem.Some(int64(len(levels))); *s.Covering != want {
		t.Errorf("covering %+v, want %+v", *s.Covering, want)
	}
}

// These totals are too small, or too large and whole, for the auction's own prices to prove.
func TestDelicateSumsAreProven(t *testing.T) {
	const size = 600
	random := rand.New(rand.NewPCG(2, 1))
	before := box(2, 0, 1)(random, size)
	moved := func(by float64) shape {
		return func(random *rand.Rand, count int) []float64 {
			after := slices.Concat(before[:2*size], box(2, 0, 1)(random, count-size))
			return eachCoordinate(2, func(random *rand.Rand) (x float64) {
				x, after = after[0]+by*random.Float64(), after[1:]
				return x
			})(random, count)
		}
	}
	withOutlier := func(random *rand.Rand, count int) []float64 { return append(box(2, 0, 1)(random, count-1), 1e9, 1e9) }
	for _, f := range []family{
		{"unmoved", problem.Euclidean, moved(0), moved(0), size, size},
		{"barely moved", problem.Euclidean, moved(0), moved(1e-12), size, size},
		{"barely moved among more", problem.SquaredEuclidean, moved(0), moved(1e-7), size, 2 * size},
		{"one place", problem.Manhattan, grid(1), grid(1), size, size + 1},
		{"an outlier", problem.Euclidean, box(2, 0, 1), withOutlier, size, size},
		{"whole and near 2^53", problem.SquaredEuclidean, grid(7_000_000), grid(3_000_000), size, size},
		{"whole among more", problem.SquaredEuclidean, grid(7_000_000), grid(3_000_000), size, size + 9},
	} {
		for _, objective := range objectives {
			t.Run(f.name+"/"+objective.String(), func(t *testing.T) {
				p := f.draw(random, objective, f.rows, f.columns)
				s := solve(t, p, 1)
				mustProve(t, asMatrix(p), &s)
			})
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	for _, objective := range []problem.Objective{problem.MinimaxSum, problem.Maximin} {
		for _, f := range []family{families[3], {"ties", problem.Manhattan, grid(90), grid(80), 0, 0}} {
			p := f.draw(rand.New(rand.NewPCG(3, 1)), objective, 4200, 4200)
			if !reflect.DeepEqual(solve(t, p, 1), solve(t, p, 4)) {
				t.Errorf("%s, %v: the solutions differ", f.name, objective)
			}
		}
	}
}

// countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestEveryStageCanBeCanceled(t *testing.T) {
	p := families[0].draw(rand.New(rand.NewPCG(4, 1)), problem.MinimaxSum, 500, 500)
	run := func(ctx context.Context) (err error) {
		defer work.Recover(&err)
		meter := work.NewMeter(ctx, 1)
		Solve(&meter, p)
		return nil
	}
	whole := &countdown{t.Context(), math.MaxInt}
	if err := run(whole); err != nil {
		t.Fatal(err)
	}
	polls := math.MaxInt - whole.left
	if polls < 100 {
		t.Errorf("only %d looks at the context", polls)
	}
	for left := 0; left < polls; left += 1 + polls/20 {
		if err := run(&countdown{t.Context(), left}); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d of %d looks: %v", left, polls, err)
		}
	}
}

// BenchmarkFamilies times a solve and its check on one thread, with the building of the trees.
func BenchmarkFamilies(b *testing.B) {
	for _, f := range families {
		for _, objective := range []problem.Objective{problem.Minimax, problem.MinSum} {
			b.Run(f.name+"/"+objective.String(), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					p := f.draw(rand.New(rand.NewPCG(1, 1)), objective, f.rows, f.columns)
					s := solve(b, p, 1)
					mustProve(b, p, &s)
				}
			})
		}
	}
}
