package flow

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// The least total: shortlist, solve, price, resume. The auction gives a roster and potentials. Cancelling
// makes them exact on the listed cells, a scan lists the cells that those potentials show to be too
// cheap, and cancelling goes on from there until there are none.

// scale is what the listed cells tell of the costs' sizes.
type scale struct {
	// least and worst are the least cost and the greatest of a pair.
	least, worst float64
	// usual and widest are how much more than its row's best a pair costs, as a rule and at most.
	usual, widest float64
	// fine is an ε beyond which the auction has nothing to gain.
	fine float64
	// whole says that every cost is a multiple of the unit.
	whole      bool
	fixedCount bool
}

const (
	// auctionCells is the number of cells from which the auction pays.
	auctionCells = 400
	// Sums of costs from tooLarge up might overflow, so they are worked in the unit smallUnit.
	tooLarge, smallUnit = 0x1p950, 0x1p-74
	exactWhole          = 1 << 53
)

// leastTotal makes the total least within the face, and returns the nodes' potentials.
func (e *engine) leastTotal() *canceller {
	s := e.measure()
	if max(-s.least, s.worst, math.Abs(e.countArc().cost)) >= tooLarge {
		e.rescale(smallUnit)
		s = e.measure()
	}
	c := &canceller{network: e.network, potential: make([]float64, e.nodes())}
	if s.whole {
		c.exact = exactWhole * e.unit
	}
	floors := slices.Repeat([]float64{-infinity}, int(e.rows))
	warm := int(e.rows)*int(e.columns) >= e.auctionCells
	if warm {
		a := newAuction(e, s)
		a.run(s)
		a.handOver(c.potential, floors)
	}
	e.makeExact(c, floors)
	// From zero, and with no cycle left to cancel, potentials fall no further than they must.
	for again := warm || c.cycles > 0; again && e.tooCoarse(c); {
		before := c.cycles
		clear(c.potential)
		work.Fill(floors, -infinity)
		e.makeExact(c, floors)
		again = c.cycles > before
	}
	if e.inWholeNumbers {
		e.tight = e.exactly(c)
	}
	if !e.p.Partial {
		// With no pair to drop, nothing has held the price of one down to that of staying out.
		c.potential[e.sink] = min(c.potential[e.sink], c.potential[e.source]-e.countArc().cost)
	}
	e.rerouted += c.cycles
	return c
}

func (e *engine) measure() scale {
	const sample = 1 << 10
	stayingOut := -e.countArc().cost
	s := scale{least: infinity, worst: -infinity, whole: e.isWhole(stayingOut)}
	var listed, paired []float64
	grain := e.unit
	for row := range e.rows {
		cells, best, sampled := e.cellsOf(row), infinity, row%(1+e.rows/sample) == 0
		e.meter.Spend(len(cells))
		for _, a := range cells {
			if !a.has(frozen) && a.cost < best {
				best = a.cost
			}
		}
		s.least = min(s.least, best)
		for _, a := range cells {
			if a.has(frozen) {
				continue
			}
			s.whole = s.whole && e.isWhole(a.cost)
			if a.made() {
				s.worst = max(s.worst, a.cost)
			}
			if !sampled {
				continue
			}
			for grain > 0 && math.Abs(math.Remainder(a.cost, grain)) > 1e-9*min(grain, math.Abs(a.cost)) {
				if grain /= 10; grain < e.unit/5000 {
					grain = 0
				}
			}
			if a.made() {
				paired = append(paired, a.cost-best)
			}
			if a.cost > best {
				listed = append(listed, a.cost-best)
			}
		}
	}
	if s.least == infinity {
		s.least = 0
	}
	s.widest = max(s.worst-s.least, 0)
	// The dearest pairs show how far prices have to go, unless they are stand-ins.
	s.usual = max(quantile(listed, 0.25), quantile(paired, 0.75)/scaling, min(quantile(paired, 0.98)/scaling, 16*quantile(listed, 0.5)))
	if s.usual == 0 {
		s.usual = max(min(s.widest/scaling, e.unit), math.SmallestNonzeroFloat64*0x1p60, finest*math.Abs(s.least))
	}
	s.fine = s.usual * 0x1p-26
	if grain > 0 {
		s.fine = grain / 16
	}
	s.usual = max(s.usual, min(s.fine, e.unit), math.SmallestNonzeroFloat64*0x1p60)
	// A cost of staying out that dwarfs the others asks for as many pairs as there are.
	s.fixedCount = e.p.Partial || e.p.UnassignedCost != nil && stayingOut > s.worst+64*s.widest
	return s
}

func (e *engine) isWhole(cost float64) bool { return cost/e.unit == math.Trunc(cost/e.unit) }

func quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[int(share*float64(len(values)))]
}

// rescale changes the unit that costs are worked in, to a power of two.
func (e *engine) rescale(unit float64) {
	for k := range e.arcs {
		e.arcs[k].cost *= unit
	}
	e.unit, e.limit, e.scout.factor, e.scout.points = unit, e.limit*unit, e.sign*unit, nil
}

