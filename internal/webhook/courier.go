// Package webhook tells other systems that their batches have ended or are late, by signed HTTP requests.
//
// The transaction that ends a batch also stores its delivery. Any number of couriers may run:
// each attempt is leased to one of them, and falls due again if that one dies.
package webhook

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"sync"
	"time"

	"assignq/internal/store"
)

const (
	// One key's slow receiver can hold only its share of the attempts under way.
	slots, slotsPerKey = 64, 8

	storeTimeout = 5 * time.Second
	lease        = attemptTimeout + 3*storeTimeout
	pollInterval = time.Second
	// restInterval keeps a stream of new batches from becoming a stream of queries.
	restInterval = 50 * time.Millisecond
	// standInDelay is long enough for a courier that takes everything to come first.
	standInDelay = 3 * pollInterval
)

// retryDelays are the waits after each failed attempt. They span over three days.
var retryDelays = []time.Duration{
	2 * time.Second, 10 * time.Second, time.Minute, 5 * time.Minute, 30 * time.Minute,
	2 * time.Hour, 5 * time.Hour, 10 * time.Hour, 14 * time.Hour, 20 * time.Hour, 24 * time.Hour,
}

type courier struct {
	store  *store.Store
	client *http.Client
	log    *slog.Logger
	scope  store.DeliveryScope

	lookedForLate time.Time
	// underWay counts attempts by key. Each sends its key to finished when it ends.
	underWay map[int64]int
	finished chan int64
	attempts sync.WaitGroup
}

func newCourier(db *store.Store, guard Guard, log *slog.Logger, scope store.DeliveryScope) *courier {
	return &courier{store: db, client: newClient(guard), log: log, scope: scope, underWay: map[int64]int{},
		finished: make(chan int64, slots)}
}

// Deliver sends webhooks as they fall due, until ctx ends. It rides out outages of Postgres.
func Deliver(ctx context.Context, db *store.Store, guard Guard, log *slog.Logger) {
	changed, stop := db.Watch(store.AnyBatch)
	defer stop()
	newCourier(db, guard, log, store.DeliveryScope{}).run(ctx, changed, nil)
}

// StandIn sends the webhooks of batches from the command line and SQL that no Deliver has taken,
// so that an installation without HTTP needs no api process for them.
func StandIn(ctx context.Context, db *store.Store, guard Guard, log *slog.Logger) {
	newCourier(db, guard, log, store.DeliveryScope{Keyless: true, Overdue: standInDelay}).run(ctx, nil, nil)
}

// Attend sends one batch's webhooks in the background. Calling finish gives those that are due
// an attempt, waits for it, and stops.
func Attend(ctx context.Context, db *store.Store, guard Guard, log *slog.Logger, batchID int64) (finish func()) {
	leaving := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() { newCourier(db, guard, log, store.DeliveryScope{BatchID: batchID}).run(ctx, nil, leaving) })
	return func() {
		close(leaving)
		running.Wait()
	}
}

func (c *courier) run(ctx context.Context, changed, leaving <-chan struct{}) {
	defer c.client.CloseIdleConnections()
	defer c.attempts.Wait()
	for failing := false; ctx.Err() == nil; {
		err := errors.Join(c.lookForLate(ctx), c.startDue(ctx))
		if err != nil && !failing && ctx.Err() == nil {
			c.log.Warn("looking for webhooks to send is failing; will keep trying", "error", err)
		}
		failing = err != nil
		select {
		case <-ctx.Done():
		case <-leaving:
			if err := c.startDue(ctx); err != nil && ctx.Err() == nil {
				c.log.Warn("the batch's webhook is left for a worker or api to send", "error", err)
			}
			return
		case key := <-c.finished:
			if c.underWay[key]--; c.underWay[key] == 0 {
				delete(c.underWay, key)
			}
		case <-changed:
			time.Sleep(restInterval)
		case <-time.After(pollInterval):
		}
	}
}

// lookForLate stores the warnings that have fallen due, as time passes with no transaction to do it.
func (c *courier) lookForLate(ctx context.Context) error {
	if time.Since(c.lookedForLate) < pollInterval {
		return nil
	}
	c.lookedForLate = time.Now()
	ctx, cancel := context.WithTimeout(ctx, storeTimeout)
	defer cancel()
	return c.store.AddLateDeliveries(ctx)
}

// startDue starts attempts until no delivery is due, or no slot is free.
func (c *courier) startDue(ctx context.Context) error {
	for {
		var busyKeys []int64
		total := 0
		for key, count := range c.underWay {
			if total += count; count >= slotsPerKey {
				busyKeys = append(busyKeys, key)
			}
		}
		if total >= slots {
			return nil
		}
		claiming, cancel := context.WithTimeout(ctx, storeTimeout)
		delivery, err := c.store.ClaimDelivery(claiming, c.scope, lease, busyKeys)
		cancel()
		if errors.Is(err, store.ErrNotFound) {
			return nil
		}
		if err != nil {
			return err
		}
		c.underWay[delivery.Batch.KeyID]++
		c.attempts.Go(func() {
			c.attempt(ctx, &delivery)
			c.finished <- delivery.Batch.KeyID
		})
	}
}

func (c *courier) attempt(ctx context.Context, delivery *store.Delivery) {
	state, outcome, retryAfter := c.try(ctx, delivery)
	var delay time.Duration
	switch {
	case state != store.DeliveryPending:
	case ctx.Err() != nil:
		outcome = "the sender was stopped"
	case int(delivery.Attempt) > len(retryDelays):
		state = store.DeliveryAbandoned
	default:
		delay = retryDelays[delivery.Attempt-1]
		delay = max(delay+rand.N(delay/10), retryAfter)
	}
	level := slog.LevelWarn
	if state == store.DeliveryDelivered {
		level = slog.LevelInfo
	}
	c.log.Log(ctx, level, "webhook", "batch", delivery.Batch.ID, "attempt", delivery.Attempt, "state", state, "outcome", outcome)

	settling, cancel := context.WithTimeout(context.WithoutCancel(ctx), storeTimeout)
	defer cancel()
	if err := c.store.SettleDelivery(settling, delivery, state, outcome, delay); err != nil {
		c.log.Warn("could not record a webhook's outcome; it will be sent again", "batch", delivery.Batch.ID, "error", err)
	}
}

// try makes one attempt. Its retryAfter is how long the receiver asked to be left alone.
func (c *courier) try(ctx context.Context, delivery *store.Delivery) (state, outcome string, retryAfter time.Duration) {
	finding, cancel := context.WithTimeout(ctx, storeTimeout)
	defer cancel()
	secret, err := c.store.WebhookSecret(finding, delivery.Batch.KeyID)
	if errors.Is(err, store.ErrNotFound) {
		return store.DeliveryAbandoned, "the batch's key is revoked", 0
	}
	if err != nil {
		return store.DeliveryPending, "the signing secret could not be read", 0
	}
	answer, err := send(ctx, c.client, delivery, secret)
	if err != nil {
		return store.DeliveryPending, describe(err), 0
	}
	outcome = fmt.Sprintf("the receiver answered %d", answer.status)
	switch {
	case answer.status/100 == 2:
		return store.DeliveryDelivered, outcome, 0
	case answer.status == http.StatusGone:
		return store.DeliveryAbandoned, outcome, 0
	}
	return store.DeliveryPending, outcome, answer.retryAfter
}
