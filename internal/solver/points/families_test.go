package points

import (
	"math"
	"math/rand/v2"

	"assignq/internal/problem"
)

// A shape draws the points of one side.
type shape func(random *rand.Rand, count int) []float64

func eachCoordinate(dimensions int, draw func(random *rand.Rand) float64) shape {
	return func(random *rand.Rand, count int) []float64 {
		coordinates := make([]float64, count*dimensions)
		for k := range coordinates {
			coordinates[k] = draw(random)
		}
		return coordinates
	}
}

func box(dimensions int, from, to float64) shape {
	return eachCoordinate(dimensions, func(random *rand.Rand) float64 { return from + (to-from)*random.Float64() })
}

func grid(width int) shape {
	return eachCoordinate(2, func(random *rand.Rand) float64 { return float64(random.IntN(width)) })
}

func normal(dimensions int, mean float64) shape {
	return eachCoordinate(dimensions, func(random *rand.Rand) float64 { return mean + random.NormFloat64() })
}

func towns(random *rand.Rand, count int) (coordinates []float64) {
	centres := box(2, 0, 1)(random, 12)
	for range count {
		town := 2 * random.IntN(12)
		coordinates = append(coordinates, centres[town]+0.04*random.NormFloat64(), centres[town+1]+0.04*random.NormFloat64())
	}
	return coordinates
}

func sphere(random *rand.Rand, count int) (coordinates []float64) {
	for range count {
		x, y, z := random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
		length := math.Sqrt(x*x + y*y + z*z)
		coordinates = append(coordinates, x/length, y/length, z/length)
	}
	return coordinates
}

// A family is a kind of problem, with the size at which it is timed.
type family struct {
	name                  string
	metric                problem.Metric
	rowShape, columnShape shape
	rows, columns         int
}

var families = []family{
	{"towns", problem.Euclidean, towns, towns, 20_000, 20_000},
	{"controls", problem.Euclidean, normal(8, 0.3), normal(8, 0), 10_000, 20_000},
	{"swarm", problem.SquaredEuclidean, box(3, -1, 1), sphere, 20_000, 20_000},
	{"scatter", problem.Euclidean, box(2, 0, 1), box(2, 0, 1), 100_000, 100_000},
	{"couriers", problem.Haversine, towns, towns, 20_000, 15_000},
	{"world", problem.Haversine, box(2, -90, 90), normal(2, 0), 5_000, 5_000},
	{"streets", problem.Manhattan, grid(1000), grid(1000), 20_000, 20_000},
	{"repeats", problem.Euclidean, grid(5), grid(6), 20_000, 20_000},
	{"line", problem.Euclidean, box(1, 0, 1), box(1, 0, 1), 20_000, 20_001},
	{"pixels", problem.SquaredEuclidean, grid(3_000_000), grid(2_000_000), 5_000, 5_000},
	{"features", problem.Mahalanobis, normal(40, 0), normal(40, 0.1), 5_000, 5_000},
}

func (f family) draw(random *rand.Rand, objective problem.Objective, rows, columns int) *problem.Problem {
	points := &problem.Points{Metric: f.metric, Coordinates: [2][]float64{f.rowShape(random, rows), f.columnShape(random, columns)}}
	points.Dimensions = len(points.Coordinates[problem.RowSide]) / rows
	return &problem.Problem{Matrix: problem.Matrix{Rows: rows, Columns: columns}, Points: points, Objective: objective}
}
