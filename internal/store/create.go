package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/jackc/pgx/v5"
)

// partBytes is the size of every part of an input but its last. assignq.submit uses the same.
const partBytes = 4 << 20

// ErrIdempotencyConflict means that an idempotency key was used before, for other content.
var ErrIdempotencyConflict = errors.New("this idempotency key was already used for different content")

// CreateBatch stores a batch and its jobs in one transaction. If its idempotency key is known,
// it stores nothing and returns the earlier batch, with created false.
func (s *Store) CreateBatch(ctx context.Context, spec NewBatch, upload *Upload) (batch Batch, created bool, err error) {
	err = s.transact(ctx, func(_ pgx.Tx, q *Queries) error {
		batch, err = q.storeBatch(ctx, spec, upload)
		if created = err == nil; !errors.Is(err, ErrNotFound) {
			return err
		}
		if batch, err = q.batchByIdempotencyKey(ctx, spec.KeyID, spec.IdempotencyKey); err != nil {
			return err
		}
		if !bytes.Equal(batch.Fingerprint, spec.Fingerprint) {
			return ErrIdempotencyConflict
		}
		return nil
	})
	if err == nil && created {
		s.notify(ctx, batch.ID)
	}
	return batch, created, err
}

// RecordTasks stores, as one batch, those asynq tasks that were never recorded before.
// It calls add, in order, with the index of each such task.
func (s *Store) RecordTasks(ctx context.Context, workerID int64, spec NewBatch, taskIDs []string, add func(*Upload, int) error) error {
	hashes := make([][]byte, len(taskIDs))
	for k, id := range taskIDs {
		hash := sha256.Sum256([]byte(id))
		hashes[k] = hash[:]
	}
	var batch Batch
	err := s.transactAs(ctx, workerID, func(_ pgx.Tx, q *Queries) error {
		fresh, err := q.insertReceipts(ctx, hashes)
		if err != nil || len(fresh) == 0 {
			return err
		}
		upload := NewUpload()
		defer upload.Close()
		for k, hash := range hashes {
			same := func(other []byte) bool { return bytes.Equal(hash, other) }
			if slices.ContainsFunc(fresh, same) && slices.IndexFunc(hashes, same) == k {
				if err := add(upload, k); err != nil {
					return err
				}
			}
		}
		if batch, err = q.storeBatch(ctx, spec, upload); err != nil {
			return err
		}
		return q.fileReceipts(ctx, batch.ID, fresh)
	})
	if err == nil && batch.ID != 0 {
		s.notify(ctx, batch.ID)
	}
	return err
}

// storeBatch returns ErrNotFound if the idempotency key is taken.
func (q *Queries) storeBatch(ctx context.Context, spec NewBatch, upload *Upload) (Batch, error) {
	if err := upload.encoder.out.Flush(); err != nil {
		return Batch{}, err
	}
	batch, err := q.insertBatch(ctx, spec.row(upload.jobs))
	if err != nil {
		return Batch{}, err
	}
	chunks := insertChunksParams{BatchID: batch.ID, Priority: batch.Priority, Submitter: spec.submitter(), DueAt: batch.StartAt}
	buffer := make([]byte, min(partBytes, upload.size()))
	for k, chunk := range upload.chunks {
		chunks.FirstPositions = append(chunks.FirstPositions, chunk.firstPosition)
		chunks.JobCounts = append(chunks.JobCounts, chunk.jobCount)
		chunks.Memories = append(chunks.Memories, chunk.memory)
		chunks.Encodings = append(chunks.Encodings, chunk.encoding)

		input := upload.input(k)
		part := insertInputPartParams{BatchID: batch.ID, FirstPosition: chunk.firstPosition}
		for left := input.Size(); left > 0; left -= partBytes {
			part.Data = buffer[:min(left, partBytes)]
			if _, err := io.ReadFull(input, part.Data); err != nil {
				return Batch{}, err
			}
			if err := q.insertInputPart(ctx, part); err != nil {
				return Batch{}, err
			}
			part.Part++
		}
	}
	return batch, q.insertChunks(ctx, chunks)
}

// submitter names whom a batch's work is charged to when workers share out their time.
func (spec *NewBatch) submitter() string {
	if spec.KeyID != 0 {
		return fmt.Sprint("key ", spec.KeyID)
	}
	return spec.Source
}
