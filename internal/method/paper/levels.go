package paper

import (
	"cmp"
	"math"
	"slices"

	"assignq/internal/problem"
)

// levels is the paper's series R1 < R2 < ... < Rr of distinct costs, relative ones for a sum.
// Once the cells are ranked the method needs nothing else of their costs.
type levels struct {
	// ascending holds every cell, cheapest first.
	ascending []entry
	// rank holds each cell's place in the series, from 0, row by row.
	rank []int32
}

// entry is a cell and a key that orders it: exactly, or as compareRelative allows for.
type entry struct {
	key float64
	cell
}

func (r *run) rankCells() {
	key, compare := r.cost, func(a, b entry) int { return cmp.Compare(a.key, b.key) }
	if r.relative != nil {
		key = r.relativeKey
		if r.relative.slack > 0 {
			compare = r.compareRelative
		}
	}
	r.ascending = make([]entry, 0, r.n*r.n)
	for row := int32(0); int(row) < r.n && r.spend(r.n); row++ {
		for column := range int32(r.n) {
			c := cell{row, column}
			r.ascending = append(r.ascending, entry{key(c), c})
		}
	}
	slices.SortFunc(r.ascending, func(a, b entry) int {
		if !r.spend(1) {
			return 0 // a sort of equals ends at once
		}
		return compare(a, b)
	})
	r.rank = make([]int32, len(r.ascending))
	rank := int32(0)
	for k := 1; k < len(r.ascending) && r.spend(1); k++ {
		if compare(r.ascending[k-1], r.ascending[k]) != 0 {
			rank++
		}
		r.rank[r.index(r.ascending[k].cell)] = rank
	}
}

func (r *run) rankOf(c cell) int32 { return r.rank[r.index(c)] }

// basicRank is the rank of the largest of all row minima and column minima.
func (r *run) basicRank() int32 {
	basic := int32(0)
	columnLeast := slices.Repeat([]int32{math.MaxInt32}, r.n)
	for row := range slices.Chunk(r.rank, r.n) {
		basic = max(basic, slices.Min(row))
		for column, rank := range row {
			columnLeast[column] = min(columnLeast[column], rank)
		}
	}
	return max(basic, slices.Max(columnLeast))
}

// cellsUpTo counts the cells at or below a rank.
func (r *run) cellsUpTo(rank int32) int {
	count, _ := slices.BinarySearchFunc(r.ascending, rank+1, func(e entry, rank int32) int {
		return cmp.Compare(r.rankOf(e.cell), rank)
	})
	return count
}

// levelAt is the cost of a rank. A relative cost too large for a float64 has none.
func (r *run) levelAt(rank int32) problem.Optional[float64] {
	c := r.ascending[r.cellsUpTo(rank)-1].cell
	if r.relative == nil {
		return problem.Some(r.cost(c))
	}
	terms := r.relativeTerms(c)
	level := decimalSum(terms[:]...)
	return problem.Optional[float64]{Number: level, Valid: !math.IsInf(level, 0)}
}
