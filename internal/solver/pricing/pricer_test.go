package pricing

import (
	"math/rand/v2"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
	"assignq/internal/solver/work"
)

// drawSources returns the same restricted costs as points, as a dense matrix and as a sparse one.
func drawSources(r *rand.Rand, rows, columns int) map[string]problem.Costs {
	p := problem.Problem{Matrix: problem.Matrix{Rows: rows, Columns: columns}, MaxCost: new(float64(r.IntN(60)))}
	p.Points = &problem.Points{Metric: problem.Manhattan, Dimensions: 2}
	for _, side := range problem.Sides {
		for range 2 * p.Lines(side) {
			p.Points.Coordinates[side] = append(p.Points.Coordinates[side], float64(r.IntN(30)))
		}
	}
	for row := range int32(rows) {
		p.ForbiddenPairs = append(p.ForbiddenPairs, problem.Cell{Row: row, Column: r.Int32N(int32(columns))})
	}
	dense := p
	dense.Points, dense.Matrix = nil, family.MatrixOf(rows, columns, p.Source().Costs().At)
	sparse := dense
	sparse.Matrix = family.SparseOf(dense.Matrix)
	return map[string]problem.Costs{"points": p.Costs(), "dense": dense.Costs(), "sparse": sparse.Costs()}
}

func TestEverySourcePicksAllowedCellsAndLeavesNoneUnderTheFloor(t *testing.T) {
	const rows = 12
	for seed := range uint64(60) {
		r := family.Seeded(seed)
		columns, sign := 1+r.IntN(300), float64(1-2*r.IntN(2))
		for kind, costs := range drawSources(family.Seeded(seed), rows, columns) {
			r, meter, prices := family.Seeded(seed), work.NewMeter(t.Context(), 1), make([]float64, columns)
			admits := func(_, column int32, _ float64) bool { return column%7 != 3 }
			pricer := New(&meter, costs, sign, admits)
			pricer.Start(AnyCost, func(column int32) float64 { return prices[column] })
			for row := range int32(rows) {
				for column := range prices {
					prices[column] -= float64(r.IntN(3))
				}
				want, picked := 1+r.IntN(20), map[int32]float64{}
				count, floor := pricer.Cheapest(row, want, AnyCost)
				for column, cost := range pricer.Picked {
					picked[column] = cost
				}
				if count != len(picked) || count > want {
					t.Fatalf("seed %d, %s: picked %d and counted %d, for %d", seed, kind, len(picked), count, want)
				}
				for column := range int32(columns) {
					cost := costs.At(int(row), int(column))
					got, isPicked := picked[column]
					allowed := cost != problem.Forbidden && admits(row, column, cost)
					missed := !isPicked && allowed && (sign*cost-prices[column] < floor || 3*count < want)
					if missed || isPicked && (!allowed || got != sign*cost) {
						t.Fatalf("seed %d, %s: (%d, %d) costs %v, picked %v, floor %v", seed, kind, row, column, cost, isPicked, floor)
					}
				}
			}
		}
	}
}
