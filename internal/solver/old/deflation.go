package old

import "assignq/internal/solver/step"

// deflation is the state of the paper's steps ① to ③.
type deflation struct {
	// remaining holds the lines not yet removed, and degrees their uncovered cells among those.
	remaining [2]bitset
	degrees   [2][]int32
	// suspect is the cell of the latest choice step before the first dead end, if there was one.
	suspect    cell
	hasSuspect bool

	modified []cell
	// budget is how many more deflation steps modification may cause in this solve.
	budget int
}

// weighedChoices is how many of a line's cells a choice step compares. With more than that to
// choose from the choice rarely matters, and comparing all would cost a pass over the matrix.
const weighedChoices = 8

// fullSides bounds the sides whose every line must be assigned: rows, and columns too if square.
func (v *view) fullSides() Side {
	if v.square() {
		return 2
	}
	return 1
}

// deflate records pairs one by one, each from a line with the fewest uncovered cells, and removes
// their row and column. It starts with no pairs, and reports whether it assigned every row.
//
// Unlike the paper it breaks ties by position rather than cost, and goes on past a dead end
// without that line, so that repair has little left to do.
func (e *engine) deflate() bool {
	e.covering.indexColumns()
	return e.deflateIndexed()
}

func (e *engine) deflateIndexed() bool {
	d := &e.deflation
	for side := range Side(2) {
		d.remaining[side].resetFull(e.lines(side))
	}
	for side := range e.fullSides() {
		// The spare capacity lets the kernels work on whole words.
		d.degrees[side] = resize(&d.degrees[side], 64*wordsFor(e.rows))[:e.rows]
	}
	e.covering.countLines()
	d.hasSuspect = false
	deadEnd := false
	for left := [2]int{e.rows, e.columns}; left[RowSide] > 0 && left[ColumnSide] > 0; {
		side, line := e.covering.fewest()
		choices := int(d.degrees[side][line])
		at := [2]int32{none, none}
		at[side] = line
		if choices > 0 {
			at[side.Opposite()] = e.choose(side, line, choices)
		}
		for side, line := range at {
			if line != none {
				d.remaining[side].remove(line)
				e.covering.strike(Side(side), line)
				left[side]--
			}
		}
		row, column := at[RowSide], at[ColumnSide]
		if choices == 0 {
			deadEnd = true
			e.trace(step.DeadEnd, row, column, 0)
			continue
		}
		e.pair(row, column)
		e.unassigned--
		if choices == 1 {
			e.stats.ForcedSteps++
			e.trace(step.Forced, row, column, 1)
			continue
		}
		if e.stats.ChoiceSteps++; !deadEnd {
			d.suspect, d.hasSuspect = cell{row: row, column: column}, true
		}
		e.trace(step.Choice, row, column, choices)
	}
	return e.unassigned == 0
}

// choose returns the crossing line, among a line's uncovered cells, that has fewest of its own.
func (e *engine) choose(side Side, line int32, choices int) int32 {
	d, other := &e.deflation, side.Opposite()
	best, cursor := e.covering.next(side, line, 0, d.remaining[other])
	if !e.square() {
		return best
	}
	for range min(choices, weighedChoices) - 1 {
		var crossing int32
		crossing, cursor = e.covering.next(side, line, cursor, d.remaining[other])
		if d.degrees[other][crossing] < d.degrees[other][best] {
			best = crossing
		}
	}
	return best
}
