package flow

// search is a breadth-first search from the excesses, or backward from the deficits.
type search struct {
	way flags
	// reached lists the nodes in the order found, of which the first expanded have been expanded.
	reached            []int32
	roots              []int32
	expanded, layerEnd int
	// depth is 1 at the roots. At a node that was not reached it is 0, or unseenEnd.
	depth []int32
	// ends are the nodes found whose imbalance is opposite to the roots'. arrivals counts the arcs into them.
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

// beginLayer puts a large layer in the order of memory, in which its arcs are read several times as fast.
func (s *search) beginLayer() {
	layer := s.reached[s.expanded:]
	s.layerEnd = len(s.reached)
	if len(layer) < 1024+len(s.depth)/128 {
		return
	}
	depth, k := s.depth[layer[0]], 0
	for node, d := range s.depth {
		if d == depth {
			layer[k] = int32(node)
			k++
		}
	}
}

// trust is how much more often the search that won the last phase steps in the next.
const trust = 8

// start puts both searches at their roots, and returns the total excess.
func (r *router) start() (total int64) {
	for k := range r.searches {
		s := &r.searches[k]
		for _, node := range s.reached {
			s.depth[node] = 0
		}
		for _, node := range r.rival(s).roots {
			s.depth[node] = 0
		}
	}
	for k := range r.searches {
		s := &r.searches[k]
		*s = search{way: s.way, depth: s.depth, reached: s.reached[:0], ends: s.ends[:0]}
		for _, node := range r.uneven {
			if s.surplus(r.excess[node]) > 0 && s.depth[node] == 0 {
				s.reached, s.depth[node] = append(s.reached, node), 1
			}
		}
	}
	for k := range r.searches {
		s := &r.searches[k]
		s.roots = s.reached
		for _, node := range s.roots {
			r.rival(s).depth[node] = unseenEnd
		}
	}
	r.uneven = append(append(r.uneven[:0], r.searches[0].roots...), r.searches[1].roots...)
	for _, node := range r.searches[0].roots {
		total += r.excess[node]
	}
	return total
}

// rival is the search in the other direction.
func (r *router) rival(s *search) *search {
	if s.way == forward {
		return &r.searches[1]
	}
	return &r.searches[0]
}

// race returns the first search to run out of nodes, or to find as many ways into ends as are wanted.
// The leader gets lead steps for each of the other's.
func (r *router) race(leader *search, lead int, wanted int64) *search {
	for s, steps := leader, 16; ; s = r.rival(s) {
		until := steps
		if s == leader {
			until *= lead
		} else {
			steps += steps / 2
		}
		for s.spent <= until {
			if s.expanded == len(s.reached) || s.arrivals >= wanted {
				return s
			}
			r.expand(s)
		}
	}
}

// fetch starts to bring a node's arcs into the cache.
func (r *router) fetch(node int32) {
	r.fetched ^= r.arcs[r.first[node]].flags ^ r.arcs[r.first[node+1]-1].flags
}

func (r *router) expand(s *search) {
	if s.expanded == s.layerEnd {
		s.beginLayer()
	}
	node := s.reached[s.expanded]
	s.expanded++
	if ahead := s.expanded + 8; ahead < len(s.reached) {
		r.fetch(s.reached[ahead])
	}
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
		case known == unseenEnd:
			s.ends, s.depth[a.head] = append(s.ends, a.head), endDepth
			s.arrivals++
		default:
			s.reached, s.depth[a.head] = append(s.reached, a.head), depth
		}
	}
}

const (
	// endDepth puts an end below every layer, so that it can be served from any.
	endDepth  = 1<<31 - 1
	unseenEnd = -1
)
