package jobs

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"assignq/internal/store"
)

const (
	// expressSlots are reserved for high-priority chunks, beyond the worker's concurrency.
	expressSlots = 1
	// A high-priority chunk that needs at most expressMemory bypasses the memory budget, and so those waiting for it.
	expressMemory = 2 * chunkOverhead
)

// admission decides when a claimed chunk may start. asynq's own limit on concurrency is not enough: it knows
// nothing of memory, and when Redis fails it frees a slot whose handler is still running.
type admission struct {
	budget  int64
	memory  *semaphore.Weighted
	slots   *semaphore.Weighted
	express *semaphore.Weighted
	running atomic.Int32
}

func newAdmission(slots int, budget int64) *admission {
	return &admission{
		budget: budget, memory: semaphore.NewWeighted(budget),
		slots: semaphore.NewWeighted(int64(slots)), express: semaphore.NewWeighted(int64(slots) + expressSlots),
	}
}

// admit waits, first come first served, until the chunk fits. A suspect or oversized chunk takes
// the whole budget, and so runs alone.
func (a *admission) admit(ctx context.Context, chunk *store.Chunk) (leave func(), err error) {
	slot, memory := a.slots, chunk.Memory
	if chunk.Suspect() || memory > a.budget {
		memory = a.budget
	} else if chunk.Priority == store.PriorityHigh {
		if slot = a.express; memory <= expressMemory {
			memory = 0
		}
	}
	if memory > 0 {
		if err := a.memory.Acquire(ctx, memory); err != nil {
			return nil, err
		}
	}
	if err := slot.Acquire(ctx, 1); err != nil {
		a.memory.Release(memory)
		return nil, err
	}
	a.running.Add(1)
	return func() {
		a.running.Add(-1)
		slot.Release(1)
		a.memory.Release(memory)
	}, nil
}

// threads is how many cores a solve may use: its own, and those that no other solve needs.
func (a *admission) threads() int {
	return max(1, runtime.GOMAXPROCS(0)-int(a.running.Load())+1)
}
