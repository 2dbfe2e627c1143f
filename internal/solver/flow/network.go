package flow

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// A roster is a circulation: source → row → column → sink → source. A line's arc carries its load, a cell's arc one
// pair or none, and the arc back to the source the number of pairs. The source and the sink are called hubs.
//
// The network is stored as its residual graph. An arc with flow f and bounds l ≤ f ≤ u has the residual capacity
// u − f, and a reverse arc of residual capacity f − l and opposite cost. A node's excess is its inflow less its
// outflow, and a negative one is a deficit. The flow is a roster when every excess is 0.
//
// At node potentials π, an arc's reduced cost is cost + π(tail) − π(head). An arc is tight if that is 0.

var infinity = math.Inf(1)

// justUnder is the greatest float64 below x.
func justUnder(x float64) float64 { return math.Nextafter(x, -infinity) }

// arc is an arc of the residual graph.
type arc struct {
	// cost is signed so that less is better, and the reverse arc's is its negative.
	cost float64
	head int32
	// reverseAt is the reverse arc's place among the head's arcs.
	reverseAt int32
	// residual is the residual capacity: how much more the arc can carry.
	residual int32
	flags    flags
}

type flags uint8

const (
	forward  flags = 1 << iota // the arc has residual capacity
	backward                   // its reverse arc has
	covered                    // out of use for now: over the level being tried, or not tight
	frozen                     // settled for good, by a pin or by an earlier aim
	isCell
	isPrevious
)

func (a *arc) has(f flags) bool { return a.flags&f != 0 }

// leads reports whether a search may use the arc: along it if way is forward, or along its reverse if backward.
func (a *arc) leads(way flags) bool { return a.flags&(way|covered|frozen) == way }

// made reports whether a row's arc to a column is one of the pairs.
func (a *arc) made() bool { return a.residual == 0 }

// network numbers the rows first, then the columns, the source and the sink.
type network struct {
	meter                       *work.Meter
	rows, columns, source, sink int32

	// A node's arcs are arcs[first[node]:first[node+1]]. The first of them is a line's arc to its
	// hub, which is the source or the sink, and a hub's arc to the other.
	first []int32
	arcs  []arc
	// excess is what flows into a node less what flows out. uneven has every node at which it is not 0.
	excess []int64
	uneven []int32
	// pending are the cells that the next call of list adds, and growth counts them by node.
	pending []cell
	growth  []int32
}

// cell is a cell on its way into the network.
type cell struct {
	cost        float64
	row, column int32
	flags       flags
	made        bool
}

// newNetwork returns a network without cells, in which each line's arc carries its minimum.
func newNetwork(meter *work.Meter, p *problem.Problem) network {
	lines := int32(p.Rows + p.Columns)
	n := network{
		meter: meter, rows: int32(p.Rows), columns: int32(p.Columns), source: lines, sink: lines + 1,
		first: make([]int32, lines+3), arcs: make([]arc, 2*lines+2),
		excess: make([]int64, lines+2), growth: make([]int32, lines+2),
	}
	for node := range lines + 1 {
		n.first[node] = node
	}
	n.first[n.sink], n.first[n.sink+1] = lines+n.rows+1, int32(len(n.arcs))
	n.link(n.sink, 0, n.source, 0, arc{residual: problem.NoLimit})
	rows, columns := p.Bounds(problem.RowSide), p.Bounds(problem.ColumnSide)
	for i := range n.rows {
		n.link(n.source, 1+i, i, 0, arc{residual: rows.Max(int(i)) - rows.Min(int(i))})
		n.transfer(n.source, i, int64(rows.Min(int(i))))
	}
	for j := range n.columns {
		n.link(n.rows+j, 0, n.sink, 1+j, arc{residual: columns.Max(int(j)) - columns.Min(int(j))})
		n.transfer(n.rows+j, n.sink, int64(columns.Min(int(j))))
	}
	return n
}

// link writes an arc that carries nothing and its reverse, at given places among their nodes' arcs.
func (n *network) link(tail, tailPlace, head, headPlace int32, a arc) *arc {
	out := &n.arcs[n.first[tail]+tailPlace]
	n.arcs[n.first[head]+headPlace] = arc{cost: -a.cost, head: tail, reverseAt: tailPlace, flags: a.flags}
	a.head, a.reverseAt = head, headPlace
	*out = a
	n.push(out, 0)
	return out
}

func (n *network) nodes() int32 { return n.sink + 1 }

func (n *network) everyNode() []int32 {
	nodes := make([]int32, n.nodes())
	for node := range nodes {
		nodes[node] = int32(node)
	}
	return nodes
}

func (n *network) arcsOf(node int32) []arc { return n.arcs[n.first[node]:n.first[node+1]] }

// cellsOf returns a line's arcs to the opposite lines.
func (n *network) cellsOf(line int32) []arc { return n.arcsOf(line)[1:] }

func (n *network) reverse(a *arc) *arc { return &n.arcs[n.first[a.head]+a.reverseAt] }

func (n *network) tail(a *arc) int32 { return n.reverse(a).head }

