package old

import (
	"math"
	"math/bits"
)

// bitCovering is the covering of a dense matrix: one bitset of uncovered cells for each line.
type bitCovering struct {
	e     *engine
	cells [2][]uint64
	words [2]int
	// lowest is each side's line of least degree, or none if that must be looked for again.
	lowest [2]int32
}

// struck is the degree of a line that is gone. Later decrements leave it above any true degree.
const struck = math.MaxInt32

func (b *bitCovering) line(side Side, line int32) bitset {
	words := b.words[side]
	return b.cells[side][int(line)*words:][:words]
}

func (b *bitCovering) open() {
	b.words = [2]int{wordsFor(b.e.columns), wordsFor(b.e.rows)}
	resize(&b.cells[RowSide], b.e.rows*b.words[RowSide])
}

func (b *bitCovering) close() {}

func (b *bitCovering) coverRows(l *lane, from, to int) {
	for i := from; i < to; i++ {
		uncovered := b.line(RowSide, int32(i))
		b.e.coverDenseRow(uncovered, l, i)
		l.uncovered += int64(uncovered.count())
	}
}

func (b *bitCovering) admit([]cell) {}

func (b *bitCovering) move(level float64, changed []cell) {
	b.e.level = level
	for _, c := range changed {
		b.line(RowSide, c.row).flip(c.column)
	}
	b.e.spend(len(changed))
}

func (b *bitCovering) reachedColumns() int {
	reached := b.e.lanes[0].mask.resetEmpty(b.e.columns)
	for row := range int32(b.e.rows) {
		for w, word := range b.line(RowSide, row) {
			reached[w] |= word
		}
	}
	return reached.count()
}

func (b *bitCovering) indexColumns() {
	e := b.e
	byRow, byColumn := b.cells[RowSide], resize(&b.cells[ColumnSide], e.columns*b.words[ColumnSide])
	if len(byRow) <= 32 {
		clear(byColumn)
		for k, word := range byRow {
			row, left := int32(k/b.words[RowSide]), k%b.words[RowSide]*64
			for ; word != 0; word &= word - 1 {
				byColumn[left+bits.TrailingZeros64(word)] |= 1 << row
			}
		}
		return
	}
	var block [64]uint64
	for top := 0; top < e.rows; top += 64 {
		for left := 0; left < e.columns; left += 64 {
			height := min(64, e.rows-top)
			for k := range height {
				block[k] = byRow[(top+k)*b.words[RowSide]+left/64]
			}
			clear(block[height:])
			transposeBits(&block)
			for k := range min(64, e.columns-left) {
				byColumn[(left+k)*b.words[ColumnSide]+top/64] = block[k]
			}
			e.spend(256)
		}
	}
}

func (b *bitCovering) next(side Side, line, cursor int32, among bitset) (found, after int32) {
	cells := b.line(side, line)
	among = among[:len(cells)]
	skipped := uint64(1)<<(cursor&63) - 1
	for w := int(cursor >> 6); w < len(cells); w++ {
		if word := cells[w] & among[w] &^ skipped; word != 0 {
			found = int32(w*64 + bits.TrailingZeros64(word))
			return found, found + 1
		}
		skipped = 0
	}
	return none, int32(len(cells) * 64)
}

func (b *bitCovering) countLines() {
	for side := range b.e.fullSides() {
		degrees := b.e.deflation.degrees[side]
		for line := range degrees {
			degrees[line] = int32(b.line(side, int32(line)).count())
		}
	}
	b.lowest = [2]int32{none, none}
}

func (b *bitCovering) fewest() (Side, int32) {
	degrees := &b.e.deflation.degrees
	for side := range b.e.fullSides() {
		if b.lowest[side] == none {
			b.lowest[side] = lowestDegree(degrees[side])
		}
		if degrees[side][b.lowest[side]] <= 1 {
			return side, b.lowest[side]
		}
	}
	if b.e.square() && degrees[ColumnSide][b.lowest[ColumnSide]] < degrees[RowSide][b.lowest[RowSide]] {
		return ColumnSide, b.lowest[ColumnSide]
	}
	return RowSide, b.lowest[RowSide]
}

func (b *bitCovering) strike(side Side, line int32) {
	d := &b.e.deflation
	if side < b.e.fullSides() {
		d.degrees[side][line], b.lowest[side] = struck, none
	}
	if other := side.Opposite(); other < b.e.fullSides() {
		discount(d.degrees[other], b.line(side, line), d.remaining[other])
		b.lowest[other] = none
	}
	b.e.spend(b.e.columns / 8)
}

func (b *bitCovering) hide(c cell) {
	b.line(RowSide, c.row).flip(c.column)
	b.line(ColumnSide, c.column).flip(c.row)
}

func (b *bitCovering) show(c cell) { b.hide(c) }
