package numeric

import (
	"testing"

	"assignq/internal/problem"
)

func TestTransposeInPlace(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {1, 5}, {37, 37}, {17, 40}, {40, 17}} {
		m := problem.Matrix{Rows: size[0], Columns: size[1]}
		for k := range m.Rows * m.Columns {
			m.Cells = append(m.Cells, float64(k%m.Rows*m.Columns+k/m.Rows))
		}
		toRowMajor(m)
		for k, x := range m.Cells {
			if x != float64(k) {
				t.Fatalf("%v: cost %d is %v", size, k, x)
			}
		}
	}
}
