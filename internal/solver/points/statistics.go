package points

import (
	"math"
	"slices"
	"sync/atomic"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

const (
	// mostRanked is the most cells between the basic and final levels whose distinct costs are counted.
	mostRanked = 1_000_000
	// countedPerRow lets more cells than that be counted, as long as it takes no longer than a search for each row.
	countedPerRow = 64
)

// covering describes a search that found a full assignment. Counts that would take too long are null.
func (s *levelSearch) covering(in *instance) *problem.Covering {
	final := s.proof.level
	c := &problem.Covering{
		BasicLevel: problem.Some(in.sign * s.basic), FinalLevel: problem.Some(in.sign * final),
		Circles: s.circles, Repairs: s.repairs, ResolvedBy: problem.ByRepair,
	}
	c.UncoveredBasic, _ = census(in.upTo(s.basic), 0)
	between, costs := problem.Some[int64](0), []float64(nil)
	if final > s.basic {
		between, costs = census(in.upTo(final).above(s.basic), mostRanked)
	}
	if c.UncoveredBasic.Valid && between.Valid {
		c.UncoveredFinal = problem.Some(c.UncoveredBasic.Number + between.Number)
	}
	if between.Valid && between.Number <= mostRanked {
		slices.Sort(costs)
		c.Levels = problem.Some(1 + int64(len(slices.Compact(costs))))
	}
	return c
}

// census counts the allowed cells, unless they are too many. It returns their distances if they are at most mostKept.
func census(in *instance, mostKept int64) (count problem.Optional[int64], distances []float64) {
	var total atomic.Int64
	var kept [work.MaxLanes][]float64
	most, columns := int64(max(mostRanked, countedPerRow*in.rows)), in.pricer(columnSide, 0, unpriced)
	in.each(rowSide, func(lane int, row int32) {
		before, found, own := total.Load(), int64(0), kept[lane]
		if before > most {
			return
		}
		columns.search(row, math.Inf(1), func(_ int32, distance, _ float64) float64 {
			if found++; before+found <= mostKept {
				own = append(own, distance)
			}
			return math.Inf(1)
		})
		kept[lane] = own
		total.Add(found)
	})
	if total.Load() > most {
		return count, nil
	}
	return problem.Some(total.Load()), slices.Concat(kept[:]...)
}
