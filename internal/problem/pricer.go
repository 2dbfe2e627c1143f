package problem

import (
	"context"
	"math"
	"slices"

	"assignq/internal/problem/space"
)

// Pricing is finding the cells of a row that are cheap at given column prices: those for which
//
//	sign × cost − price ≤ bound.
//
// Stored costs are priced by reading the row, as package solver/pricing does. Computed costs have an Index, whose
// Pricer searches a k-d tree and reads few cells. Every engine and the checker search through that one Pricer.

// Index is computed costs, with their restrictions, in the form that a tree search needs.
type Index struct {
	// Distances ignores the restrictions. A Pricer applies them.
	Distances *Distances
	// ceiling is the greatest allowed cost, or +Inf. A search skips whole subtrees beyond it, and tests
	// each cell that it finds against the filters, which are the other restrictions.
	ceiling float64
	filters []restriction
}

// IndexOf returns the index of what Problem.Costs or Source.Costs gave, if the source has one.
// Any other view of those costs may have changed them, and so has none.
func IndexOf(costs Costs) (_ Index, ok bool) {
	var restrictions []restriction
	if view, ok := costs.(*restricted); ok {
		costs, restrictions = view.Costs, view.restrictions
	}
	distances, ok := costs.(*Distances)
	if !ok {
		return Index{}, false
	}
	index := Index{Distances: distances, ceiling: ceilingOf(restrictions)}
	for _, r := range restrictions {
		if _, isCeiling := r.(ceiling); !isCeiling {
			index.filters = append(index.filters, r)
		}
	}
	return index, true
}

// HasCeiling reports whether the cells over some cost are forbidden.
func (x Index) HasCeiling() bool { return !math.IsInf(x.ceiling, 1) }

// Restricted reports whether any cell may be forbidden.
func (x Index) Restricted() bool { return x.HasCeiling() || len(x.filters) > 0 }

// SplitOffList returns the index without its list of forbidden pairs, and that list. It is for a caller that can mark
// a row's few listed columns before a search, which takes up to 40% less work than testing each cell found.
func (x Index) SplitOffList() (rest Index, forbidden []Cell) {
	rest = Index{Distances: x.Distances, ceiling: x.ceiling}
	for _, r := range x.filters {
		if list, ok := r.(forbiddenPairs); ok {
			forbidden = list
		} else {
			rest.filters = append(rest.filters, r)
		}
	}
	return rest, forbidden
}

// Pricer searches one side's lines for the allowed partners of a line opposite. It names the lines that it finds
// by their positions in its tree, so that neighbours in space have neighbouring prices in memory.
type Pricer struct {
	// Sieve holds the prices. Its own Search takes any point, and applies only the ceiling.
	*space.Sieve
	Tree *space.Tree

	side     Side
	opposite space.Cloud
	filters  []restriction
}

// Pricer ranks a side's lines by the terms, at the given prices. It builds the side's tree unless Distances.Tree,
// which can be interrupted, has done so.
func (x Index) Pricer(side Side, terms space.Terms, priceAt func(position int) float64) *Pricer {
	tree := x.Distances.Tree(context.Background(), side)
	terms.Ceiling = min(terms.Ceiling, x.ceiling)
	return &Pricer{tree.Sieve(terms, priceAt), tree, side, x.Distances.Clouds[side.Opposite()], x.filters}
}

// SearchFrom visits each allowed partner of an opposite line whose offer, weight × distance − price, is at most
// the bound. The visitor may lower the bound, as in space.Sieve's Search.
func (p *Pricer) SearchFrom(line int32, bound float64, visit space.Visitor) {
	point := p.opposite.Point(int(line))
	if len(p.filters) == 0 {
		p.Search(point, bound, visit)
		return
	}
	p.Search(point, bound, func(position int32, distance, offer float64) float64 {
		cell := Cell{line, p.Tree.Order[position]}
		if p.side == RowSide {
			cell.Row, cell.Column = cell.Column, cell.Row
		}
		if allowAll(p.filters, cell, distance) {
			bound = visit(position, distance, offer)
		}
		return bound
	})
}

// A Sieve is pricing at fixed prices, for readers that want every cell up to a bound and do not mind getting more.
// Several goroutines may sift at once, each with a Buffer of its own.
type Sieve interface {
	// Sift returns some of a row's cells, in any order. Among them is every allowed cell for which
	// sign × cost − price is at most the bound, in exact arithmetic.
	Sift(row int, bound float64, buffer *Buffer) Row
	// Drop says that a column need no longer be found. No goroutine may be sifting meanwhile.
	Drop(column int32)
}

// Siftable is a Costs with a Sieve of its own.
type Siftable interface {
	// Sieve takes 1 or -1, and a price for each column. A column priced at -Inf need not be found.
	// The prices must not change while the sieve is in use.
	Sieve(sign float64, prices []float64) Sieve
}

// SieveOf returns the costs' own sieve, or one that lets whole rows through.
func SieveOf(costs Costs, sign float64, prices []float64) Sieve {
	if siftable, ok := costs.(Siftable); ok {
		return siftable.Sieve(sign, prices)
	}
	return wholeRows{costs}
}

type wholeRows struct{ Costs }

func (w wholeRows) Sift(row int, _ float64, buffer *Buffer) Row { return w.Row(row, buffer) }

func (wholeRows) Drop(int32) {}

// Sieve collects what the columns' Pricer finds. It copies the prices.
func (x Index) Sieve(sign float64, prices []float64) Sieve {
	terms := space.Terms{Weight: sign, Ceiling: math.MaxFloat64}
	order := x.Distances.Tree(context.Background(), ColumnSide).Order
	return pricerSieve{x.Pricer(ColumnSide, terms, func(position int) float64 { return prices[order[position]] })}
}

type pricerSieve struct{ *Pricer }

func (s pricerSieve) Drop(column int32) { s.Lower(s.Tree.Positions[column], space.Absent) }

func (s pricerSieve) Sift(row int, bound float64, buffer *Buffer) Row {
	// Columns must not be nil, even if nothing is found.
	columns, cells := slices.Grow(buffer.Columns[:0], 1), buffer.Cells[:0]
	s.SearchFrom(int32(row), bound, func(position int32, distance, _ float64) float64 {
		columns, cells = append(columns, s.Tree.Order[position]), append(cells, distance)
		return bound
	})
	buffer.Columns, buffer.Cells = columns, cells
	return Row{Columns: columns, Cells: cells}
}
