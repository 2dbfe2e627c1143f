package view

import (
	"slices"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
	"assignq/internal/solver/work"
)

// spreadOut gives a line a cost for every crossing line.
func spreadOut(line problem.Row, width int) []float64 {
	costs := slices.Repeat([]float64{problem.Forbidden}, width)
	for crossing, cost := range line.Allowed() {
		costs[crossing] = cost
	}
	return costs
}

// The bits of a trial's number choose among the forms of costs, and the ways to see them.
func TestEveryFormOfCostsIsSeenAlike(t *testing.T) {
	var v View
	meter := work.NewMeter(t.Context(), 2)
	for trial := range 128 {
		is := func(bit int) bool { return trial>>bit&1 == 1 }
		pick := func(bit, no, yes int) int { return map[bool]int{false: no, true: yes}[is(bit)] }
		size, sign := pick(0, 7, 260), float64(pick(1, 1, -1))
		p := &problem.Problem{Matrix: family.Named("ints").Matrix(1, size+pick(2, -3, 3), size)}
		if is(3) {
			p.Matrix = family.SparseOf(p.Matrix)
		}
		if is(4) {
			p.MaxCost = new(1500.0)
		}
		costs, stored, ceiling := p.Costs(), slices.Clone(p.Cells), sign*1000
		if is(5) {
			v.OpenInPlace(&meter, costs, sign)
		} else {
			v.Open(&meter, costs, sign)
		}
		if is(6) {
			v.ForbidAbove(ceiling)
		}
		for line := range int32(v.Lines(v.LineSide)) {
			crossings, cells := v.Line(int(line), new(problem.Buffer))
			for crossing, got := range spreadOut(problem.Row{Columns: crossings, Cells: cells}, v.Lines(v.LineSide.Opposite())) {
				var at [2]int32
				at[v.LineSide], at[v.LineSide.Opposite()] = line, int32(crossing)
				cost, want := v.CallersPair(at[0], at[1]).Cost, problem.Forbidden
				if cost != problem.Forbidden && (!is(6) || sign*cost <= ceiling) {
					want = sign * cost
				}
				if got != want || v.At(at[0], at[1]) != want {
					t.Fatalf("trial %07b: cell %v is %v in its line and %v alone, want %v", trial, at, got,
						v.At(at[0], at[1]), want)
				}
			}
		}
		if v.Rows > v.Columns || !is(5) && v.LineSide != problem.RowSide || !slices.Equal(stored, p.Cells) {
			t.Fatalf("trial %07b: the view is tall, or changed its source", trial)
		}
	}
}
