package jobs

import (
	"testing"
	"time"

	"assignq/internal/store"
)

// share runs one slot for an hour, on lanes whose turns take the given times, and returns each lane's total.
func share(l *ledger, clock *time.Time, turns map[store.Lane]time.Duration) map[store.Lane]time.Duration {
	var waiting []store.WaitingLane
	for lane := range turns {
		waiting = append(waiting, store.WaitingLane{Lane: lane})
	}
	had := map[store.Lane]time.Duration{}
	for end := clock.Add(time.Hour); clock.Before(end); {
		lane := l.open(waiting)
		*clock = clock.Add(turns[lane])
		had[lane] += turns[lane]
		l.close(lane)
	}
	return had
}

func TestSubmittersShareTimeRatherThanTurns(t *testing.T) {
	clock := time.Now()
	l := newLedger(func() time.Time { return clock })
	slow, quick := store.Lane{Priority: "normal", Submitter: "slow"}, store.Lane{Priority: "normal", Submitter: "quick"}
	low := store.Lane{Priority: "low", Submitter: "quick"}

	share(l, &clock, map[store.Lane]time.Duration{slow: 10 * time.Second}) // time that nobody else wanted
	had := share(l, &clock, map[store.Lane]time.Duration{slow: 10 * time.Second, quick: 100 * time.Millisecond, low: time.Second})
	if (had[slow]-had[quick]).Abs() > 20*time.Second || had[low] > 0 {
		t.Fatalf("the hour was shared as %v", had)
	}
}

func TestATurnUnderWayCountsAtOnce(t *testing.T) {
	clock := time.Now()
	l := newLedger(func() time.Time { return clock })
	waiting := []store.WaitingLane{{Lane: store.Lane{Submitter: "a"}}, {Lane: store.Lane{Submitter: "b"}}}
	if first, second := l.open(waiting), l.open(waiting); first == second {
		t.Fatalf("both slots went to %s", first.Submitter)
	}
}
