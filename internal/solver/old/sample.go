package old

import (
	"math"
	"slices"
)

// landmarks is how many opposite lines describe a line.
const landmarks = 6

// sampleShrink is how many lines each sampled one stands for.
const sampleShrink = 8

// portrait is a line with its costs at the landmarks. Lines with like portraits tend to be alike.
type portrait struct {
	costs [landmarks]float32
	line  int32
}

// priceFromSample solves a small matrix of representative lines, and prices each column by the
// sampled row that would pay most for it. When costs come from few dimensions, as distances and
// products do, that gets the prices right but for local detail.
func (e *engine) priceFromSample() {
	height := e.rows / sampleShrink
	width := (e.columns*height + e.rows/2) / e.rows
	rows, columns := e.representatives(RowSide, height), e.representatives(ColumnSide, width)
	// The limit of minimax_sum leaves the whole matrix barely assignable, and a sample of it not at all.
	defer func(limit float64) { e.limit = limit }(e.limit)
	e.limit = math.MaxFloat64
	sample := &Problem{Objective: MinSum}
	e.copyCells(&sample.Matrix, rows, columns)
	small := new(engine)
	small.begin(e.ctx, sample, Options{})
	if !small.minimiseSum(true) {
		return
	}
	rowPrice := small.centredRowPrices()
	price := resize(&e.paths.openPrice, e.columns)
	if fill(price, infinity); !small.square() {
		clear(price)
	}
	for k, row := range rows {
		foldLeast(price, e.denseRow(int(row), &e.lanes[0].row), rowPrice[k])
		e.spend(e.columns)
	}
	if !slices.Contains(price, infinity) {
		copy(e.price, price)
	}
}

// representatives returns, sorted, lines that are spread as evenly as may be among all of a side.
func (e *engine) representatives(side Side, size int) []int32 {
	portraits := make([]portrait, e.lines(side))
	var at [2]int32
	for k := range landmarks {
		at[side.Opposite()] = int32(scatter(k, e.lines(side.Opposite())))
		for line := range portraits {
			at[side] = int32(line)
			cost := e.costs[int(at[RowSide])*e.columns+int(at[ColumnSide])]
			portraits[line].costs[k], portraits[line].line = float32(min(max(cost, -math.MaxFloat32), math.MaxFloat32)), at[side]
		}
		e.spend(16 * len(portraits))
	}
	chosen := pickEvenly(make([]int32, 0, size), portraits, 0, size, size)
	slices.Sort(chosen)
	return chosen
}

// pickEvenly appends one line from each of the parts first to end, of all the equal parts that the
// portraits are to be cut into. It halves them across their widest spread.
func pickEvenly(chosen []int32, all []portrait, first, end, parts int) []int32 {
	place := func(part int) int { return (part*len(all) + parts/2) / parts }
	from := place(first)
	portraits := all[from:place(end)]
	if end-first == 1 {
		// Rounding up and down by turns keeps a bias from building up.
		middle := (len(portraits) - first%2) / 2
		splitAt(portraits, middle, widestLandmark(portraits))
		return append(chosen, portraits[middle].line)
	}
	half := (first + end) / 2
	splitAt(portraits, place(half)-from, widestLandmark(portraits))
	return pickEvenly(pickEvenly(chosen, all, first, half, parts), all, half, end, parts)
}

// widestLandmark returns the key in which some of the portraits differ most.
func widestLandmark(portraits []portrait) func(*portrait) float64 {
	const looked = 16
	widest, spread := 0, float32(0)
	for k := range landmarks {
		low, high := portraits[0].costs[k], portraits[0].costs[k]
		for p := 0; p < len(portraits); p += 1 + len(portraits)/looked {
			low, high = min(low, portraits[p].costs[k]), max(high, portraits[p].costs[k])
		}
		if high-low > spread {
			widest, spread = k, high-low
		}
	}
	return func(p *portrait) float64 { return float64(p.costs[widest]) }
}

// splitAt puts the item of the given rank in its place, with no greater key before it and no
// lesser after. It is Hoare's selection.
func splitAt[T any](items []T, rank int, key func(*T) float64) {
	for low, high := 0, len(items)-1; low < high; {
		pivot := key(&items[low+scatter(low+high, high-low+1)])
		left, right := low, high
		for left <= right {
			for key(&items[left]) < pivot {
				left++
			}
			for key(&items[right]) > pivot {
				right--
			}
			if left <= right {
				items[left], items[right] = items[right], items[left]
				left, right = left+1, right-1
			}
		}
		if right < rank {
			low = left
		}
		if rank < left {
			high = right
		}
	}
}
