package explain

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// direction is 1 for a search along the arcs, and -1 for one against them.
type direction int32

const forward, backward direction = 1, -1

// search is Dijkstra's search over a residual graph, which runs only as far as it is asked to. With potentials, a
// path's key is the starting key plus the sum of its reduced costs (Edmonds and Karp 1972). Without, it is the
// maximum of the starting key and the costs of the pairs that the path makes, and among equal keys paths of fewer
// arcs go first. A search that reaches every node takes O(cells + lines × log lines).
type search struct {
	g         *residual
	direction direction
	labels    []label
	// key is apart from labels because the inner loop reads nothing else.
	key []float64
	// tied has the nodes at the least key, in the order found, and queue the others. A node may be in them several times.
	tied  []int32
	queue work.Heap
	// limit is the key from which paths are of no interest. It may fall as the search goes on.
	limit   float64
	touched []int32
	// unscanned is the last node settled, whose arcs have yet to be followed, or none.
	unscanned int32
	buffer    problem.Buffer
	hidden    []float64
}

type label struct {
	from    int32
	settled bool
	// cost is the signed cost of the arc from the node before, or of the whole path once it is summed.
	summed bool
	cost   float64
}

const none = -1

func (g *residual) newSearch(d direction) *search {
	s := &search{g: g, direction: d, labels: make([]label, g.nodes()), key: make([]float64, g.nodes())}
	work.Fill(s.key, math.Inf(1))
	return s
}

// start begins a new search for paths under a limit, at a node with the given key.
func (s *search) start(node int32, key, limit float64) {
	for _, old := range s.touched {
		s.key[old], s.labels[old].settled = math.Inf(1), false
	}
	s.touched, s.tied, s.queue, s.unscanned, s.limit = s.touched[:0], s.tied[:0], s.queue[:0], none, limit
	s.improve(none, node, key, 0)
}

// reach reports whether a path to a node has a key under the limit.
func (s *search) reach(node int32) bool {
	for !s.labels[node].settled {
		if s.settle() == none {
			return false
		}
	}
	return true
}

// settle returns the next nearest node, or none if there is none under the limit.
func (s *search) settle() int32 {
	if s.unscanned != none {
		s.scan(s.unscanned)
		s.unscanned = none
	}
	for {
		if len(s.tied) == 0 {
			for least := s.queue.Least(); least < s.limit && s.queue.Least() == least; {
				s.tied = append(s.tied, s.queue.Pop().Line)
			}
		}
		if len(s.tied) == 0 {
			return none
		}
		node := s.tied[0]
		if s.tied = s.tied[1:]; !s.labels[node].settled && s.key[node] < s.limit {
			s.labels[node].settled, s.unscanned = true, node
			return node
		}
	}
}

// improve notes a better path to a node, whose last arc has a cost.
func (s *search) improve(from, node int32, key, cost float64) {
	if math.IsInf(s.key[node], 1) {
		s.touched = append(s.touched, node)
	}
	s.key[node], s.labels[node] = key, label{from: from, cost: cost}
	if from == none || key == s.key[from] {
		s.tied = append(s.tied, node)
		return
	}
	// A node's older entries stay in the queue. Every cell may add one, so they are cleared out now and then.
	if len(s.queue) > 4*len(s.key) {
		s.queue = slices.DeleteFunc(s.queue, func(entry work.Keyed) bool { return entry.Key != s.key[entry.Line] })
		s.queue.Order()
	}
	s.queue.Push(key, node)
}

// keyVia is the key of the path that goes on from a settled node by one arc.
func (s *search) keyVia(from, to int32, cost float64, makesPair bool) float64 {
	// A reduced cost is negative only by rounding, so it is clamped at 0.
	if potential := s.g.potential; potential != nil {
		if reduced := cost + float64(float64(s.direction)*(potential[from]-potential[to])); reduced > 0 {
			return s.key[from] + reduced
		}
	} else if makesPair && cost > s.key[from] {
		return cost
	}
	return s.key[from]
}

// follow takes an arc that makes no pair.
func (s *search) follow(from, to int32, cost float64) {
	if key := s.keyVia(from, to, cost, false); key < s.key[to] {
		s.improve(from, to, key, cost)
	}
}

// makes reports whether the search leaves a line of this side by making pairs, rather than dropping them.
func (s *search) makes(side problem.Side) bool {
	return (side == problem.RowSide) == (s.direction == forward)
}

