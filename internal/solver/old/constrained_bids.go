package old

import "math"

// marketSeat is a row in a column. Up to a price of bid, the row has no cheaper column.
// That stays true, since the other prices only rise.
type marketSeat struct {
	bid, cost float64
	row       int32
}

// marketSeats is a heap with the lowest bid first.
type marketSeats []marketSeat

func (h *marketSeats) push(seat marketSeat) {
	*h = append(*h, seat)
	seats, at := *h, len(*h)-1
	for ; at > 0 && seats[(at-1)/2].bid > seat.bid; at = (at - 1) / 2 {
		seats[at] = seats[(at-1)/2]
	}
	seats[at] = seat
}

func (h *marketSeats) pop() marketSeat {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return h.exchange(last)
}

// exchange adds a seat, and takes out the one that then has the lowest bid.
func (h *marketSeats) exchange(seat marketSeat) marketSeat {
	seats := *h
	if len(seats) == 0 || seat.bid <= seats[0].bid {
		return seat
	}
	lowest, at := seats[0], 0
	for child := 1; child < len(seats); at, child = child, 2*child+1 {
		if child+1 < len(seats) && seats[child+1].bid < seats[child].bid {
			child++
		}
		if seats[child].bid >= seat.bid {
			break
		}
		seats[at] = seats[child]
	}
	seats[at] = seat
	return lowest
}

// marketChoice is a row's cheapest column and its cost. best is that cost with the price, and
// no other column comes to less than second.
type marketChoice struct {
	cost, best, second float64
	column             int32
}

func (c *marketChoice) consider(column int32, cost, priced float64) {
	if priced < c.best {
		c.column, c.cost, c.best, c.second = column, cost, priced, c.best
	} else if priced < c.second {
		c.second = priced
	}
}

const (
	// marketListed is the length of a shortlist. Rows of marketLongRow cells or more are worth one.
	marketListed, marketLongRow = 12, 96
)

// marketShortlist holds the cells of a row that were cheapest at its last full scan.
// No other cell comes to less than bound, then or later.
type marketShortlist struct {
	bound  float64
	length int
	cost   [marketListed]float64
	column [marketListed]int32
}

func (a *marketAuction) choose(row int32) marketChoice {
	exit := marketChoice{column: marketOut, best: Forbidden, second: Forbidden}
	exit.consider(int32(a.Columns), a.out.cost, a.out.cost+a.price[a.Columns])
	if a.shortlists == nil {
		return a.chooseAmongAll(row, exit)
	}
	list := &a.shortlists[row]
	if c := a.chooseAmongListed(list, exit); list.length > 0 && c.best <= list.bound {
		return c
	}
	a.relist(row, list)
	return a.chooseAmongListed(list, exit)
}

func (a *marketAuction) chooseAmongAll(row int32, c marketChoice) marketChoice {
	columns, costs := a.scan(row)
	price, factor := a.price, a.factor
	for at, j := range columns {
		cost := float64(factor * costs[at])
		if priced := cost + price[j]; priced < c.second && a.usable(costs[at]) {
			c.consider(j, cost, priced)
		}
	}
	return c
}

func (a *marketAuction) chooseAmongListed(list *marketShortlist, c marketChoice) marketChoice {
	for k, j := range list.column[:list.length] {
		c.consider(j, list.cost[k], list.cost[k]+a.price[j])
	}
	c.second = min(c.second, list.bound)
	a.spend(4 * marketListed)
	return c
}

// relist scans a row for its cheapest cells. Each row starts at a different cell, so that rows
// with the same ties do not all list the same columns.
func (a *marketAuction) relist(row int32, list *marketShortlist) {
	// The dearest of the old list is a bound to start from, which spares most insertions.
	bound := Forbidden
	if list.length == marketListed {
		bound = -Forbidden
		for k, j := range list.column {
			bound = max(bound, list.cost[k]+a.price[j])
		}
		bound = -a.justUnder(-bound)
	}
	columns, costs := a.scan(row)
	if !a.Sparse() && bound < Forbidden {
		columns, costs = a.sift(costs, bound)
	}
	start := int(uint64(uint32(row)*2654435761) * uint64(len(costs)) >> 32)
	var sorted [marketListed]float64
	length := 0
	for _, span := range [2][2]int{{start, len(costs)}, {0, start}} {
		columns, costs := columns[span[0]:span[1]], costs[span[0]:span[1]]
		for at := a.nextUnder(bound, columns, costs, 0); at < len(costs); at = a.nextUnder(bound, columns, costs, at+1) {
			cost := float64(a.factor * costs[at])
			priced := cost + a.price[columns[at]]
			length = min(length+1, marketListed)
			k := length - 1
			for ; k > 0 && sorted[k-1] > priced; k-- {
				sorted[k], list.cost[k], list.column[k] = sorted[k-1], list.cost[k-1], list.column[k-1]
			}
			sorted[k], list.cost[k], list.column[k] = priced, cost, columns[at]
			if length == marketListed {
				bound = sorted[marketListed-1]
			}
		}
	}
	list.bound, list.length = bound, length
}

// marketSieve is the scratch of sift.
type marketSieve struct {
	signed, negatedPrice []float64
	marks                []uint64
	columns              []int32
}

// sift drops, at the kernels' speed, cells of a dense row that come to more than bound with their price.
func (a *marketAuction) sift(costs []float64, bound float64) ([]int32, []float64) {
	s := &a.sieve
	convert(resize(&s.signed, a.Columns), costs, a.factor, math.MaxFloat64)
	convert(resize(&s.negatedPrice, a.Columns), a.price[:a.Columns], -1, math.MaxFloat64)
	markUpTo(resize(&s.marks, wordsFor(a.Columns)), s.signed, s.negatedPrice, bound)
	s.columns = bitset(s.marks).appendTo(s.columns[:0], 0, a.Columns)
	kept := s.signed[:len(s.columns)]
	for k, j := range s.columns {
		kept[k] = costs[j]
	}
	return s.columns, kept
}

// nextUnder returns the first usable cell, from at on, that comes to less than bound with its price.
func (a *marketAuction) nextUnder(bound float64, columns []int32, costs []float64, at int) int {
	price, factor := a.price, a.factor
	for costs = costs[:len(columns)]; at < len(columns); at++ {
		if float64(factor*costs[at])+price[columns[at]] < bound && a.usable(costs[at]) {
			break
		}
	}
	return at
}
