package old

import (
	"cmp"
	"math"
	"slices"
)

// marketMatching makes as many pairs as the usable cells allow, by Hopcroft and Karp's phases of
// augmenting paths. A column holds several rows, so no work depends on a capacity. A phase visits
// each cell at most twice.
type marketMatching struct {
	*market
	column []int32 // of each row, or marketOut
	load   []int32 // of each column
	size   int

	// Column j's rows as the phase began are members[first[j]:first[j+1]], untried from next[j] on.
	members, first, next []int32
	// depth counts the columns on the shortest path to each from a row left out. It is 0 if there is none.
	depth []int32
	// reached lists the rows on such paths, those left out first.
	reached []int32
	path    []marketStep
}

// marketStep is a row on a path, and the index among its cells of the one being tried.
type marketStep struct{ row, cell int32 }

func (m *market) emptyMatching() *marketMatching {
	return &marketMatching{
		market: m, column: m.nobodyPlaced(), load: make([]int32, m.Columns), depth: make([]int32, m.Columns),
		members: make([]int32, m.Rows), first: make([]int32, m.Columns+1), next: make([]int32, m.Columns),
		reached: make([]int32, 0, m.Rows),
	}
}

func (m *market) mostPairs() *marketMatching {
	g := m.emptyMatching()
	g.growTo(min(m.Rows, m.places))
	return g
}

func (g *marketMatching) copyPairs(from *marketMatching) {
	copy(g.column, from.column)
	copy(g.load, from.load)
	g.size = from.size
}

// adopt takes those of the given pairs whose signed cost is at most limit.
func (g *marketMatching) adopt(column []int32, limit float64) {
	clear(g.load)
	g.size = 0
	for row, j := range column {
		if g.column[row] = marketOut; j != marketOut && g.signedAt(row, j) <= limit {
			g.column[row] = j
			g.load[j]++
			g.size++
		}
		g.spend(16)
	}
}

// growTo reports whether it could make so many pairs.
func (g *marketMatching) growTo(size int) bool {
	g.stats.Circles++
	g.groupByColumn()
	g.placeDirectly(g.reached)
	for phases := 0; g.size < size && g.layer(); phases++ {
		if phases == marketPatientPhases && !g.Sparse() && g.deflateAfresh() {
			continue
		}
		for _, root := range g.reached[:g.Rows-g.size] {
			if g.size < size {
				g.augment(root)
			}
		}
	}
	return g.size >= size
}

// marketPatientPhases is how many phases may pass before a fresh start is tried.
const marketPatientPhases = 1

// deflateAfresh places the rows anew, those with the fewest usable cells first, and reports whether
// that made more pairs. Where the cells form a staircase it makes all there can be, which takes
// paths dozens of phases.
func (g *marketMatching) deflateAfresh() bool {
	rows, degree := make([]int32, g.Rows), make([]int, g.Rows)
	signed, zeros, marks := make([]float64, g.Columns), make([]float64, g.Columns), make(bitset, wordsFor(g.Columns))
	for row := range int32(g.Rows) {
		_, costs := g.scan(row)
		convert(signed, costs, g.sign, math.MaxFloat64)
		markUpTo(marks, signed, zeros, g.limit)
		rows[row], degree[row] = row, marks.count()
	}
	slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(degree[a], degree[b]) })
	fresh := marketMatching{market: g.market, column: g.nobodyPlaced(), load: make([]int32, g.Columns)}
	if fresh.placeDirectly(rows); fresh.size <= g.size {
		return false
	}
	g.copyPairs(&fresh)
	return true
}

