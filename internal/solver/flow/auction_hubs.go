package flow

import (
	"slices"

	"assignq/internal/solver/work"
)

// Between its minimum and maximum, a line's load is decided by a hub: the network's source for rows, and its sink for
// columns. A hub has a price, which rises until its side has the right number of pairs.
//
//   - The rows' hub holds the pairs that are in no row's quota yet. It gives each to the row with the best offer, and
//     its price rises to that offer's value. A row wants an optional pair only at a value up to that price.
//   - The columns' hub sells new seats at its price, to any column under its maximum. If there are then more seats
//     than pairs, it closes the seat with the lowest bid among the columns over their minimum, and its price rises to
//     that bid. The row in that seat bids again.
//
// If the number of pairs is free, one hub plays both parts. When there are more seats than the quotas add up to, it
// raises a quota or closes a seat, whichever happens at the lower price.

type hub struct {
	// surplus is how many quotas it has yet to raise, or seats to close. If negative, it waits for rows to lower their
	// quotas, or to buy seats.
	surplus int64
	price   float64
	// lines is a priority queue of nodes, each keyed by a lower bound on its hubKey. queuedKey has the key of each
	// node's live entry, or +Inf. Its other entries are obsolete.
	lines     work.Heap
	queuedKey []float64
}

type hubs struct {
	rowHub, columnHub *hub
	// stayingOut is the unassigned cost, which a row saves by taking a pair. It is 0 if the number of pairs is fixed.
	stayingOut float64
}

// enqueue queues a node, unless it is already queued with a lower key.
func (h *hub) enqueue(node int32, key float64) {
	if key < h.queuedKey[node] {
		h.queuedKey[node] = key
		h.lines.Push(key, node)
	}
}

// openHubs sets up the hubs for a number of pairs, at the prices of an earlier auction if there is one.
func (a *auction) openHubs(pairs int64, s scale, earlier *auction) {
	queuedKey := slices.Repeat([]float64{infinity}, int(a.source))
	a.columnHub = &hub{surplus: -pairs, queuedKey: queuedKey}
	if s.fixedCount {
		a.rowHub = &hub{price: s.least, queuedKey: queuedKey}
	} else {
		a.rowHub, a.stayingOut = a.columnHub, -a.countArc().cost
	}
	a.rowHub.surplus += pairs
	if earlier != nil {
		a.rowHub.price, a.columnHub.price = earlier.rowHub.price, earlier.columnHub.price
	}
}

// worth is the greatest value at which a row takes an optional pair.
func (a *auction) worth() float64 { return a.rowHub.price + a.stayingOut }

// price is p(j): the column's lowest bid, or the price of a new seat if that is less and the column is not full.
func (a *auction) price(column int32) float64 {
	m := &a.markets[column]
	if m.full || m.lowest < a.columnHub.price {
		return m.lowest
	}
	return a.columnHub.price
}

// noteSeats must follow any change to a column's seats. It updates what is derived from them.
func (a *auction) noteSeats(column int32) {
	m := &a.markets[column]
	m.lowest, m.full = m.seats.Least(), len(m.seats) == int(m.most)
	a.pricer.Cached[column] = -a.price(column)
	if len(m.seats) > int(m.least) {
		a.columnHub.enqueue(a.rows+column, m.lowest)
	}
}

// seat takes a row's bid, in place of the lowest or on a new seat.
func (a *auction) seat(column, row int32, bid float64) {
	if m := &a.markets[column]; !m.full && m.lowest > a.columnHub.price {
		m.seats.Push(bid, row)
		a.columnHub.surplus++
	} else {
		a.release(column, m.seats[0].Line)
		m.seats.Replace(bid, row)
	}
	a.noteSeats(column)
}

// serveHubs raises quotas and closes seats until no hub has a surplus, or rows have to bid first.
func (a *auction) serveHubs() {
	for a.rowHub.surplus > 0 || a.columnHub.surplus > 0 {
		h := a.columnHub
		if h.surplus <= 0 {
			h = a.rowHub
		}
		if !a.serveHub(h) {
			return
		}
	}
}

// serveHub pops the line with the least key. If that key is out of date it queues the line again, and otherwise raises
// the row's quota or closes the column's lowest seat. It reports false if the queue is empty.
func (a *auction) serveHub(h *hub) bool {
	if len(h.lines) == 0 {
		return false
	}
	first := h.lines.Pop()
	node := first.Line
	a.meter.Spend(16)
	if first.Key != h.queuedKey[node] {
		return true
	}
	h.queuedKey[node] = infinity
	key, price, slack := a.hubKey(node), max(h.price, first.Key), 0.0
	if node < a.rows {
		// Without slack, rows that are alike would all be queued again at every rise of a price, however small.
		slack = a.epsilon / 2
	}
	if key > price+slack {
		h.enqueue(node, key)
		return true
	}
	h.surplus, h.price = h.surplus-1, price
	if node < a.rows {
		a.bidders[node].quota++
		a.bid(node, a.best(node))
		h.enqueue(node, key)
		return true
	}
	column := node - a.rows
	lost := a.markets[column].seats.Pop()
	a.noteSeats(column)
	a.release(column, lost.Line)
	return true
}

// hubKey is the hub's price at which a row takes a further pair, or a column gives one up.
func (a *auction) hubKey(node int32) float64 {
	if node >= a.rows {
		if m := &a.markets[node-a.rows]; len(m.seats) > int(m.least) {
			return m.lowest
		}
	} else if b := &a.bidders[node]; b.quota < b.most {
		return a.best(node).value - a.stayingOut
	}
	return infinity
}
