package paper

import (
	"cmp"
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
)

// relative is the relative matrix of a sum: each cost less its row's minimum, then less its
// column's. Its cells are ordered as the decimals that the user wrote, so that 0.3 - 0.1 ties with
// 0.2, and none overflows. Each is thus kept as four terms, and not as their rounded sum.
type relative struct {
	rowLeast []float64
	// columnLeastRow is the row in which each column has its minimum.
	columnLeastRow []int32
	// scale turns costs into the terms of keys. If slack is 0 they are whole, and keys are exact.
	// Otherwise two keys no further apart than slack may be in the wrong order.
	scale, slack float64
}

const (
	// wholeLimit keeps a scaled cost within 15 digits, which name one float64 each, and a sum
	// of four well under 2^53.
	wholeLimit = 1e15
	// shrink lets eight terms add up without overflow.
	shrink = 0x1p-4
	// roundoff bounds, as a share of their magnitudes, how far the float sum of eight terms can lie
	// from their decimal sum. underflow bounds the same among subnormal numbers.
	roundoff, underflow = 0x1p-49, 0x1p-1060
)

func (r *run) relate() {
	m := &relative{rowLeast: make([]float64, r.n), columnLeastRow: make([]int32, r.n), scale: 1}
	r.relative = m
	largest, whole := 0.0, true
	for row := int32(0); int(row) < r.n && r.spend(r.n); row++ {
		m.rowLeast[row] = math.Inf(1)
		for column := range int32(r.n) {
			cost := r.cost(cell{row, column})
			m.rowLeast[row], largest = min(m.rowLeast[row], cost), max(largest, math.Abs(cost))
			for whole && math.Round(cost*m.scale)/m.scale != cost {
				m.scale *= 10
				whole = m.scale < wholeLimit
			}
		}
	}
	if !whole || largest*m.scale >= wholeLimit {
		m.scale, m.slack = shrink, largest*shrink*8*roundoff+underflow
	}
	// A cell below its column's minimum so far has a negative relative cost.
	for row := int32(1); int(row) < r.n && r.spend(r.n); row++ {
		for column := range int32(r.n) {
			c, least := cell{row, column}, cell{m.columnLeastRow[column], column}
			if r.compareRelative(entry{r.relativeKey(c), c}, entry{0, least}) < 0 {
				m.columnLeastRow[column] = row
			}
		}
	}
}

// relativeTerms add up to a cell's relative cost.
func (r *run) relativeTerms(c cell) [4]float64 {
	m := r.relative
	least := cell{m.columnLeastRow[c.column], c.column}
	return [4]float64{r.cost(c), -m.rowLeast[c.row], -r.cost(least), m.rowLeast[least.row]}
}

func (r *run) relativeKey(c cell) (key float64) {
	for _, term := range r.relativeTerms(c) {
		if r.relative.slack == 0 {
			key += math.Round(term * r.relative.scale)
		} else {
			key += term * shrink
		}
	}
	return key
}

func (r *run) compareRelative(a, b entry) int {
	if slack := r.relative.slack; slack == 0 || math.Abs(a.key-b.key) > slack {
		return cmp.Compare(a.key, b.key)
	}
	x, y := r.relativeTerms(a.cell), r.relativeTerms(b.cell)
	if x == y {
		return 0
	}
	return decimalSign(x[0], x[1], x[2], x[3], -y[0], -y[1], -y[2], -y[3])
}

// decimalSign is the sign of the decimal sum of up to eight terms.
func decimalSign(terms ...float64) int {
	sum, magnitude := 0.0, 0.0
	for _, term := range terms {
		sum, magnitude = sum+term*shrink, magnitude+math.Abs(term*shrink)
	}
	if math.Abs(sum) <= magnitude*roundoff+underflow {
		sum = decimalSum(terms...) // a sum so near zero cannot overflow
	}
	return cmp.Compare(sum, 0)
}

func decimalSum(terms ...float64) float64 {
	pairs := make([]problem.Pair, 0, 8)
	for _, term := range terms {
		pairs = append(pairs, problem.Pair{Cost: term})
	}
	return evaluate.Total(pairs)
}

// swapLastTwo swaps the columns of the last two recorded cells if that lowers the true total.
func (r *run) swapLastTwo() {
	if r.n < 2 {
		return
	}
	a, b := r.recorded[r.n-2], r.recorded[r.n-1]
	swappedA, swappedB := cell{a.row, b.column}, cell{b.row, a.column}
	if decimalSign(r.cost(swappedA), r.cost(swappedB), -r.cost(a), -r.cost(b)) < 0 {
		r.recorded[r.n-2], r.recorded[r.n-1] = swappedA, swappedB
		r.trace(EventSwap, swappedB, 0)
	}
}
