package store

import (
	"bytes"
	"fmt"
	"time"
)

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

func (rows *insertBatchesParams) add(spec *NewBatch, jobs int32) {
	rows.Names = append(rows.Names, spec.Name)
	rows.Sources = append(rows.Sources, spec.Source)
	rows.Priorities = append(rows.Priorities, spec.Priority)
	rows.KeyIDs = append(rows.KeyIDs, spec.KeyID)
	rows.IdempotencyKeys = append(rows.IdempotencyKeys, spec.IdempotencyKey)
	rows.Fingerprints = append(rows.Fingerprints, spec.Fingerprint)
	rows.WebhookURLs = append(rows.WebhookURLs, spec.WebhookURL)
	rows.JobCounts = append(rows.JobCounts, jobs)
	rows.StartAts = append(rows.StartAts, spec.StartAt)
	rows.DueAts = append(rows.DueAts, spec.DueAt)
	rows.RevisedBatchIDs = append(rows.RevisedBatchIDs, spec.RevisedBatchID)
	rows.RevisedJobIDs = append(rows.RevisedJobIDs, spec.RevisedJobID)
}

// made reports whether a new row can be this batch's. Only a batch with an idempotency key is ever passed over.
func (spec *NewBatch) made(row *Batch) bool {
	return spec.IdempotencyKey == "" || row.IdempotencyKey != nil && *row.IdempotencyKey == spec.IdempotencyKey &&
		row.KeyID == spec.KeyID && bytes.Equal(row.Fingerprint, spec.Fingerprint)
}

// submitter names whom a batch's work is charged to when workers share out their time.
func (spec *NewBatch) submitter() string {
	if spec.KeyID != 0 {
		return fmt.Sprint("key ", spec.KeyID)
	}
	return spec.Source
}
