package old

import (
	"context"
	"sync"
)

// lane is the private memory of one goroutine in a pass. Lanes take consecutive runs of rows,
// and what they find is merged in that order, so results do not depend on their number.
type lane struct {
	row, least   []float64
	underCeiling []uint64
	mask         bitset
	// What a covering pass finds.
	columns   []int32
	cells     []cell
	costs     []float64
	uncovered int64
	between   int64
}

const (
	// cellsPerLane is the least work that pays for starting a goroutine.
	cellsPerLane = 1 << 18
	// maxLanes is more than enough to saturate memory, which is what bounds a pass.
	maxLanes = 8
	// stretchCells is about how many cells a pass visits between two looks at the context.
	stretchCells = 1 << 18
)

func lanesFor(threads, rows, cells int) int {
	return max(1, min(threads, maxLanes, rows, cells/cellsPerLane))
}

func (e *engine) openLanes(cells int) {
	resize(&e.lanes, lanesFor(e.options.Threads, e.rows, cells))
}

func (l *lane) marks(columns int) bitset { return resize((*[]uint64)(&l.mask), wordsFor(columns)) }

// pass calls visit on runs of rows that together make up the view. It takes a method
// expression rather than a closure so that small jobs allocate nothing.
func (e *engine) pass(visit func(e *engine, l *lane, from, to int)) {
	if cells := len(e.costs); cells < cellsPerLane {
		visit(e, &e.lanes[0], 0, e.rows)
		e.spend(cells)
		return
	}
	shareRows(e.ctx, len(e.lanes), e.rows, len(e.costs), func(lane, from, to int) { visit(e, &e.lanes[lane], from, to) })
	e.poll()
}

// shareRows splits rows between lanes, and stops early if ctx ends.
func shareRows(ctx context.Context, lanes, rows, cells int, visit func(lane, from, to int)) {
	stretch := max(1, stretchCells/max(1, cells/rows))
	run := func(lane int) {
		end := rows * (lane + 1) / lanes
		for from := rows * lane / lanes; from < end && ctx.Err() == nil; from += stretch {
			visit(lane, from, min(from+stretch, end))
		}
	}
	var others sync.WaitGroup
	for lane := 1; lane < lanes; lane++ {
		others.Go(func() { run(lane) })
	}
	run(0)
	others.Wait()
}
