package store

import "time"

// The ways a batch comes in. assignq.submit adds "sql".
const (
	SourceCommand = "command"
	SourceHTTP    = "http"
	SourceQueue   = "queue"
)

// NewBatch describes a batch to be stored.
type NewBatch struct {
	Name, Source, Priority string
	// StartAt is zero for now. DueAt is zero, or when the batch should have ended.
	StartAt, DueAt time.Time
	// KeyID is the API key that submits, or 0. Each key has idempotency keys of its own.
	KeyID          int64
	IdempotencyKey string
	// Fingerprint tells a repeat under the same idempotency key from a conflict.
	Fingerprint []byte
	WebhookURL  string
	// RevisedBatchID is 0, or the batch whose job RevisedJobID this one solves again.
	RevisedBatchID int64
	RevisedJobID   string
}

func (spec *NewBatch) row(jobs int32) insertBatchParams {
	row := insertBatchParams{
		Name: spec.Name, Source: spec.Source, Priority: spec.Priority, StartAt: spec.StartAt, JobCount: jobs,
		KeyID: spec.KeyID, IdempotencyKey: spec.IdempotencyKey, Fingerprint: spec.Fingerprint, WebhookURL: spec.WebhookURL,
		RevisedBatchID: spec.RevisedBatchID, RevisedJobID: spec.RevisedJobID,
	}
	if !spec.DueAt.IsZero() {
		row.DueAt = &spec.DueAt
	}
	return row
}
