package gate

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"assignq/internal/store"
)

func TestNoRequestTakesAnAnswerOlderThanItself(t *testing.T) {
	lookups := keyLookups{tokens: map[string]*keyLookup{}}
	var version atomic.Int64
	var requests sync.WaitGroup
	for range 16 {
		requests.Go(func() {
			for range 200 {
				revoked := version.Add(1)
				key, _ := lookups.find("token", func() (store.Key, error) {
					defer runtime.Gosched()
					return store.Key{ID: version.Load()}, nil
				})
				if key.ID < revoked {
					t.Errorf("a request after change %d saw change %d", revoked, key.ID)
				}
			}
		})
	}
	if requests.Wait(); len(lookups.tokens) > 0 {
		t.Error("a token was kept")
	}
}
