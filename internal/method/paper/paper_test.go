package paper

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"assignq/internal/generate"
	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
)

var objectives = []problem.Objective{problem.Minimax, problem.MinSum, problem.MaxSum}

func generated(t *testing.T, family string, n int, objective problem.Objective) *problem.Problem {
	t.Helper()
	jobs, err := generate.Jobs(generate.Spec{Family: family, Size: n, Count: 1, Objective: objective})
	if err != nil {
		t.Fatal(err)
	}
	for job := range jobs {
		return &job.Problem
	}
	return nil
}

func solve(t *testing.T, p *problem.Problem) ([]problem.Pair, problem.Covering) {
	t.Helper()
	pairs, stats, err := Solve(t.Context(), p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return pairs, stats
}

// printed words pairs as the paper's tables do.
func printed(pairs []problem.Pair) (words []string) {
	for _, pair := range pairs {
		words = append(words, fmt.Sprintf("%d-%d", pair.Row+1, pair.Column+1))
	}
	return words
}

func TestTable1PairForPair(t *testing.T) {
	for _, entry := range []struct{ family, pairs, costs string }{
		{"example1", "5-1 4-2 3-3 2-4 1-5", "[40 40 35 40 40]"},
		{"example1", "6-1 5-2 1-6 2-5 3-3 4-4", "[45 45 45 45 35 45]"},
		{"example2", "5-1 4-2 1-5 2-3 3-4", "[40 40 40 35 45]"},
		{"example2", "6-1 5-2 4-3 3-4 2-5 1-6", "[45 45 45 45 45 45]"},
		{"example3", "5-1 4-2 3-3 2-4 1-5", "[40 40 40 40 40]"},
		{"example3", "6-1 5-2 4-3 3-4 2-5 1-6", "[45 45 45 45 45 45]"},
	} {
		want := strings.Fields(entry.pairs)
		pairs, _ := solve(t, generated(t, entry.family, len(want), problem.Minimax))
		var costs []float64
		for _, pair := range pairs {
			costs = append(costs, pair.Cost)
		}
		if got := printed(pairs); !slices.Equal(got, want) || fmt.Sprint(costs) != entry.costs {
			t.Errorf("%s: recorded %v at %v, but the paper has %v at %s", entry.family, got, costs, want, entry.costs)
		}
	}
}

func TestTables3And4(t *testing.T) {
	for _, entry := range []struct {
		family    string
		objective problem.Objective
		totals    [2]float64 // at n = 5 and 6
		diagonal  bool
	}{
		{"example1", problem.MinSum, [2]float64{175, 240}, true},
		{"example2", problem.MinSum, [2]float64{205, 270}, false}, // the paper prints 200, which its rules do not give
		{"example3", problem.MinSum, [2]float64{200, 270}, true},
		{"example1", problem.MaxSum, [2]float64{200, 270}, false},
		{"example2", problem.MaxSum, [2]float64{225, 300}, true},
		{"example3", problem.MaxSum, [2]float64{200, 270}, true},
	} {
		for k, want := range entry.totals {
			pairs, _ := solve(t, generated(t, entry.family, 5+k, entry.objective))
			diagonal := !slices.ContainsFunc(pairs, func(pair problem.Pair) bool { return pair.Row != pair.Column })
			if total := evaluate.Total(pairs); total != want || diagonal != entry.diagonal {
				t.Errorf("%s, %s, n = %d: %v add up to %v, want %v", entry.family, entry.objective, 5+k, printed(pairs), total, want)
			}
		}
	}
}

// draws make costs of the kinds that decide ties, or that float64 gets wrong.
var draws = map[string]func(*rand.Rand) float64{
	"two values": func(r *rand.Rand) float64 { return float64(1 + r.IntN(2)) },
	"ties":       func(r *rand.Rand) float64 { return float64(r.IntN(7) - 3) },
	"distinct":   func(r *rand.Rand) float64 { return float64(r.IntN(10_000)) },
	"tenths":     func(r *rand.Rand) float64 { return float64(r.IntN(12)) / 10 },
	"thirds":     func(r *rand.Rand) float64 { return float64(r.IntN(9)) / 3 },
	"floats":     (*rand.Rand).NormFloat64,
	"sentinels":  func(r *rand.Rand) float64 { return []float64{0.1, 0.2, 0.3, 0.4, 1, 1e18, 1e18 + 128}[r.IntN(7)] },
	"extremes": func(r *rand.Rand) float64 {
		return []float64{math.MaxFloat64, -math.MaxFloat64, 1e308, -1e308, 0, 1, 1e-300, 1e-320}[r.IntN(8)]
	},
}

func eachRandomProblem(t *testing.T, check func(*testing.T, *problem.Problem)) {
	for name, draw := range draws {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for trial := range 150 {
				n := 1 + random.IntN(10)
				if trial < len(objectives) && name == "ties" {
					n = 70 // more than one word of bits
				}
				p := &problem.Problem{Matrix: problem.Matrix{Rows: n, Columns: n}, Objective: objectives[trial%len(objectives)]}
				for range n * n {
					p.Cells = append(p.Cells, draw(random))
				}
				check(t, p)
			}
		})
	}
}

