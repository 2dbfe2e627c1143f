package matching

import (
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// Lists is a Graph with a list for each line.
type Lists struct {
	meter   *work.Meter
	lines   [2]int
	sides   [2]Adjacency
	indexed [2]bool
	search  pushRelabel
	// changes is scratch, for cells that come or go.
	changes Adjacency
	marks   work.Bitset
	// prefetched keeps the compiler from dropping the reads of prefetch.
	prefetched int32
}

// Adjacency is the lists of one side, in compressed sparse row form.
type Adjacency struct {
	// Line i's list is Opposite[Start[i]:Start[i+1]].
	Start, Opposite []int32
}

// Line lists the lines that meet a line in a cell.
func (a *Adjacency) Line(line int32) []int32 { return a.Opposite[a.Start[line]:a.Start[line+1]] }

// Open gives the graph a shape, and returns the lists of one side for the caller to write.
func (l *Lists) Open(meter *work.Meter, rows, columns int, filled problem.Side) *Adjacency {
	l.meter, l.lines = meter, [2]int{rows, columns}
	l.indexed[filled], l.indexed[filled.Opposite()] = true, false
	work.Resize(&l.sides[filled].Start, l.lines[filled]+1)[0] = 0
	return &l.sides[filled]
}

// Side returns the lists of a side, indexing it if need be.
func (l *Lists) Side(side problem.Side) *Adjacency {
	l.Index(side)
	return &l.sides[side]
}

// Index builds one side's lists from the other's, by a counting sort.
func (l *Lists) Index(side problem.Side) {
	if l.indexed[side] {
		return
	}
	l.indexed[side] = true
	from, to := &l.sides[side.Opposite()], &l.sides[side]
	end := to.count(l.lines[side])
	for _, line := range from.Opposite {
		end[line]++
	}
	// Reserve the other side's capacity, so that Add need not reallocate.
	work.Reserve(&to.Opposite, cap(from.Opposite))
	opposite := to.accumulate()
	for crossing := int32(l.lines[side.Opposite()]) - 1; crossing >= 0; crossing-- {
		list := from.Line(crossing)
		for _, line := range list {
			end[line]--
			opposite[end[line]] = crossing
		}
		l.meter.Spend(4 + 4*len(list))
	}
}

// count returns a zero for each line, in which to count its cells.
func (a *Adjacency) count(lines int) []int32 {
	clear(work.Resize(&a.Start, lines+1))
	return a.Start
}

// accumulate turns the counts into the lists' ends. Filling each list from the back then leaves its start.
func (a *Adjacency) accumulate() []int32 {
	total := int32(0)
	for line, cells := range a.Start {
		total += cells
		a.Start[line] = total
	}
	return work.Resize(&a.Opposite, int(total))
}

// AppendAmong implements Graph.
func (l *Lists) AppendAmong(found []int32, side problem.Side, lines []int32, among work.Bitset) []int32 {
	lists := &l.sides[side]
	for some := range slices.Chunk(lines, prefetchBatch) {
		end, cells := len(found), l.prefetch(lists, some)
		found = slices.Grow(found, cells)[:end+cells]
		for _, line := range some {
			end += takeAmong(found[end:], lists.Line(line), among)
		}
		found = found[:end]
	}
	return found
}

// takeAmong moves to found the lines that are in among. It is branch-free, since the test is unpredictable: it
// writes every line, and advances past only those that were in among.
//
//go:noinline
func takeAmong(found, lines []int32, among work.Bitset) (taken int) {
	for _, line := range lines {
		word := &among[line>>6]
		found[taken] = line
		taken += int(*word >> (line & 63) & 1)
		*word &^= 1 << (line & 63)
	}
	return taken
}

// prefetchBatch is how many lists are prefetched at once.
const prefetchBatch = 64

// prefetch reads both ends of some lists, so that their cache misses overlap, which halves the time for near
// neighbours in the plane. It charges their cells to the meter, and returns their number.
func (l *Lists) prefetch(lists *Adjacency, lines []int32) (cells int) {
	read := int32(0)
	for _, line := range lines {
		if list := lists.Line(line); len(list) > 0 {
			read += list[0] + list[len(list)-1]
			cells += len(list)
		}
	}
	l.prefetched = read
	l.meter.Spend(8*len(lines) + cells)
	return cells
}

// Add implements Graph. It moves the lists apart, from the last one back.
func (l *Lists) Add(cells []problem.Cell) {
	l.change(cells, func(lists, added *Adjacency) {
		end := int32(len(lists.Opposite))
		lists.Opposite = slices.Grow(lists.Opposite, len(cells))[:int(end)+len(cells)]
		for line := int32(len(lists.Start)) - 2; line >= 0; line-- {
			next := lists.Start[line+1]
			lists.Start[line+1] += added.Start[line+1]
			if extra := added.Line(line); len(extra) > 0 {
				copy(lists.Opposite[lists.Start[line+1]:], lists.Opposite[next:end])
				copy(lists.Opposite[next+added.Start[line]:], extra)
				end = next
			}
		}
	})
}

// Remove implements Graph.
func (l *Lists) Remove(cells []problem.Cell) {
	l.change(cells, func(lists, removed *Adjacency) {
		gone, kept := l.marks.ResetEmpty(l.lines[columnSide]), lists.Opposite[:0]
		for line := range int32(len(lists.Start)) - 1 {
			list := lists.Line(line)
			lists.Start[line] = int32(len(kept))
			for _, crossing := range removed.Line(line) {
				gone.Add(crossing)
			}
			for _, crossing := range list {
				if gone.Has(crossing) {
					gone.Remove(crossing)
				} else {
					kept = append(kept, crossing)
				}
			}
		}
		lists.Start[len(lists.Start)-1], lists.Opposite = int32(len(kept)), kept
	})
}

// change sorts cells by the lines of each indexed side, and applies them to that side's lists.
func (l *Lists) change(cells []problem.Cell, apply func(lists, changes *Adjacency)) {
	for side := range problem.Side(2) {
		if !l.indexed[side] {
			continue
		}
		end := l.changes.count(l.lines[side])
		for _, c := range cells {
			end[ends(c)[side]]++
		}
		opposite := l.changes.accumulate()
		for _, c := range cells {
			at := ends(c)
			end[at[side]]--
			opposite[end[at[side]]] = at[side.Opposite()]
		}
		apply(&l.sides[side], &l.changes)
		l.meter.Spend(8*len(cells) + len(l.sides[side].Opposite))
	}
}

// Augment implements Graph.
func (l *Lists) Augment(m *Matching, placed func(row, column int32)) { l.search.augment(l, m, placed) }
