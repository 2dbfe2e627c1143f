// Package flow solves rosters: problems whose lines take any number of pairs, or that have pins,
// previous pairs or a lexicographic objective.
//
// A roster is a flow (network.go), over only those cells that have proved to matter (scout.go). Solve
// finds one, and then takes the aims in order. Each is met within the face that those before it have
// left (face.go), and yields its part of the certificate:
//
//	any roster, and the most pairs    route.go, cut.go                  a blocking set, a shortfall
//	the best worst pair               level.go                          a blocking set
//	the least total                   total.go, auction.go, cancel.go   duals
//	the fewest moves, or at a level   fewest.go                         whole prices
//
// Costs are signed throughout, so that less is better.
package flow

import (
	"cmp"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// Answer is a roster with its proof, or the proof that there is none. It has not been checked.
type Answer struct {
	Infeasible bool
	// Pairs is sorted, and has the problem's own costs.
	Pairs       []problem.Pair
	Certificate problem.Certificate
	// Covering lacks the final level.
	Covering problem.Covering
}

// Solve answers a validated problem. It reads the cells from costs, which are p.Costs() or, if there are
// no points, any with the same shape and forbidden cells. The meter abandons it once its context ends.
func Solve(meter *work.Meter, p *problem.Problem, costs problem.Costs) Answer {
	return newEngine(meter, p, costs).solve()
}

// SolveExactly is Solve with totals compared in exact arithmetic. It holds every cell, and is slow.
func SolveExactly(meter *work.Meter, p *problem.Problem) Answer {
	e := newEngine(meter, p, p.Costs())
	e.inWholeNumbers = true
	return e.solve()
}

// engine is the state of one solve.
type engine struct {
	router
	face
	scout  scout
	p      *problem.Problem
	bounds [2]problem.Bounds
	// A cost in the network is the problem's times sign times unit.
	sign, unit float64
	// complete says that every cell of the face is listed, and narrowed that some listed one breaks its rule.
	complete, narrowed bool
	inWholeNumbers     bool
	circles            int64

	// mostListed and auctionCells are fields so that tests can take small problems down the paths of large ones.
	mostListed, auctionCells int
	quota, priced            []int32
}

// tooManyPairs is more pairs than the limits on a problem's size allow.
const tooManyPairs = 1 << 30

func newEngine(meter *work.Meter, p *problem.Problem, costs problem.Costs) *engine {
	n := newNetwork(meter, p)
	e := &engine{
		router: newRouter(&n), p: p, bounds: [2]problem.Bounds{p.Bounds(problem.RowSide), p.Bounds(problem.ColumnSide)},
		face: face{limit: anyCost, class: make([]int32, n.nodes()), tally: make([]int32, n.nodes()), whole: make([]bool, n.rows)},
		sign: p.Objective.Sign(), unit: 1, narrowed: len(p.Pinned)+len(p.Previous) > 0,
		mostListed: mostListed(p), auctionCells: auctionCells, quota: make([]int32, n.columns),
	}
	e.scout = scout{meter: meter, costs: costs, factor: e.sign, admits: e.admits, seen: make([]float64, n.columns), marks: make([]int64, n.columns), turn: 1}
	if p.Points != nil && p.Columns > 0 {
		e.scout.points = p
	}
	return e
}

func (e *engine) side(line int32) problem.Side {
	if line < e.rows {
		return problem.RowSide
	}
	return problem.ColumnSide
}

func (e *engine) minimum(line int32) int32 {
	return e.bounds[e.side(line)].Min(int(line - int32(e.side(line))*e.rows))
}

func (e *engine) maximum(line int32) int32 {
	return e.bounds[e.side(line)].Max(int(line - int32(e.side(line))*e.rows))
}

func (e *engine) solve() (answer Answer) {
	p, proof := e.p, &answer.Certificate
	if blocking := e.anyRoster(); blocking != nil {
		return Answer{Infeasible: true, Certificate: problem.Certificate{Blocking: blocking}}
	}
	if p.Partial {
		proof.Shortfall = e.mostPairs()
	}
	guess := -infinity
	if p.Objective.Bottleneck() {
		guess = e.basicLevel()
		answer.Covering.BasicLevel = problem.Optional[float64]{Number: e.sign*guess + 0, Valid: guess > -infinity}
	}

	if len(p.Previous) > 0 && p.Prefer == problem.PreferPrevious {
		proof.Moves = e.fewestMoves()
		e.closeFullLines()
	}
	if p.Objective.Bottleneck() {
		level, blocking := e.leastLevel(guess, e.worstFrozenPair(), infinity)
		proof.Blocking = blocking
		e.forbidAbove(level)
	}
	if p.Objective.Lexicographic() {
		proof.Levels = e.fewestAtEachLevel()
	}
	movesLast := len(p.Previous) > 0 && p.Prefer == problem.PreferValue
	most := 0
	if p.Objective.Sums() && e.limit > -infinity {
		if p.Partial {
			e.flag(e.countArc(), frozen, true)
		} else if p.UnassignedCost != nil {
			proof.Shortfall, most = e.priceStayingOut(), e.countPairs()
		}
		exact := e.leastTotal()
		proof.Duals = e.duals(exact)
		if movesLast {
			e.keepTies(exact, proof.Duals)
		}
	}
	if movesLast {
		proof.Moves = e.fewestMoves()
	}

	e.dropIdlePairs()
	answer.Pairs = e.pairs()
	if len(answer.Pairs) < most {
		proof.Shortfall = nil
	}
	answer.Covering.Circles, answer.Covering.ChoiceSteps, answer.Covering.Repairs = e.circles, e.straight, e.rerouted
	if e.rerouted > 0 {
		answer.Covering.ResolvedBy = problem.ByRepair
	}
	return answer
}

// anyRoster lists the first cells and meets the minimums, or returns a set that shows it cannot be done.
func (e *engine) anyRoster() *problem.Blocking {
	needed := [2]int64{-e.excess[e.source], e.excess[e.sink]}
	for _, side := range problem.Sides {
		if needed[side] >= tooManyPairs {
			all := &problem.Blocking{Side: side, Members: make([]int32, e.p.Lines(side))}
			for line := range all.Members {
				all.Members[line] = int32(line)
			}
			return all
		}
	}
	e.send(e.countArc(), int32(max(needed[0], needed[1])))
	work.Reserve(&e.pending, int(min(needed[problem.RowSide], 4*int64(e.rows)))+2*int(e.rows))
	e.listGivenPairs()
	if cost := e.p.UnassignedCost; cost != nil && needed[problem.ColumnSide] == 0 && len(e.p.Previous) == 0 {
		e.limit = justUnder(e.sign * *cost)
	}
	e.closeFullLines()
	e.surveyAll()
	e.complete = true
	for row := range e.rows {
		want := min(e.minimum(row), e.columns) + 1
		e.whole[row] = e.pick(row, int(want), e.limit) > e.limit
		e.complete = e.complete && e.whole[row]
	}
	e.list()
	e.circles++
	if c, balanced := e.fill(e.limit); !balanced {
		return e.smallestBlocking(c)
	}
	return nil
}

// listGivenPairs lists the previous pairs, and makes the pinned ones for good.
func (e *engine) listGivenPairs() {
	costOf := func(c problem.Cell) float64 { return e.scout.costs.At(int(c.Row), int(c.Column)) }
	for _, c := range e.p.Previous {
		if cost := costOf(c); cost != problem.Forbidden && !problem.Holds(e.p.Pinned, c) {
			e.pending = append(e.pending, cell{cost: e.sign * cost, row: c.Row, column: c.Column, flags: isPrevious})
		}
	}
	for _, c := range e.p.Pinned {
		e.pending = append(e.pending, cell{cost: e.sign * costOf(c), row: c.Row, column: c.Column, flags: frozen, made: true})
	}
	e.list()
	for _, c := range e.p.Pinned {
		for _, line := range [...]int32{c.Row, e.rows + c.Column} {
			if overdrawn := e.excess[line]; overdrawn != 0 && overdrawn < 0 == (line < e.rows) {
				e.send(e.loadArc(line), 1)
			}
		}
	}
}

// priceStayingOut lets the number of pairs fall again from its most, at the unassigned cost for each.
// As it cannot rise, that cost need not appear in any price, however large it is.
func (e *engine) priceStayingOut() (shortfall *problem.Blocking) {
	cost := e.sign * *e.p.UnassignedCost
	shortfall = e.mostPairs()
	more := e.countArc()
	more.cost, e.twin(more).cost = -cost, cost
	e.setRoom(more, tooManyPairs)
	e.setRoom(e.twin(more), int32(e.countPairs()))
	// A shortfall speaks for the whole problem, and only for pairs that beat staying out.
	if shortfall != nil && slices.ContainsFunc(e.p.Previous, func(c problem.Cell) bool {
		return e.p.Prefer == problem.PreferPrevious || e.sign*e.scout.costs.At(int(c.Row), int(c.Column)) == cost
	}) {
		return nil
	}
	e.setRoom(more, 0)
	return shortfall
}

func (e *engine) countPairs() (pairs int) {
	for row := range e.rows {
		for _, a := range e.cellsOf(row) {
			pairs += int(1 - a.room)
		}
	}
	return pairs
}

func (e *engine) worstFrozenPair() float64 {
	worst := -infinity
	for row := range e.rows {
		for _, a := range e.cellsOf(row) {
			if a.has(frozen) && a.made() {
				worst = max(worst, a.cost)
			}
		}
	}
	return worst
}

// dropIdlePairs takes out the pairs that nothing asks for, and that are no better than staying out.
func (e *engine) dropIdlePairs() {
	for row, a := range e.liveCells() {
		cycle := [...]*arc{e.twin(a), e.twin(e.loadArc(row)), e.twin(e.countArc()), e.twin(e.loadArc(a.head))}
		if e.p.Partial || !a.made() || a.has(isPrevious) || e.p.Objective.Sums() && a.cost < cycle[2].cost ||
			slices.ContainsFunc(cycle[:], func(a *arc) bool { return a.room == 0 }) {
			continue
		}
		for _, a := range cycle {
			e.push(a, 1)
		}
	}
}

func (e *engine) pairs() []problem.Pair {
	costs, pairs := e.p.Costs(), make([]problem.Pair, 0, e.countPairs())
	for row := range e.rows {
		from := len(pairs)
		for _, a := range e.cellsOf(row) {
			if column := a.head - e.rows; a.made() {
				pairs = append(pairs, problem.Pair{Row: row, Column: column, Cost: costs.At(int(row), int(column))})
			}
		}
		slices.SortFunc(pairs[from:], func(a, b problem.Pair) int { return cmp.Compare(a.Column, b.Column) })
	}
	return pairs
}
