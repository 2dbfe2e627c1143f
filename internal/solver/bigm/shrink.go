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
// Each cost is written as n × unit + remainder, with n whole. The unit is the largest cost, or a simple fraction of
// it. If two answers' remainders cannot differ by a whole unit in total, the answer with the smaller Σ n is better,
// whatever the remainders. That stays true for any smaller unit which still exceeds that difference, so a cost
// shrinks to n × shrunkUnit + remainder. The remainders may hold big-M costs of their own, so there can be several
// tiers. This is the idea of Frank and Tardos (1987), with a search of denominators in place of their lattice
// reduction. A tier takes two or three passes.
type Shrunk struct {
	problem.Costs
	// The costs from lowest to highest are allowed.
	lowest, highest float64
	// tiers starts with the largest. No cost under smallestUnit/2 is changed.
	tiers        []tier
	smallestUnit float64
	// level is the least magnitude of a big-M cost.
	level   float64
	precise bool
}

type tier struct {
	// unit is the tier's largest cost divided by parts. It shrinks to shrunkUnit.
	parts, unit, shrunkUnit float64
	decimal                 *big.Rat
}

const (
	// A shrunk unit is at least margin times the most by which two answers' remainders can differ, so that Expand
	// can tell the units in a price from its remainder. The true unit must exceed that by 8 times more.
	margin    = 4
	mostParts = 1 << 20
	mostTiers = 8
	// Past inexactPowers float64 holds no power of ten, so 3e30 is three times 1e30 only up to rounding.
	inexactPowers = 1e22
)

// Shrink finds the tiers for a problem whose answers add up at most the given number of terms. Costs worse than a
// valid ceiling are forbidden: those above it, or below it if sign is -1. others are the terms that are not cells,
// such as unassigned_cost.
func Shrink(meter *work.Meter, costs problem.Costs, sign float64, ceiling problem.Optional[float64],
	terms int, others ...float64) *Shrunk {
	s := &Shrunk{Costs: costs, lowest: -math.MaxFloat64, highest: math.MaxFloat64, smallestUnit: math.Inf(1)}
	if ceiling.Valid && sign < 0 {
		s.lowest = ceiling.Number
	} else if ceiling.Valid {
		s.highest = ceiling.Number
	}
	// Two answers differ in twice as many terms as each has.
	dominance := margin * 2 * float64(terms+1)
	remainders := s.remainders(meter, others)
	sizes := magnitudesOf(remainders)
	s.level = sizes.aboveGap(leastBigM)
	for len(s.tiers) < mostTiers && (sizes.largest >= leastBigM || sizes.aboveGap(0) <= sizes.largest) {
		t, found := findUnit(remainders, sizes.largest, 8*dominance)
		if !found {
			break
		}
		s.tiers, s.smallestUnit = append(s.tiers, t), t.unit
		sizes = magnitudesOf(remainders)
	}

	ordinary := sizes.largest
	if ordinary == 0 {
		ordinary = 1
	}
	largest := ordinary
	for k, t := range slices.Backward(s.tiers) {
		_, exponent := math.Frexp(dominance * largest)
		s.tiers[k].shrunkUnit = math.Ldexp(1, exponent)
		largest += t.parts * s.tiers[k].shrunkUnit
	}
	s.precise = sizes.aboveGap(0) > sizes.largest && largest <= 0x1p32*ordinary
	return s
}

func (s *Shrunk) forbids(cost float64) bool { return cost > s.highest || cost < s.lowest }

// remainders yields, a row at a time, what the tiers found so far leave of the allowed costs.
func (s *Shrunk) remainders(meter *work.Meter, others []float64) iter.Seq[[]float64] {
	var buffer problem.Buffer
	var scratch []float64
	remaindersOf := func(costs []float64) []float64 {
		remainders, count := work.Resize(&scratch, len(costs)), 0
		for _, cost := range costs {
			if s.forbids(cost) {
				continue
			}
			if 2*math.Abs(cost) >= s.smallestUnit {
				_, cost = s.split(cost)
			}
			remainders[count] = cost
			count++
		}
		meter.Spend(4 * len(costs))
		return remainders[:count]
	}
	return func(yield func([]float64) bool) {
		rows, _ := s.Shape()
		for row := range rows {
			if !yield(remaindersOf(s.Costs.Row(row, &buffer).Cells)) {
				return
			}
		}
		yield(remaindersOf(others))
	}
}

func magnitudesOf(remainders iter.Seq[[]float64]) *magnitudes {
	sizes := new(magnitudes)
	for row := range remainders {
		sizes.add(row)
	}
	return sizes
}

// findUnit looks for a unit = largest / parts, with few parts, such that every remainder is within unit / share of
// a multiple of it.
func findUnit(remainders iter.Seq[[]float64], largest, share float64) (t tier, found bool) {
	fits := func(x, unit float64) bool {
		_, remainder := divide(x, unit)
		return math.Abs(remainder)*share <= unit
	}
	t = tier{parts: 1, unit: largest}
	for tried := 0.0; tried != t.parts; {
		tried = t.parts
		for row := range remainders {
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

// divide writes x as units × unit + remainder, with units whole and |remainder| ≤ unit / 2.
func divide(x, unit float64) (units, remainder float64) {
	if 2*math.Abs(x) < unit {
		return 0, x
	}
	units = math.RoundToEven(x / unit)
	remainder = math.FMA(-units, unit, x)
	if math.Abs(x) > inexactPowers && math.Abs(remainder) <= 0x1p-51*math.Abs(x) {
		remainder = 0
	}
	return units, remainder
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

// HasBigM reports whether there are big-M costs: some of about 1e12 or more that lie far from all the smaller ones.
func (s *Shrunk) HasBigM() bool { return !math.IsInf(s.level, 1) }

// Precise reports whether the costs are now near enough in size for float64 to weigh them all together.
func (s *Shrunk) Precise() bool { return s.precise }

// Of returns what a cost shrinks to.
func (s *Shrunk) Of(cost float64) float64 {
	if s.forbids(cost) {
		return problem.Forbidden
	}
	shrunk, remainder := s.split(cost)
	return shrunk + remainder
}

// split returns Σ n × shrunkUnit over a cost's tiers, and its last remainder.
func (s *Shrunk) split(cost float64) (shrunk, remainder float64) {
	for _, t := range s.tiers {
		var units float64
		units, cost = divide(cost, t.unit)
		shrunk += units * t.shrunkUnit // The product is exact, so fusing it with the sum changes nothing.
	}
	return shrunk, cost
}

// At implements problem.Costs.
func (s *Shrunk) At(row, column int) float64 { return s.Of(s.Costs.At(row, column)) }

// Row implements problem.Costs.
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
