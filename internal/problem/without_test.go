package problem_test

import (
	"slices"
	"testing"

	"assignq/internal/problem"
)

func TestDroppingALineKeepsAllThatIsSaidOfTheOthers(t *testing.T) {
	for name, p := range map[string]problem.Problem{
		"dense":  {Matrix: problem.Matrix{Cells: []float64{1, 2, 3, 4, problem.Forbidden, 6, 7, 8, 9}}},
		"sparse": {Matrix: problem.Matrix{Cells: []float64{1, 2, 3, 6, 7, 9}, RowStart: []int32{0, 3, 4, 6}, ColumnIndex: []int32{0, 1, 2, 2, 0, 2}}},
		"points": {Points: &problem.Points{Dimensions: 2, Coordinates: [2][]float64{{0, 0, 1, 5, 2, 7}, {3, 1, 9, 9, 4, 6}}}},
	} {
		p.Rows, p.Columns, p.RowNames = 3, 3, []string{"Ana", "", "Cy"}
		p.RowMax, p.ColumnMax = []int32{1, 2, 3}, []int32{4, 5, 6}
		p.Pinned, p.ForbiddenPairs = []problem.Cell{{Row: 2, Column: 2}}, []problem.Cell{{Row: 0, Column: 1}, {Row: 2, Column: 0}}
		for _, side := range problem.Sides {
			for gone := range int32(3) {
				q := p.Without(side, []int32{gone, gone})
				if err := q.Validate(); err != nil || q.Lines(side) != 2 || q.Lines(side.Opposite()) != 3 {
					t.Fatalf("%s without %s %d is %d × %d: %v", name, side.Noun(), gone, q.Rows, q.Columns, err)
				}
				old := [2][]int32{{0, 1, 2}, {0, 1, 2}}
				old[side] = slices.Delete(old[side], int(gone), int(gone)+1)
				for row := range int32(q.Rows) {
					for column := range int32(q.Columns) {
						now, before := describe(&q, row, column), describe(&p, old[0][row], old[1][column])
						if now != before {
							t.Errorf("%s without %s %d: %v became %v", name, side.Noun(), gone, before, now)
						}
					}
				}
			}
		}
	}
}

type cellFacts struct {
	row, column       string
	cost              float64
	rowMax, columnMax int32
	pinned            bool
}

func describe(p *problem.Problem, row, column int32) cellFacts {
	return cellFacts{p.RowLabel(row), p.ColumnLabel(column), p.Costs().At(int(row), int(column)),
		p.RowMax[row], p.ColumnMax[column], problem.Holds(p.Pinned, problem.Cell{Row: row, Column: column})}
}
