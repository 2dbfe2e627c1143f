package narrate

import (
	"strings"
	"testing"

	"assignq/internal/model"
	"assignq/internal/problem"
)

func TestAdviceIsInTheNamesOfTheDoor(t *testing.T) {
	job := &model.Job{Problem: problem.Problem{
		Matrix: problem.Matrix{Rows: 2, Columns: 2, Cells: []float64{1, 9, 1, 9}}, MaxCost: new(5.0),
	}}
	set := &problem.Blocking{Side: problem.RowSide, Members: []int32{0, 1}}
	page := func(field, _ string) string { return "<" + field + ">" }
	for want, door := range map[string]Door{
		`raise max_cost. To place as many as possible, set "partial": true or pass --partial.`: AnyDoor,
		`raise <max_cost>. To place as many as possible, <partial>.`:                           page,
	} {
		got := Infeasible(t.Context(), job, set, door)
		if !strings.Contains(got, "the 2 rows R1 and R2 can only be paired with column C1") || !strings.HasSuffix(got, want) {
			t.Errorf("got %s", got)
		}
	}
}
