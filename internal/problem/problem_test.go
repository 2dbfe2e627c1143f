package problem_test

import (
	"slices"
	"strings"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
)

func TestValidateNamesWhatDoesNotFit(t *testing.T) {
	type P = problem.Problem
	for want, change := range map[string]func(p *P){
		"row_names has 1 name, but the matrix has 2 rows":    func(p *P) { p.RowNames = []string{"Ana"} },
		"column_min has 3 numbers":                           func(p *P) { p.ColumnMin = []int32{0, 0, 0} },
		"Bo has a row_min of 2, which is over its row_max":   func(p *P) { p.RowMin, p.RowMax = []int32{0, 2}, []int32{1, 1} },
		"C1 has a negative load":                             func(p *P) { p.ColumnMax = []int32{-1, 1} },
		"needs the objective min_sum or max_sum":             func(p *P) { p.UnassignedCost = new(1.0) },
		"does not go with row_min or row_max":                func(p *P) { p.Objective, p.UnassignedCost, p.RowMax = problem.MinSum, new(1.0), []int32{1, 1} },
		"previous has the pair [2, 0], which is outside":     func(p *P) { p.Previous = []problem.Cell{{Row: 2}} },
		"Bo is pinned to C2, but that pair is forbidden":     func(p *P) { p.Pinned, p.MaxCost = []problem.Cell{{Row: 1, Column: 1}}, new(3.0) },
		"the column C1 has 2 pinned pairs, but takes at mos": func(p *P) { p.Pinned = []problem.Cell{{Row: 1}, {}, {}} },
		`do not go with prefer "previous"`:                   func(p *P) { p.Explain, p.Prefer = true, problem.PreferPrevious },
		"alternatives must be from 0 to 1000":                func(p *P) { p.Alternatives = 1001 },
		"explain takes at most 4000000": func(p *P) {
			*p = P{Matrix: problem.Matrix{Rows: 2001, Columns: 2000, Cells: make([]float64, 2001*2000)}, Explain: true}
		},
	} {
		p := P{Matrix: problem.Matrix{Rows: 2, Columns: 2, Cells: []float64{1, 2, 3, 4}}, Names: problem.Names{RowNames: []string{"Ana", "Bo"}}}
		change(&p)
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCostsHideForbiddenPairsAndThoseOverMaxCost(t *testing.T) {
	r := family.Seeded(1)
	dense := family.MatrixOf(6, 150, func(_, _ int) float64 { return []float64{float64(r.IntN(9)), problem.Forbidden}[r.IntN(4)/3] })
	cells := slices.Clone(dense.Cells)
	for _, m := range []problem.Matrix{dense, family.SparseOf(dense)} {
		p := problem.Problem{Matrix: m, MaxCost: new(6.0)}
		for range 100 {
			p.ForbiddenPairs = append(p.ForbiddenPairs, problem.Cell{Row: r.Int32N(5), Column: r.Int32N(150)})
		}
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		for row := range p.Rows {
			read := slices.Repeat([]float64{problem.Forbidden}, p.Columns)
			for column, cost := range p.Costs().Row(row, new(problem.Buffer)).Allowed() {
				read[column] = cost
			}
			for column, got := range read {
				want := cells[row*p.Columns+column]
				if want > 6 || slices.Contains(p.ForbiddenPairs, problem.Cell{Row: int32(row), Column: int32(column)}) {
					want = problem.Forbidden
				}
				if got != want || p.Costs().At(row, column) != want {
					t.Fatalf("cell %d, %d is %v in its row and %v alone, want %v", row, column, got, p.Costs().At(row, column), want)
				}
			}
		}
	}
	if !slices.Equal(dense.Cells, cells) {
		t.Error("reading changed the matrix")
	}
}
