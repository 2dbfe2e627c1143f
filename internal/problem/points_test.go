package problem

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func pointsProblem(metric Metric, dimensions int, rows, columns []float64) *Problem {
	return &Problem{
		Matrix: Matrix{Rows: len(rows) / dimensions, Columns: len(columns) / dimensions},
		Points: &Points{Metric: metric, Dimensions: dimensions, Coordinates: [2][]float64{rows, columns}},
	}
}

func TestDistancesAreAccurate(t *testing.T) {
	const degree = 6371.0088 * math.Pi / 180
	for name, c := range map[string]struct {
		metric       Metric
		from, to     []float64
		want, within float64
	}{
		"far from the origin":  {Euclidean, []float64{1e15, -1e15}, []float64{1e15 + 3, -1e15 + 4}, 5, 0},
		"squared":              {SquaredEuclidean, []float64{1, 2, 3}, []float64{2, 4, 6}, 14, 0},
		"manhattan":            {Manhattan, []float64{1, 2, 3}, []float64{2, 0, 6}, 6, 0},
		"across the date line": {Haversine, []float64{0, 180 - 0x1p-20}, []float64{0, -180 + 0x1p-20}, 0x1p-19 * degree, 1e-18},
		"on the date line":     {Haversine, []float64{12, 180}, []float64{12, -180}, 0, 0},
		"east to 360":          {Haversine, []float64{12, 350}, []float64{12, -10}, 0, 0},
		"over a pole":          {Haversine, []float64{90 - 0x1p-20, 10}, []float64{90 - 0x1p-20, -170}, 0x1p-19 * degree, 1e-18},
		"at a pole":            {Haversine, []float64{-90, 10}, []float64{-90, 77}, 0, 0},
		"a step north":         {Haversine, []float64{52.5, 13.4}, []float64{52.5 + 0x1p-17, 13.4}, 0x1p-17 * degree, 2e-12},
		"antipodes":            {Haversine, []float64{40, 20}, []float64{-40, -160}, 180 * degree, 1e-11},
		"nearly antipodes":     {Haversine, []float64{40, 20}, []float64{-40 + 0x1p-24, -160}, (180 - 0x1p-24) * degree, 1e-11},
		"a quarter turn":       {Haversine, []float64{0, 33}, []float64{71, 123}, 90 * degree, 1e-11},
	} {
		p := pointsProblem(c.metric, len(c.from), c.from, c.to)
		if err := p.Validate(); err != nil {
			t.Fatal(name, err)
		}
		if got := p.Costs().At(0, 0); !(math.Abs(got-c.want) <= c.within) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestMahalanobisPoolsWithinTheSides(t *testing.T) {
	// Each side's scatter is [[10 6] [6 10]], so the covariance is that over 3, and its inverse 3/64 [[10 -6] [-6 10]].
	rows, columns := []float64{2, 2, -2, -2, 1, -1, -1, 1}, []float64{12, 2, 8, -2, 11, -1, 9, 1}
	for k := range rows {
		rows[k], columns[k] = rows[k]+1e12, columns[k]+1e12
	}
	costs := pointsProblem(Mahalanobis, 2, rows, columns).Costs()
	for row := range 4 {
		for column := range 4 {
			x, y := rows[2*row]-columns[2*column], rows[2*row+1]-columns[2*column+1]
			if got, want := costs.At(row, column), math.Sqrt((10*x*x-12*x*y+10*y*y)*3/64); math.Abs(got-want) > 1e-14 {
				t.Errorf("(%d, %d) is %v, want %v", row, column, got, want)
			}
		}
	}
}

func TestUnusablePointsAreRefused(t *testing.T) {
	short, both := pointsProblem(Euclidean, 2, []float64{1, 2}, []float64{1, 2, 3}), pointsProblem(Euclidean, 1, []float64{1}, []float64{2})
	both.Cells = []float64{1}
	many := pointsProblem(Euclidean, 1, nil, nil)
	many.Rows = MaxPoints + 1
	for want, p := range map[string]*Problem{
		"column_points has 3 coordinates": short,
		"one or the other":                both,
		"10000001 points":                 many,
		"4097 coordinates":                pointsProblem(Euclidean, MaxDimensions+1, nil, nil),
		"coordinate 2 of R1 is not":       pointsProblem(Euclidean, 2, []float64{1, math.NaN()}, []float64{1, 2}),
		"too far apart":                   pointsProblem(Euclidean, 1, []float64{-1e308}, []float64{1e308}),
		"too close together":              pointsProblem(Euclidean, 1, []float64{1e-200}, []float64{0}),
		"C1 has the latitude 139.7":       pointsProblem(Haversine, 2, []float64{1, 2}, []float64{139.7, 35.7}),
		"longitude 400":                   pointsProblem(Haversine, 2, []float64{1, 400}, []float64{1, 2}),
		"have 3 coordinates each":         pointsProblem(Haversine, 3, []float64{1, 2, 3}, []float64{1, 2, 3}),
		"at least 4 points":               pointsProblem(Mahalanobis, 2, []float64{1, 2}, []float64{3, 5, 8, 1}),
		"coordinate 1 is constant":        pointsProblem(Mahalanobis, 1, []float64{0.1, 0.1, 0.1}, []float64{0.7, 0.7, 0.7}),
		"coordinate 2 is constant":        pointsProblem(Mahalanobis, 2, []float64{0.1, 0.3, 0.2, 0.6, 0.7, 2.1}, []float64{1, 3, 1.1, 3.3}),
	} {
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func randomPoints(random *rand.Rand, metric Metric) *Problem {
	dimensions, grid := []int{1, 2, 3, 9}[random.IntN(4)], random.IntN(3) == 0
	scale := []float64{1e-3, 90}[random.IntN(2)]
	if metric == Haversine {
		dimensions = 2
	}
	draw := func(count int) []float64 {
		coordinates := make([]float64, count*dimensions)
		for k := range coordinates {
			if coordinates[k] = 2*random.Float64() - 1; grid {
				coordinates[k] = math.Round(4*coordinates[k]) / 4
			}
			coordinates[k] *= scale * float64(1+k%dimensions)
		}
		return coordinates
	}
	return pointsProblem(metric, dimensions, draw(24), draw(1+random.IntN([]int{40, 700, 5000}[random.IntN(3)])))
}

func TestSieveFindsWhatWholeRowsDo(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		p, sign := randomPoints(random, Metric(seed%5)), float64(1-2*random.IntN(2))
		if random.IntN(3) == 0 {
			p.MaxCost, p.ForbiddenPairs = new(p.Costs().At(0, 0)), []Cell{{1, 0}, {2, int32(p.Columns - 1)}}
		}
		if err := p.Validate(); err != nil {
			t.Fatal(seed, err)
		}
		// Prices that follow one row's distances make that row all ties.
		costs, prices, follow := p.Costs(), make([]float64, p.Columns), float64(random.IntN(2))
		for column := range prices {
			if prices[column] = follow * sign * p.Points.Distances().At(0, column); random.IntN(5) == 0 {
				prices[column] = math.Inf(-1)
			}
		}
		sieve := SieveOf(costs, sign, prices)
		var whole, sifted Buffer
		for row := range p.Rows {
			cells, pick := costs.Row(row, &whole).Cells, random.IntN(p.Columns)
			bound, found := sign*p.Points.Distances().At(row, pick)-prices[pick], make([]bool, p.Columns)
			for column, cost := range sieve.Sift(row, bound, &sifted).Allowed() {
				if found[column] || cost != cells[column] || cost != costs.At(row, int(column)) {
					t.Fatalf("seed %d: (%d, %d) is repeated, or is %v from Sift and %v from Row", seed, row, column, cost, cells[column])
				}
				found[column] = true
			}
			for column, cost := range cells {
				if want := cost != Forbidden && finite(prices[column]) && sign*cost-prices[column] <= bound; found[column] != want {
					t.Fatalf("seed %d: (%d, %d) found %v, want %v", seed, row, column, found[column], want)
				}
			}
		}
	}
}
