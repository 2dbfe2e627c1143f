package bigm

import (
	"iter"
	"math"
	"math/big"
	"slices"

	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// Shrunk is a view of costs in which the huge ones are smaller, and every two answers rank as before.
//
// Each cost is written as a whole number of units plus a rest, with the largest cost, or a simple fraction of
// it, as the unit. If the rests of two answers cannot add up to one unit, the answer with fewer units is the
// better, whatever the rests. That stays true for any smaller unit which still outweighs them. The rests may
// hold stand-ins of their own, so there can be several tiers. This is the idea of Frank and Tardos (1987),
// with a search of denominators in place of their lattice reduction. A tier takes two or three passes.
type Shrunk struct {
	problem.Costs
	// The costs from lowest to highest are allowed.
	lowest, highest float64
	// tiers starts with the largest. No cost under smallestUnit/2 is changed.
	tiers        []tier
	smallestUnit float64
	// level is the least magnitude of a stand-in.
	level   float64
	precise bool
}

type tier struct {
	// The largest cost has so many parts, each of which is a unit and shrinks to shrunkUnit.
	parts, unit, shrunkUnit float64
	decimal                 *big.Rat
}

const (
	// margin is how many times a unit outweighs the rests, once shrunk, so that prices can be expanded.
	// It must do so by eight times as much before.
	margin    = 4
	mostParts = 1 << 20
	mostTiers = 8
	// Past inexactPowers float64 holds no power of ten, so 3e30 is three times 1e30 only up to rounding.
	inexactPowers = 1e22
)

// Shrink surveys the costs of a problem whose answers add up at most so many terms. Costs worse than a valid
// ceiling are forbidden: those above it, or below it if sign is -1. others are the terms that are not cells, such as
// the cost of staying out.
func Shrink(meter *work.Meter, costs problem.Costs, sign float64, ceiling problem.Optional[float64], terms int, others ...float64) *Shrunk {
	s := &Shrunk{Costs: costs, lowest: -math.MaxFloat64, highest: math.MaxFloat64, smallestUnit: math.Inf(1)}
	if ceiling.Valid && sign < 0 {
		s.lowest = ceiling.Number
	} else if ceiling.Valid {
		s.highest = ceiling.Number
	}
	// Two answers differ in twice as many terms as each has.
	outweigh := margin * 2 * float64(terms+1)
	rests := s.rests(meter, others)
	sizes := survey(rests)
	s.level = sizes.aboveGap(leastStandIn)
	for len(s.tiers) < mostTiers && (sizes.largest >= leastStandIn || sizes.aboveGap(0) <= sizes.largest) {
		t, found := findUnit(rests, sizes.largest, 8*outweigh)
		if !found {
			break
		}
		s.tiers, s.smallestUnit = append(s.tiers, t), t.unit
		sizes = survey(rests)
	}

	ordinary := sizes.largest
	if ordinary == 0 {
		ordinary = 1
	}
	largest := ordinary
	for k, t := range slices.Backward(s.tiers) {
		_, exponent := math.Frexp(outweigh * largest)
		s.tiers[k].shrunkUnit = math.Ldexp(1, exponent)
		largest += t.parts * s.tiers[k].shrunkUnit
	}
	s.precise = sizes.aboveGap(0) > sizes.largest && largest <= 0x1p32*ordinary
	return s
}

func (s *Shrunk) forbids(cost float64) bool { return cost > s.highest || cost < s.lowest }

// rests yields, a row at a time, what the tiers found so far leave of the allowed costs.
func (s *Shrunk) rests(meter *work.Meter, others []float64) iter.Seq[[]float64] {
	var buffer problem.Buffer
	var room []float64
	restsOf := func(costs []float64) []float64 {
		rests, count := work.Resize(&room, len(costs)), 0
		for _, cost := range costs {
			if s.forbids(cost) {
				continue
			}
			if 2*math.Abs(cost) >= s.smallestUnit {
				_, cost = s.split(cost)
			}
			rests[count] = cost
			count++
		}
		meter.Spend(4 * len(costs))
		return rests[:count]
	}
	return func(yield func([]float64) bool) {
		rows, _ := s.Shape()
		for row := range rows {
			if !yield(restsOf(s.Costs.Row(row, &buffer).Cells)) {
				return
			}
		}
		yield(restsOf(others))
	}
}

func survey(rests iter.Seq[[]float64]) *magnitudes {
	sizes := new(magnitudes)
	for row := range rests {
		sizes.add(row)
	}
	return sizes
}

// findUnit cuts the largest rest into the fewest parts that it finds, such that every rest is within a given
// share of a part from a whole number of them.
func findUnit(rests iter.Seq[[]float64], largest, share float64) (t tier, found bool) {
	fits := func(x, unit float64) bool {
		_, rest := divide(x, unit)
		return math.Abs(rest)*share <= unit
	}
	t = tier{parts: 1, unit: largest}
	for tried := 0.0; tried != t.parts; {
		tried = t.parts
		for row := range rests {
			for _, x := range row {
				if math.Abs(x)*share <= t.unit {
					continue
				}
				for step := t.parts; !fits(x, t.unit); t.unit = largest / t.parts {
					t.parts += step
					if t.parts > mostParts {
						return t, false
					}
				}
			}
		}
	}
	t.decimal = Decimal(t.unit)
	return t, true
}

// divide writes x as a whole number of units plus a rest of at most half a unit.
func divide(x, unit float64) (units, rest float64) {
	if 2*math.Abs(x) < unit {
		return 0, x
	}
	units = math.RoundToEven(x / unit)
	rest = math.FMA(-units, unit, x)
	if math.Abs(x) > inexactPowers && math.Abs(rest) <= 0x1p-51*math.Abs(x) {
		rest = 0
	}
	return units, rest
}

// Changed reports whether any cost has shrunk.
func (s *Shrunk) Changed() bool { return len(s.tiers) > 0 }

// Unit is a measure of the huge costs, and what it shrinks to.
type Unit struct{ True, Shrunk float64 }

// Units lists the tiers' units from the largest down.
func (s *Shrunk) Units() (units []Unit) {
	for _, t := range s.tiers {
		units = append(units, Unit{t.unit, t.shrunkUnit})
	}
	return units
}

// HasStandIns reports whether some costs of 1e12 or more lie far from all the smaller ones.
func (s *Shrunk) HasStandIns() bool { return !math.IsInf(s.level, 1) }

// Precise reports whether the costs are now near enough in size for float64 to weigh them all together.
func (s *Shrunk) Precise() bool { return s.precise }

// Of returns what a cost shrinks to.
func (s *Shrunk) Of(cost float64) float64 {
	if s.forbids(cost) {
		return problem.Forbidden
	}
	shrunk, rest := s.split(cost)
	return shrunk + rest
}

// split returns what a cost's units shrink to, and its rest.
func (s *Shrunk) split(cost float64) (shrunk, rest float64) {
	for _, t := range s.tiers {
		var units float64
		units, cost = divide(cost, t.unit)
		shrunk += units * t.shrunkUnit // The product is exact, so fusing it with the sum changes nothing.
	}
	return shrunk, cost
}

// At is that of problem.Costs.
func (s *Shrunk) At(row, column int) float64 { return s.Of(s.Costs.At(row, column)) }

// Row is that of problem.Costs.
func (s *Shrunk) Row(row int, buffer *problem.Buffer) problem.Row {
	cells := s.Costs.Row(row, buffer)
	buffer.Cells = append(buffer.Cells[:0], cells.Cells...)
	cells.Cells = buffer.Cells
	low, high := max(-s.smallestUnit/2, s.lowest), min(s.smallestUnit/2, s.highest)
	for k, cost := range cells.Cells {
		if cost <= low || cost >= high {
			cells.Cells[k] = s.Of(cost)
		}
	}
	return cells
}

// Expand takes a sum of shrunk costs, such as a price that paths found, back to the true scale.
// A sum that has overflowed becomes 0.
func (s *Shrunk) Expand(sum float64) *big.Rat {
	expanded := new(big.Rat)
	if !(math.Abs(sum) <= math.MaxFloat64) {
		return expanded
	}
	for _, t := range s.tiers {
		var units float64
		units, sum = divide(sum, t.shrunkUnit)
		if units != 0 {
			expanded.Add(expanded, new(big.Rat).Mul(t.decimal, new(big.Rat).SetFloat64(units)))
		}
	}
	return expanded.Add(expanded, new(big.Rat).SetFloat64(sum))
}

// Decimal returns the number that a cost stands for: its shortest decimal past 2^53, and otherwise itself.
func Decimal(cost float64) *big.Rat {
	number := new(big.Rat).SetFloat64(cost)
	if math.Abs(cost) > 1<<53 {
		number.SetString(string(phrase.AppendNumber(nil, cost)))
	}
	return number
}
