package problem

import (
	"math"
	"slices"
	"testing"
)

// sources returns a problem of each kind, with the same costs: |row − 2 × column|.
func sources() map[string]*Problem {
	cells := []float64{0, 2, 4, 1, 1, 3, 2, 0, 2}
	return map[string]*Problem{
		"dense": {Matrix: Matrix{Rows: 3, Columns: 3, Cells: cells}},
		"sparse": {Matrix: Matrix{
			Rows: 3, Columns: 3, Cells: cells, RowStart: []int32{0, 3, 6, 9}, ColumnIndex: slices.Repeat([]int32{0, 1, 2}, 3),
		}},
		"points": {
			Matrix: Matrix{Rows: 3, Columns: 3}, Points: &Points{Dimensions: 1, Coordinates: [2][]float64{{0, 1, 2}, {0, 2, 4}}},
		},
	}
}

// offDiagonal is a restriction that has only its meaning, as a new one does at first.
type offDiagonal struct{}

func (offDiagonal) allows(cell Cell, _ float64) bool { return cell.Row != cell.Column }

func (o offDiagonal) hide(row int, cells Row, buffer *Buffer) Row {
	return hideEach(o.allows, row, cells, buffer)
}

func TestRestrictionsHoldOnEverySourceHoweverItIsRead(t *testing.T) {
	no := Forbidden
	want := [][]float64{{no, 2, no}, {no, no, 3}, {2, 0, no}}
	for kind, p := range sources() {
		p.ForbiddenPairs = []Cell{{1, 0}}
		costs := &restricted{p.Source().Costs(), append(p.UpTo(3).UpTo(9).restrictions(), offDiagonal{})}
		sieve := SieveOf(costs, 1, make([]float64, p.Columns))
		for row := range p.Rows {
			at, sifted := make([]float64, p.Columns), slices.Repeat([]float64{no}, p.Columns)
			for column := range at {
				at[column] = costs.At(row, column)
			}
			for column, cost := range sieve.Sift(row, math.MaxFloat64, new(Buffer)).Allowed() {
				sifted[column] = cost
			}
			for way, got := range map[string][]float64{"At": at, "Row": costs.Row(row, new(Buffer)).Cells, "Sift": sifted} {
				if !slices.Equal(got, want[row]) {
					t.Errorf("%s, row %d: %s gives %v, want %v", kind, row, way, got, want[row])
				}
			}
		}
		if cost := p.Source().Costs().At(0, 2); cost != 4 {
			t.Errorf("%s: reading through a restriction changed a cell to %v", kind, cost)
		}
	}
}

func TestASourceKnowsItsSizeBeforeItsNumbersAreLoaded(t *testing.T) {
	for kind, p := range sources() {
		loaded, bare := p.Source(), *p
		if bare.Cells = nil; !loaded.Stored() {
			bare.Points = p.Points.at(nil, nil)
		}
		source, numbers := bare.Source(), slices.Concat(loaded.Numbers()...)
		if source.Kind() != kind || source.NumberCount() != len(numbers) || source.Memory() != loaded.Memory() {
			t.Errorf("%s is %s, of %d numbers in %d bytes", kind, source.Kind(), source.NumberCount(), source.Memory())
		}
		if source.Load(numbers); bare.Validate() != nil || bare.Costs().At(1, 2) != 3 || source.UnloadedCells() != 0 {
			t.Errorf("%s did not load: %+v", kind, bare)
		}
	}
}
