package flow

import (
	"fmt"
	"math"
	"slices"
)

// The invariants, for tests to call. Each returns the first breach that it finds.

// wellFormed holds at all times: each arc mirrors its reverse, flags say where there is residual capacity,
// and no cell is listed twice.
func (n *network) wellFormed() error {
	for node := range n.nodes() {
		heads := map[int32]bool{}
		for _, a := range n.arcsOf(node) {
			b := n.reverse(&a)
			switch {
			case b.head != node || *n.reverse(b) != a || b.cost != -a.cost || (a.flags^b.flags)&^(forward|backward) != 0:
				return fmt.Errorf("the arc from %d to %d is not the reverse of its reverse", node, a.head)
			case a.residual < 0 || a.has(forward) != (a.residual > 0) || a.has(backward) != (b.residual > 0),
				a.has(isCell) && a.residual+b.residual != 1:
				return fmt.Errorf("the arc from %d to %d has the residual capacity %d and the flags %b",
					node, a.head, a.residual, a.flags)
			case heads[a.head]:
				return fmt.Errorf("there are two arcs from %d to %d", node, a.head)
			}
			heads[a.head] = true
		}
	}
	return nil
}

// balanced holds between aims: no node has an excess, and each line's arc carries the line's pairs.
func (e *engine) balanced() error {
	if node := slices.IndexFunc(e.excess, func(excess int64) bool { return excess != 0 }); node >= 0 {
		return fmt.Errorf("node %d has an excess of %d", node, e.excess[node])
	}
	for line := range e.source {
		load := e.minimum(line) + e.reverse(e.loadArc(line)).residual
		for _, a := range e.cellsOf(line) {
			if a.made() == (line < e.rows) {
				load--
			}
		}
		if load != 0 {
			return fmt.Errorf("the arc of line %d is out by %d pairs", line, load)
		}
	}
	return nil
}

// epsilonOptimal holds after a phase of the auction: every seat is taken, and no row would gain more than ε
// by giving one up for another cell.
func (a *auction) epsilonOptimal() error {
	for column, m := range a.markets {
		for _, seat := range m.seats {
			if seat.Line == vacant {
				return fmt.Errorf("column %d has a vacant seat", column)
			}
			b := &a.bidders[seat.Line]
			cost := b.costs[b.place(int32(column))]
			paid := cost + a.price(int32(column))
			if gain := paid - a.best(seat.Line).value; gain > 1.001*a.increment(math.Abs(cost)+math.Abs(paid)) {
				return fmt.Errorf("row %d would gain %v by leaving column %d, at an ε of %v", seat.Line, gain, column, a.epsilon)
			}
		}
	}
	return nil
}
