package flow

import "slices"

// Beyond its minimum, a line's load is decided by a hub. The rows' hub hands its units to the rows with
// the best offers, and the columns' hub takes the lowest bid's seat away for each seat that it lets a
// column open. A hub's price is the last key at which it did so. If the number of pairs is free the
// two are one, and a seat too many can be met in either way.

type hub struct {
	// units is how many it has yet to hand out or take away. It is negative while it has some to accept.
	units int64
	price float64
	// lines are nodes, keyed by at most their present key. A node's live entry is the one keyed as filed says.
	lines heap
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
		h.lines.push(entry{key: key, line: node})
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

func (m *market) note() { m.lowest, m.full = m.seats.least(), len(m.seats) == int(m.most) }

// noteSeats follows any change to a column's seats.
func (a *auction) noteSeats(column int32) {
	m := &a.markets[column]
	m.note()
	if len(m.seats) > int(m.least) {
		a.columnHub.file(a.rows+column, m.lowest)
	}
}

// seat takes a bid, in place of the lowest or on a new seat.
func (a *auction) seat(column int32, bid entry) {
	m := &a.markets[column]
	if !m.full && m.lowest > a.columnHub.price {
		m.seats.push(bid)
		a.columnHub.units++
		a.noteSeats(column)
		return
	}
	outbid := m.seats[0]
	m.seats.sink(0, bid)
	m.lowest = m.seats[0].key
	a.release(column, outbid)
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
	first := h.lines.pop()
	node := first.line
	a.meter.Spend(16)
	if first.key != h.filed[node] {
		return true
	}
	h.filed[node] = infinity
	key := a.hubKey(node)
	if key > max(first.key, h.price) {
		h.file(node, key)
		return true
	}
	h.units--
	h.price = max(h.price, key)
	if node < a.rows {
		a.bidders[node].quota++
		a.bid(node)
		h.file(node, key)
		return true
	}
	column := node - a.rows
	lost := a.markets[column].seats.pop()
	a.noteSeats(column)
	a.release(column, lost)
	return true
}

// hubKey is the hub's price at which a row takes a further pair, or a column gives one up.
func (a *auction) hubKey(node int32) float64 {
	if node >= a.rows {
		if m := &a.markets[node-a.rows]; len(m.seats) > int(m.least) {
			return m.lowest
		}
	} else if b := &a.bidders[node]; b.quota < b.most {
		return a.best(node) - a.stayingOut
	}
	return infinity
}
