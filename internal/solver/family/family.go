// Package family makes the seeded matrices that the solver's tests and benchmarks share.
package family

import (
	"math"
	"math/rand/v2"
	"slices"

	"assignq/internal/problem"
)

type costFunc = func(row, column int) float64

// Family is a kind of dense matrix that can be made in any shape.
type Family struct {
	Name string
	Draw func(r *rand.Rand, rows, columns int) func(row, column int) float64
}

// Named returns a family of All.
func Named(name string) Family {
	return All[slices.IndexFunc(All, func(f Family) bool { return f.Name == name })]
}

// Matrix draws one of the family.
func (f Family) Matrix(seed uint64, rows, columns int) problem.Matrix {
	return MatrixOf(rows, columns, f.Draw(Seeded(seed), rows, columns))
}

// Seeded returns random numbers that are the same on every run.
func Seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 2008)) }

// MatrixOf makes a dense matrix, row by row.
func MatrixOf(rows, columns int, cost func(row, column int) float64) problem.Matrix {
	m := problem.Matrix{Rows: rows, Columns: columns, Cells: make([]float64, rows*columns)}
	for k := range m.Cells {
		m.Cells[k] = cost(k/columns, k%columns)
	}
	return m
}

// independent makes a family whose cells do not depend on each other.
func independent(cost func(*rand.Rand) float64) func(*rand.Rand, int, int) costFunc {
	return func(r *rand.Rand, _, _ int) costFunc { return func(_, _ int) float64 { return cost(r) } }
}

// shuffled makes a family from a formula on lines counted from 1, in random order.
func shuffled(cost costFunc) func(*rand.Rand, int, int) costFunc {
	return func(r *rand.Rand, rows, columns int) costFunc {
		i, j := r.Perm(rows), r.Perm(columns)
		return func(row, column int) float64 { return cost(i[row]+1, j[column]+1) }
	}
}

// points makes a family whose lines are points.
func points(
	place func(r *rand.Rand) func() []float64, cost func(r *rand.Rand, a, b []float64) float64,
) func(*rand.Rand, int, int) costFunc {
	return func(r *rand.Rand, rows, columns int) costFunc {
		next, all := place(r), make([][]float64, rows+columns)
		for k := range all {
			all[k] = next()
		}
		return func(row, column int) float64 { return cost(r, all[row], all[rows+column]) }
	}
}

func inCube(dimensions int) func(*rand.Rand) func() []float64 {
	return func(r *rand.Rand) func() []float64 {
		return func() []float64 {
			point := make([]float64, dimensions)
			for k := range point {
				point[k] = r.Float64()
			}
			return point
		}
	}
}

func inClusters(r *rand.Rand) func() []float64 {
	centres := inCube(20)(r)()
	return func() []float64 {
		centre := centres[2*r.IntN(10):]
		return []float64{centre[0] + 0.02*r.NormFloat64(), centre[1] + 0.02*r.NormFloat64()}
	}
}

func squared(_ *rand.Rand, a, b []float64) (sum float64) {
	for k := range a {
		sum += (a[k] - b[k]) * (a[k] - b[k])
	}
	return sum
}

func euclidean(r *rand.Rand, a, b []float64) float64 { return math.Sqrt(squared(r, a, b)) }

// gated has a big-M beyond a radius.
func gated(r *rand.Rand, a, b []float64) float64 {
	if distance := euclidean(r, a, b); distance < 0.12 {
		return distance
	}
	return 1e6
}

func dotWithNoise(r *rand.Rand, a, b []float64) float64 {
	sum := 0.01 * r.Float64()
	for k := range a {
		sum += a[k] * b[k]
	}
	return sum
}

func cityBlocks(_ *rand.Rand, a, b []float64) float64 {
	return math.Abs(math.Floor(100*a[0])-math.Floor(100*b[0])) + math.Abs(math.Floor(100*a[1])-math.Floor(100*b[1]))
}

// Example is the paper's Example 1, 2 or 3, whose diagonal lies 5 below, 5 above or on the plane.
// Its lines count from 1.
func Example(number int) func(i, j int) float64 {
	return func(i, j int) float64 {
		if i == j {
			return float64(10 + 10*i + []int{1: -5, 2: 5, 3: 0}[number])
		}
		return float64(10 + 5*i + 5*j)
	}
}

func mostly(filler float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 {
		if r.Float64() < 0.9 {
			return filler
		}
		return float64(r.IntN(1_000_000))
	}
}

// All lists the families of dense matrices.
var All = []Family{
	{"uniform", independent((*rand.Rand).Float64)},
	{"small-ints", independent(func(r *rand.Rand) float64 { return float64(1 + r.IntN(100)) })},
	{"ints", independent(func(r *rand.Rand) float64 { return float64(r.IntN(2000)) })},
	{"forbidden", independent(mostly(problem.Forbidden))},
	{"sentinels", independent(mostly(1e18))},
	{"distances", points(inCube(2), euclidean)},
	{"squared", points(inCube(2), squared)},
	{"line", points(inCube(1), euclidean)},
	{"embedding", points(inCube(16), euclidean)},
	{"clusters", points(inClusters, euclidean)},
	{"blocks", points(inCube(2), cityBlocks)},
	{"rank-one", points(inCube(1), dotWithNoise)},
	{"low-rank", points(inCube(4), dotWithNoise)},
	{"example1", shuffled(Example(1))},
	{"example3", shuffled(Example(3))},
	{"product", shuffled(func(i, j int) float64 { return float64(i * j) })},
	{"machol-wien", func(*rand.Rand, int, int) costFunc { return func(i, j int) float64 { return float64(i * j) } }},
	{"gated", points(inCube(2), gated)},
	{"repeated", func(r *rand.Rand, rows, columns int) costFunc {
		// The smaller side has 25 distinct lines, as when copies stand for capacities.
		kinds := MatrixOf(25, max(rows, columns), func(_, _ int) float64 { return r.Float64() })
		if rows > columns {
			return func(i, j int) float64 { return kinds.At(j%25, i) }
		}
		return func(i, j int) float64 { return kinds.At(i%25, j) }
	}},
	{"forced", func(r *rand.Rand, rows, columns int) costFunc {
		// About two cells of a row are ordinary, so that many rows must take a big-M.
		return func(_, _ int) float64 {
			if r.IntN(max(rows, columns)) >= 2 {
				return []float64{1e9, 1e12}[r.IntN(2)]
			}
			return float64(r.IntN(1000))
		}
	}},
}
