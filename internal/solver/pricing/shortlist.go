package pricing

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

const (
	// LongestShortlist is the most cells in a shortlist.
	LongestShortlist = 32
	// shortlistRank is the rank of kernel.Cutoff that gives a list about 18 cells.
	shortlistRank = 14
	// shortestList is the length to which a list is made up with cells that tie at its bound.
	shortestList = 12
)

// Shortlister holds the buffers of Shortlist. The zero value is ready. It serves one goroutine.
//
// Unlike a Pricer it keeps no heap and calls nothing for a cell: vector passes guess a cutoff and mark the cells
// under it. With a Pricer in its place, whole solves of 1000×1000 sums take 8 to 15% more instructions.
type Shortlister struct {
	prices []float64
	marks  work.Bitset
}

// Shortlist writes a few of a row's cells of least cost − price to columns and costs. It returns how many, and a lower
// bound on the net cost of the others. Among tied cells, different seeds choose differently.
func (s *Shortlister) Shortlist(
	columns []int32, costs []float64, row problem.Row, prices []float64, seed int,
) (length int, bound float64) {
	if row.Columns != nil {
		gathered := work.Resize(&s.prices, len(row.Columns))
		for k, column := range row.Columns {
			gathered[k] = prices[column]
		}
		prices = gathered
	}
	marks := work.Bitset(work.Resize((*[]uint64)(&s.marks), work.WordsFor(len(row.Cells))))
	// At rank 0 only the cells that Cutoff ignores can lie below the bound, and those fit.
	for rank := shortlistRank; ; rank = rank * 2 / 3 {
		bound = kernel.Cutoff(row.Cells, prices, rank)
		kernel.MarkUpTo(marks, row.Cells, prices, math.Nextafter(bound, -infinity))
		if rank == 0 || marks.Count() <= LongestShortlist {
			break
		}
	}
	places := marks.AppendTo(columns[:0:LongestShortlist], 0, LongestShortlist)
	if len(places) < shortestList && bound < infinity {
		kernel.MarkUpTo(marks, row.Cells, prices, bound)
		for _, place := range places {
			marks.Remove(place)
		}
		places = marks.AppendTo(places, work.Scatter(seed, len(marks)), shortestList)
	}
	for k, place := range places {
		columns[k], costs[k] = row.Column(int(place)), row.Cells[place]
	}
	return len(places), bound
}
