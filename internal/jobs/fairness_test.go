package jobs

import (
	"testing"
	"time"

	"assignq/internal/store"
)

// share runs one slot for an hour, on subqueues whose turns take the given times, and returns each subqueue's total.
func share(l *scheduler, clock *time.Time, turns map[store.Subqueue]time.Duration) map[store.Subqueue]time.Duration {
	var waiting []store.WaitingSubqueue
	for subqueue := range turns {
		waiting = append(waiting, store.WaitingSubqueue{Subqueue: subqueue})
	}
	had := map[store.Subqueue]time.Duration{}
	for end := clock.Add(time.Hour); clock.Before(end); {
		subqueue := l.open(waiting)
		*clock = clock.Add(turns[subqueue])
		had[subqueue] += turns[subqueue]
		l.close(subqueue)
	}
	return had
}

func TestSubmittersShareTimeRatherThanTurns(t *testing.T) {
	clock := time.Now()
	l := newScheduler(func() time.Time { return clock })
	slow, quick := store.Subqueue{Priority: "normal", Submitter: "slow"}, store.Subqueue{Priority: "normal", Submitter: "quick"}
	low := store.Subqueue{Priority: "low", Submitter: "quick"}

	share(l, &clock, map[store.Subqueue]time.Duration{slow: 10 * time.Second}) // time that nobody else wanted
	had := share(l, &clock, map[store.Subqueue]time.Duration{slow: 10 * time.Second, quick: 100 * time.Millisecond,
		low: time.Second})
	if (had[slow]-had[quick]).Abs() > 20*time.Second || had[low] > 0 {
		t.Fatalf("the hour was shared as %v", had)
	}
}

func TestATurnUnderWayCountsAtOnce(t *testing.T) {
	clock := time.Now()
	l := newScheduler(func() time.Time { return clock })
	waiting := []store.WaitingSubqueue{{Subqueue: store.Subqueue{Submitter: "a"}}, {Subqueue: store.Subqueue{Submitter: "b"}}}
	if first, second := l.open(waiting), l.open(waiting); first == second {
		t.Fatalf("both slots went to %s", first.Submitter)
	}
}
