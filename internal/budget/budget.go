// Package budget shares a server's memory among the requests that read stored jobs and results.
//
// A server gives each request's context an account with Open. Code that is about to load something large
// says so with Hold, which waits for room. Without an account, as on the command line, Hold only runs the work.
//
// Holds nest, and one may be larger than the whole budget. So that neither waits for ever, one account at a
// time has the overdraft: it never waits, and is not counted. The memory held is thus at most the limit
// plus one request's.
package budget

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

// Budget is a number of bytes that accounts draw on.
type Budget struct {
	limit int64

	mutex sync.Mutex
	// accounts has those that hold or wait, in order of arrival.
	accounts  []*account
	overdrawn *account
}

// New returns a budget of limit bytes, of which one owner may have three quarters.
func New(limit int64) *Budget { return &Budget{limit: limit} }

// account is one request's part of a budget. It serves one goroutine at a time.
type account struct {
	*Budget
	owner        func() int64
	idle         func() error
	ownerID      int64
	held, wanted int64
	granted      chan struct{}
}

type accountKey struct{}

// Open returns a context with a new account. owner says who is charged, and idle is called whenever the
// account's last hold has ended.
func (b *Budget) Open(ctx context.Context, owner func() int64, idle func() error) context.Context {
	return context.WithValue(ctx, accountKey{}, &account{Budget: b, owner: owner, idle: idle})
}

// Applies reports whether the context has an account, and so whether sizes are worth finding out.
func Applies(ctx context.Context) bool { return ctx.Value(accountKey{}) != nil }

// Holding reports whether the context's account holds any memory.
func Holding(ctx context.Context) bool {
	a, ok := ctx.Value(accountKey{}).(*account)
	if !ok {
		return false
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.held > 0
}

// Hold waits until there is room for so many bytes, and keeps it during work.
func Hold(ctx context.Context, bytes int64, work func() error) error {
	a, ok := ctx.Value(accountKey{}).(*account)
	if !ok || bytes <= 0 {
		return work()
	}
	err := a.hold(ctx, bytes, work)
	if Holding(ctx) {
		return err
	}
	return cmp.Or(err, a.idle())
}

func (a *account) hold(ctx context.Context, bytes int64, work func() error) error {
	granted := make(chan struct{})
	a.change(func() {
		if a.held == 0 {
			a.accounts = append(a.accounts, a)
		}
		a.ownerID, a.wanted, a.granted = a.owner(), bytes, granted
	})
	defer a.change(func() {
		if a.wanted > 0 {
			a.wanted = 0
		} else {
			a.held -= bytes
		}
		if a.held == 0 {
			a.accounts = slices.DeleteFunc(a.accounts, func(other *account) bool { return other == a })
			if a.overdrawn == a {
				a.overdrawn = nil
			}
		}
	})
	select {
	case <-granted:
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// change applies an edit, and then grants every wish that fits. The oldest that does not gets the overdraft, if it is free.
func (b *Budget) change(edit func()) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	edit()
	total, byOwner := int64(0), map[int64]int64{}
	count := func(a *account, bytes int64) {
		if a != b.overdrawn {
			total += bytes
			byOwner[a.ownerID] += bytes
		}
	}
	for _, a := range b.accounts {
		count(a, a.held)
	}
	for _, a := range b.accounts {
		if a.wanted == 0 {
			continue
		}
		if b.overdrawn != a && (a.wanted > b.limit-total || a.wanted > b.limit/4*3-byOwner[a.ownerID]) {
			if b.overdrawn != nil {
				continue
			}
			count(a, -a.held)
			b.overdrawn = a
		}
		count(a, a.wanted)
		a.held, a.wanted = a.held+a.wanted, 0
		close(a.granted)
	}
}

// Load returns the bytes held, and the number of requests that wait for more.
func (b *Budget) Load() (held int64, waiting int) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for _, a := range b.accounts {
		if held += a.held; a.wanted > 0 {
			waiting++
		}
	}
	return held, waiting
}