func TestFollowsTheRulesToTheLetter(t *testing.T) {
	var modifications, circles int64
	eachRandomProblem(t, func(t *testing.T, p *problem.Problem) {
		f := newReference(p)
		want := f.minimax()
		if !p.Objective.Bottleneck() {
			f.swapLastTwo(want)
		}
		pairs, got := solve(t, p)
		if !slices.EqualFunc(pairs, want, func(pair problem.Pair, c cell) bool { return cell{pair.Row, pair.Column} == c }) {
			t.Fatalf("%s of %v: recorded %v, want %v", p.Objective, p.Cells, pairs, want)
		}
		counters := problem.Covering{Circles: got.Circles, ForcedSteps: got.ForcedSteps, ChoiceSteps: got.ChoiceSteps, Modifications: got.Modifications, ResolvedBy: got.ResolvedBy}
		if counters != f.stats {
			t.Fatalf("%s of %v: counted %+v, want %+v", p.Objective, p.Cells, counters, f.stats)
		}
		modifications, circles = modifications+got.Modifications, circles+got.Circles-1
	})
	if modifications == 0 || circles == 0 {
		t.Errorf("the problems took %d modifications and %d further circles, so some rules went untested", modifications, circles)
	}
}

// Proposition 3: with r distinct costs, of which the basic level is the k-th, r-k+1 circles give an assignment.
func TestProposition3(t *testing.T) {
	eachRandomProblem(t, func(t *testing.T, p *problem.Problem) {
		pairs, stats := solve(t, p)
		rows, columns := map[int32]bool{}, map[int32]bool{}
		for _, pair := range pairs {
			rows[pair.Row], columns[pair.Column] = true, true
		}
		if most := len(newReference(p).levels()); stats.Circles > int64(most) || stats.Levels.Number > stats.Circles || len(rows) != p.Rows || len(columns) != p.Rows {
			t.Fatalf("%s of %v: %d circles of at most %d gave %v", p.Objective, p.Cells, stats.Circles, most, pairs)
		}
	})
}

func TestRelativeLevelsAreDecimals(t *testing.T) {
	p := &problem.Problem{Matrix: problem.Matrix{Rows: 3, Columns: 3, Cells: []float64{0.3, 0.3, 0.1, 0.3, 0.2, 0, 0.1, 0, 0}}, Objective: problem.MinSum}
	_, got := solve(t, p)
	want := problem.Covering{
		BasicLevel: problem.Some(0.0), FinalLevel: problem.Some(0.1), Levels: problem.Some[int64](2),
		UncoveredBasic: problem.Some[int64](5), UncoveredFinal: problem.Some[int64](6), Circles: 2, ForcedSteps: 4,
	}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestExamplesAtTheLargestSize(t *testing.T) {
	const n = 1001
	for family, want := range map[string]float64{"example1": 15 + 5*n, "example2": 20 + 5*n, "example3": 15 + 5*n} {
		if _, stats := solve(t, generated(t, family, n, problem.Minimax)); stats.FinalLevel != problem.Some(want) {
			t.Errorf("%s: the value is %v, want %v", family, stats.FinalLevel, want)
		}
	}
}

// countdown is a context that ends at its n-th poll, and counts the polls after that.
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

func TestStopsAtAnyStage(t *testing.T) {
	p := generated(t, "distances", 200, problem.MinSum)
	for polls := 0; polls < 300; polls += 1 + polls/4 {
		ctx := &countdown{t.Context(), polls}
		if _, _, err := Solve(ctx, p, Options{}); !errors.Is(err, context.Canceled) || ctx.left < -30 {
			t.Fatalf("ended at poll %d: got %v after %d more", polls, err, -ctx.left)
		}
	}
}
