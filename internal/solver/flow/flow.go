// Package flow solves rosters: problems whose lines take any number of pairs, or that have pins,
// previous pairs or a lexicographic objective.
//
// A roster is a circulation in a network (network.go). As in column generation, the network holds only the cells
// that have proved to matter, which are called listed, and package pricing finds the others that should be.
//
// Solve finds any roster, and then takes the problem's aims in order of priority. The rosters that are best for
// the aims so far are a face of the flow polytope (face.go). Each aim is optimised within that face, narrows it,
// and yields its part of the certificate:
//
//	any roster, and the most pairs    roster.go, route.go, search.go, cut.go   a blocking set, a shortfall
//	the best worst pair               level.go, covering.go                    a blocking set
//	the least total                   total.go, auction*.go, scale.go,         duals
//	                                  cancel.go, exact.go, ties.go
//	the fewest moves                  fewest.go                                whole prices
//	the fewest pairs at each level    lexicographic.go, fewest.go              whole prices
//
// Costs are signed throughout, so that less is better.
package flow

import (
	"assignq/internal/problem"
	"assignq/internal/solver/pricing"
	"assignq/internal/solver/work"
)

// Fields are those that Solve supports.
const Fields = problem.CostFields | problem.LoadFields | problem.PinnedField | problem.PreviousField |
	problem.PartialField | problem.UnassignedCostField

// Answer is a roster with its proof, or the proof that there is none. It has not been checked.
type Answer struct {
	Infeasible bool
	// Pairs is sorted, and has the problem's own costs.
	Pairs       []problem.Pair
	Certificate problem.Certificate
	// Covering lacks the final level.
	Covering problem.Covering
	// TradedTotal says that a total which ties under Solve's tolerance may be truly worse than the least.
	TradedTotal bool
	// Ties is nil after Solve, and unless moves are the last aim of a sum.
	Ties *Ties
}

// Solve answers a validated problem. It reads the cells from costs, which are p.Costs() or any others with the same
// shape and forbidden cells. The meter abandons it once its context ends.
func Solve(meter *work.Meter, p *problem.Problem, costs problem.Costs) Answer {
	return newEngine(meter, p, costs).solve()
}

// SolveFinely is Solve with a narrower tolerance for ties in total. Its potentials are shortest-path distances, and
// so no larger than they have to be.
func SolveFinely(meter *work.Meter, p *problem.Problem, costs problem.Costs) Answer {
	e := newEngine(meter, p, costs)
	e.fine = p.MovesLast()
	return e.solve()
}

// SolveExactly is Solve with totals compared in exact arithmetic. It holds every cell, and is slow.
func SolveExactly(meter *work.Meter, p *problem.Problem) Answer {
	e := newEngine(meter, p, p.Costs())
	e.inWholeNumbers, e.fine = true, p.MovesLast()
	return e.solve()
}

// ProveByShortfall returns a certificate for the value of a sum with previous pairs and a cost of staying out.
// Its shortfall keeps that cost out of the prices, however huge it is. It may fail the check where the fewest
// moves force pairs that are no better than staying out. It lacks the prices of moves that come last.
func ProveByShortfall(meter *work.Meter, p *problem.Problem) problem.Certificate {
	if p.MovesLast() {
		p = new(*p)
		p.Previous = nil
	}
	e := newEngine(meter, p, p.Costs())
	e.byShortfall = true
	return e.solve().Certificate
}

// engine is the state of one solve.
type engine struct {
	router
	face
	pricer pricing.Pricer
	costs  problem.Costs
	p      *problem.Problem
	bounds [2]problem.Bounds
	// A cost in the network is the problem's times sign times unit.
	sign, unit float64
	// complete says that every cell of the face is listed, so that pricing can find no more.
	complete bool
	// narrowed says that some cells were listed without asking admits (face.go), so that only a listed cell's
	// frozen flag tells whether it may be used.
	narrowed bool
	// These are set by SolveExactly, SolveFinely and ProveByShortfall.
	inWholeNumbers, fine, byShortfall bool
	// circles counts the maximum flows and auction phases, for the covering statistics.
	circles int64

	// mostListed and auctionCells are fields so that tests can take small problems down the paths of large ones.
	mostListed, auctionCells int
	// quota is the buffer of widen.
	quota []int32
}