// gain is the change in a line's pairs when the search comes to it from its terminal.
func (s *search) gain(side problem.Side) int32 {
	if s.makes(side) {
		return +1
	}
	return -1
}

func (s *search) scan(node int32) {
	g := s.g
	if g.isTerminal(node) {
		s.scanTerminal(problem.Side(node - g.terminal(problem.RowSide)))
		return
	}
	side, _ := g.line(node)
	if g.mayChange(node, -s.gain(side)) {
		s.follow(node, g.terminal(side), 0)
	}
	if s.makes(side) {
		s.scanCells(node)
		return
	}
	for _, l := range g.links[node] {
		if l.droppable {
			s.follow(node, l.to, -l.cost)
		}
	}
	g.meter.Spend(len(g.links[node]))
}

func (s *search) scanTerminal(side problem.Side) {
	g, terminal := s.g, s.g.terminal(side)
	for line := range int32(g.p.Lines(side)) {
		if node := g.node(side, line); g.mayChange(node, s.gain(side)) {
			s.follow(terminal, node, 0)
		}
	}
	if s.makes(side) && g.shrinks {
		s.follow(terminal, g.terminal(side.Opposite()), g.unassignedCost())
	} else if !s.makes(side) && g.grows {
		s.follow(terminal, g.terminal(side.Opposite()), -g.unassignedCost())
	}
	g.meter.Spend(g.p.Lines(side))
}

// scanCells follows the arcs that make a pair with a line.
func (s *search) scanCells(node int32) {
	g := s.g
	// The line's pairs and frozen cells have no such arc. Setting their keys to -Inf for now makes the loop skip them.
	links := g.links[node]
	hidden := work.Resize(&s.hidden, len(links))
	for k, l := range links {
		hidden[k], s.key[l.to] = s.key[l.to], math.Inf(-1)
	}
	side, line := g.line(node)
	cells, first := g.lines[side].Row(int(line), &s.buffer), g.node(side.Opposite(), 0)
	keys, sign, limit, direction := s.key[first:], g.sign, s.limit, float64(s.direction)
	// This is keyVia, with what is the same for every cell taken out of the loop.
	potential, base := g.zeros, 0.0
	if g.potential != nil {
		potential, base = g.potential, s.key[node]
	}
	own, others := potential[node], potential[first:]
	for k, cost := range cells.Cells {
		at := cells.Column(k)
		key := base + (float64(sign*cost) + float64(direction*(own-others[at])))
		if key >= keys[at] || key >= limit || cost == problem.Forbidden || sign*cost > g.ceiling {
			continue
		}
		if key = max(key, s.key[node]); key < keys[at] {
			s.improve(node, first+at, key, sign*cost)
		}
	}
	for k, l := range links {
		s.key[l.to] = hidden[k]
	}
	g.meter.Spend(len(cells.Cells))
}

// flips lists the cells on the path to a settled node, in the order of the arcs.
func (s *search) flips(node int32) (cells []problem.Pair) {
	for ; s.labels[node].from != none; node = s.labels[node].from {
		if from := s.labels[node].from; !s.g.isTerminal(node) && !s.g.isTerminal(from) {
			cell := s.g.cell(from, node)
			cost := s.g.lines[problem.RowSide].At(int(cell.Row), int(cell.Column))
			cells = append(cells, problem.Pair{Row: cell.Row, Column: cell.Column, Cost: cost})
		}
	}
	if s.direction == forward {
		slices.Reverse(cells)
	}
	return cells
}

// rowsOn counts the rows on the path to a settled node, each of which makes one move.
func (s *search) rowsOn(node int32) (rows int) {
	for ; node != none; node = s.labels[node].from {
		if int(node) < s.g.p.Rows {
			rows++
		}
	}
	return rows
}

// change is the sum of the signed costs on the path to a settled node. Unlike its key, that is free of the
// potentials' rounding.
func (s *search) change(node int32) float64 {
	l := &s.labels[node]
	if !l.summed && l.from != none {
		l.cost, l.summed = add(s.change(l.from), l.cost), true
	}
	return l.cost
}

// raisedPotentials adds min(distance, key) to each potential, which makes the reduced cost of the paths found 0 and
// keeps all others non-negative. Every node nearer than key must be settled.
func (s *search) raisedPotentials(key float64) []float64 {
	potential := slices.Clone(s.g.potential)
	for node := range potential {
		potential[node] += float64(float64(s.direction) * min(s.key[node], key))
	}
	return potential
}
