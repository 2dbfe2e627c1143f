package old

import (
	"math"
	"slices"
)

const marketUnproven = "float64 prices cannot carry the proof for costs of such different sizes, " +
	"so the total is the best one but comes without duals"

// marketGoal is a sum to minimise: over assignments with as many pairs as matching, or, if that is
// nil, over all assignments, with each row left out at the unassigned cost.
type marketGoal struct {
	matching *marketMatching
	// proof is the certificate so far.
	proof Certificate
}

// marketAnswer is what a method made of a goal.
type marketAnswer struct {
	column []int32 // of each row, or marketOut
	// price is what each column adds to its signed costs, so that every row has its cheapest.
	price []float64
	// settled says that the pairs are the goal's best, whether or not float64 prices can show it.
	settled bool
}

// marketMethod returns nil if it cannot reach the goal.
type marketMethod func(marketGoal) *marketAnswer

// marketExit is the column, after the last, that takes the rows left out.
type marketExit struct {
	cost float64
	room int32
}

// exit returns the way out of a goal. Where the number of pairs is fixed, exactly the remaining rows
// take it, so it may have anyCost.
func (m *market) exit(goal marketGoal, anyCost float64) marketExit {
	if goal.matching == nil {
		return marketExit{cost: m.unassignedCost(), room: int32(m.Rows) + 1}
	}
	return marketExit{cost: anyCost, room: int32(m.Rows - goal.matching.size)}
}

func (m *market) unassignedCost() float64 { return m.sign * *m.problem.UnassignedCost }

// solvePriced solves a problem with an unassigned cost. One that dwarfs the costs would swamp them
// in any price, but then the best assignment has as many pairs as possible, a goal that needs no such price.
func (m *market) solvePriced() (Solution, error) {
	const dwarfs = 1 << 10
	m.limit = m.justUnder(m.unassignedCost())
	mostPairs := func() marketGoal {
		matching := m.mostPairs()
		return marketGoal{matching: matching, proof: Certificate{Shortfall: matching.shortfall()}}
	}
	if m.hasCostBeyond(math.Abs(m.unassignedCost()) / dwarfs) {
		if s, ok := m.firstProven(marketGoal{}, m.quickMethods()); ok {
			return s, nil
		}
		return m.bestProven(mostPairs(), marketGoal{})
	}
	if goal := mostPairs(); goal.matching.size > 0 {
		return m.bestProven(goal, marketGoal{})
	}
	return m.bestProven(marketGoal{})
}

func (m *market) hasCostBeyond(magnitude float64) bool {
	for row := range int32(m.Rows) {
		_, costs := m.scan(row)
		if slices.ContainsFunc(costs, func(cost float64) bool { return math.Abs(cost) >= magnitude && m.usable(cost) }) {
			return true
		}
	}
	return false
}

// small reports whether shortest paths are quick even if every row's search visits every cell.
func (m *market) small() bool { return m.Rows*len(m.Cells) <= 1<<16 }

func (m *market) quickMethods() []marketMethod {
	own := m.byAuction
	if m.small() {
		own = m.byFloatPaths
	}
	if !m.oneToOne {
		return []marketMethod{own}
	}
	return []marketMethod{m.byPlainEngine, own}
}

func (m *market) firstProven(goal marketGoal, methods []marketMethod) (Solution, bool) {
	for _, method := range methods {
		if s, proven, _ := m.prove(goal, method(goal)); proven {
			return s, true
		}
	}
	return Solution{}, false
}

// bestProven tries ever more careful methods until a certificate passes the checker. The last goal
// is the problem's own; any before it only may have the same answer.
func (m *market) bestProven(goals ...marketGoal) (Solution, error) {
	rounds := [][]marketMethod{m.quickMethods(), {m.byFloatPaths}, {m.byExactPaths}}
	if m.small() {
		rounds = slices.Delete(rounds, 1, 2)
	}
	last := len(goals) - 1
	var best *marketAnswer
	for _, methods := range rounds {
		for _, goal := range goals[:last] {
			if s, ok := m.firstProven(goal, methods); ok {
				return s, nil
			}
		}
		for _, method := range methods {
			answer := method(goals[last])
			if s, proven, _ := m.prove(goals[last], answer); proven {
				return s, nil
			}
			if answer != nil && answer.settled {
				best = answer
			}
		}
		// On a large matrix, slow methods are not worth trying for the certificate alone.
		if best != nil && !m.small() {
			break
		}
	}
	s, _, err := m.prove(goals[last], best)
	s.Outcome, s.Bound, s.Certificate, s.Warnings = Feasible, s.Value, goals[last].proof, []string{marketUnproven}
	return m.checked(s, err)
}

// prove turns an answer into a solution, and reports whether that passes the checker.
func (m *market) prove(goal marketGoal, answer *marketAnswer) (s Solution, proven bool, err error) {
	m.poll()
	if answer == nil {
		return s, false, nil
	}
	if s, err = m.solution(answer.column); err != nil {
		return s, false, err
	}
	s.Certificate = goal.proof
	s.Certificate.Duals = m.duals(goal, s.Pairs, answer.price)
	return s, verifyConstrained(m.ctx, m.problem, &s) == nil, nil
}

// duals completes the columns' prices: a pair is worth the most that any row pays for its own,
// and each row has the rest.
func (m *market) duals(goal marketGoal, pairs []Pair, price []float64) *Duals {
	d := &Duals{Rows: make([]float64, m.Rows), Columns: make([]float64, m.Columns)}
	load := make([]int32, m.Columns)
	for _, pair := range pairs {
		if load[pair.Column]++; load[pair.Column] == m.capacity(pair.Column) {
			d.Columns[pair.Column] = m.callers(-max(price[pair.Column], 0))
		}
	}
	paid := func(pair Pair) float64 { return m.sign * (pair.Cost - d.Columns[pair.Column]) }
	perPair, ceiling := -Forbidden, 0.0
	for _, pair := range pairs {
		perPair = max(perPair, paid(pair))
	}
	switch priced := m.problem.UnassignedCost != nil; {
	case !priced && len(pairs) == m.Rows:
		perPair, ceiling = 0, Forbidden
	case priced && (perPair > m.unassignedCost() || goal.matching == nil && len(pairs) < m.Rows):
		perPair = m.unassignedCost()
	}
	for _, pair := range pairs {
		d.Rows[pair.Row] = m.callers(min(paid(pair)-perPair, ceiling))
	}
	d.PerPair = m.callers(perPair)
	return d
}

func (m *market) capacity(column int32) int32 {
	if m.oneToOne {
		return 1
	}
	return m.problem.ColumnMax[column]
}
