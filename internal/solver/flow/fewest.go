package flow

import (
	"slices"

	"assignq/internal/problem"
)

// The number of moves, and the number of pairs at one level, are counts: totals of cell weights that are -1, 0 or 1.
// The primal-dual method (Ford and Fulkerson 1957) minimises one. An arc's reduced weight is
//
//	weight + countPrice(tail) − countPrice(head).
//
// The method routes over the arcs at which that is 0, changes the prices on one side of the cut by 1, and routes
// again, until no excess is left. Afterwards only those arcs stay in the face.
//
// It takes a maximum flow for each unit of weight on the heaviest path. It changes only the smaller side of each cut,
// so the certificate has few prices that are not 0.

// fewest makes a count least. counted are the rows' arcs to all the cells in the face that have a weight,
// and weight gives it for such an arc, or 0 for any other cell's.
func (e *engine) fewest(counted []*arc, weight func(cost float64, f flags) int32) problem.Prices {
	e.circles++
	var rows, priced []int32
	for _, a := range counted {
		e.setMade(a, weight(a.cost, a.flags) < 0)
		e.flag(a, covered, true)
		rows = append(rows, e.tail(a))
		e.meter.Spend(4)
	}
	for c, balanced := e.fill(e.limit); !balanced; c, balanced = e.fill(e.limit) {
		for _, node := range c.reached {
			if e.countPrice[node] == 0 {
				priced = append(priced, node)
			}
			e.countPrice[node] -= int32(c.surplus(1))
		}
		for _, node := range c.reached {
			e.coverSlack(node, weight)
		}
	}
	// The number of pairs has a price only under partial, where it cannot change anyway.
	e.flag(e.countArc(), covered, false)
	// Listing may have moved the counted arcs, so they are found again by their rows.
	for _, node := range append(slices.Compact(rows), priced...) {
		arcs := e.arcsOf(node)
		e.meter.Spend(len(arcs))
		for k := range arcs {
			e.freezeIfCovered(&arcs[k])
		}
	}
	return e.collectPrices(priced)
}

// coverSlack covers those of a node's arcs whose reduced weight is not 0, and uncovers the others.
func (e *engine) coverSlack(node int32, weight func(cost float64, f flags) int32) {
	arcs := e.arcsOf(node)
	e.meter.Spend(len(arcs))
	for k := range arcs {
		a := &arcs[k]
		if a.has(frozen) {
			continue
		}
		reduced := e.countPrice[node] - e.countPrice[a.head]
		if a.has(isCell) && node < e.rows {
			reduced += weight(a.cost, a.flags)
		} else if a.has(isCell) {
			reduced -= weight(-a.cost, a.flags)
		}
		e.flag(a, covered, reduced != 0)
	}
}

func (e *engine) freezeIfCovered(a *arc) {
	if a.has(covered) {
		e.flag(a, frozen, true)
	}
}

// collectPrices returns a count's prices and resets them to 0. Lines of one class whose prices differ get new classes.
func (e *engine) collectPrices(priced []int32) problem.Prices {
	prices := problem.Prices{Base: [2]int32{-e.countPrice[e.source], e.countPrice[e.sink]}}
	e.countPrice[e.source], e.countPrice[e.sink] = 0, 0
	rows, columns := &prices.Lines[problem.RowSide], &prices.Lines[problem.ColumnSide]
	split := map[[2]int32]int32{}
	slices.Sort(priced)
	for _, node := range priced {
		price := e.countPrice[node]
		if price == 0 {
			continue
		}
		e.countPrice[node] = 0
		if node < e.rows {
			*rows = append(*rows, problem.Price{Line: node, Amount: -price})
		} else {
			*columns = append(*columns, problem.Price{Line: node - e.rows, Amount: price})
		}
		if e.complete || e.class[node] == closed {
			continue
		}
		part := [2]int32{e.class[node], price}
		if split[part] == 0 {
			e.classes++
			split[part] = e.classes
		}
		e.class[node] = split[part]
	}
	return prices
}

// fewestMoves keeps as many of the previous pairs as the face allows.
func (e *engine) fewestMoves() *problem.Prices {
	var previous []*arc
	for _, a := range e.liveCells {
		if a.has(isPrevious) {
			previous = append(previous, a)
		}
	}
	prices := e.fewest(previous, func(_ float64, f flags) int32 {
		if f&isPrevious != 0 {
			return -1
		}
		return 0
	})
	if prices.Zero() {
		return nil
	}
	return &prices
}
