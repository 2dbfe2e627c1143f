// Package gather lets concurrent callers share one costly operation, such as a commit.
package gather

import (
	"context"
	"slices"
	"sync"
)

// Group runs an operation on all the items that arrived while the last run was under way.
// A lone item therefore waits for nothing, and the groups grow with the load.
type Group[Item any] struct {
	run func([]Item) error

	mutex   sync.Mutex
	waiting []*call[Item]
	busy    bool
}

type call[Item any] struct {
	item Item
	done chan error
}

// New returns a group that calls run, never twice at once.
func New[Item any](run func([]Item) error) *Group[Item] { return &Group[Item]{run: run} }

// Do returns the error of the run that included the item. If ctx ends before that run has begun,
// the item is left out. Either way nothing uses the item once Do has returned.
func (g *Group[Item]) Do(ctx context.Context, item Item) error {
	c := &call[Item]{item, make(chan error, 1)}
	g.join(c)
	defer context.AfterFunc(ctx, func() { g.withdraw(c, ctx.Err()) })()
	return <-c.done
}

func (g *Group[Item]) join(c *call[Item]) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.waiting = append(g.waiting, c)
	if !g.busy {
		g.busy = true
		go g.drain()
	}
}

func (g *Group[Item]) withdraw(c *call[Item], reason error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if k := slices.Index(g.waiting, c); k >= 0 {
		g.waiting = slices.Delete(g.waiting, k, k+1)
		c.done <- reason
	}
}

func (g *Group[Item]) drain() {
	for calls := g.take(); len(calls) > 0; calls = g.take() {
		items := make([]Item, len(calls))
		for k, c := range calls {
			items[k] = c.item
		}
		err := g.run(items)
		for _, c := range calls {
			c.done <- err
		}
	}
}

func (g *Group[Item]) take() []*call[Item] {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	calls := g.waiting
	g.waiting, g.busy = nil, len(calls) > 0
	return calls
}
