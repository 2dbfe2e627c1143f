package family

import (
	"math/rand/v2"
	"slices"

	"assignq/internal/problem"
)

// Tiny draws a valid problem small enough for Assignments, with any objective, and perhaps loads,
// pins, forbidden pairs and a way to stay out. Its costs are quarters, which add up exactly.
func Tiny(r *rand.Rand) *problem.Problem {
	for {
		if p := drawTiny(r); p.Validate() == nil {
			return p
		}
	}
}

func drawTiny(r *rand.Rand) *problem.Problem {
	rows, spread := 1+r.IntN(4), []int{3, 12, 400}[r.IntN(3)]
	columns := 1 + r.IntN(min(5, 12/rows))
	cost := func() float64 { return float64(r.IntN(spread)-spread/4) / float64(1+spread/100-spread/400) }
	p := &problem.Problem{Objective: problem.Objective(r.IntN(len(problem.ObjectiveNames))), Partial: r.IntN(4) == 0}
	p.Matrix = MatrixOf(rows, columns, func(_, _ int) float64 {
		if r.IntN(7) == 0 {
			return problem.Forbidden
		}
		return cost()
	})
	if r.IntN(3) == 0 {
		p.Matrix = SparseOf(p.Matrix)
	}
	if r.IntN(3) == 0 {
		p.UnassignedCost = new(cost())
	}
	if r.IntN(8) == 0 {
		p.MaxCost = new(cost() + float64(spread/8))
	}
	loads := func(lines int, choices ...int32) (loads []int32) {
		for given := r.IntN(3) == 0; given && len(loads) < lines; {
			loads = append(loads, choices[r.IntN(len(choices))])
		}
		return loads
	}
	p.RowMin, p.RowMax = loads(rows, 0, 0, 1, 1, 2), loads(rows, 0, 1, 2, 2, problem.NoLimit)
	p.ColumnMin, p.ColumnMax = loads(columns, 0, 0, 1, 1, 2), loads(columns, 0, 1, 2, 3, problem.NoLimit)
	for _, list := range []*[]problem.Cell{&p.Pinned, &p.ForbiddenPairs} {
		for r.IntN(5) == 0 {
			*list = append(*list, problem.Cell{Row: int32(r.IntN(rows)), Column: int32(r.IntN(columns))})
		}
	}
	return p
}

// Assignments lists every set of allowed pairs that keeps to a problem's loads and pins, whatever its size.
func Assignments(p *problem.Problem) (all [][]problem.Pair) {
	costs, bounds := p.Costs(), [...]problem.Bounds{p.Bounds(problem.RowSide), p.Bounds(problem.ColumnSide)}
	taken := [...][]int32{make([]int32, p.Rows), make([]int32, p.Columns)}
	var extend func(cell int, pairs []problem.Pair)
	extend = func(cell int, pairs []problem.Pair) {
		if cell == p.Rows*p.Columns {
			for side, counts := range taken {
				for line, count := range counts {
					if count < bounds[side].Min(line) {
						return
					}
				}
			}
			all = append(all, slices.Clone(pairs))
			return
		}
		row, column := cell/p.Columns, cell%p.Columns
		pair := problem.Pair{Row: int32(row), Column: int32(column), Cost: costs.At(row, column)}
		if !problem.Holds(p.Pinned, pair.Cell()) {
			extend(cell+1, pairs)
		}
		if pair.Cost != problem.Forbidden && taken[0][row] < bounds[0].Max(row) && taken[1][column] < bounds[1].Max(column) {
			taken[0][row]++
			taken[1][column]++
			extend(cell+1, append(pairs, pair))
			taken[0][row]--
			taken[1][column]--
		}
	}
	extend(0, nil)
	return all
}

// Rank says how good an assignment is, by each of the problem's aims in turn but for its moves.
// Of two ranks, the lesser by slices.Compare is the better.
func Rank(p *problem.Problem, pairs []problem.Pair) (rank []float64) {
	if p.Partial {
		rank = append(rank, -float64(len(pairs)))
	}
	sign, total := p.Objective.Sign(), 0.0
	var worstFirst []float64
	for _, pair := range pairs {
		worstFirst, total = append(worstFirst, sign*pair.Cost), total+sign*pair.Cost
	}
	slices.Sort(worstFirst)
	slices.Reverse(worstFirst)
	if p.UnassignedCost != nil {
		total += sign * *p.UnassignedCost * float64(p.Rows-len(pairs))
	}
	switch {
	case p.Objective.Lexicographic() || p.Objective.Bottleneck() && len(pairs) == 0:
		return append(rank, worstFirst...)
	case p.Objective.TwoStage():
		return append(rank, worstFirst[0], total)
	case p.Objective.Bottleneck():
		return append(rank, worstFirst[0])
	}
	return append(rank, total)
}