// tooManyPairs is more pairs than the limits on a problem's size allow.
const tooManyPairs = 1 << 30

func newEngine(meter *work.Meter, p *problem.Problem, costs problem.Costs) *engine {
	n := newNetwork(meter, p)
	e := &engine{
		router: newRouter(&n), p: p, costs: costs,
		bounds: [2]problem.Bounds{p.Bounds(problem.RowSide), p.Bounds(problem.ColumnSide)},
		face:   face{limit: pricing.AnyCost, class: make([]int32, n.nodes()), countPrice: make([]int32, n.nodes())},
		sign:   p.Objective.Sign(), unit: 1, narrowed: len(p.Pinned)+len(p.Previous) > 0,
		mostListed: mostListed(p), auctionCells: auctionCells, quota: make([]int32, n.columns),
	}
	e.pricer = pricing.New(meter, costs, e.sign, e.admits)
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
		level, blocking := e.leastLevel(guess, e.worstPair(frozen, infinity), infinity)
		proof.Blocking = blocking
		e.forbidAbove(level)
	}
	if p.Objective.Lexicographic() {
		proof.Levels = e.fewestAtEachLevel()
	}
	most := 0
	if p.UnassignedCost != nil {
		proof.Shortfall = e.priceStayingOut()
		most = e.countPairs()
	}
	// Under minimax_sum, a limit of -Inf has left no pair to price.
	if p.Objective.Sums() && e.limit > -infinity {
		e.flag(e.countArc(), frozen, p.Partial)
		exact := e.leastTotal()
		proof.Duals = e.duals(exact)
		if p.MovesLast() {
			answer.Ties = e.keepTies(exact, proof.Duals)
		}
	}
	if p.MovesLast() {
		proof.Moves = e.fewestMoves()
		answer.TradedTotal = e.tie > 0 && e.tradedTotal()
	}

	if !p.Partial {
		e.dropIdlePairs()
	}
	answer.Pairs = e.sortedPairs()
	if len(answer.Pairs) < most {
		proof.Shortfall = nil
	}
	answer.Covering.Circles, answer.Covering.ChoiceSteps, answer.Covering.Repairs = e.circles, e.straight, e.rerouted
	if e.rerouted > 0 {
		answer.Covering.ResolvedBy = problem.ByRepair
	}
	return answer
}

// mostListed is the most cells that a lexicographic objective lists at once.
func mostListed(p *problem.Problem) int { return 4<<20 + 16*(p.Rows+p.Columns) }

// MemoryNeeded estimates the most bytes that Solve holds at once. It goes by the problem's shape and loads,
// and for a large one by a sample of its costs.
func MemoryNeeded(p *problem.Problem) int64 {
	const (
		// A listed cell has two arcs, and as many again while the arcs move to a larger slice.
		cellBytes = 128
		// A line has its arcs, its place in the searches and, in the auction, its shortlist.
		lineBytes = 640
		// A pair has its seat in the auction, and its place in the answer.
		pairBytes = 96
		// Far fewer cells than these get listed for each line and each pair.
		cellsPerLine, cellsPerPair = 16, 6
		// unsampledCells take so little memory that a census would not pay.
		unsampledCells = 1 << 16
	)
	lines, cells := int64(p.Rows+p.Columns), p.CellCount()
	census := problem.Census{Allowed: cells, Gainful: cells, Tied: cells}
	if cells > unsampledCells {
		census = p.TakeCensus()
	}
	pairs := p.LikelyPairs(census)
	listed := cellsPerLine*lines + cellsPerPair*pairs + int64(len(p.Previous)+len(p.Pinned))
	if p.Objective.Lexicographic() {
		// The cells of one level are listed however many they are.
		listed += int64(mostListed(p)) + census.Tied
	}
	return lineBytes*lines + pairBytes*pairs + cellBytes*min(listed, census.Allowed)
}
