package bottleneck

import (
	"math/rand/v2"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// A circle on the zeros must leave pairs that are zeros, and a set that shows them to be as many as can be.
func TestCircleOnTheRelativeMatrix(t *testing.T) {
	var c Circle
	var v view.View
	for seed := range uint64(120) {
		r := seeded(seed)
		size := []int{6, 70, 600}[seed%3]
		m := &problem.Matrix{Rows: size + r.IntN(2)*r.IntN(size), Columns: size}
		spread := 1 + r.IntN(size)
		for range m.Rows * m.Columns {
			m.Cells = append(m.Cells, float64(r.IntN(spread)))
		}
		meter := work.NewMeter(t.Context(), 2)
		v.Open(&meter, m, 1)
		c.Open(&meter, &v, nil)
		u, w := make([]float64, v.Rows), make([]float64, v.Columns)
		zeros, _ := c.CoverRelative(u, w)
		c.Run()
		set := c.blocker.All(c.Graph, &c.Matching, rowSide)
		met := map[int32]bool{}
		for _, row := range set.Members {
			for column := range int32(v.Columns) {
				if v.At(row, column) == u[row]+w[column] {
					met[column] = true
				}
			}
		}
		for row := range int32(v.Rows) {
			for column := range int32(v.Columns) {
				relative := v.At(row, column) - u[row] - w[column]
				if relative < 0 || relative > 0 && c.Mate[rowSide][row] == column {
					t.Fatalf("seed %d: cell %d, %d has the relative cost %v", seed, row, column, relative)
				}
				zeros -= int64(count(relative == 0))
			}
		}
		if zeros != 0 || len(set.Members)-len(met) != c.Unassigned {
			t.Fatalf("seed %d: %d zeros too many; %d rows meet %d columns, with %d left out", seed, zeros, len(set.Members), len(met), c.Unassigned)
		}
	}
}
