package bigm

import (
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

func TestACeilingForbidsTheWorseCostsUnderEitherSign(t *testing.T) {
	x := problem.Forbidden
	for _, sign := range []float64{1, -1} {
		for _, ceiling := range []float64{-1e18, -2, 5, 1e18} {
			m := &problem.Matrix{Rows: 1, Columns: 8, Cells: []float64{-1e18, -2, 0, 5, 7, 1e18, 1e30, x}}
			for k := range m.Cells[:7] {
				m.Cells[k] *= sign
			}
			meter := work.NewMeter(t.Context(), 1)
			s := Shrink(&meter, m, sign, problem.Some(sign*ceiling), 2)
			for column, got := range s.Row(0, new(problem.Buffer)).Cells {
				cost := m.Cells[column]
				if (got == x) != (cost == x || sign*cost > ceiling) || got != s.At(0, column) {
					t.Errorf("sign %v, ceiling %v: %v is %v in its row and %v alone", sign, sign*ceiling, cost, got,
						s.At(0, column))
				}
			}
			if s.tiers[0].unit != 1e18 {
				t.Errorf("sign %v, ceiling %v: the first unit is %v, which is a forbidden cost", sign, sign*ceiling,
					s.tiers[0].unit)
			}
		}
	}
}
