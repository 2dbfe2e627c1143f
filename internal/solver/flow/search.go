package flow

// search is a breadth-first search from the excesses, or backward from the deficits. It starts at its
// roots, and looks for ends: nodes whose imbalance is the opposite.
type search struct {
	way flags
	// reached lists the nodes in the order found, of which the first expanded have been expanded.
	reached  []int32
	expanded int
	// depth is 1 at the roots, and 0 at a node that was not reached.
	depth []int32
	// arrivals counts the arcs found into the ends, and spent the arcs looked at.
	ends     []int32
	arrivals int64
	spent    int
}

// surplus is a node's excess as the search sees it: positive at the roots, and negative at the ends.
func (s *search) surplus(excess int64) int64 {
	if s.way == forward {
		return excess
	}
	return -excess
}

// endDepth puts an end below every layer, so that it can be served from any.
const endDepth = 1<<31 - 1

// start puts both searches at their roots, and returns the total excess.
func (r *router) start() (total int64) {
	for _, s := range [...]*search{&r.ahead, &r.behind} {
		for _, node := range append(s.reached, s.ends...) {
			s.depth[node] = 0
		}
		*s = search{way: s.way, depth: s.depth, reached: s.reached[:0], ends: s.ends[:0]}
		for _, node := range r.uneven {
			if s.surplus(r.excess[node]) > 0 && s.depth[node] == 0 {
				s.reached, s.depth[node] = append(s.reached, node), 1
			}
		}
	}
	r.uneven = append(append(r.uneven[:0], r.ahead.reached...), r.behind.reached...)
	for _, node := range r.ahead.reached {
		total += r.excess[node]
	}
	return total
}

// race advances whichever search has done less work. It returns the first to run out of nodes, or to find as many
// arcs into ends as are wanted.
func (r *router) race(wanted int64) *search {
	for {
		s := &r.ahead
		if r.behind.spent < s.spent {
			s = &r.behind
		}
		if s.expanded == len(s.reached) || s.arrivals >= wanted {
			return s
		}
		r.expand(s)
	}
}

// expand follows the arcs of a search's next node.
func (r *router) expand(s *search) {
	node := s.reached[s.expanded]
	s.expanded++
	arcs, depth := r.arcsOf(node), s.depth[node]+1
	s.spent += len(arcs)
	r.meter.Spend(len(arcs))
	for k := range arcs {
		a := &arcs[k]
		if !a.leads(s.way) {
			continue
		}
		switch known := s.depth[a.head]; {
		case known == endDepth:
			s.arrivals++
		case known > 0:
		case s.surplus(r.excess[a.head]) < 0:
			s.ends, s.depth[a.head] = append(s.ends, a.head), endDepth
			s.arrivals++
		default:
			s.reached, s.depth[a.head] = append(s.reached, a.head), depth
		}
	}
}
