package explain

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// residual is the graph of the changes that a plan allows. Its nodes are the rows, then the columns,
// then a hub for each side. Its arcs, with their signed costs, are:
//
//	row → column                 make a pair                      its cost
//	column → row                 drop a pair                      minus its cost
//	rows' hub → row, and back    a row takes one more, or fewer   0
//	column → columns' hub, back  the same for a column            0
//	columns' hub → rows' hub     one more pair in all             minus unassigned_cost
//	rows' hub → columns' hub     one fewer                        unassigned_cost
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
	// zeros stands in for the potentials where there are none.
	zeros []float64

	*plan
	// links lists each line's pairs and frozen cells, and taken counts the pairs.
	links [][]link
	taken []int32
	// grows and shrinks say whether the number of pairs may rise or fall.
	grows, shrinks bool
}

// link is a cell of a line that is not an arc from row to column.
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

func (g *residual) hub(side problem.Side) int32 { return int32(g.p.Rows+g.p.Columns) + int32(side) }

func (g *residual) isHub(node int32) bool { return node >= g.hub(problem.RowSide) }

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
	var hasRoom, hasSurplus [2]bool
	for node := range int32(len(g.links)) {
		side, _ := g.line(node)
		hasRoom[side] = hasRoom[side] || g.mayChange(node, +1)
		hasSurplus[side] = hasSurplus[side] || g.mayChange(node, -1)
	}
	g.grows = !g.p.Partial && hasRoom[problem.RowSide] && hasRoom[problem.ColumnSide]
	g.shrinks = !g.p.Partial && hasSurplus[problem.RowSide] && hasSurplus[problem.ColumnSide]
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

// stayingOut is the signed cost of a row without a pair.
func (g *residual) stayingOut() float64 {
	if g.p.UnassignedCost == nil {
		return 0
	}
	return g.sign * *g.p.UnassignedCost
}

// price gives the loaded optimum the potentials that its duals stand for.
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
	g.potential[g.hub(problem.ColumnSide)] = perPair

	// Duals may price a pair under the cost of staying out where no cell worth having makes another.
	// The other cells count here, so the potentials must rise until one more pair does not pay.
	if short := g.stayingOut() - perPair; short > 0 && g.grows {
		s := g.newSearch(forward)
		s.start(g.hub(problem.RowSide), 0, short)
		s.reach(g.hub(problem.ColumnSide))
		g.potential = s.raisedPotentials(short)
	}
}
