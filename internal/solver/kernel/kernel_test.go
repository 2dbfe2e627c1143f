package kernel

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// guarded returns values whose capacity runs on into guard values, which a kernel must not touch.
func guarded[T any](n int, draw func() T) []T {
	values := make([]T, n+80)
	for k := range values {
		values[k] = draw()
	}
	return values[8 : 8+n]
}

func withGuards[T any](values []T) []T { return values[:cap(values)] }

// kernelInput is a seeded draw of everything that kernels take.
type kernelInput struct {
	costs, prices, out, taken []float64
	via                       []int64
	degrees, columns          []int32
	marks, cells, remaining   []uint64
	block                     [64]uint64
	number, sign              float64
	rank                      int
}

func drawKernelInput(r *rand.Rand, n int) *kernelInput {
	spread := 1 << r.IntN(12)
	finite := func() float64 { return float64(r.IntN(spread)-spread/4) / 10 }
	or := func(special float64) func() float64 {
		share := oneOf(r, 0, 0.2, 0.2, 1)
		return func() float64 {
			if r.Float64() < share {
				return special
			}
			return finite()
		}
	}
	in := &kernelInput{
		costs: guarded(n, or(infinity)), prices: guarded(n, or(math.Inf(-1))), out: guarded(n, or(infinity)),
		taken: guarded(n, func() float64 { return oneOf(r, 0, infinity, infinity) }), via: guarded(n, r.Int64),
		degrees: guarded(n, func() int32 { return r.Int32N(int32(spread)) }),
		columns: guarded(n, func() int32 { return r.Int32N(int32(n)) }),
		marks:   guarded((n+63)/64, r.Uint64), cells: guarded((n+63)/64, r.Uint64),
		number: finite(), sign: oneOf(r, 1, -1), rank: r.IntN(CutoffGroups),
	}
	in.remaining = guarded((n+63)/64, r.Uint64)
	in.remaining[(n-1)/64] &= ^uint64(0) >> (63 - (n-1)%64)
	copy(in.block[:], guarded(64, r.Uint64))
	return in
}

var kernelCalls = map[string]func(in *kernelInput) []float64{
	"Convert":          func(in *kernelInput) []float64 { Convert(in.out, in.costs, in.sign, in.number); return nil },
	"Convert in place": func(in *kernelInput) []float64 { Convert(in.costs, in.costs, in.sign*2, in.number); return nil },
	"LeastOf":          func(in *kernelInput) []float64 { return []float64{LeastOf(in.costs)} },
	"FoldLeast":        func(in *kernelInput) []float64 { return []float64{FoldLeast(in.out, in.costs, in.number)} },
	"FoldLeast to NaN": func(in *kernelInput) []float64 { return []float64{FoldLeast(in.out, in.costs, infinity)} },
	"LeastPriced":      func(in *kernelInput) []float64 { return []float64{LeastPriced(in.costs, in.prices)} },
	"FoldListed":       func(in *kernelInput) []float64 { return []float64{FoldListed(in.out, in.columns, in.costs, in.number)} },
	"MarkAtMost":       func(in *kernelInput) []float64 { MarkAtMost(in.marks, in.costs, in.out, in.number); return nil },
	"MarkUpTo":         func(in *kernelInput) []float64 { MarkUpTo(in.marks, in.costs, in.prices, in.number); return nil },
	"TransposeBits":    func(in *kernelInput) []float64 { TransposeBits(&in.block); return nil },
	"LowestDegree":     func(in *kernelInput) []float64 { return []float64{float64(LowestDegree(in.degrees))} },
	"Discount":         func(in *kernelInput) []float64 { Discount(in.degrees, in.cells, in.remaining); return nil },
	"RelaxRow": func(in *kernelInput) []float64 {
		return []float64{float64(RelaxRow(in.out, in.via, in.costs, in.prices, in.taken, in.number, 7))}
	},
	"Cutoff": func(in *kernelInput) []float64 { return []float64{Cutoff(in.costs, in.prices, in.rank)} },
	"BestTwo": func(in *kernelInput) []float64 {
		place, best, second := BestTwo(in.columns, in.costs, in.prices)
		return []float64{float64(place), best, second}
	},
}

func oneOf(r *rand.Rand, values ...float64) float64 { return values[r.IntN(len(values))] }

func TestKernelsMatchTheirTwins(t *testing.T) {
	if !useAVX2 {
		t.Skip("this processor has no AVX2")
	}
	for name, call := range kernelCalls {
		for trial := range 1000 {
			n := 1 + trial%200
			run := func() (*kernelInput, []float64) {
				in := drawKernelInput(rand.New(rand.NewPCG(uint64(trial), 1)), n)
				results := call(in)
				in.costs, in.out, in.via = withGuards(in.costs), withGuards(in.out), withGuards(in.via)
				in.degrees, in.marks = withGuards(in.degrees), withGuards(in.marks)
				return in, results
			}
			got, gotResults := run()
			WithPortable(func() {
				if want, results := run(); !reflect.DeepEqual(got, want) || !slices.Equal(gotResults, results) {
					t.Fatalf("%s differs from its portable version in trial %d at length %d: results %v and %v", name,
						trial, n, gotResults, results)
				}
			})
		}
	}
}
