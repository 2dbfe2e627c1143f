package flow

import "math"

// A roster has the least total exactly if no cycle of residual arcs has a negative cost, and then the
// nodes have potentials at which no arc's reduced cost is negative. Bellman and Ford's label correcting
// finds those. Tarjan's subtree disassembly (1981) sees a negative cycle as soon as it closes, and that
// cycle is cancelled (Klein 1967). Potentials are rounded up, so a cycle that is found is truly negative.
//
// Between two cancellations it takes O(nodes × arcs) time at worst. From the auction's roster and prices
// it cancels few cycles, and takes a few passes over the arcs.

// noise is a relative tolerance. A reduced cost counts as negative only below −noise × (|π(tail)| + |π(head)|),
// unless those potentials are exact.
const noise = 0x1p-51

// canceller is that search.
type canceller struct {
	*network
	// potential is π, which only falls. Potentials of a magnitude up to exact are whole, and so carry no rounding.
	potential []float64
	exact     float64

	nodes []treeNode
	// queue and parked have the nodes whose arcs may have a negative reduced cost. A node is parked when an
	// ancestor's potential has fallen. Its own is likely to fall too, so it waits until the queue is empty.
	queue, parked []int32
	// followed counts the negative arcs found, and cycles those of them that closed one.
	followed, cycles int64
}

// treeNode is a node's place in the shortest-path forest: the arcs that last lowered each potential.
// before and after link the nodes in preorder, so that a subtree is a run of that list.
type treeNode struct {
	// via is the place among its parent's arcs of the one that leads here.
	parent, via   int32
	before, after int32
	// depth is 0 outside the forest.
	depth         int32
	dirty, queued bool
}

// settle lowers potentials and cancels cycles until no reduced cost is negative. It reports whether anything changed.
// At first only arcs out of the dirty nodes may be negative. scan calls follow for each negative arc out of a node.
func (c *canceller) settle(dirty []int32, scan func(node int32)) (changed bool) {
	followed := c.followed
	head := c.network.nodes() // The preorder list starts and ends here.
	c.nodes = append(c.nodes[:0], make([]treeNode, head+1)...)
	c.nodes[head] = treeNode{before: head, after: head}
	for _, node := range dirty {
		c.nodes[node].dirty = true
	}
	c.parked = append(c.parked[:0], dirty...)
	var batch []int32
	for len(c.parked) > 0 {
		for _, node := range c.parked {
			if c.nodes[node].dirty && c.nodes[node].depth == 0 {
				c.attach(node, head, 0)
			}
		}
		c.parked = c.parked[:0]
		for len(c.queue) > 0 {
			batch, c.queue = c.queue, batch[:0]
			for _, node := range batch {
				c.nodes[node].queued = false
				if c.nodes[node].depth > 0 {
					c.nodes[node].dirty = false
					scan(node)
				}
			}
		}
	}
	return c.followed > followed
}

// attach makes a node outside the forest a leaf, and queues it.
func (c *canceller) attach(node, parent, via int32) {
	n, p := &c.nodes[node], &c.nodes[parent]
	n.parent, n.via, n.depth, n.before, n.after, n.dirty = parent, via, p.depth+1, parent, p.after, true
	c.nodes[p.after].before = node
	p.after = node
	if !n.queued {
		n.queued, c.queue = true, append(c.queue, node)
	}
}

// detach takes a node and all beneath it out of the forest.
func (c *canceller) detach(root int32) {
	depth, before, node := c.nodes[root].depth, c.nodes[root].before, root
	if depth == 0 {
		return
	}
	for ; node == root || c.nodes[node].depth > depth; node = c.nodes[node].after {
		c.nodes[node].depth = 0
		if c.nodes[node].dirty {
			c.parked = append(c.parked, node)
		}
	}
	c.nodes[before].after, c.nodes[node].before = node, before
}

// scan relaxes a node's arcs: π(head) = min(π(head), π(node) + cost).
func (c *canceller) scan(node int32) {
	arcs, from := c.arcsOf(node), c.potential[node]
	c.meter.Spend(8 + len(arcs))
	for k := range arcs {
		a := &arcs[k]
		if !a.leads(forward) || from+a.cost >= c.potential[a.head] {
			continue
		}
		lowered, old := sumUp(from, a.cost), c.potential[a.head]
		if old-lowered <= c.slack(from)+c.slack(old) {
			continue
		}
		if !c.follow(node, int32(k)) {
			return
		}
		c.potential[a.head] = lowered
	}
}

// follow hangs the head of a node's negative arc beneath it. If the head is its ancestor, it cancels
// that cycle instead, and reports false.
func (c *canceller) follow(node, via int32) bool {
	c.followed++
	closing := &c.arcsOf(node)[via]
	c.detach(closing.head)
	if c.nodes[node].depth > 0 {
		c.attach(closing.head, node, via)
		return true
	}
	c.cycles++
	c.nodes[node].dirty, c.parked = true, append(c.parked, node)
	c.push(closing, 1)
	for ; node != closing.head; node = c.nodes[node].parent {
		c.push(&c.arcsOf(c.nodes[node].parent)[c.nodes[node].via], 1)
	}
	return false
}

// slack is the rounding that a potential may carry.
func (c *canceller) slack(potential float64) float64 {
	if math.Abs(potential) <= c.exact {
		return 0
	}
	return noise * math.Abs(potential)
}

// sumUp is the least float64 that is not under a + b. The error of the sum is found as in Knuth's TwoSum.
func sumUp(a, b float64) float64 {
	sum := a + b
	if part := sum - a; (a-(sum-part))+(b-part) > 0 {
		return math.Nextafter(sum, infinity)
	}
	return sum
}
