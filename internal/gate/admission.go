package gate

import (
	"context"
	"net/http"
	"sync"

	"assignq/internal/budget"
)

const (
	// TransfersPerKey is how many uploads, and how many downloads, one key may have under way.
	TransfersPerKey = 64
	transfersInAll  = 1024
	// smallParses is wide enough for many one-job batches to share a commit.
	smallParses = 48
	unpackings  = 4
	// unsentPerKey is the disk that one key's answers may take while they wait for their clients.
	unsentPerKey = 8 << 30
)

// admission shares the server among keys. What waits on a client holds only a quota, which costs
// little memory. The turnstiles guard the parsing of uploads, and are entered only once a body is here in full.
type admission struct {
	uploads, downloads, disk, unsent *quota
	unpacking, small, large          *turnstile
	// Memory is for the stored jobs and results that requests load.
	Memory *budget.Budget
}

func newAdmission(config Config) admission {
	// An encoded body is on disk twice for a moment.
	diskPerKey := 2 * config.MaxBody
	return admission{
		uploads:   newQuota("uploads under way", TransfersPerKey, transfersInAll, 1),
		downloads: newQuota("downloads under way", TransfersPerKey, transfersInAll/4, 1),
		disk:      newQuota("bytes of uploads under way", diskPerKey, 4*diskPerKey, 0),
		unsent:    newQuota("bytes of answers under way", unsentPerKey, 4*unsentPerKey, 0),
		unpacking: newTurnstile(unpackings), small: newTurnstile(smallParses), large: newTurnstile(config.LargeUploads),
		Memory: budget.New(config.Memory),
	}
}

// quota refuses, rather than queues, what would take a key or the server past a bound.
type quota struct {
	what          string
	perKey, inAll int64
	// assured is what each key may have however much the others hold.
	assured int64

	mutex sync.Mutex
	held  map[int64]int64
	total int64
}

func newQuota(what string, perKey, inAll, assured int64) *quota {
	return &quota{what: what, perKey: perKey, inAll: inAll, assured: assured, held: map[int64]int64{}}
}

func (q *quota) take(keyID, amount int64) error {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	switch wanted := q.held[keyID] + amount; {
	case wanted > q.perKey:
		return PutOff(http.StatusTooManyRequests, "key_busy", "this key is at its limit of %d %s", q.perKey, q.what)
	case wanted > q.assured && q.total+amount > q.inAll:
		return PutOff(http.StatusServiceUnavailable, "server_busy", "the server is at its limit of %s", q.what)
	}
	q.held[keyID] += amount
	q.total += amount
	return nil
}

func (q *quota) give(keyID, amount int64) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.held[keyID] -= amount
	q.total -= amount
}

// turnstile lets a few requests through at a time, in order of arrival. No key can fill a turnstile wider than one.
type turnstile struct {
	places chan struct{}

	mutex  sync.Mutex
	shares map[int64]chan struct{}
}

func newTurnstile(width int) *turnstile {
	return &turnstile{places: make(chan struct{}, width), shares: map[int64]chan struct{}{}}
}

func (t *turnstile) share(keyID int64) chan struct{} {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.shares[keyID] == nil {
		t.shares[keyID] = make(chan struct{}, max(1, cap(t.places)*3/4))
	}
	return t.shares[keyID]
}

// run waits for a place, and holds it during work.
func (t *turnstile) run(ctx context.Context, keyID int64, work func() error) error {
	return holding(ctx, t.share(keyID), func() error { return holding(ctx, t.places, work) })
}

func holding(ctx context.Context, places chan struct{}, work func() error) error {
	select {
	case places <- struct{}{}:
		defer func() { <-places }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Transfers counts the uploads and downloads under way, and the bytes that uploads hold on disk.
func (g *Gate) Transfers() (uploads, downloads, disk int64) {
	total := func(q *quota) int64 {
		q.mutex.Lock()
		defer q.mutex.Unlock()
		return q.total
	}
	return total(g.uploads), total(g.downloads), total(g.disk)
}
