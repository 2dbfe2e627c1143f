package paper

import (
	"math"
	"math/bits"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// deflation is the state of the paper's steps ① to ③.
type deflation struct {
	// remaining has a bit for each line not yet removed, and degrees its uncovered cells among those.
	remaining [2][]uint64
	degrees   [2][]int32
	recorded  []cell
	// latestChoice is nowhere until a choice step is made.
	latestChoice cell
	// cheapest is an index in ascending before which every cell has been removed.
	cheapest int
	// unscanned has a bit for each remaining row whose cells are not yet candidates of this step.
	unscanned []uint64
}

// removed is the degree of a line that has left the matrix, so that it never has fewest.
const removed = math.MaxInt32

var nowhere = cell{-1, -1}

// deflate starts from the whole matrix, and reports whether it recorded n cells.
func (r *run) deflate() bool {
	for side := range r.remaining {
		r.degrees[side] = append(r.degrees[side][:0], r.counts[side]...)
		r.remaining[side] = r.remaining[side][:0]
		for range r.words {
			r.remaining[side] = append(r.remaining[side], math.MaxUint64)
		}
	}
	r.recorded, r.latestChoice, r.cheapest = r.recorded[:0], nowhere, 0
	for len(r.recorded) < r.n && r.spend(r.n) {
		inRow, inColumn := slices.Min(r.degrees[problem.RowSide]), slices.Min(r.degrees[problem.ColumnSide])
		fewest := min(inRow, inColumn)
		if fewest == 0 {
			r.traceDeadEnd()
			return false
		}
		c := r.choose(fewest, max(inRow, inColumn))
		if r.stopped {
			break
		}
		r.recorded = append(r.recorded, c)
		r.remove(problem.RowSide, c.row)
		r.remove(problem.ColumnSide, c.column)
		if fewest == 1 {
			r.stats.ForcedSteps++
			r.trace(work.ForcedStep, c, 1)
		} else {
			r.stats.ChoiceSteps++
			r.latestChoice = c
			r.trace(work.ChoiceStep, c, int(fewest))
		}
	}
	return !r.stopped
}

// contest finds the best candidate of a step: the one of least weight, and then of least place.
type contest struct {
	// forced steps weigh a cell by its rank alone. Choice steps put the uncovered cells of its crossing
	// line before that, which orders by "row plus column" since the candidates' own lines all tie.
	forced bool
	// floor is a weight that no candidate can be below.
	floor         uint64
	weight, place uint64
	best          cell
}

func pack(high, low int32) uint64 { return uint64(high)<<32 | uint64(low) }

// choose returns the best uncovered cell of the lines that have fewest. No line that crosses one
// of them has under crossingFloor.
func (r *run) choose(fewest, crossingFloor int32) cell {
	for r.gone(r.ascending[r.cheapest].cell) {
		r.cheapest++
	}
	t := contest{forced: fewest == 1, floor: uint64(r.rankOf(r.ascending[r.cheapest].cell)), weight: math.MaxUint64}
	if !t.forced {
		t.floor |= pack(crossingFloor, 0)
	}
	r.unscanned = append(r.unscanned[:0], r.remaining[problem.RowSide]...)
	for row, degree := range r.degrees[problem.RowSide] {
		if degree == fewest && r.spend(int(fewest)) {
			r.enter(&t, problem.RowSide, int32(row), r.remaining[problem.ColumnSide])
			r.unscanned[row/64] &^= 1 << (row % 64)
		}
	}
	for column, degree := range r.degrees[problem.ColumnSide] {
		if degree == fewest && r.spend(int(fewest)) {
			r.enter(&t, problem.ColumnSide, int32(column), r.unscanned)
		}
	}
	return t.best
}

func (r *run) gone(c cell) bool {
	return r.degrees[problem.RowSide][c.row] == removed || r.degrees[problem.ColumnSide][c.column] == removed
}

// enter puts a line's uncovered cells in the given crossing lines into the contest.
func (r *run) enter(t *contest, side problem.Side, line int32, among []uint64) {
	crossingDegrees := r.degrees[1-side]
	for k, word := range r.line(side, line) {
		for word &= among[k]; word != 0; word &= word - 1 {
			crossing := int32(k*64 + bits.TrailingZeros64(word))
			c := cell{line, crossing}
			if side == problem.ColumnSide {
				c = cell{crossing, line}
			}
			weight, place := uint64(r.rankOf(c)), pack(c.column, c.row)
			if t.weight == t.floor && place > t.place {
				return // the rest of the line lies later still
			}
			if !t.forced {
				weight |= pack(crossingDegrees[crossing], 0)
			}
			if weight < t.weight || weight == t.weight && place < t.place {
				t.weight, t.place, t.best = weight, place, c
			}
		}
	}
}

func (r *run) remove(side problem.Side, line int32) {
	r.degrees[side][line] = removed
	r.remaining[side][line/64] &^= 1 << (line % 64)
	crossingDegrees, remaining := r.degrees[1-side], r.remaining[1-side]
	for k, word := range r.line(side, line) {
		for word &= remaining[k]; word != 0; word &= word - 1 {
			crossingDegrees[k*64+bits.TrailingZeros64(word)]--
		}
	}
}
