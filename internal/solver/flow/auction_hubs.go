package flow

import (
	"slices"

	"assignq/internal/solver/work"
)

// Beyond its minimum, a line's load is decided by a hub. The rows' hub hands its units to the rows with
// the best offers, and the columns' hub takes the lowest bid's seat away for each seat that it lets a
// column open. A hub's price is the last key at which it did so. If the number of pairs is free the
// two are one, and a seat too many can be met in either way.

type hub struct {
	// units is how many it has yet to hand out or take away. It is negative while it has some to accept.
	units int64
	price float64
	// lines are nodes, keyed by at most their present key. A node's live entry is the one keyed as filed says.
	lines work.Heap
	filed []float64
}

type hubs struct {
	rowHub, columnHub *hub
	// stayingOut is what a row's unit is worth beyond its hub's price.
	stayingOut float64
}

// file notes a key of a node, unless a lower one is on file.
func (h *hub) file(node int32, key float64) {
	if key < h.filed[node] {
		h.filed[node] = key
		h.lines.Push(key, node)
	}
}

func (a *auction) openHubs(pairs int64, s scale, earlier *auction) {
	filed := slices.Repeat([]float64{infinity}, int(a.source))
	a.columnHub = &hub{units: -pairs, filed: filed}
	if s.fixedCount {
		a.rowHub = &hub{price: s.least, filed: filed}
	} else {
		a.rowHub, a.stayingOut = a.columnHub, -a.countArc().cost
	}
	a.rowHub.units += pairs
	if earlier != nil {
		a.rowHub.price, a.columnHub.price = earlier.rowHub.price, earlier.columnHub.price
	}
}

// worth is the most cost plus price at which a row takes a pair that it need not.
func (a *auction) worth() float64 { return a.rowHub.price + a.stayingOut }

// price is what a new seat in a column has to outbid.
func (a *auction) price(column int32) float64 {
	m := &a.markets[column]
	if m.full || m.lowest < a.columnHub.price {
		return m.lowest
	}
	return a.columnHub.price
}

// noteSeats follows any change to a column's seats.
func (a *auction) noteSeats(column int32) {
	m := &a.markets[column]
	m.lowest, m.full = m.seats.Least(), len(m.seats) == int(m.most)
	a.pricer.Cached[column] = -a.price(column)
	if len(m.seats) > int(m.least) {
		a.columnHub.file(a.rows+column, m.lowest)
	}
}

// seat takes a row's bid, in place of the lowest or on a new seat.
func (a *auction) seat(column, row int32, bid float64) {
	if m := &a.markets[column]; !m.full && m.lowest > a.columnHub.price {
		m.seats.Push(bid, row)
		a.columnHub.units++
	} else {
		a.release(column, m.seats[0].Line)
		m.seats.Replace(bid, row)
	}
	a.noteSeats(column)
}

// serveHubs hands out the hubs' units.
func (a *auction) serveHubs() {
	for a.rowHub.units > 0 || a.columnHub.units > 0 {
		h := a.columnHub
		if h.units <= 0 {
			h = a.rowHub
		}
		if !a.serveHub(h) {
			return
		}
	}
}

// serveHub deals with a hub's first entry. It reports false if rows have to bid before there is one.
func (a *auction) serveHub(h *hub) bool {
	if len(h.lines) == 0 {
		return false
	}
	first := h.lines.Pop()
	node := first.Line
	a.meter.Spend(16)
	if first.Key != h.filed[node] {
		return true
	}
	h.filed[node] = infinity
	key, price, leniency := a.hubKey(node), max(h.price, first.Key), 0.0
	if node < a.rows {
		// Rows that are alike would otherwise all be filed again at every rise of a price, however small.
		leniency = a.epsilon / 2
	}
	if key > price+leniency {
		h.file(node, key)
		return true
	}
	h.units, h.price = h.units-1, price
	if node < a.rows {
		a.bidders[node].quota++
		a.bid(node, a.best(node))
		h.file(node, key)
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
