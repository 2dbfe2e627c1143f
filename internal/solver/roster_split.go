package solver

import (
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/work"
)

// A partial problem with no full assignment falls into two plain ones (Dulmage and Mendelsohn, 1958).
// The tall part has more rows than columns, and its rows have no cell outside it. The wide part has the other
// lines, and more columns than rows. The largest assignments are those that fill the smaller side of each.

// part is some rows and columns, each in rising order, and the answer to their costs.
type part struct {
	lines [2][]int32
	problem.Solution
}

// solveSplit takes partial under an objective of one stage. Its answer has yet to be checked.
func (e *engines) solveSplit(p *problem.Problem) (s problem.Solution, solved bool) {
	tall, wide, found := e.split(p)
	if !found {
		return s, false
	}
	var pairs []problem.Pair
	for _, part := range [...]*part{tall, wide} {
		if part.Solution, solved = e.solveCopy(e.costsOf(p, part), p.Objective); !solved {
			return s, false
		}
		for _, pair := range part.Pairs {
			row, column := part.lines[problem.RowSide][pair.Row], part.lines[problem.ColumnSide][pair.Column]
			pairs = append(pairs, problem.Pair{Row: row, Column: column})
		}
	}
	work.Sort(&e.meter, pairs, func(a, b problem.Pair) int { return a.Cell().Compare(b.Cell()) })
	s, err := restatedSolution(p, pairs, tall.Covering, wide.Covering)
	s.Certificate.Shortfall = &problem.Blocking{Side: problem.RowSide, Members: tall.lines[problem.RowSide]}
	if p.Objective.Sums() {
		s.Certificate.Duals = e.joinDuals(p, tall, wide)
	} else {
		s.Certificate.Blocking = joinBlocking(p.Objective.Sign(), tall, wide)
		s.Covering.BasicLevel, s.Covering.FinalLevel = problem.Some(e.levelForRows(p, len(pairs))), s.Value
	}
	return s, err == nil
}

// solveSplitTwice takes minimax_sum. The cells up to the level fall into other parts than the whole does.
func (e *engines) solveSplitTwice(p *problem.Problem) (problem.Solution, bool) {
	stage := *p
	stage.Objective = problem.Minimax
	s, solved := e.solveSplit(&stage)
	if !solved {
		return s, false
	}
	stage.Objective = problem.MinSum
	sum, solved := e.solveSplit(stage.UpTo(s.Value.Number))
	if !solved {
		return s, false
	}
	s.Pairs, s.Total, s.Certificate.Duals = sum.Pairs, sum.Total, sum.Certificate.Duals
	s.Covering = new(addStages(s.Covering, *sum.Covering))
	return s, true
}

// split finds the two parts, unless the largest assignment is full or empty.
func (e *engines) split(p *problem.Problem) (tall, wide *part, found bool) {
	// A graph's rows are the smaller side.
	short := problem.RowSide
	if p.Rows > p.Columns {
		short = problem.ColumnSide
	}
	graph := e.allowedCells(p, short)
	var largest matching.Matching
	largest.Reset(p.Lines(short), p.Lines(short.Opposite()))
	graph.Augment(&largest, nil)
	if largest.Unassigned == 0 || largest.Unassigned == p.Lines(short) {
		return nil, nil, false
	}
	crowd, unmet := new(matching.Blocker).Widest(graph, &largest)

	tall, wide = new(part), new(part)
	side, crowded, rest := problem.RowSide, tall, wide
	if crowd.Side != short {
		side, crowded, rest = problem.ColumnSide, wide, tall
	}
	var others work.Bitset
	others.ResetFull(p.Lines(side))
	for _, line := range crowd.Members {
		others.Remove(line)
	}
	var inRest [2]work.Bitset
	inRest[side], inRest[side.Opposite()] = others, unmet
	for _, side := range problem.Sides {
		for line := range int32(p.Lines(side)) {
			to := crowded
			if inRest[side].Has(line) {
				to = rest
			}
			to.lines[side] = append(to.lines[side], line)
		}
	}
	return tall, wide, true
}

