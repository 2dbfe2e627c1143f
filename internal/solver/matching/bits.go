package matching

import (
	"math/bits"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

// Bits is a Graph with one bitset for each line.
type Bits struct {
	meter        *work.Meter
	lines, words [2]int
	cells        [2][]uint64
	indexed      [2]bool
	search       pathSearch
}

// Open gives the graph a shape. The caller then writes every Line of one side.
func (b *Bits) Open(meter *work.Meter, rows, columns int, filled problem.Side) {
	b.meter, b.lines, b.words = meter, [2]int{rows, columns}, [2]int{work.WordsFor(columns), work.WordsFor(rows)}
	b.indexed[filled], b.indexed[filled.Opposite()] = true, false
	work.Resize(&b.cells[filled], b.lines[filled]*b.words[filled])
}

// Line is the set of lines that meet a line in a cell.
func (b *Bits) Line(side problem.Side, line int32) work.Bitset {
	words := b.words[side]
	return b.cells[side][int(line)*words:][:words]
}

// Index builds one side's bitsets by transposing the other's, in blocks of 64 by 64.
func (b *Bits) Index(side problem.Side) {
	if b.indexed[side] {
		return
	}
	b.indexed[side] = true
	other := side.Opposite()
	from, to := b.cells[other], work.Resize(&b.cells[side], b.lines[side]*b.words[side])
	var block [64]uint64
	for top := 0; top < b.lines[other]; top += 64 {
		for left := 0; left < b.lines[side]; left += 64 {
			height := min(64, b.lines[other]-top)
			for k := range height {
				block[k] = from[(top+k)*b.words[other]+left/64]
			}
			clear(block[height:])
			kernel.TransposeBits(&block)
			for k := range min(64, b.lines[side]-left) {
				to[(left+k)*b.words[side]+top/64] = block[k]
			}
			b.meter.Spend(256)
		}
	}
}

// Next returns a line's first neighbour that is in among and not before from, or None.
func (b *Bits) Next(side problem.Side, line, from int32, among work.Bitset) int32 {
	cells := b.Line(side, line)
	among = among[:len(cells)]
	skipped := uint64(1)<<(from&63) - 1
	for w := int(from >> 6); w < len(cells); w++ {
		if word := cells[w] & among[w] &^ skipped; word != 0 {
			return int32(w*64 + bits.TrailingZeros64(word))
		}
		skipped = 0
	}
	return None
}

// AppendAmong implements Graph.
func (b *Bits) AppendAmong(found []int32, side problem.Side, lines []int32, among work.Bitset) []int32 {
	for _, line := range lines {
		for w, word := range b.Line(side, line) {
			for word &= among[w]; word != 0; word &= word - 1 {
				found = append(found, int32(w*64+bits.TrailingZeros64(word)))
				among[w] &^= word
			}
		}
		b.meter.Spend(8 + len(among))
	}
	return found
}

// Add implements Graph.
func (b *Bits) Add(cells []problem.Cell) { b.flip(cells) }

// Remove implements Graph.
func (b *Bits) Remove(cells []problem.Cell) { b.flip(cells) }

func (b *Bits) flip(cells []problem.Cell) {
	for side := range problem.Side(2) {
		for k := 0; b.indexed[side] && k < len(cells); k++ {
			at := ends(cells[k])
			b.Line(side, at[side]).Flip(at[side.Opposite()])
		}
	}
	b.meter.Spend(4 * len(cells))
}

// Augment implements Graph.
func (b *Bits) Augment(m *Matching, placed func(row, column int32)) {
	b.Index(rowSide)
	b.search.augment(b, m, placed)
}
