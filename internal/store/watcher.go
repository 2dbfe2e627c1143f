package store

import (
	"context"
	"strconv"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
)

// What Watch takes in place of a batch's id.
const (
	// AnyBatch reports changes to every batch.
	AnyBatch = 0
	// Cancellations reports each request to cancel a batch.
	Cancellations = -1
	// arrivals stands for batches that are too new for anyone to watch by id.
	arrivals = -2
)

// Watch returns a channel that signals when a batch is created, finished or reopened,
// and a function that ends the watch. Signals can be lost with a connection, so callers poll too.
func (s *Store) Watch(batchID int64) (changed <-chan struct{}, stop func()) {
	return s.watcher.watch(batchID)
}

// notify tells watchers of a change that has committed. It runs after the transaction, because NOTIFY takes a
// cluster-wide lock at commit, which would make all such commits wait for the disk one by one.
func (s *Store) notify(ctx context.Context, batchIDs ...int64) {
	if len(batchIDs) == 0 {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	_, _ = s.pool.Exec(ctx, "SELECT pg_notify('assignq_batches', id::text) FROM unnest($1::bigint[]) AS id", batchIDs)
}

// watcher shares one LISTEN connection, opened on first use, among all who watch.
type watcher struct {
	start func()
	close func()

	mutex   sync.Mutex
	watches map[chan struct{}]int64
}

func newWatcher(config *pgx.ConnConfig) *watcher {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	w := &watcher{watches: map[chan struct{}]int64{}}
	w.close = func() { cancel(); running.Wait() }
	w.start = sync.OnceFunc(func() {
		running.Go(func() {
			for ctx.Err() == nil {
				w.listen(ctx, config)
				select {
				case <-ctx.Done():
				case <-time.After(time.Second):
				}
			}
		})
	})
	return w
}

func (w *watcher) watch(batchID int64) (<-chan struct{}, func()) {
	w.start()
	changed := make(chan struct{}, 1)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.watches[changed] = batchID
	return changed, func() {
		w.mutex.Lock()
		defer w.mutex.Unlock()
		delete(w.watches, changed)
	}
}

// listen relays notifications until the connection fails. Those who poll report the failure.
func (w *watcher) listen(ctx context.Context, config *pgx.ConnConfig) {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, "LISTEN assignq_batches"); err != nil {
		return
	}
	w.signal(AnyBatch) // for whatever happened while nobody listened
	for {
		notification, err := conn.WaitForNotification(ctx)
		if err != nil {
			return
		}
		batchID, _ := strconv.ParseInt(notification.Payload, 10, 64)
		w.signal(batchID)
	}
}

// signal wakes the watchers of a batch. AnyBatch, which every assignq.submit sends, wakes all but those who watch
// Cancellations.
func (w *watcher) signal(batchID int64) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for changed, watched := range w.watches {
		if watched == batchID || watched == AnyBatch || batchID == AnyBatch && watched != Cancellations {
			select {
			case changed <- struct{}{}:
			default:
			}
		}
	}
}