// handOver makes the auction's roster the network's, and lists its near ties. It sets the potentials of
// the columns and hubs, and each row's floor: the least cost less potential of a cell that is not listed.
func (a *auction) handOver(potential, floors []float64) {
	const nearTies, nearness = 3, 8
	// Each turn of rows marks the columns that it holds, and then those that it has listed.
	mark := make([]int32, a.columns)
	for row := range a.rows {
		b, held, listed := &a.bidders[row], 2*row+1, 2*row+2
		for _, column := range b.held {
			mark[column] = held
		}
		cells := a.cellsOf(row)
		a.meter.Spend(32 + len(cells))
		for k := range cells {
			c := &cells[k]
			if holds := mark[c.head-a.rows] == held; !c.has(frozen) && holds && !c.made() {
				a.send(c, 1)
			} else if !c.has(frozen) && !holds && c.made() {
				a.send(a.twin(c), 1)
			}
			mark[c.head-a.rows] = listed
		}
		for _, column := range b.held {
			if mark[column] == held {
				cost := a.scout.factor * a.scout.costs.At(int(row), int(column))
				a.pending = append(a.pending, cell{cost: cost, row: row, column: column, made: true})
			}
		}
		near := a.refresh(b.offers) + nearness*a.epsilon
		for taken := 0; taken < nearTies && len(b.offers) > 0 && a.refresh(b.offers) <= near; taken++ {
			if offer := b.offers.pop(); mark[offer.line] != listed {
				a.pending = append(a.pending, cell{cost: offer.cost, row: row, column: offer.line})
			}
		}
		floors[row] = min(b.offers.least(), b.floor) - a.columnHub.price
	}
	a.list()
	for node := range a.sink {
		// A line's first arc leads to its hub, and the source's to the sink.
		if out, excess := &a.arcs[a.first[node]], int32(a.excess[node]); excess != 0 {
			a.send(out, excess)
		}
	}
	for column := range a.columns {
		if a.class[a.rows+column] != closed {
			potential[a.rows+column] = a.columnHub.price - a.price(column)
		}
	}
	potential[a.source] = a.columnHub.price - a.worth()
}

// makeExact goes on from the potentials of the columns and hubs until no cell has a negative reduced cost.
func (e *engine) makeExact(c *canceller, floors []float64) {
	potential := c.potential
	dirty := e.everyNode()
	for node := range e.nodes() {
		if c.exact > 0 && math.Abs(potential[node]) < c.exact {
			potential[node] = math.Floor(potential[node]/e.unit) * e.unit
		}
	}
	work.Fill(potential[:e.rows], infinity)
	for row, a := range e.liveCells() {
		if a.made() {
			potential[row] = min(potential[row], sumUp(potential[a.head], -a.cost))
		}
	}
	for row := range e.rows {
		if potential[row] == infinity {
			potential[row] = potential[e.source]
		}
	}
	for first := true; c.settle(dirty, c.scan) || first; first = false {
		dirty = dirty[:0]
		e.scout.survey(e.limit, func(column int32) float64 { return e.ifOpen(column, potential[e.rows+column]) })
		for row := range e.rows {
			bound := -potential[row] - 2*c.slack(potential[row])
			if bound <= floors[row] {
				continue
			}
			floors[row] = e.pick(row, 2*spareCells+len(e.cellsOf(row))/8, justUnder(bound))
			if len(e.scout.picks) > 0 {
				dirty = append(dirty, row)
			}
		}
		e.list()
	}
}

// tooCoarse reports whether the potentials are so large that their rounding would spoil the proof.
func (e *engine) tooCoarse(c *canceller) bool {
	var largest, sum, pairs float64
	for _, potential := range c.potential {
		largest = max(largest, math.Abs(potential))
	}
	for _, a := range e.liveCells() {
		if a.made() {
			sum, pairs = sum+math.Abs(a.cost), pairs+1
		}
	}
	if c.exact > 0 && sum < c.exact {
		return largest > c.exact/4
	}
	return largest*pairs*noise > sum*1e-11
}

// duals turns potentials into prices. A line's price is positive only at its minimum, and negative only
// at its maximum: what rounding leaves otherwise is dropped.
func (e *engine) duals(c *canceller) *problem.Duals {
	potential := c.potential
	source, count := potential[e.source], e.countArc()
	perPair := potential[e.sink] - source
	if !e.p.Partial && (count.room > 0 || perPair > -count.cost-16*(c.slack(source)+c.slack(potential[e.sink]))) {
		perPair = -count.cost
	}
	prices := make([]float64, e.source)
	for line := range e.source {
		price := source - potential[line]
		if line >= e.rows {
			price = potential[line] - (source + perPair)
		}
		if load, least, most := e.leeway(line); price > 0 && load == least && most > 0 || price < 0 && load == most && most > 0 {
			prices[line] = e.sign * price / e.unit
		}
	}
	return &problem.Duals{Rows: prices[:e.rows:e.rows], Columns: prices[e.rows:], PerPair: e.sign*perPair/e.unit + 0}
}

// keepTies narrows the face to the rosters whose total is least. Totals that differ only by rounding tie.
func (e *engine) keepTies(c *canceller, duals *problem.Duals) {
	// This is a little more than the checker lets tie, so that the proof holds for all that it does.
	const tieShare = 0x1.4p-40
	largest, whole := 0.0, true
	note := func(numbers ...float64) {
		for _, x := range numbers {
			largest, whole = max(largest, math.Abs(x)), whole && x == math.Trunc(x)
		}
	}
	note(duals.PerPair)
	note(duals.Rows...)
	note(duals.Columns...)
	for _, a := range e.liveCells() {
		if a.made() {
			note(a.cost / e.unit)
		}
	}
	e.potential = c.potential
	if e.tight == nil {
		e.tight = func(tail int32, a *arc) bool {
			return math.Abs(a.cost+(e.potential[tail]-e.potential[a.head])) <= e.tie
		}
	}
	if !whole || largest >= exactWhole {
		e.tie = tieShare * largest * e.unit
	}
	for node := range e.nodes() {
		arcs := e.arcsOf(node)
		for k := range arcs {
			if a := &arcs[k]; node < a.head && !e.tight(node, a) {
				e.flag(a, frozen, true)
			}
		}
	}
}
