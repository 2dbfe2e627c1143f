package points

import (
	"cmp"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// Answer is what the engine found, in the problem's terms. It has not been checked.
type Answer struct {
	// Pairs is sorted by row. It is nil if there is no full assignment, and so is Covering.
	Pairs       []problem.Pair
	Certificate problem.Certificate
	Covering    *problem.Covering
}

// Fields are those that Solve supports.
const Fields = problem.PointsField | problem.RestrictionFields

// Solve takes a validated problem that has points on both sides, and an objective that is not lexicographic.
func Solve(meter *work.Meter, p *problem.Problem) Answer {
	var answer Answer
	var columnOf []int32
	in := newInstance(meter, p.Costs(), p.Objective.Sign(), p.Rows > p.Columns)
	switch {
	case p.Objective.Bottleneck():
		search := searchLevels(in)
		answer.Certificate.Blocking = in.givenBlocking(search.proof)
		if search.columnOf == nil {
			return answer
		}
		answer.Covering, columnOf, in = search.covering(in), search.columnOf, in.upTo(search.proof.level)
	case in.index.Restricted():
		if blocked := newMatching(in, unmatched(in)).complete(in); blocked != nil {
			answer.Certificate.Blocking = in.givenBlocking(blocking{side: rowSide, members: blocked.members()})
			return answer
		}
		fallthrough
	default:
		answer.Covering = &problem.Covering{BasicLevel: problem.Some(0.0), ResolvedBy: problem.ByRepair}
	}
	if p.Objective.Sums() {
		found := minimiseSum(in)
		columnOf, answer.Certificate.Duals = found.columnOf, in.givenDuals(found)
		answer.Covering.Repairs += int64(in.rows)
	}
	answer.Pairs = in.givenPairs(columnOf)
	return answer
}

// MemoryNeeded returns an upper estimate of the most bytes that Solve holds at once, beyond the points.
func MemoryNeeded(p *problem.Problem) int64 {
	rows, columns := int64(min(p.Rows, p.Columns)), int64(max(p.Rows, p.Columns))
	// The samples together hold a third of the points, twice over.
	const perLine, perShortlist = 104, 280
	need := 8*int64(p.Source().NumberCount()) + (rows+columns)*perLine
	if p.Objective.Bottleneck() {
		need += 3 * 8 * mostRanked
	}
	if p.Objective.Sums() {
		need += perShortlist * rows
	}
	return need
}

func (in *instance) givenPairs(columnOf []int32) []problem.Pair {
	pairs := make([]problem.Pair, in.rows)
	for row, column := range columnOf {
		var lines [2]int32
		lines[in.given(rowSide)] = in.trees[rowSide].Order[row]
		lines[in.given(columnSide)] = in.trees[columnSide].Order[column]
		cost := in.sign * in.cost(int32(row), column)
		pairs[row] = problem.Pair{Row: lines[rowSide], Column: lines[columnSide], Cost: cost}
		in.meter.Spend(in.clouds[rowSide].Dimensions)
	}
	work.Sort(in.meter, pairs, func(a, b problem.Pair) int { return int(a.Row - b.Row) })
	return pairs
}

func (in *instance) givenBlocking(set blocking) *problem.Blocking {
	members := make([]int32, len(set.members))
	for k, line := range set.members {
		members[k] = in.trees[set.side].Order[line]
	}
	work.Sort(in.meter, members, cmp.Compare)
	return &problem.Blocking{Side: in.given(set.side), Members: members}
}

func (in *instance) givenDuals(found pricedPairs) *problem.Duals {
	var given [2][]float64
	for side, prices := range [2][]float64{found.rowPrices, found.columnPrices} {
		list := make([]float64, len(prices))
		for line, price := range prices {
			// Adding 0 turns -0 into 0.
			list[in.trees[side].Order[line]] = float64(in.sign*price) + 0
		}
		given[in.given(problem.Side(side))] = list
	}
	return &problem.Duals{Rows: given[rowSide], Columns: given[columnSide]}
}
