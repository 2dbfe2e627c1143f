package flow

import (
	"math/big"
	"strconv"
	"strings"
)

// Where costs differ too much in size for float64 to add them without loss, cycle cancelling goes on in big integers,
// over every cell. It is some hundred times slower for each arc.

// exactly cancels the negative cycles that rounding hid. It leaves the nearest float64 potentials in c,
// and returns the test of whether an arc's reduced cost is exactly 0.
func (e *engine) exactly(c *canceller) (tight func(tail int32, a *arc) bool) {
	e.listAll()
	costs, unit := e.wholeCosts()
	potential, reduced := make([]big.Int, e.nodes()), new(big.Int)
	reduce := func(tail int32, a *arc) int {
		return reduced.Sub(reduced.Add(&potential[tail], costs[a.cost]), &potential[a.head]).Sign()
	}
	scan := func(node int32) {
		arcs := e.arcsOf(node)
		e.meter.Spend(64 * len(arcs))
		for k := range arcs {
			if a := &arcs[k]; !a.leads(forward) || reduce(node, a) >= 0 {
				continue
			}
			if !c.follow(node, int32(k)) {
				return
			}
			potential[arcs[k].head].Add(&potential[arcs[k].head], reduced)
		}
	}
	// A second run from zero keeps no trace of the cycles that the first cancelled.
	for range 2 {
		clear(potential)
		c.settle(e.everyNode(), scan)
	}
	for node := range potential {
		e.meter.Spend(256)
		nearest := new(big.Rat).SetFrac(reduced.Sub(&potential[node], &potential[e.source]), unit)
		c.potential[node], _ = nearest.Mul(nearest, new(big.Rat).SetFloat64(e.unit)).Float64()
	}
	return func(tail int32, a *arc) bool { return reduce(tail, a) == 0 }
}

// wholeCosts maps each arc's cost to the decimal that it stands for, times a power of ten that it returns.
func (e *engine) wholeCosts() (costs map[float64]*big.Int, unit *big.Int) {
	costs = map[float64]*big.Int{}
	powers, finest := map[float64]int{}, 0
	for _, a := range e.arcs {
		if costs[a.cost] != nil {
			continue
		}
		e.meter.Spend(256)
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(a.cost/e.unit, 'e', -1, 64), "e")
		whole, fraction, _ := strings.Cut(mantissa, ".")
		power, _ := strconv.Atoi(exponent)
		costs[a.cost], _ = new(big.Int).SetString(whole+fraction, 10)
		powers[a.cost], finest = power-len(fraction), min(finest, power-len(fraction))
	}
	tenTo := func(power int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(power)), nil) }
	for cost, digits := range costs {
		e.meter.Spend(256)
		digits.Mul(digits, tenTo(powers[cost]-finest))
	}
	return costs, tenTo(-finest)
}
