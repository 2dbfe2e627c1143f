package work

import "sync"

const (
	// A pass reads every row of a matrix once. A lane is one goroutine's share of it: a range of consecutive rows.
	// CellsPerLane is the least work that pays for starting a goroutine.
	CellsPerLane = 1 << 18
	// MaxLanes is more than enough to saturate memory bandwidth, which is what bounds a pass.
	MaxLanes = 8
)

// Lanes is how many goroutines share a pass over so many rows, with so many cells in all.
func (m *Meter) Lanes(rows, cells int) int { return min(max(1, m.threads), MostLanes(rows, cells)) }

// MostLanes is the most that Lanes returns, whatever the number of threads.
func MostLanes(rows, cells int) int { return max(1, min(MaxLanes, rows, cells/CellsPerLane)) }

// Pass calls visit on ranges [from, to) that together cover all the rows, and charges their cells to the meter.
//
// Each of the m.Lanes(rows, cells) lanes takes its rows in rising order. If their findings are merged in lane
// order, the result does not depend on the number of lanes. visit must not use the meter. It takes its state as an
// argument because a closure would make small jobs allocate.
func Pass[S any](m *Meter, rows, cells int, state S, visit func(state S, lane, from, to int)) {
	if cells < CellsPerLane || rows == 0 {
		visit(state, 0, 0, rows)
	} else {
		m.inParallel(rows, cells, func(lane, from, to int) { visit(state, lane, from, to) })
	}
	m.Spend(cells)
}

// inParallel runs each lane in a goroutine of its own. It stops early if the context ends.
func (m *Meter) inParallel(rows, cells int, visit func(lane, from, to int)) {
	lanes, rowsPerPoll := m.Lanes(rows, cells), max(1, CellsPerLane/max(1, cells/rows))
	ctx := m.ctx
	run := func(lane int) {
		end := rows * (lane + 1) / lanes
		for from := rows * lane / lanes; from < end && ctx.Err() == nil; from += rowsPerPoll {
			visit(lane, from, min(from+rowsPerPoll, end))
		}
	}
	var others sync.WaitGroup
	for lane := 1; lane < lanes; lane++ {
		others.Go(func() { run(lane) })
	}
	run(0)
	others.Wait()
}

// GoldenRatio is 2^64 / φ. Its multiples modulo 2^64 are evenly spread, as Fibonacci hashing and Scatter need.
const GoldenRatio = 0x9E3779B97F4A7C15

// Scatter returns the k-th of a fixed, evenly spread sequence of places below size. Samples use it in
// place of random numbers, so that a solve can be repeated.
func Scatter(k, size int) int { return int((uint64(k+1) * GoldenRatio >> 32) * uint64(size) >> 32) }
