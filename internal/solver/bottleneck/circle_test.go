package bottleneck

import (
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

func TestACircleOnTheRelativeMatrixPairsAllTheZerosItCan(t *testing.T) {
	var c Circle
	var v view.View
	for seed := range uint64(24) {
		r := family.Seeded(seed)
		size := []int{6, 70, 600}[seed%3]
		m := &problem.Matrix{Rows: size + r.IntN(2)*r.IntN(size), Columns: size}
		fillSet := 1 + r.IntN(size)
		for range m.Rows * m.Columns {
			m.Cells = append(m.Cells, float64(r.IntN(fillSet)))
		}
		meter := work.NewMeter(t.Context(), 2)
		v.Open(&meter, m, 1)
		c.Open(&meter, &v, nil)
		u, w := make([]float64, v.Rows), make([]float64, v.Columns)
		zeros, _ := c.CoverRelative(u, w)
		c.Run()
		for row := range int32(v.Rows) {
			for column := range int32(v.Columns) {
				relative := v.At(row, column) - u[row] - w[column]
				if relative < 0 || relative > 0 && c.Mate[rowSide][row] == column {
					t.Fatalf("seed %d: cell %d, %d has the relative cost %v", seed, row, column, relative)
				}
				zeros -= int64(oneIf(relative == 0))
			}
		}
		if zeros != 0 {
			t.Fatalf("seed %d: %d zeros too many", seed, zeros)
		}
	}
}
