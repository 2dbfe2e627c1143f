package paper

import (
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// covering holds the uncovered cells, once by row and once by column.
type covering struct {
	// level is the rank of the dearest uncovered cells.
	level int32
	// words is the length of one line's bits in uncovered.
	words     int
	uncovered [2][]uint64
	counts    [2][]int32
}

// coveringCircles starts from the basic covering, and raises the level one distinct cost at a
// time until a circle records n cells. That ends, since the last level covers nothing.
func (r *run) coveringCircles() {
	r.words = (r.n + 63) / 64
	for side := range r.uncovered {
		r.uncovered[side], r.counts[side] = make([]uint64, r.n*r.words), make([]int32, r.n)
	}
	basic, next := r.basicRank(), 0
	for r.level = basic; !r.stopped; r.level++ {
		for end := r.cellsUpTo(r.level); next < end && r.spend(1); next++ {
			r.flip(r.ascending[next].cell, 1)
		}
		r.stats.Circles++
		r.recorded = r.recorded[:0]
		r.trace(work.CoveringStep, nowhere, 0)
		if r.deflate() || r.modify() {
			r.describeLevels(basic)
			return
		}
	}
}

// flip uncovers a covered cell with a change of 1, or covers an uncovered one with -1.
func (c *covering) flip(at cell, change int32) {
	c.line(problem.RowSide, at.row)[at.column/64] ^= 1 << (at.column % 64)
	c.line(problem.ColumnSide, at.column)[at.row/64] ^= 1 << (at.row % 64)
	c.counts[problem.RowSide][at.row] += change
	c.counts[problem.ColumnSide][at.column] += change
}

func (c *covering) line(side problem.Side, line int32) []uint64 {
	return c.uncovered[side][int(line)*c.words:][:c.words]
}

// describeLevels takes the final level from the recorded cells. It is below the last circle's
// when that circle found an assignment that an earlier one had missed.
func (r *run) describeLevels(basic int32) {
	final := basic
	for _, c := range r.recorded {
		final = max(final, r.rankOf(c))
	}
	r.stats.BasicLevel, r.stats.FinalLevel = r.levelAt(basic), r.levelAt(final)
	r.stats.UncoveredBasic = problem.Some(int64(r.cellsUpTo(basic)))
	r.stats.UncoveredFinal = problem.Some(int64(r.cellsUpTo(final)))
	r.stats.Levels = problem.Some(int64(final-basic) + 1)
}
