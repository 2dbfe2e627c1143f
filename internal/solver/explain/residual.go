package explain

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// residual is the residual graph of a plan, seen as a flow. Its nodes are the rows, then the columns, then a
// terminal for each side: the source for the rows, and the sink for the columns. Its arcs, with their signed costs,
// are:
//
//	row → column              make a pair                      its cost
//	column → row              drop a pair                      minus its cost
//	source → row, and back    a row takes one more, or fewer   0
//	column → sink, and back   the same for a column            0
//	sink → source             one more pair in all             minus unassigned_cost
//	source → sink             one fewer                        unassigned_cost
//
// Every cycle leads to another assignment.
type residual struct {
	meter *work.Meter
	p     *problem.Problem
	sign  float64
	// ceiling is the highest signed cost that may be used.
	ceiling float64
	// lines gives the cells of each side's lines.
	lines  [2]problem.Costs
	bounds [2]problem.Bounds
	// zeros serves as the potentials where there are none.
	zeros []float64

	*plan
	// links lists each line's pairs and frozen cells, and taken counts the pairs.
	links [][]link
	taken []int32
	// grows and shrinks say whether the number of pairs may rise or fall.
	grows, shrinks bool
}

// link is a pair or a frozen cell, seen from one of its lines. Neither has an arc from row to column.
type link struct {
	to int32
	// droppable is set for a pair that is not frozen.
	droppable bool
	cost      float64
}

func (e *Explainer) newResidual() *residual {
	p := e.Problem
	g := &residual{meter: e.Meter, p: p, sign: p.Objective.Sign(), ceiling: math.MaxFloat64}
	g.lines[problem.RowSide] = p.Costs()
	g.lines[problem.ColumnSide] = transpose(e.Meter, p.Costs())
	g.bounds = [...]problem.Bounds{p.Bounds(problem.RowSide), p.Bounds(problem.ColumnSide)}
	g.links, g.taken = make([][]link, p.Rows+p.Columns), make([]int32, p.Rows+p.Columns)
	g.zeros = make([]float64, g.nodes())
	return g
}

func (g *residual) nodes() int { return g.p.Rows + g.p.Columns + 2 }

func (g *residual) node(side problem.Side, line int32) int32 {
	return int32(side)*int32(g.p.Rows) + line
}

func (g *residual) terminal(side problem.Side) int32 {
	return int32(g.p.Rows+g.p.Columns) + int32(side)
}

func (g *residual) isTerminal(node int32) bool { return node >= g.terminal(problem.RowSide) }

// line is the inverse of node.
func (g *residual) line(node int32) (problem.Side, int32) {
	if int(node) < g.p.Rows {
		return problem.RowSide, node
	}
	return problem.ColumnSide, node - int32(g.p.Rows)
}

// cell is the one between two lines' nodes.
func (g *residual) cell(a, b int32) problem.Cell {
	return problem.Cell{Row: min(a, b), Column: max(a, b) - int32(g.p.Rows)}
}

// load makes the graph that of a plan.
func (g *residual) load(pl *plan) {
	g.plan = pl
	for node := range g.links {
		g.links[node], g.taken[node] = g.links[node][:0], 0
	}
	frozen := make(map[problem.Cell]bool, len(pl.frozen))
	for _, cell := range pl.frozen {
		frozen[cell] = true
		g.join(cell, link{})
	}
	for _, pair := range pl.Pairs {
		g.taken[pair.Row]++
		g.taken[g.node(problem.ColumnSide, pair.Column)]++
		if !frozen[pair.Cell()] {
			g.join(pair.Cell(), link{droppable: true, cost: g.sign * pair.Cost})
		}
	}
	var belowMax, aboveMin [2]bool
	for node := range int32(len(g.links)) {
		side, _ := g.line(node)
		belowMax[side] = belowMax[side] || g.mayChange(node, +1)
		aboveMin[side] = aboveMin[side] || g.mayChange(node, -1)
	}
	g.grows = !g.p.Partial && belowMax[problem.RowSide] && belowMax[problem.ColumnSide]
	g.shrinks = !g.p.Partial && aboveMin[problem.RowSide] && aboveMin[problem.ColumnSide]
	g.meter.Spend(4 * (len(g.links) + len(pl.Pairs)))
}

func (g *residual) join(cell problem.Cell, l link) {
	row, column := cell.Row, g.node(problem.ColumnSide, cell.Column)
	g.links[row] = append(g.links[row], link{column, l.droppable, l.cost})
	g.links[column] = append(g.links[column], link{row, l.droppable, l.cost})
}

// mayChange reports whether a line may take one pair more, or one fewer.
func (g *residual) mayChange(node, by int32) bool {
	side, line := g.line(node)
	taken := g.taken[node] + by
	return taken >= g.bounds[side].Min(int(line)) && taken <= g.bounds[side].Max(int(line))
}

// unassignedCost is the signed cost of a row without a pair.
func (g *residual) unassignedCost() float64 {
	if g.p.UnassignedCost == nil {
		return 0
	}
	return g.sign * *g.p.UnassignedCost
}

// price turns the optimum's duals into potentials: −u[i] for a row, v[j] + w for a column, 0 for the source and w
// for the sink, where w is the price of a pair.
func (g *residual) price(duals *problem.Duals) {
	g.potential = make([]float64, g.nodes())
	if duals == nil {
		return
	}
	perPair := g.sign * duals.PerPair
	for row, price := range duals.Rows {
		g.potential[row] = -g.sign * price
	}
	for column, price := range duals.Columns {
		g.potential[g.p.Rows+column] = g.sign*price + perPair
	}
	g.potential[g.terminal(problem.ColumnSide)] = perPair

	// The duals may have w < unassigned_cost, when no cell cheaper than that can add a pair. The arc from sink to
	// source then has a negative reduced cost. This graph has the dearer cells too, so raise the potentials by
	// shortest distances until that arc's is 0.
	if deficit := g.unassignedCost() - perPair; deficit > 0 && g.grows {
		s := g.newSearch(forward)
		s.start(g.terminal(problem.RowSide), 0, deficit)
		s.reach(g.terminal(problem.ColumnSide))
		g.potential = s.raisedPotentials(deficit)
	}
}
