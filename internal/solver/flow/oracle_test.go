package flow

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
)

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// randomRoster draws a valid problem that may have any of the fields of a roster.
func randomRoster(r *rand.Rand, rows, columns int, cost func(*rand.Rand) float64) *problem.Problem {
	p := &problem.Problem{Objective: problem.Objective(r.IntN(len(problem.ObjectiveNames))), Partial: r.IntN(3) == 0}
	forbidden := oneOf(r, 0, 0, 0.2, 1-3/float64(columns+3))
	p.Matrix = family.MatrixOf(rows, columns, func(_, _ int) float64 {
		if r.Float64() < forbidden {
			return problem.Forbidden
		}
		return cost(r)
	})
	if r.IntN(3) == 0 {
		p.Matrix = family.SparseOf(p.Matrix)
	}
	if !p.Objective.Bottleneck() && !p.Partial && r.IntN(2) == 0 {
		p.UnassignedCost = new(cost(r))
	}
	addLoadsAndPairs(r, p)
	return p
}

func addLoadsAndPairs(r *rand.Rand, p *problem.Problem) {
	loads := func(lines, opposite int) (mins, maxes []int32) {
		usual, kind := 1+opposite/max(lines, 1), r.IntN(5)
		mins, maxes = make([]int32, lines), make([]int32, lines)
		for k := range lines {
			mins[k] = int32(r.IntN(usual+1) * r.IntN(2))
			maxes[k] = oneOf(r, mins[k], mins[k]+1, mins[k]+int32(usual), mins[k]+int32(2*usual), problem.NoLimit)
		}
		return [][]int32{nil, nil, mins, mins, mins}[kind], [][]int32{nil, maxes, nil, maxes, maxes}[kind]
	}
	if r.IntN(5) > 0 {
		p.ColumnMin, p.ColumnMax = loads(p.Columns, p.Rows)
		if p.UnassignedCost == nil {
			p.RowMin, p.RowMax = loads(p.Rows, p.Columns)
		}
	}
	cells := func(most int) []problem.Cell {
		var list []problem.Cell
		for k := r.IntN(most+1) * r.IntN(2); k > 0 && p.Rows*p.Columns > 0; k-- {
			list = append(list, problem.Cell{Row: int32(r.IntN(p.Rows)), Column: int32(r.IntN(p.Columns))})
		}
		return list
	}
	p.Previous, p.Prefer = cells(2*(p.Rows+p.Columns)), problem.Preference(r.IntN(2))
	p.ForbiddenPairs, p.Pinned = cells(2), cells(2)
	if p.Validate() != nil {
		p.Pinned = nil
	}
	// A plain sum has an engine of its own, and duals of another form.
	p.Partial = p.Partial || p.Plain() && p.Objective.Sums()
}

// merit is how good a roster is, in signed and exact terms.
type merit struct {
	moves int
	// costs is sorted from the worst down.
	costs []float64
	value *big.Rat
}

func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return r
}

func meritOf(p *problem.Problem, pairs []problem.Pair) merit {
	m := merit{moves: len(p.Previous), value: new(big.Rat)}
	for _, pair := range pairs {
		m.costs = append(m.costs, p.Objective.Sign()*pair.Cost)
		if p.Objective.Sums() {
			m.value.Add(m.value, decimal(p.Objective.Sign()*pair.Cost))
		}
		if problem.Holds(p.Previous, pair.Cell()) {
			m.moves--
		}
	}
	if p.UnassignedCost != nil {
		out := decimal(p.Objective.Sign() * *p.UnassignedCost)
		m.value.Add(m.value, out.Mul(out, big.NewRat(int64(p.Rows-len(pairs)), 1)))
	}
	slices.SortFunc(m.costs, func(a, b float64) int { return cmp.Compare(b, a) })
	return m
}

// compare is negative if m is the better.
func (m merit) compare(p *problem.Problem, other merit) int {
	var pairs, level int
	if p.Partial {
		pairs = len(other.costs) - len(m.costs)
	}
	if p.Objective.Lexicographic() {
		level = slices.Compare(m.costs, other.costs)
	} else if p.Objective.Bottleneck() {
		level = slices.Compare(m.costs[:min(1, len(m.costs))], other.costs[:min(1, len(other.costs))])
	}
	if p.Prefer == problem.PreferPrevious {
		return cmp.Or(pairs, m.moves-other.moves, level, m.value.Cmp(other.value))
	}
	return cmp.Or(pairs, level, m.value.Cmp(other.value), m.moves-other.moves)
}

// bruteForce returns the merit of the best of all rosters, or nil if there is none.
func bruteForce(p *problem.Problem) (best *merit) {
	costs, bounds := p.Costs(), [2]problem.Bounds{p.Bounds(problem.RowSide), p.Bounds(problem.ColumnSide)}
	loads := [2][]int32{make([]int32, p.Rows), make([]int32, p.Columns)}
	var visit func(int, []problem.Pair)
	visit = func(at int, pairs []problem.Pair) {
		if at == p.Rows*p.Columns {
			for side := range loads {
				for line, load := range loads[side] {
					if load < bounds[side].Min(line) {
						return
					}
				}
			}
			if m := meritOf(p, pairs); best == nil || m.compare(p, *best) < 0 {
				best = &m
			}
			return
		}
		i, j := at/p.Columns, at%p.Columns
		pair := problem.Pair{Row: int32(i), Column: int32(j), Cost: costs.At(i, j)}
		if !problem.Holds(p.Pinned, pair.Cell()) {
			visit(at+1, pairs)
		}
		if !math.IsInf(pair.Cost, 0) && loads[0][i] < bounds[0].Max(i) && loads[1][j] < bounds[1].Max(j) {
			loads[0][i]++
			loads[1][j]++
			visit(at+1, append(pairs, pair))
			loads[0][i]--
			loads[1][j]--
		}
	}
	visit(0, nil)
	return best
}
