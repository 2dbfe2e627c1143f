package flow

import "slices"

// Routing moves excesses to deficits along the arcs that are in use: a maximum flow, by Dinic's
// layers and blocking flows (1970). It departs from Dinic in two ways. A phase serves deficits at every
// depth, not only the nearest. And the layers are grown from both ends in a race, so that a search costs
// at most twice its cheaper direction, and ends with the smaller side of a cut.
//
// A phase takes time in the listed arcs. Cells have unit capacity, so there are O(√arcs) phases.

// cut is a minimum cut, given by a search that ran out of nodes. No residual arc in use leads from the excesses' side
// to the other.
type cut struct {
	*search
	// short is the total excess that cannot cross.
	short int64
}

// holds reports whether a node is on the side of the excesses.
func (c cut) holds(node int32) bool { return c.depth[node] > 0 == (c.way == forward) }

type router struct {
	*network
	// ahead searches from the excesses, and behind from the deficits.
	ahead, behind search
	// next is Dinic's current arc: for each node, the place of the first arc that this phase has not ruled out.
	next []int32
	path []*arc
	// straight and rerouted count the pairs placed without moving another, and the other paths.
	straight, rerouted int64
}

func newRouter(n *network) router {
	from := func(way flags) search {
		return search{way: way, depth: make([]int32, n.nodes()), reached: make([]int32, 0, n.nodes())}
	}
	return router{network: n, next: make([]int32, n.nodes()), ahead: from(forward), behind: from(backward)}
}

// route moves all the excess that it can. If some is left, it returns the cut, which lasts until the next call.
func (r *router) route() (c cut, balanced bool) {
	for {
		short := r.start()
		if short == 0 {
			return cut{}, true
		}
		s := r.race(short)
		if len(s.ends) == 0 {
			return cut{s, short}, false
		}
		for _, node := range s.reached {
			r.next[node] = 0
		}
		for _, end := range s.ends {
			r.next[end] = 0
			r.serve(s, end)
		}
	}
}

// serve balances one of a search's ends as far as it can, by depth-first paths up the layers to its roots.
func (r *router) serve(s *search, end int32) {
	r.path = r.path[:0]
	for node := end; r.excess[end] != 0; {
		if s.surplus(r.excess[node]) > 0 {
			r.augment(s, end, node)
			node, r.path = end, r.path[:0]
		} else if a := r.climb(s, node); a != nil {
			node, r.path = a.head, append(r.path, a)
		} else if node == end {
			return
		} else {
			last := len(r.path) - 1
			s.depth[node] = 0
			node, r.path = r.tail(r.path[last]), r.path[:last]
		}
	}
}

// climb returns a node's next arc to a higher layer, or nil.
func (r *router) climb(s *search, node int32) *arc {
	arcs, against, depth, from := r.arcsOf(node), s.way^(forward|backward), s.depth[node], int(r.next[node])
	k := from
	for k < len(arcs) && (!arcs[k].leads(against) || uint32(s.depth[arcs[k].head]-1) >= uint32(depth-1)) {
		k++
	}
	r.next[node] = int32(k)
	r.meter.Spend(1 + k - from)
	if k == len(arcs) {
		return nil
	}
	return &arcs[k]
}

// augment sends what it can along the path from an end to a root.
func (r *router) augment(s *search, end, root int32) {
	amount := min(s.surplus(r.excess[root]), -s.surplus(r.excess[end]))
	for k, a := range r.path {
		if s.way == forward {
			r.path[k] = r.reverse(a)
		}
		amount = min(amount, int64(r.path[k].residual))
	}
	for _, a := range r.path {
		r.push(a, int32(amount))
	}
	r.excess[root] -= s.surplus(amount)
	r.excess[end] += s.surplus(amount)
	if slices.ContainsFunc(r.path, func(a *arc) bool { return a.has(isCell) && a.head < r.rows }) {
		r.rerouted++
	} else if slices.ContainsFunc(r.path, func(a *arc) bool { return a.has(isCell) }) {
		r.straight++
	}
}
