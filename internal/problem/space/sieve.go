package space

import (
	"math"
	"math/bits"
)

// Terms say which of a tree's points a search may find, and how it ranks them.
type Terms struct {
	// Weight is 1, -1 or 0. A point's offer is weight × distance − price, and a lower one is better.
	Weight float64
	// Floor and Ceiling are the least and the greatest distance allowed.
	Floor, Ceiling float64
}

// Absent is the price of a point that no search finds.
var Absent = math.Inf(-1)

// Sieve is a tree with a price on each point, and on each node the highest beneath it. For every point in a node,
//
//	offer ≥ min(weight × distance to anywhere in the node's box) − the node's highest price,
//
// so a search skips a node if that is over its bound. Proofs over all pairs rest on this inequality. It holds as
// computed, since rounding keeps order, so no tolerance is involved except for arcs.
//
// Several goroutines may search at once, while none changes a price.
type Sieve struct {
	Terms
	tree *Tree
	// prices[0] is by position, and prices[k+1] by box of the tree's level k. All are padded with Absent.
	prices [][]float64
}

// Sieve prices the tree's points.
func (t *Tree) Sieve(terms Terms, priceAt func(position int) float64) *Sieve {
	s := &Sieve{Terms: terms, tree: t, prices: [][]float64{filled(roundUp(len(t.Order), t.leaf), Absent)}}
	for _, level := range t.levels {
		s.prices = append(s.prices, filled(roundUp(level.lows.length, lanes), Absent))
	}
	s.Reprice(priceAt)
	return s
}

// Reprice sets every price.
func (s *Sieve) Reprice(priceAt func(position int) float64) {
	for position := range s.tree.Order {
		s.prices[0][position] = priceAt(position)
	}
	for level, boxes := range s.tree.levels {
		for box := range boxes.lows.length {
			s.prices[level+1][box] = s.highestIn(level, box)
		}
	}
}

// Prices lists the prices by position. The caller must not change it.
func (s *Sieve) Prices() []float64 { return s.prices[0][:len(s.tree.Order)] }

// Lower reduces one price. A search's visitor may call it.
func (s *Sieve) Lower(position int32, price float64) {
	box, old := int(position)/s.tree.leaf, s.prices[0][position]
	s.prices[0][position] = price
	for level := 0; level < len(s.tree.levels) && s.prices[level+1][box] == old; level, box = level+1, box/lanes {
		s.prices[level+1][box] = s.highestIn(level, box)
	}
}

func (s *Sieve) highestIn(level, box int) float64 {
	group, highest := lanes, Absent
	if level == 0 {
		group = s.tree.leaf
	}
	for _, price := range s.prices[level][box*group : (box+1)*group] {
		if price > highest {
			highest = price
		}
	}
	return highest
}

// A Visitor is shown a point that a search found. It returns the bound from then on, which must not rise,
// or Stop.
type Visitor func(position int32, distance, offer float64) (bound float64)

// Stop is the bound that ends a search.
var Stop = math.Inf(-1)

// Search visits each allowed point whose offer to the given point is at most the bound. It tries the more
// promising nodes first, so that a visitor who wants only the best can soon lower the bound.
func (s *Sieve) Search(point []float64, bound float64, visit Visitor) {
	if len(s.tree.Order) > 0 {
		walk := search{Sieve: s, bound: min(bound, math.MaxFloat64)}
		walk.node(point, visit, len(s.tree.levels)-1, 0)
	}
}

type search struct {
	*Sieve
	bound             float64
	distances, offers [widestLeaf]float64
}

// node searches the block of a level's boxes that starts at first.
func (s *search) node(point []float64, visit Visitor, level, first int) {
	var near, far, offers [lanes]float64
	s.boxDistances(point, &s.tree.levels[level], first, &near, &far)
	marks := mark(&s.Terms, s.bound, near[:], far[:], s.prices[level+1][first:], offers[:])
	for marks != 0 {
		best := bits.TrailingZeros64(marks)
		for rest := marks & (marks - 1); rest != 0; rest &= rest - 1 {
			if lane := bits.TrailingZeros64(rest); offers[lane] < offers[best] {
				best = lane
			}
		}
		switch marks &^= 1 << best; {
		case offers[best] > s.bound:
			return
		case level == 0:
			s.leaf(point, visit, (first+best)*s.tree.leaf)
		default:
			s.node(point, visit, level-1, (first+best)*lanes)
		}
	}
}

func (s *search) leaf(point []float64, visit Visitor, first int) {
	count := min(s.tree.leaf, roundUp(len(s.tree.Order)-first, lanes))
	distances, offers := s.distances[:count], s.offers[:count]
	s.tree.points.measure(point, first, distances)
	marks := mark(&s.Terms, s.bound, distances, distances, s.prices[0][first:], offers)
	for ; marks != 0; marks &= marks - 1 {
		if k := bits.TrailingZeros64(marks); offers[k] <= s.bound {
			s.bound = min(s.bound, visit(int32(first+k), distances[k], offers[k]))
		}
	}
}

// boxDistances bounds the allowed distances into a block of boxes. It leaves at 0 a bound that the terms do not use.
func (s *Sieve) boxDistances(point []float64, b *boxes, first int, near, far *[lanes]float64) {
	if s.Weight > 0 || s.Ceiling < math.MaxFloat64 {
		boxBounds(b.lows.form, point, b.lows.from(first), b.highs.from(first), 1-arcSlack, near)
	}
	if s.Weight < 0 || s.Floor > 0 {
		boxBounds(b.lows.form, point, b.highs.from(first), b.lows.from(first), 1+arcSlack, far)
		for lane, distance := range far {
			if distance > s.Ceiling {
				far[lane] = s.Ceiling
			}
		}
	}
}

// arcSlack widens bounds on arcs. They take the chord to the antipode from the other by Pythagoras, which is
// off by up to 1e-7 where it is near 0, and moves the arc by less than that share of itself.
const arcSlack = 1e-6

func boxBounds(form Form, point, lows, highs []float64, slack float64, bounds *[lanes]float64) {
	if form != Arc {
		addBoxGaps(form, point, lows, highs, bounds)
		return
	}
	var oppositeChords [lanes]float64
	addBoxGaps(Square, point, lows, highs, bounds)
	for lane, chord := range bounds {
		bounds[lane], oppositeChords[lane] = min(chord, 4), max(4-chord, 0)
	}
	arcs(bounds[:], oppositeChords[:])
	for lane := range bounds {
		bounds[lane] *= slack
	}
}
