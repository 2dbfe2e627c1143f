package jobs

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"assignq/internal/store"
)

// scheduler chooses the subqueue to serve next. Priorities are strict. Within one, it shares the worker's slot time
// evenly between submitters, as deficit round robin does (Shreedhar and Varghese 1995). Each worker keeps its own
// accounts: if every worker is fair, so are all of them together.
type scheduler struct {
	now func() time.Time

	mutex     sync.Mutex
	accounts  map[store.Subqueue]*account
	settledAt time.Time
}

type account struct {
	// lead is the slot time that the subqueue has had, minus that of the least served one that waits.
	lead  time.Duration
	turns int // under way
}

func newScheduler(now func() time.Time) *scheduler {
	return &scheduler{now: now, accounts: map[store.Subqueue]*account{}}
}

// open begins a turn of the least served subqueue in the highest priority that waits. The subqueue is charged for
// the time until close.
func (l *scheduler) open(waiting []store.WaitingSubqueue) store.Subqueue {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.settle()
	for _, subqueue := range waiting {
		l.accounts[subqueue.Subqueue] = cmp.Or(l.accounts[subqueue.Subqueue], &account{})
	}
	next := slices.MinFunc(waiting, func(a, b store.WaitingSubqueue) int {
		first, second := l.accounts[a.Subqueue], l.accounts[b.Subqueue]
		return cmp.Or(
			cmp.Compare(slices.Index(store.Priorities, a.Priority), slices.Index(store.Priorities, b.Priority)),
			cmp.Compare(first.lead, second.lead), cmp.Compare(first.turns, second.turns))
	}).Subqueue
	l.accounts[next].turns++

	// Measure leads from the chosen subqueue's, and clamp them at 0. So a submitter earns no credit while idle, and
	// owes nothing for time that nobody else wanted.
	least := l.accounts[next].lead
	for subqueue, a := range l.accounts {
		if subqueue.Priority == next.Priority {
			a.lead = max(0, a.lead-least)
		}
		if a.lead == 0 && a.turns == 0 {
			delete(l.accounts, subqueue)
		}
	}
	return next
}

func (l *scheduler) close(subqueue store.Subqueue) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.settle()
	l.accounts[subqueue].turns--
}

// settle charges each subqueue for its open turns since the last call.
func (l *scheduler) settle() {
	now := l.now()
	for _, a := range l.accounts {
		a.lead += time.Duration(a.turns) * now.Sub(l.settledAt)
	}
	l.settledAt = now
}
