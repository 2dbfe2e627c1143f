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

// Delivery is one claimed attempt to tell of a batch's end.
type Delivery struct {
	id int64
	// MessageID is the same in every attempt.
	MessageID string
	// Attempt counts from 1.
	Attempt int32
	// Batch is as it was when it ended.
	Batch Batch
}

// ClaimDelivery leases the delivery that has been due longest, passing over those of the busy keys.
// It returns ErrNotFound if there is none. Unless settled within the lease, it falls due again.
func (s *Store) ClaimDelivery(ctx context.Context, lease time.Duration, busyKeys []int64) (Delivery, error) {
	// A nil slice would be NULL, which no key differs from.
	row, err := s.claimDelivery(ctx, lease.Seconds(), append([]int64{}, busyKeys...))
	if err != nil {
		return Delivery{}, err
	}
	b, err := s.Batch(ctx, row.BatchID)
	b.State, b.SolveMS, b.StartedAt, b.FinishedAt = row.BatchState, row.SolveMS, row.StartedAt, &row.FinishedAt
	for status, count := range []*int32{&b.Optimal, &b.Feasible, &b.Infeasible, &b.Invalid, &b.Failed, &b.Canceled} {
		*count = row.Counts[status]
	}
	return Delivery{id: row.ID, MessageID: row.MessageID, Attempt: row.Attempts, Batch: b}, err
}

// SettleDelivery records how an attempt went, unless a later one has been claimed.
// A delivery left pending falls due after the delay.
func (s *Store) SettleDelivery(ctx context.Context, d *Delivery, state, outcome string, delay time.Duration) error {
	return s.settleDelivery(ctx, settleDeliveryParams{ID: d.id, Attempts: d.Attempt, State: state, Outcome: outcome, DelaySeconds: delay.Seconds()})
}
