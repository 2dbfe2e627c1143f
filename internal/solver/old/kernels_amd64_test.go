//go:build !purego

package old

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
	marks, cells, remaining   bitset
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
		costs: guarded(n, or(Forbidden)), prices: guarded(n, or(math.Inf(-1))), out: guarded(n, or(infinity)),
		taken: guarded(n, func() float64 { return oneOf(r, 0, infinity, infinity) }), via: guarded(n, r.Int64),
		degrees: guarded(n, func() int32 { return r.Int32N(int32(spread)) }),
		columns: guarded(n, func() int32 { return r.Int32N(int32(n)) }),
		marks:   guarded(wordsFor(n), r.Uint64), cells: guarded(wordsFor(n), r.Uint64),
		number: finite(), sign: oneOf(r, 1, -1), rank: r.IntN(cutoffGroups),
	}
	in.remaining.resetFull(n)
	in.remaining.remove(r.Int32N(int32(n)))
	copy(in.block[:], guarded(64, r.Uint64))
	return in
}

var kernelCalls = map[string]func(in *kernelInput) []float64{
	"convert":          func(in *kernelInput) []float64 { convert(in.out, in.costs, in.sign, in.number); return nil },
	"convert in place": func(in *kernelInput) []float64 { convert(in.costs, in.costs, in.sign*2, in.number); return nil },
	"leastOf":          func(in *kernelInput) []float64 { return []float64{leastOf(in.costs)} },
	"foldLeast":        func(in *kernelInput) []float64 { return []float64{foldLeast(in.out, in.costs, in.number)} },
	"foldLeast to NaN": func(in *kernelInput) []float64 { return []float64{foldLeast(in.out, in.costs, infinity)} },
	"markAtMost":       func(in *kernelInput) []float64 { markAtMost(in.marks, in.costs, in.out, in.number); return nil },
	"markUpTo":         func(in *kernelInput) []float64 { markUpTo(in.marks, in.costs, in.prices, in.number); return nil },
	"transposeBits":    func(in *kernelInput) []float64 { transposeBits(&in.block); return nil },
	"lowestDegree":     func(in *kernelInput) []float64 { return []float64{float64(lowestDegree(in.degrees))} },
	"discount":         func(in *kernelInput) []float64 { discount(in.degrees, in.cells, in.remaining); return nil },
	"relaxRow": func(in *kernelInput) []float64 {
		return []float64{float64(relaxRow(in.out, in.via, in.costs, in.prices, in.taken, in.number, 7))}
	},
	"cutoff": func(in *kernelInput) []float64 { return []float64{cutoff(in.costs, in.prices, in.rank)} },
	"bestTwo": func(in *kernelInput) []float64 {
		place, best, second := bestTwo(in.columns, in.costs, in.prices)
		return []float64{float64(place), best, second}
	},
	"leastSlack": func(in *kernelInput) []float64 { return []float64{leastSlack(in.costs, in.prices, in.sign, in.number)} },
	"foldBest":   func(in *kernelInput) []float64 { foldBest(in.out, in.costs, in.sign); return nil },
}

func needAVX2(t *testing.T) {
	if !useAVX2 {
		t.Skip("this processor has no AVX2")
	}
}

func withTwins(run func()) {
	useAVX2 = false
	defer func() { useAVX2 = true }()
	run()
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	needAVX2(t)
	for name, call := range kernelCalls {
		for trial := range 1000 {
			n := 1 + trial%200
			run := func() (*kernelInput, []float64) {
				in := drawKernelInput(seeded(uint64(trial)), n)
				results := call(in)
				in.costs, in.out, in.via = withGuards(in.costs), withGuards(in.out), withGuards(in.via)
				in.degrees, in.marks = withGuards(in.degrees), withGuards(in.marks)
				return in, results
			}
			got, gotResults := run()
			withTwins(func() {
				if want, results := run(); !reflect.DeepEqual(got, want) || !slices.Equal(gotResults, results) {
					t.Fatalf("%s differs from its twin in trial %d at length %d: results %v and %v", name, trial, n, gotResults, results)
				}
			})
		}
	}
}

func TestTwinsGiveTheSameSolutions(t *testing.T) {
	needAVX2(t)
	count := 0
	eachLargeProblem(func(name string, p *Problem) {
		if count++; count%3 != 1 {
			return
		}
		want := mustSolve(t, p, Options{})
		withTwins(func() {
			if !reflect.DeepEqual(mustSolve(t, p, Options{}), want) {
				t.Errorf("%s differs without AVX2", name)
			}
		})
	})
}
