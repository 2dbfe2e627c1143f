package solver

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
	"assignq/internal/solver/flow"
	"assignq/internal/solver/work"
)

// rationed is a context that ends once a meter has looked at it too often, so that a stall fails at once.
type rationed struct {
	context.Context
	polls int
}

func (r *rationed) Err() error {
	if r.polls--; r.polls < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func flowWithin(ctx context.Context, p *problem.Problem, allowed int) (answer flow.Answer, err error) {
	defer work.Recover(&err)
	meter := work.NewMeter(&rationed{ctx, allowed / work.PollInterval}, 1)
	return flow.Solve(&meter, p, p.Costs()), nil
}

func TestForcedStandInsTakeLittleWork(t *testing.T) {
	const n, workPerCell = 80, 2000
	places := map[string]func(i, j int) bool{
		"a row":     func(i, _ int) bool { return i == 1 },
		"rows":      func(i, _ int) bool { return i%7 == 1 },
		"a column":  func(_, j int) bool { return j == 1 },
		"columns":   func(_, j int) bool { return j%7 == 1 },
		"a cross":   func(i, j int) bool { return i == 1 || j == 1 },
		"a quarter": func(i, j int) bool { return i > n/2-3 && j > n/2-3 },
	}
	loads := func(load int32) []int32 { return slices.Repeat([]int32{load}, n) }
	rules := map[string]func(*problem.Problem){
		"partial":       func(p *problem.Problem) { p.Partial = true },
		"priced dear":   func(p *problem.Problem) { p.UnassignedCost = new(1e30) },
		"priced cheap":  func(p *problem.Problem) { p.UnassignedCost = new(50.0) },
		"partial loads": func(p *problem.Problem) { p.Partial, p.ColumnMax = true, loads(2) },
		"loads": func(p *problem.Problem) {
			p.Partial, p.RowMax, p.ColumnMax = true, loads(3), loads(3)
		},
	}
	for place, isStandIn := range places {
		for rule, apply := range rules {
			for _, standIn := range []float64{1e9, 1e13, 1e15, 1e16, 1e18, 1e25, 1e30, 1e100, math.MaxFloat64} {
				for emptyRows := range 2 {
					p := &problem.Problem{Objective: problem.MinSum, Matrix: family.MatrixOf(n, n, func(i, j int) float64 {
						switch {
						case i < emptyRows:
							return problem.Forbidden
						case isStandIn(i, j):
							return standIn
						}
						return float64(i*j%17) / 10
					})}
					apply(p)
					name := fmt.Sprintf("%s of %g, %s, %d empty rows", place, standIn, rule, emptyRows)
					if answer, err := flowWithin(t.Context(), p, workPerCell*n*n); err != nil || answer.Infeasible {
						t.Errorf("%s: infeasible %v, out of work %v", name, answer.Infeasible, err != nil)
					}
				}
			}
		}
	}
}

func TestManyRowsForFewColumnsTakeLittleWork(t *testing.T) {
	const rows, columns = 5000, 25
	workPerCell := map[problem.Objective]int64{problem.Minimax: 300, problem.MinSum: 90}
	for _, shape := range []constrainedShape{{rows, columns, 0, 200, "full"}, {rows, columns, 0, 150, "partial"}, {rows, columns, 0, 200, "priced"}} {
		for _, f := range constrainedFamilies {
			p := shape.draw(family.Seeded(1), f.cost)
			for _, p.Objective = range []problem.Objective{problem.Minimax, problem.MinSum} {
				if p.Validate() != nil {
					continue
				}
				meter := work.NewMeter(t.Context(), 1)
				flow.Solve(&meter, p, p.Costs())
				if spent := meter.Spent() / (rows * columns); spent > workPerCell[p.Objective] {
					t.Errorf("%s, %s, %v: the work was %d for each cell", shape.leaving, f.name, p.Objective, spent)
				}
			}
		}
	}
}