// loadArc is the arc that adds to a line's load. Its reverse takes from it.
func (n *network) loadArc(line int32) *arc {
	if line < n.rows {
		return n.reverse(&n.arcs[n.first[line]])
	}
	return &n.arcs[n.first[line]]
}

// countArc is the arc that adds to the number of pairs.
func (n *network) countArc() *arc { return &n.arcs[n.first[n.sink]] }

// everyArc yields each arc with its tail.
func (n *network) everyArc(yield func(int32, *arc) bool) {
	for node := range n.nodes() {
		arcs := n.arcsOf(node)
		n.meter.Spend(len(arcs))
		for k := range arcs {
			if !yield(node, &arcs[k]) {
				return
			}
		}
	}
}

// liveCells yields the row and the arc of each listed cell that is not frozen.
func (n *network) liveCells(yield func(int32, *arc) bool) {
	for row := range n.rows {
		cells := n.cellsOf(row)
		n.meter.Spend(1 + len(cells))
		for k := range cells {
			if !cells[k].has(frozen) && !yield(row, &cells[k]) {
				return
			}
		}
	}
}

// pairs yields the row and the arc of each pair, frozen or not.
func (n *network) pairs(yield func(int32, *arc) bool) {
	for row := range n.rows {
		cells := n.cellsOf(row)
		n.meter.Spend(1 + len(cells))
		for k := range cells {
			if cells[k].made() && !yield(row, &cells[k]) {
				return
			}
		}
	}
}

// push sends flow along an arc, and leaves the excesses to its caller.
func (n *network) push(a *arc, amount int32) {
	b := n.reverse(a)
	a.residual, b.residual = a.residual-amount, b.residual+amount
	a.flags, b.flags = a.flags&^(forward|backward), b.flags&^(forward|backward)
	if a.residual > 0 {
		a.flags, b.flags = a.flags|forward, b.flags|backward
	}
	if b.residual > 0 {
		a.flags, b.flags = a.flags|backward, b.flags|forward
	}
}

// send pushes flow along one arc, from its tail's excess to its head's.
func (n *network) send(a *arc, amount int32) {
	n.push(a, amount)
	n.transfer(n.tail(a), a.head, int64(amount))
}

// setMade makes or drops the pair of a row's arc to a column, and leaves its lines with an excess or a deficit.
func (n *network) setMade(a *arc, made bool) {
	if made && !a.made() {
		n.send(a, 1)
	} else if !made && a.made() {
		n.send(n.reverse(a), 1)
	}
}

// transfer moves excess between two nodes, and changes no arc.
func (n *network) transfer(from, to int32, amount int64) {
	if amount == 0 {
		return
	}
	for _, node := range [...]int32{from, to} {
		if n.excess[node] == 0 {
			n.uneven = append(n.uneven, node)
		}
	}
	n.excess[from], n.excess[to] = n.excess[from]-amount, n.excess[to]+amount
}

// setResidual sets a residual capacity, which moves a bound on the arc's flow.
func (n *network) setResidual(a *arc, residual int32) {
	a.residual = residual
	n.push(a, 0)
}

// flag sets or clears a flag of an arc and of its reverse.
func (n *network) flag(a *arc, f flags, on bool) {
	if a.has(f) != on {
		a.flags ^= f
		n.reverse(a).flags ^= f
	}
}

// list adds the pending cells to the network, and reports whether there were any. It moves the arcs, so pointers to
// them become invalid.
func (n *network) list() bool {
	if len(n.pending) == 0 {
		return false
	}
	for _, c := range n.pending {
		n.growth[c.row]++
		n.growth[n.rows+c.column]++
	}
	shift := int32(2 * len(n.pending))
	before, size := n.arcs, len(n.arcs)+int(shift)
	if size > cap(n.arcs) {
		work.Resize(&n.arcs, size+size/2)
	}
	n.arcs = n.arcs[:size]
	for node := n.sink; node >= 0; node-- {
		old := before[n.first[node]:n.first[node+1]]
		n.first[node+1] += shift
		shift -= n.growth[node]
		n.growth[node] = int32(copy(n.arcs[n.first[node]+shift:], old)) // From here on, the next free place.
		n.meter.Spend(len(old))
	}
	for _, c := range n.pending {
		column := n.rows + c.column
		a := n.link(c.row, n.growth[c.row], column, n.growth[column],
			arc{cost: c.cost, residual: 1, flags: c.flags | isCell})
		n.growth[c.row]++
		n.growth[column]++
		if c.made {
			n.send(a, 1)
		}
		n.meter.Spend(4)
	}
	clear(n.growth)
	n.pending = n.pending[:0]
	return true
}

// loadRange returns how many of a line's pairs are not frozen, and the least and the most that there could be.
func (n *network) loadRange(line int32) (load, least, most int32) {
	// A row's excess, or a column's deficit, stands for pairs that it has yet to get.
	load, paired := int32(-n.excess[line]), forward
	if line < n.rows {
		load, paired = -load, backward
	}
	for _, a := range n.cellsOf(line) {
		if a.flags&(paired|frozen) == paired {
			load++
		}
	}
	if a := n.loadArc(line); !a.has(frozen) {
		return load, max(load-n.reverse(a).residual, 0), load + a.residual
	}
	return load, load, load
}
