package store

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// partBytes is the size of every part of an input but its last. assignq.submit uses the same.
	partBytes = 4 << 20
	// smallUploadBytes is the most input with which a batch shares its commit.
	smallUploadBytes = 64 << 10
)

// ErrIdempotencyConflict means that an idempotency key was used before, for other content.
var ErrIdempotencyConflict = errors.New("this idempotency key was already used for different content")

// draft is a batch on its way into the database.
type draft struct {
	spec   NewBatch
	upload *Upload

	batch Batch
	// created stays false if the idempotency key is taken.
	created bool
}

// CreateBatch stores a batch and its jobs in one transaction, which small batches that arrive
// together share. If its idempotency key is known, it stores nothing and returns the earlier
// batch, with created false.
func (s *Store) CreateBatch(ctx context.Context, spec NewBatch, upload *Upload) (batch Batch, created bool, err error) {
	d := &draft{spec: spec, upload: upload}
	if err := s.create(ctx, d); err != nil {
		return Batch{}, false, err
	}
	if d.created {
		return d.batch, true, nil
	}
	batch, err = s.batchByIdempotencyKey(ctx, spec.KeyID, spec.IdempotencyKey)
	if err == nil && !bytes.Equal(batch.Fingerprint, spec.Fingerprint) {
		err = ErrIdempotencyConflict
	}
	return batch, false, err
}

// errSharingRefused means that Postgres rolled back a shared transaction. Any one of its batches may be the cause.
var errSharingRefused = errors.New("the batches must be stored one by one")

func (s *Store) create(ctx context.Context, d *draft) error {
	if d.upload.size() <= smallUploadBytes {
		if err := s.creations.Do(ctx, d); !errors.Is(err, errSharingRefused) {
			return err
		}
	}
	return s.commitDrafts(ctx, "BEGIN", d)
}

// createTogether stores small batches in one transaction (a group commit). The lock timeout keeps the others from
// waiting long behind one whose idempotency key is locked by another open transaction.
func (s *Store) createTogether(drafts []*draft) error {
	ctx, cancel := withExchangeTimeout(context.Background(), 0)
	defer cancel()
	err := s.commitDrafts(ctx, "BEGIN; SET LOCAL lock_timeout = '200ms'", drafts...)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.SeverityUnlocalized == "ERROR" {
		return errSharingRefused
	}
	return err
}

func (s *Store) commitDrafts(ctx context.Context, begin string, drafts ...*draft) error {
	err := pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{BeginQuery: begin}, func(tx pgx.Tx) error {
		return storeDrafts(ctx, tx, drafts...)
	})
	if err == nil {
		s.notify(ctx, arrivals)
	}
	return err
}

func storeDrafts(ctx context.Context, tx pgx.Tx, drafts ...*draft) error {
	q := New(tx)
	created, err := insertDrafts(ctx, q, drafts)
	if err != nil || len(created) == 0 {
		return err
	}
	if err := storeInputs(ctx, q, created); err != nil {
		return err
	}
	return q.insertChunks(ctx, chunksOf(created))
}

// insertDrafts gives the drafts their rows, and returns those whose idempotency keys were free.
func insertDrafts(ctx context.Context, q *Queries, drafts []*draft) (created []*draft, err error) {
	var rows insertBatchesParams
	for _, d := range drafts {
		if err := d.upload.encoder.out.Flush(); err != nil {
			return nil, err
		}
		rows.add(&d.spec, d.upload.jobs)
	}
	batches, err := q.insertBatches(ctx, rows)
	slices.SortFunc(batches, func(a, b Batch) int { return cmp.Compare(a.ID, b.ID) })
	for _, d := range drafts {
		d.created = len(batches) > 0 && d.spec.matches(&batches[0])
		if d.created {
			d.batch, batches, created = batches[0], batches[1:], append(created, d)
		}
	}
	return created, err
}

// storeInputs sends small inputs together, and the parts of a large one in a statement each.
func storeInputs(ctx context.Context, q *Queries, drafts []*draft) error {
	var rows insertInputsParams
	var unsent []byte
	for _, d := range drafts {
		for k, chunk := range d.upload.chunks {
			input := d.upload.input(k)
			for part, left := int32(0), input.Size(); left > 0; part, left = part+1, left-partBytes {
				if len(unsent) >= smallUploadBytes {
					if err := q.insertInputs(ctx, rows); err != nil {
						return err
					}
					rows, unsent = insertInputsParams{}, unsent[:0]
				}
				start, size := len(unsent), int(min(left, partBytes))
				unsent = slices.Grow(unsent, size)[:start+size]
				if _, err := io.ReadFull(input, unsent[start:]); err != nil {
					return err
				}
				rows.BatchIDs = append(rows.BatchIDs, d.batch.ID)
				rows.FirstPositions = append(rows.FirstPositions, chunk.firstPosition)
				rows.Parts, rows.Data = append(rows.Parts, part), append(rows.Data, unsent[start:])
			}
		}
	}
	return q.insertInputs(ctx, rows)
}

func chunksOf(drafts []*draft) (chunks insertChunksParams) {
	for _, d := range drafts {
		for _, chunk := range d.upload.chunks {
			chunks.Encodings = append(chunks.Encodings, chunk.encoding)
			chunks.BatchIDs = append(chunks.BatchIDs, d.batch.ID)
			chunks.Priorities = append(chunks.Priorities, d.batch.Priority)
			chunks.Submitters = append(chunks.Submitters, d.spec.submitter())
			chunks.DueAts = append(chunks.DueAts, d.batch.StartAt)
			chunks.FirstPositions = append(chunks.FirstPositions, chunk.firstPosition)
			chunks.JobCounts = append(chunks.JobCounts, chunk.jobCount)
			chunks.Memories = append(chunks.Memories, chunk.memory)
		}
	}
	return chunks
}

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

// matches reports whether the next inserted row belongs to this batch. Rows come in the order of the batches, and
// only a batch with an idempotency key can have been skipped.
func (spec *NewBatch) matches(row *Batch) bool {
	return spec.IdempotencyKey == "" || row.IdempotencyKey != nil && *row.IdempotencyKey == spec.IdempotencyKey &&
		row.KeyID == spec.KeyID && bytes.Equal(row.Fingerprint, spec.Fingerprint)
}

// submitter names the batch's subqueue, for fair scheduling: its API key, or without one its source.
func (spec *NewBatch) submitter() string {
	if spec.KeyID != 0 {
		return fmt.Sprint("key ", spec.KeyID)
	}
	return spec.Source
}
