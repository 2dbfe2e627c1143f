package old

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var constrainedFamilies = []struct {
	name string
	cost func(r *rand.Rand, row, column int) float64
}{
	{"uniform", func(r *rand.Rand, _, _ int) float64 { return r.Float64() }},
	{"ties", func(r *rand.Rand, _, j int) float64 { return float64(r.IntN(3)+j%5) / 10 }},
	{"popular", func(r *rand.Rand, _, j int) float64 { return 3*r.Float64() + math.Sqrt(float64(j)) }},
	{"alike", func(_ *rand.Rand, _, j int) float64 { return float64(j) }},
	{"product", func(_ *rand.Rand, i, j int) float64 { return float64((i + 1) * (j + 1)) }},
	{"stand-ins", func(r *rand.Rand, _, j int) float64 { return oneOf(r, 1e18, float64(r.IntN(1000)+j)) }},
}

// constrainedShape is a size and a kind of problem. It is sparse if it has perRow.
type constrainedShape struct {
	rows, columns, perRow int
	capacity              int32
	// leaving is "partial", "priced" or "full".
	leaving string
}

func (s constrainedShape) problem(cost func(*rand.Rand, int, int) float64) *Problem {
	r := seeded(9)
	// One-to-one problems get a tenth of their rows crowded into a twentieth of the columns.
	reach := func(row int) int {
		if s.capacity == 0 && row%10 == 0 {
			return s.columns / 20
		}
		return s.columns
	}
	p := &Problem{Partial: s.leaving == "partial"}
	if s.perRow == 0 {
		p.Matrix = matrixOf(s.rows, s.columns, func(i, j int) float64 {
			if j >= reach(i) {
				return Forbidden
			}
			return cost(r, i, j)
		})
	} else {
		p.Matrix = Matrix{Rows: s.rows, Columns: s.columns, RowStart: []int32{0}}
		for i := range s.rows {
			columns := make([]int32, s.perRow)
			for k := range columns {
				columns[k] = int32(r.IntN(reach(i)))
			}
			slices.Sort(columns)
			for _, j := range slices.Compact(columns) {
				p.Cells, p.ColumnIndex = append(p.Cells, cost(r, i, int(j))), append(p.ColumnIndex, j)
			}
			p.RowStart = append(p.RowStart, int32(len(p.Cells)))
		}
	}
	if s.capacity > 0 {
		p.ColumnMax = slices.Repeat([]int32{s.capacity}, s.columns)
	}
	if s.leaving == "priced" {
		p.UnassignedCost = new(min(cost(r, s.rows/2, s.columns/2), 1e4*float64(s.rows)) + 0.5)
	}
	return p
}

func BenchmarkConstrained(b *testing.B) {
	for _, s := range []constrainedShape{
		{20000, 50, 0, 500, "full"},
		{20000, 50, 0, 400, "full"},
		{20000, 50, 0, 300, "partial"},
		{20000, 50, 0, 400, "priced"},
		{5000, 1000, 0, 5, "full"},
		{4000, 4000, 0, 0, "partial"},
		{4000, 4000, 0, 0, "priced"},
		{200000, 200000, 10, 0, "partial"},
		{200000, 200000, 10, 0, "priced"},
		{200000, 2000, 10, 100, "partial"},
		{200000, 40000, 10, 6, "full"},
	} {
		families := constrainedFamilies
		if s.perRow > 0 {
			families = families[:2]
		}
		for _, family := range families {
			b.Run(fmt.Sprintf("%dx%d-%d-%s/%s", s.rows, s.columns, s.capacity, s.leaving, family.name), func(b *testing.B) {
				p := s.problem(family.cost)
				for k, objective := range ObjectiveNames {
					if p.Objective = Objective(k); constraintFault(p) != nil {
						continue
					}
					b.Run(objective, func(b *testing.B) {
						b.ReportAllocs()
						for b.Loop() {
							if s, err := new(Workspace).Solve(b.Context(), p, Options{}); err != nil || s.Outcome != Optimal {
								b.Fatal(s.Outcome, err)
							}
						}
					})
				}
			})
		}
	}
}
