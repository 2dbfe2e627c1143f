package paper

import (
	"math"
	"math/bits"
	"slices"

	"assignq/internal/solver"
)

// deflation is the state of the paper's steps ① to ③.
type deflation struct {
	// remaining has a bit for each line not yet removed, and degrees its uncovered cells among those.
	remaining [2][]uint64
	degrees   [2][]int32
	recorded  []cell
	// latestChoice is nowhere until a choice step is made.
	latestChoice cell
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
	r.recorded, r.latestChoice = r.recorded[:0], nowhere
	for len(r.recorded) < r.n && r.spend(r.n) {
		inRow, inColumn := slices.Min(r.degrees[solver.RowSide]), slices.Min(r.degrees[solver.ColumnSide])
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
		r.remove(solver.RowSide, c.row)
		r.remove(solver.ColumnSide, c.column)
		if fewest == 1 {
			r.stats.ForcedSteps++
			r.trace(solver.EventForced, c, 1)
		} else {
			r.stats.ChoiceSteps++
			r.latestChoice = c
			r.trace(solver.EventChoice, c, int(fewest))
		}
	}
	return !r.stopped
}

// merit orders the candidates of a step. The least wins.
type merit struct {
	// weight is the uncovered cells of the crossing line (in a choice step only), then the cost's rank.
	weight uint64
	// place is the column, then the row.
	place uint64
}

func pack(high, low int32) uint64 { return uint64(high)<<32 | uint64(low) }

// choose returns the best uncovered cell of the lines that have fewest. Since those lines tie,
// their cells differ in "row plus column" only by the crossing line, which has at least crossingFloor.
func (r *run) choose(fewest, crossingFloor int32) cell {
	best, chosen, unbeatable := merit{weight: math.MaxUint64}, nowhere, uint64(0)
	if fewest > 1 {
		unbeatable = pack(crossingFloor, 0)
	}
	for _, side := range [...]solver.Side{solver.ColumnSide, solver.RowSide} {
		crossingDegrees, remaining := r.degrees[1-side], r.remaining[1-side]
	lines:
		for line, degree := range r.degrees[side] {
			if degree != fewest || !r.spend(int(fewest)) {
				continue
			}
			for k, word := range r.line(side, int32(line)) {
				for word &= remaining[k]; word != 0; word &= word - 1 {
					crossing := int32(k*64 + bits.TrailingZeros64(word))
					c := cell{int32(line), crossing}
					if side == solver.ColumnSide {
						c = cell{crossing, int32(line)}
					}
					m := merit{place: pack(c.column, c.row)}
					if best.weight == unbeatable && m.place > best.place {
						continue lines // the rest of the line lies later still
					}
					if fewest > 1 {
						m.weight = pack(crossingDegrees[crossing], 0)
					}
					if m.weight > best.weight {
						continue
					}
					if m.weight |= uint64(r.rankOf(c)); m.weight < best.weight || m.weight == best.weight && m.place < best.place {
						best, chosen = m, c
					}
				}
			}
		}
	}
	return chosen
}

func (r *run) remove(side solver.Side, line int32) {
	r.degrees[side][line] = removed
	r.remaining[side][line/64] &^= 1 << (line % 64)
	crossingDegrees, remaining := r.degrees[1-side], r.remaining[1-side]
	for k, word := range r.line(side, line) {
		for word &= remaining[k]; word != 0; word &= word - 1 {
			crossingDegrees[k*64+bits.TrailingZeros64(word)]--
		}
	}
}