// allowedCells returns a problem's graph, in which its rows are the given side.
func (e *engines) allowedCells(p *problem.Problem, side problem.Side) matching.Graph {
	short, long := min(p.Rows, p.Columns), max(p.Rows, p.Columns)
	if p.Sparse() {
		graph := new(matching.Lists)
		lists := graph.Open(&e.meter, short, long, side)
		lists.Opposite = make([]int32, 0, len(p.Cells))
		for row, cells := range e.rowsOf(p) {
			for column := range cells.Allowed() {
				lists.Opposite = append(lists.Opposite, column)
			}
			lists.Start[row+1] = int32(len(lists.Opposite))
		}
		return graph
	}
	graph := new(matching.Bits)
	graph.Open(&e.meter, short, long, side)
	for row, cells := range e.rowsOf(p) {
		line := graph.Line(side, row)
		for column := range cells.Allowed() {
			line.Add(column)
		}
	}
	return graph
}

// costsOf copies a part's costs, into huge pages if they are dense.
func (e *engines) costsOf(p *problem.Problem, part *part) problem.Matrix {
	rows, columns := part.lines[problem.RowSide], part.lines[problem.ColumnSide]
	var memory []float64
	if !p.Sparse() {
		work.Reserve(&memory, len(rows)*len(columns))
	}
	return problem.Submatrix(metered{p.Costs(), &e.meter}, rows, columns, memory)
}

// joinBlocking adds, to the set that blocks the worse part, the other part's larger side. That can have no
// more pairs than it has, so together they lose one.
func joinBlocking(sign float64, tall, wide *part) *problem.Blocking {
	worse, other := tall, wide
	if !tall.Value.Valid || wide.Value.Valid && sign*wide.Value.Number > sign*tall.Value.Number {
		worse, other = wide, tall
	}
	set := worse.Certificate.Blocking
	members := slices.Clone(other.lines[set.Side])
	for _, line := range set.Members {
		members = append(members, worse.lines[set.Side][line])
	}
	slices.Sort(members)
	return &problem.Blocking{Side: set.Side, Members: members}
}

// joinDuals moves a price for each pair out of the sides that are full: enough that no line's price is
// positive, and that no row of the wide part wants a column of the tall one.
func (e *engines) joinDuals(p *problem.Problem, tall, wide *part) *problem.Duals {
	sign, rows, columns := p.Objective.Sign(), make([]float64, p.Rows), make([]float64, p.Columns)
	for _, part := range [...]*part{tall, wide} {
		if duals := part.Certificate.Duals; duals != nil {
			for k, price := range duals.Rows {
				rows[part.lines[problem.RowSide][k]] = sign * price
			}
			for k, price := range duals.Columns {
				columns[part.lines[problem.ColumnSide][k]] = sign * price
			}
		}
	}
	perPair := max(slices.Max(rows), slices.Max(columns))
	for row, cells := range e.rowsOf(p) {
		// Within a part this comes to 0 at most.
		for column, cost := range cells.Allowed() {
			if excess := rows[row] + columns[column] - sign*cost; excess > perPair {
				perPair = excess
			}
		}
	}
	for _, row := range wide.lines[problem.RowSide] {
		rows[row] -= perPair
	}
	for _, column := range tall.lines[problem.ColumnSide] {
		columns[column] -= perPair
	}
	return scaleDuals(&problem.Duals{Rows: rows, Columns: columns, PerPair: perPair}, sign)
}

// levelForRows is the best level at which so many rows have a cell.
func (e *engines) levelForRows(p *problem.Problem, count int) float64 {
	sign, best := p.Objective.Sign(), make([]float64, p.Rows)
	for row, cells := range e.rowsOf(p) {
		least := problem.Forbidden
		for _, cost := range cells.Allowed() {
			if sign*cost < least {
				least = sign * cost
			}
		}
		best[row] = least
	}
	return signed(work.Ranked(best, count-1), sign)
}