// placeDirectly gives each of the rows that is left out a column with room, if it has one.
func (g *marketMatching) placeDirectly(rows []int32) {
	// A dense row starts where the last one ended, past the columns just filled.
	at := 0
	for _, row := range rows {
		if g.column[row] != marketOut || g.size == g.places {
			continue
		}
		columns, costs := g.cells(row)
		if g.Sparse() {
			at = 0
		}
		tried := 0
		for ; tried < len(costs); tried++ {
			if j := columns[at]; g.usable(costs[at]) && g.load[j] < g.room[j] {
				g.column[row] = j
				g.load[j]++
				g.size++
				g.stats.ChoiceSteps++
				break
			}
			if at++; at == len(costs) {
				at = 0
			}
		}
		g.spend(8 + tried)
	}
}

func (g *marketMatching) groupByColumn() {
	for j, load := range g.load {
		g.first[j+1] = g.first[j] + load
	}
	copy(g.next, g.first)
	g.reached = g.reached[:0]
	for row, j := range g.column {
		if j == marketOut {
			g.reached = append(g.reached, int32(row))
		} else {
			g.members[g.next[j]] = int32(row)
			g.next[j]++
		}
		g.spend(2)
	}
	copy(g.next, g.first)
}

// layer fills depth and reached, and reports whether some path ends in a column with room.
func (g *marketMatching) layer() (open bool) {
	g.groupByColumn()
	clear(g.depth)
	depth, unseen := g.depth, g.Columns
	for k := 0; k < len(g.reached) && unseen > 0; k++ {
		row, deeper := g.reached[k], int32(1)
		if own := g.column[row]; own != marketOut {
			deeper += depth[own]
		}
		columns, costs := g.scan(row)
		for at, j := range columns {
			if depth[j] != 0 || !g.usable(costs[at]) {
				continue
			}
			depth[j] = deeper
			unseen--
			if g.load[j] < g.room[j] {
				open = true
			} else {
				g.reached = append(g.reached, g.members[g.first[j]:g.first[j+1]]...)
			}
		}
	}
	return open
}

// augment places root by a path down the layers, if one is left. No row is tried twice in a phase.
func (g *marketMatching) augment(root int32) {
	g.path = append(g.path[:0], marketStep{row: root})
	for len(g.path) > 0 {
		step, deeper := &g.path[len(g.path)-1], int32(len(g.path))
		columns, costs := g.cells(step.row)
		at, depth := int(step.cell), g.depth
		for ; at < len(columns); at++ {
			if j := columns[at]; depth[j] == deeper && g.usable(costs[at]) {
				break
			}
		}
		g.spend(8 + at - int(step.cell))
		if step.cell = int32(at); at == len(columns) {
			g.path = g.path[:len(g.path)-1]
			continue
		}
		switch j := columns[at]; {
		case g.load[j] < g.room[j]:
			g.applyPath()
			g.load[j]++
			return
		case g.next[j] < g.first[j+1]:
			g.path = append(g.path, marketStep{row: g.members[g.next[j]]})
			g.next[j]++
		default:
			depth[j] = 0
		}
	}
}

func (g *marketMatching) applyPath() {
	for _, step := range g.path {
		columns, _ := g.cells(step.row)
		g.column[step.row] = columns[step.cell]
	}
	g.size++
	g.stats.Repairs++
}

// crowded marks the rows that compete for too few places. The columns that they reach, which are
// all full, are left with a depth above 0. The matching must be as large as possible.
func (g *marketMatching) crowded() []bool {
	g.layer()
	marks := make([]bool, g.Rows)
	for _, row := range g.reached {
		marks[row] = true
	}
	return marks
}

// shortfall returns the crowded rows, or nil if every row is placed.
func (g *marketMatching) shortfall() *Blocking {
	if g.size == g.Rows {
		return nil
	}
	b := &Blocking{Side: RowSide}
	for row, crowded := range g.crowded() {
		if crowded {
			b.Members = append(b.Members, int32(row))
		}
	}
	return b
}

// worst returns the greatest signed cost of a pair. There must be one.
func (g *marketMatching) worst() float64 {
	worst := -Forbidden
	for row, j := range g.column {
		if j != marketOut {
			worst = max(worst, g.signedAt(row, j))
		}
		g.spend(16)
	}
	return worst
}
