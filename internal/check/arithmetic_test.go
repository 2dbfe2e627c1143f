package check

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func drawCost(r *rand.Rand) float64 {
	special := []float64{0, 0.1, -0.2, 1e18, -1e18, math.MaxFloat64, -math.MaxFloat64, 5e-324, 1e-315, 1 << 53, 999_999_999}
	switch r.IntN(4) {
	case 0:
		return special[r.IntN(len(special))]
	case 1:
		return float64(r.IntN(2e6)-1e6) / 100
	case 2:
		return math.Ldexp(r.NormFloat64(), r.IntN(2000)-1060)
	}
	return r.NormFloat64()
}

func TestDecimalSumsAgreeWithRationals(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var sum decimalSum
	for range 3000 {
		sum.reset()
		exact := new(big.Rat)
		for range r.IntN(6) {
			cost, count := drawCost(r), []int64{1, 1, 3, 10_000_000}[r.IntN(4)]
			sum.add(cost, count)
			exact.Add(exact, times(asDecimal(cost), count))
		}
		if want, _ := exact.Float64(); sum.nearestFloat() != want {
			t.Fatalf("got %v, want %v", sum.nearestFloat(), want)
		}
	}
}

func TestVectorLoopsMatchTheirTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for length := range 70 {
		costs, prices := make([]float64, length), make([]float64, length)
		for k := range costs {
			costs[k] = []float64{drawCost(r), 0.1, math.Inf(1)}[r.IntN(3)]
			prices[k] = []float64{drawCost(r), 1, math.Inf(-1)}[r.IntN(3)]
		}
		for _, sign := range []float64{1, -1} {
			for _, bound := range []float64{math.Inf(1), 0.1, -0.1} {
				usable := (&claim{sign: sign}).under(bound)
				if got, want := leastNet(costs, prices, sign, usable), leastNetGo(costs, prices, sign, usable); got != want {
					t.Fatalf("leastNet of %d: got %v, want %v", length, got, want)
				}
				// The last count is a guard.
				got, want := slices.Repeat([]int32{7}, length+1), slices.Repeat([]int32{7}, length+1)
				countWithin(got[:length], costs, usable)
				countWithinGo(want, costs, usable)
				if !slices.Equal(got, want) {
					t.Fatalf("countWithin: got %v, want %v", got, want)
				}
			}
		}
	}
}
