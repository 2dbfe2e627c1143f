package old

import (
	"math"
	"math/rand/v2"
	"slices"
)

type costFunc = func(row, column int) float64

// family is a seeded kind of matrix that can be made in any shape.
type family struct {
	name string
	draw func(r *rand.Rand, rows, columns int) costFunc
}

func (f family) matrix(seed uint64, rows, columns int) Matrix {
	return matrixOf(rows, columns, f.draw(seeded(seed), rows, columns))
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
func points(place func(r *rand.Rand) func() []float64, cost func(r *rand.Rand, a, b []float64) float64) func(*rand.Rand, int, int) costFunc {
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

// gated has a stand-in for "never" beyond a radius.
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

// example is the paper's Example 1, 2 or 3, whose diagonal lies 5 below, 5 above or on the plane.
func example(number int) costFunc {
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

var families = []family{
	{"uniform", independent((*rand.Rand).Float64)},
	{"small-ints", independent(func(r *rand.Rand) float64 { return float64(1 + r.IntN(100)) })},
	{"ints", independent(func(r *rand.Rand) float64 { return float64(r.IntN(2000)) })},
	{"forbidden", independent(mostly(Forbidden))},
	{"sentinels", independent(mostly(1e18))},
	{"distances", points(inCube(2), euclidean)},
	{"squared", points(inCube(2), squared)},
	{"line", points(inCube(1), euclidean)},
	{"embedding", points(inCube(16), euclidean)},
	{"clusters", points(inClusters, euclidean)},
	{"blocks", points(inCube(2), cityBlocks)},
	{"rank-one", points(inCube(1), dotWithNoise)},
	{"low-rank", points(inCube(4), dotWithNoise)},
	{"example1", shuffled(example(1))},
	{"example3", shuffled(example(3))},
	{"product", shuffled(func(i, j int) float64 { return float64(i * j) })},
	{"machol-wien", func(*rand.Rand, int, int) costFunc { return func(i, j int) float64 { return float64(i * j) } }},
	{"gated", points(inCube(2), gated)},
	{"repeated", func(r *rand.Rand, rows, columns int) costFunc {
		// The smaller side has 25 distinct lines, as when copies stand for capacities.
		kinds := matrixOf(25, max(rows, columns), func(_, _ int) float64 { return r.Float64() })
		if rows > columns {
			return func(i, j int) float64 { return kinds.At(j%25, i) }
		}
		return func(i, j int) float64 { return kinds.At(i%25, j) }
	}},
	{"forced", func(r *rand.Rand, rows, columns int) costFunc {
		// About two cells of a row are ordinary, so that many rows must take a stand-in.
		return func(_, _ int) float64 {
			if r.IntN(max(rows, columns)) >= 2 {
				return oneOf(r, 1e9, 1e12)
			}
			return float64(r.IntN(1000))
		}
	}},
}

// randomSparse has the given entries in each row, one of them on a hidden full assignment.
func randomSparse(seed uint64, rows, columns, perRow, costs int) Matrix {
	r := seeded(seed)
	m, hidden := Matrix{Rows: rows, Columns: columns, RowStart: []int32{0}}, r.Perm(columns)
	for row := range rows {
		line := []int32{int32(hidden[row])}
		for len(line) < perRow {
			line = append(line, r.Int32N(int32(columns)))
		}
		slices.Sort(line)
		for _, column := range slices.Compact(line) {
			m.Cells, m.ColumnIndex = append(m.Cells, float64(1+r.IntN(costs))), append(m.ColumnIndex, column)
		}
		m.RowStart = append(m.RowStart, int32(len(m.Cells)))
	}
	return m
}
