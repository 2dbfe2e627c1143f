package milp

import (
	"context"
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver"
)

// At a scale of 2^scaleBits, differences of one part in 1e12 still show, and totals are far from the solvers' infinity.
const scaleBits = 20

// conditioned returns model (1) or (3) of a problem that has an assignment, with costs that have
// the same optima as its own but suit the solvers, whose tolerances are absolute and near 1e-7.
func conditioned(ctx context.Context, p *problem.Problem) (*Program, error) {
	g := newProgram(p, ModelFor(p.Objective))
	if p.Objective.Maximises() {
		for k := range g.variables {
			g.variables[k].Cost = -g.variables[k].Cost
		}
	}
	if g.model == Minimax {
		g.rankCosts()
		return g, nil
	}
	if !g.plain {
		g.scaleCosts()
		return g, nil
	}
	g.reduceCosts()
	return g, g.capCosts(ctx)
}

func (g *Program) costs() []float64 {
	costs := make([]float64, len(g.variables))
	for k, v := range g.variables {
		costs[k] = v.Cost
	}
	return costs
}

// rankCosts numbers the distinct costs from 0. The worst pair depends on their order alone.
func (g *Program) rankCosts() {
	levels := g.costs()
	slices.Sort(levels)
	levels = slices.Compact(levels)
	for k, v := range g.variables {
		rank, _ := slices.BinarySearch(levels, v.Cost)
		g.variables[k].Cost = float64(rank)
	}
}

// scaleCosts brings the largest magnitude to about 2^scaleBits.
func (g *Program) scaleCosts() {
	costs := g.costs()
	_, exponent := math.Frexp(max(slices.Max(costs), -slices.Min(costs)))
	for k, cost := range costs {
		g.variables[k].Cost = math.Ldexp(cost, scaleBits-exponent)
	}
}

// reduceCosts subtracts the minimum of each line that must be assigned, which moves all totals alike.
func (g *Program) reduceCosts() {
	// Costs beyond huge are shrunk first, so that no difference or total of them overflows.
	const huge, shrink = 0x1p960, 0x1p-64
	if slices.ContainsFunc(g.variables, func(v problem.Pair) bool { return math.Abs(v.Cost) > huge }) {
		for k := range g.variables {
			g.variables[k].Cost *= shrink
		}
	}
	for side, count := range [...]int{g.rows, g.columns} {
		if count > min(g.rows, g.columns) {
			continue
		}
		least := slices.Repeat([]float64{math.Inf(1)}, count)
		for _, v := range g.variables {
			line := v.Cell().Line(problem.Side(side))
			least[line] = min(least[line], v.Cost)
		}
		for k, v := range g.variables {
			g.variables[k].Cost -= least[v.Cell().Line(problem.Side(side))]
		}
	}
}

// capCosts scales reduced costs by their minimax value B. With k pairs the least total lies
// between B and kB, so no optimum holds a cost above that, and big-M costs such as 1e18
// can be capped rather than drown the costs that matter.
func (g *Program) capCosts(ctx context.Context) error {
	reduced := problem.Problem{Matrix: problem.Matrix{
		Rows: g.rows, Columns: g.columns, Cells: g.costs(), RowStart: make([]int32, g.rows+1),
	}}
	for k, v := range g.variables {
		reduced.ColumnIndex, reduced.RowStart[v.Row+1] = append(reduced.ColumnIndex, v.Column), int32(k+1)
	}
	for row := range g.rows {
		reduced.RowStart[row+1] = max(reduced.RowStart[row+1], reduced.RowStart[row])
	}
	bottleneck, err := new(solver.Workspace).Solve(ctx, &reduced, solver.Options{})
	if err != nil {
		return err
	}
	_, exponent := math.Frexp(bottleneck.Value.Number)
	ceiling := float64(len(bottleneck.Pairs)+1) * (1 << scaleBits)
	for k, v := range g.variables {
		if bottleneck.Value.Number == 0 && v.Cost > 0 {
			g.variables[k].Cost = ceiling
		} else {
			g.variables[k].Cost = min(math.Ldexp(v.Cost, scaleBits-exponent), ceiling)
		}
	}
	return nil
}
