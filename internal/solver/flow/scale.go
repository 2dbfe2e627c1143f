package flow

import (
	"math"
	"slices"
)

// scale describes the sizes of the listed costs, from which the auction chooses its ε.
type scale struct {
	// least and worst are the least cost and the greatest of a pair.
	least, worst float64
	// usual and widest are how much more than its row's best a pair costs, as a rule and at most.
	// usual is the first ε, and widest caps how fast a price war raises it.
	usual, widest float64
	// fine is the last ε: a smaller one would gain nothing.
	fine float64
	// whole says that every cost is a multiple of the unit.
	whole bool
	// fixedCount says that the auction may take the number of pairs as fixed.
	fixedCount bool
}

// measure looks at every listed cell for the extremes, and at a sample of the rows for the rest.
func (e *engine) measure() scale {
	const sample = 1 << 10
	stayingOut := -e.countArc().cost
	s := scale{least: infinity, worst: -infinity, whole: e.isWhole(stayingOut)}
	var listed, paired []float64
	// grain is the power of ten that the costs are multiples of, or 0 if there is no coarse one.
	// Stopping ε just under it is 2 times faster on tied costs.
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
	// The dearest pairs show how far prices have to go, unless they are big-Ms.
	s.usual = max(quantile(listed, 0.25), quantile(paired, 0.75)/scaling,
		min(quantile(paired, 0.98)/scaling, 16*quantile(listed, 0.5)))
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
	e.unit, e.limit = unit, e.limit*unit
	e.pricer.Rescale(unit)
}
