package bottleneck

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/work"
)

// deflation is the paper's second operation, its steps ① to ③, on a covering held as bitsets. It is the
// minimum-degree greedy matching, where a line's degree is its number of uncovered cells. Each step takes a line of
// least degree, records one of its cells as a pair, and removes that cell's row and column. The step is forced if
// the degree is 1, and a choice if it is more. Degree 0 is a dead end.
//
// Unlike the paper it breaks ties by position rather than cost, and goes on past a dead end without that line, so
// that repair has little left to do. It takes O(rows × columns), many cells to an instruction.
type deflation struct {
	graph *matching.Bits
	// Every line of a side < sides must be assigned: the rows, and the columns too if the matrix is square.
	sides problem.Side
	// remaining holds the lines not yet removed, and degrees their uncovered cells among those.
	remaining [2]work.Bitset
	degrees   [2][]int32
	// lastChoice is the cell of the latest choice step before the first dead end. Its row is none if there was none.
	lastChoice problem.Cell
}

const (
	// comparedChoices is how many of a line's cells a choice step compares. With more than that to
	// choose from the choice rarely matters, and comparing all would cost a pass over the matrix.
	comparedChoices = 8
	// removed is the degree of a line that is gone.
	removed = math.MaxInt32
)

// deflate starts with no pairs, and reports whether it assigned every row.
func (d *deflation) deflate(meter *work.Meter, graph *matching.Bits, r *Record) bool {
	left := [2]int{len(r.Mate[rowSide]), len(r.Mate[columnSide])}
	d.countLines(graph, left)
	d.lastChoice.Row = none
	for deadEnd := false; left[rowSide] > 0 && left[columnSide] > 0; {
		side, line := d.fewest()
		choices := int(d.degrees[side][line])
		at := [2]int32{none, none}
		at[side] = line
		if choices > 0 {
			at[side.Opposite()] = d.choose(side, line, choices)
		}
		for side, line := range at {
			if line != none {
				d.remove(problem.Side(side), line)
				left[side]--
			}
		}
		meter.Spend(len(r.Mate[columnSide]) / 4)
		if choices == 0 {
			deadEnd = true
			r.Trace(work.DeadEndStep, at[rowSide], at[columnSide], 0)
			continue
		}
		if choices > 1 && !deadEnd {
			d.lastChoice = problem.Cell{Row: at[rowSide], Column: at[columnSide]}
		}
		r.take(at[rowSide], at[columnSide], choices)
	}
	return r.Unassigned == 0
}

func (d *deflation) countLines(graph *matching.Bits, lines [2]int) {
	d.graph, d.sides = graph, problem.Side(1+oneIf(lines[rowSide] == lines[columnSide]))
	for side := range problem.Side(2) {
		graph.Index(side)
		d.remaining[side].ResetFull(lines[side])
	}
	for side := range d.sides {
		// The extra capacity lets the kernels work on whole words.
		d.degrees[side] = work.Resize(&d.degrees[side], 64*work.WordsFor(lines[side]))[:lines[side]]
		for line := range d.degrees[side] {
			d.degrees[side][line] = int32(graph.Line(side, int32(line)).Count())
		}
	}
}

// fewest returns a remaining line, of a side that must be assigned, with the fewest uncovered cells.
// A row with only one is taken at once.
func (d *deflation) fewest() (problem.Side, int32) {
	row := kernel.LowestDegree(d.degrees[rowSide])
	if degree := d.degrees[rowSide][row]; degree > 1 && d.sides > columnSide {
		if column := kernel.LowestDegree(d.degrees[columnSide]); d.degrees[columnSide][column] < degree {
			return columnSide, column
		}
	}
	return rowSide, row
}

// choose returns the neighbour of least degree among a line's first comparedChoices. If the neighbours' side keeps
// no degrees, it returns the first.
func (d *deflation) choose(side problem.Side, line int32, choices int) int32 {
	other := side.Opposite()
	best := d.graph.Next(side, line, 0, d.remaining[other])
	if other >= d.sides {
		return best
	}
	crossing := best
	for range min(choices, comparedChoices) - 1 {
		crossing = d.graph.Next(side, line, crossing+1, d.remaining[other])
		if d.degrees[other][crossing] < d.degrees[other][best] {
			best = crossing
		}
	}
	return best
}

func (d *deflation) remove(side problem.Side, line int32) {
	d.remaining[side].Remove(line)
	if side < d.sides {
		d.degrees[side][line] = removed
	}
	if other := side.Opposite(); other < d.sides {
		kernel.Discount(d.degrees[other], d.graph.Line(side, line), d.remaining[other])
	}
}
