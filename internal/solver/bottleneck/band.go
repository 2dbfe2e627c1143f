package bottleneck

import (
	"math/bits"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

// cell is a place in the view, with its cost.
type cell struct {
	cost float64
	problem.Cell
}

// band describes the cells that a pass collects: those with floor < cost ≤ ceiling, up to capacity of them.
type band struct {
	floor, ceiling float64
	capacity       int
}

// collect counts the cells with floor < cost ≤ ceiling, and lists as many as capacity allows.
func (c *Covering) collect(cells *[]cell, floor, ceiling float64, capacity int) (total int64) {
	c.band = band{floor, ceiling, capacity}
	if !c.view.Sparse() {
		clear(work.Resize(&c.levels, c.width()))
	}
	first := &c.lanes[0]
	first.cells, *cells = *cells, first.cells
	for k := range c.lanes {
		c.lanes[k].counted = 0
		work.Reserve(&c.lanes[k].cells, capacity/(k+1))
	}
	c.pass((*Covering).collectLines)
	for _, l := range c.lanes[1:] {
		first.cells = append(first.cells, l.cells[:min(len(l.cells), capacity-len(first.cells))]...)
	}
	first.cells, *cells = *cells, first.cells
	return c.counted()
}

func (c *Covering) collectLines(lane, from, to int) {
	l, b, sparse := &c.lanes[lane], c.band, c.view.Sparse()
	cells, total := l.cells, 0
	keep := func(cost float64, line, crossing int32) {
		if c.view.LineSide == columnSide {
			line, crossing = crossing, line
		}
		cells = append(cells, cell{cost, problem.Cell{Row: line, Column: crossing}})
	}
	upToFloor, upToCeiling := l.marks.ResetEmpty(c.width()), l.moreMarks.ResetEmpty(c.width())
	for line := int32(from); line < int32(to); line++ {
		crossings, costs := c.view.Line(int(line), &l.buffer)
		if sparse {
			for k, cost := range costs {
				inBand := oneIf(b.floor < cost) & oneIf(cost <= b.ceiling)
				total += inBand
				if inBand != 0 && len(cells) < b.capacity {
					keep(cost, line, crossings[k])
				}
			}
			continue
		}
		kernel.MarkUpTo(upToFloor, costs, c.levels, b.floor)
		kernel.MarkUpTo(upToCeiling, costs, c.levels, b.ceiling)
		for w, word := range upToCeiling {
			word &^= upToFloor[w]
			total += bits.OnesCount64(word)
			for ; word != 0 && len(cells) < b.capacity; word &= word - 1 {
				crossing := w*64 + bits.TrailingZeros64(word)
				keep(costs[crossing], line, int32(crossing))
			}
		}
	}
	l.cells, l.counted = cells, l.counted+int64(total)
}
