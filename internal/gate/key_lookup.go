package gate

import (
	"sync"
	"sync/atomic"

	"assignq/internal/store"
)

// keyLookups lets requests that bring the same token share a query. A request takes only the answer
// of a query that began after it arrived, so a revoked key still fails from its next request on.
type keyLookups struct {
	mutex  sync.Mutex
	tokens map[string]*keyLookup
}

type keyLookup struct {
	// waiting is guarded by the keyLookups, and begun counts the queries.
	waiting int
	begun   atomic.Int64

	asking sync.Mutex
	key    store.Key
	err    error
}

func (l *keyLookups) find(token string, query func() (store.Key, error)) (store.Key, error) {
	lookup := l.join(token)
	defer l.leave(token, lookup)
	arrived := lookup.begun.Load()
	lookup.asking.Lock()
	defer lookup.asking.Unlock()
	if lookup.begun.Load() == arrived {
		lookup.begun.Add(1)
		lookup.key, lookup.err = query()
	}
	return lookup.key, lookup.err
}

func (l *keyLookups) join(token string) *keyLookup {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.tokens[token] == nil {
		l.tokens[token] = new(keyLookup)
	}
	l.tokens[token].waiting++
	return l.tokens[token]
}

func (l *keyLookups) leave(token string, lookup *keyLookup) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if lookup.waiting--; lookup.waiting == 0 {
		delete(l.tokens, token)
	}
}
