package evaluate

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"assignq/internal/problem"
)

func TestTotalIsTheNearestFloatToTheDecimalSum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	kinds := []func() float64{
		r.NormFloat64,
		func() float64 { return float64(r.Int64N(int64(math.Pow10(1+r.IntN(17))))-5) / math.Pow10(r.IntN(8)) },
		func() float64 { return math.Ldexp(r.NormFloat64(), r.IntN(2000)-1060) },
		func() float64 { return []float64{math.MaxFloat64, -math.MaxFloat64, 1e18, 1 << 53, 1}[r.IntN(5)] },
	}
	for trial := range 5000 {
		pairs, sum := make([]problem.Pair, r.IntN(8)), new(big.Rat)
		for k := range pairs {
			pairs[k].Cost = kinds[(trial/2+trial%2*k)%len(kinds)]()
			decimal, _ := new(big.Rat).SetString(strconv.FormatFloat(pairs[k].Cost, 'e', -1, 64))
			sum.Add(sum, decimal)
		}
		if want, _ := sum.Float64(); Total(pairs) != want {
			t.Fatalf("Total(%v) = %v, want %v", pairs, Total(pairs), want)
		}
	}
}
