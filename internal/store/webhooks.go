package store

import (
	"context"
	"time"
)

// The states of a webhook delivery.
const (
	DeliveryPending   = "pending"
	DeliveryDelivered = "delivered"
	DeliveryAbandoned = "abandoned"
)

// Delivery is one claimed attempt to tell that a batch has ended, or is late.
type Delivery struct {
	id int64
	// MessageID is the same in every attempt.
	MessageID string
	// Attempt counts from 1.
	Attempt int32
	// Late is set for the warning that the batch is late or at risk.
	Late bool
	// At is when the event happened, and Batch is as it was then.
	At    time.Time
	Batch Batch
}

// DeliveryScope selects the deliveries that a sender takes. Its zero value takes all.
type DeliveryScope struct {
	// Keyless keeps only batches that no API key submitted, and BatchID, unless 0, only that batch.
	Keyless bool
	BatchID int64
	// Overdue leaves a delivery to other senders until it has been due this long.
	Overdue time.Duration
}

// ClaimDelivery leases the delivery that has been due longest, passing over those of the busy keys.
// It returns ErrNotFound if there is none. Unless settled within the lease, it falls due again.
func (s *Store) ClaimDelivery(ctx context.Context, scope DeliveryScope, lease time.Duration, busyKeys []int64) (Delivery, error) {
	row, err := s.claimDelivery(ctx, claimDeliveryParams{
		LeaseSeconds: lease.Seconds(), Keyless: scope.Keyless, BatchID: scope.BatchID, OverdueSeconds: scope.Overdue.Seconds(),
		BusyKeys: append([]int64{}, busyKeys...), // a nil slice would be NULL, which no key differs from
	})
	if err != nil {
		return Delivery{}, err
	}
	b, err := s.Batch(ctx, row.BatchID)
	b.State, b.SolveMS, b.StartedAt, b.FinishedAt = row.BatchState, row.SolveMS, row.StartedAt, nil
	for status, count := range []*int32{&b.Optimal, &b.Feasible, &b.Infeasible, &b.Invalid, &b.Failed, &b.Canceled} {
		*count = row.Counts[status]
	}
	if b.Counts().Finished() == int(b.JobCount) {
		b.FinishedAt = &row.FinishedAt
	}
	return Delivery{
		id: row.ID, MessageID: row.MessageID, Attempt: row.Attempts, Late: row.Late, At: row.FinishedAt, Batch: b,
	}, err
}

// WebhookSecret returns the secret that signs a key's webhooks, or ErrNotFound if the key is revoked.
// Key 0 stands for the command line and SQL, which share the installation's own secret.
func (s *Store) WebhookSecret(ctx context.Context, keyID int64) (string, error) {
	if keyID == 0 {
		return s.keylessWebhookSecret(ctx)
	}
	key, err := s.KeyByID(ctx, keyID)
	return key.WebhookSecret, err
}

// SettleDelivery records how an attempt went, unless a later one has been claimed.
// A delivery left pending falls due after the delay.
func (s *Store) SettleDelivery(ctx context.Context, d *Delivery, state, outcome string, delay time.Duration) error {
	return s.settleDelivery(ctx, settleDeliveryParams{
		ID: d.id, Attempts: d.Attempt, State: state, Outcome: outcome, DelaySeconds: delay.Seconds(),
	})
}
