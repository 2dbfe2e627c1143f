package jobs

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"assignq/internal/store"
)

// ledger shares a worker's time evenly between the submitters of a priority, as deficit round robin
// does (Shreedhar and Varghese 1995). If every worker is fair, so are all of them together.
type ledger struct {
	now func() time.Time

	mutex     sync.Mutex
	accounts  map[store.Lane]*account
	settledAt time.Time
}

type account struct {
	// lead is how much more slot time the lane has had than the waiting one that has had least.
	lead  time.Duration
	turns int // under way
}

func newLedger(now func() time.Time) *ledger {
	return &ledger{now: now, accounts: map[store.Lane]*account{}}
}

// open begins a turn of the lane that has had the least time, among the most urgent of those that wait.
// The lane is charged until the turn is closed.
func (l *ledger) open(waiting []store.WaitingLane) store.Lane {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.settle()
	for _, lane := range waiting {
		l.accounts[lane.Lane] = cmp.Or(l.accounts[lane.Lane], &account{})
	}
	next := slices.MinFunc(waiting, func(a, b store.WaitingLane) int {
		first, second := l.accounts[a.Lane], l.accounts[b.Lane]
		return cmp.Or(
			cmp.Compare(slices.Index(store.Priorities, a.Priority), slices.Index(store.Priorities, b.Priority)),
			cmp.Compare(first.lead, second.lead), cmp.Compare(first.turns, second.turns))
	}).Lane
	l.accounts[next].turns++

	// Leads count from this lane's, so that nobody saves up time while away, or pays for time that nobody else wanted.
	least := l.accounts[next].lead
	for lane, a := range l.accounts {
		if lane.Priority == next.Priority {
			a.lead = max(0, a.lead-least)
		}
		if a.lead == 0 && a.turns == 0 {
			delete(l.accounts, lane)
		}
	}
	return next
}

func (l *ledger) close(lane store.Lane) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.settle()
	l.accounts[lane].turns--
}

func (l *ledger) settle() {
	now := l.now()
	for _, a := range l.accounts {
		a.lead += time.Duration(a.turns) * now.Sub(l.settledAt)
	}
	l.settledAt = now
}
