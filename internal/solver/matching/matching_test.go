package matching

import (
	"math/rand/v2"
	"slices"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// cellSet is a graph as the tests know it.
type cellSet map[problem.Cell]bool

// short is by how many lines a set falls short.
func (cells cellSet) short(set problem.Blocking) int {
	met := map[int32]bool{}
	for c := range cells {
		if slices.Contains(set.Members, c.Line(set.Side)) {
			met[c.Line(set.Side.Opposite())] = true
		}
	}
	return len(set.Members) - len(met)
}

// emptyGraphs returns both forms, filled from one side.
func emptyGraphs(meter *work.Meter, lines [2]int, side problem.Side) []Graph {
	bits, lists := new(Bits), new(Lists)
	bits.Open(meter, lines[rowSide], lines[columnSide], side)
	lists.Open(meter, lines[rowSide], lines[columnSide], side)
	return []Graph{bits, lists}
}

// change adds cells to a graph, and then removes some that the matching does not use.
func change(r *rand.Rand, g Graph, m *Matching, cells cellSet) {
	var added []problem.Cell
	for range 1 + len(m.Mate[rowSide]) {
		c := problem.Cell{Row: r.Int32N(int32(len(m.Mate[rowSide]))), Column: r.Int32N(int32(len(m.Mate[columnSide])))}
		if !cells[c] {
			cells[c], added = true, append(added, c)
		}
	}
	g.Add(added)
	removed := added[:len(added)/4]
	g.Remove(removed)
	for _, c := range removed {
		delete(cells, c)
	}
}

// A set that is short by as many lines as there are unassigned rows shows that no matching places those too.
func TestMatchingsAreProvenByTheirBlockingSets(t *testing.T) {
	meter, blocker := work.NewMeter(t.Context(), 1), new(Blocker)
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		rows := 1 + r.IntN(140)
		lines := [2]int{rows, rows + r.IntN(2)*r.IntN(9)}
		for _, g := range emptyGraphs(&meter, lines, problem.Side(r.IntN(2))) {
			m, cells := new(Matching), cellSet{}
			for m.Reset(lines[rowSide], lines[columnSide]); m.Unassigned > 0; {
				change(r, g, m, cells)
				left := m.Unassigned
				g.Augment(m, func(_, _ int32) { left-- })
				for row, column := range m.Mate[rowSide] {
					if column != None && (!cells[problem.Cell{Row: int32(row), Column: column}] ||
						m.Mate[columnSide][column] != int32(row)) {
						t.Fatalf("seed %d, %T: row %d cannot have column %d", seed, g, row, column)
					}
				}
				if left != m.Unassigned || left != len(m.AppendUnassigned(nil, rowSide)) {
					t.Fatalf("seed %d, %T: %d rows were not placed, and %d are unassigned", seed, g, left, m.Unassigned)
				}
				if left == 0 {
					break
				}
				if set, _ := blocker.Widest(g, m); cells.short(set) != left {
					t.Fatalf("seed %d, %T: %v is %d short, with %d rows unassigned", seed, g, set, cells.short(set), left)
				}
				var small problem.Blocking
				if blocker.Small(g, m, &small); cells.short(small) != 1 {
					t.Fatalf("seed %d, %T: %v is %d short", seed, g, small, cells.short(small))
				}
			}
		}
	}
}
