package gate

import (
	"context"
	"testing"
	"testing/synctest"
)

func TestFullQuotaStillAdmitsAnIdleKey(t *testing.T) {
	q := newQuota("uploads", 3, 4, 1)
	for k, step := range []struct {
		key  int64
		code string
	}{{1, ""}, {1, ""}, {1, ""}, {1, "key_busy"}, {2, ""}, {2, "server_busy"}, {3, ""}, {3, "server_busy"}} {
		code := ""
		if err := q.take(step.key, 1); err != nil {
			code = RefusalOf(err).Code
		}
		if code != step.code {
			t.Errorf("step %d: %q, want %q", k, code, step.code)
		}
	}
	if q.give(1, 3); q.take(2, 1) != nil {
		t.Error("what was given back cannot be taken")
	}
}

func TestNoKeyFillsATurnstile(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		l, entered := newTurnstile(4), make(chan int64, 20)
		for key, want := range []int{3, 1, 0} {
			before := len(entered)
			for range 5 {
				go l.run(ctx, int64(key), func() error { entered <- int64(key); <-ctx.Done(); return nil }) //nolint:errcheck // those left waiting are canceled
			}
			if synctest.Wait(); len(entered)-before != want {
				t.Errorf("key %d got %d places, want %d", key, len(entered)-before, want)
			}
		}
	})
}
