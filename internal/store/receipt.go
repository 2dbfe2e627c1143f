package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"slices"

	"github.com/jackc/pgx/v5"
)

// Task is an asynq task of another system.
type Task struct {
	ID      string
	Payload []byte
}

// Receipt says where a task was recorded, now or earlier.
type Receipt struct {
	BatchID int64
	// JobID is empty if an older program recorded the task.
	JobID string
	// Conflict says that the task's id was recorded with another payload, so this one was not.
	Conflict bool
}

// TaskReader adds the job of the task with the given index to an upload.
type TaskReader func(upload *Upload, index int) (jobID, replyQueue string, err error)

// RecordTasks stores, as one batch, those tasks whose ids were never recorded before, and returns a receipt for
// every task. Receipts are unique by task id and commit with the batch, so a task delivered twice is stored once.
func (s *Store) RecordTasks(ctx context.Context, workerID int64, spec NewBatch, tasks []Task,
	read TaskReader) (receipts []Receipt, err error) {
	ids, payloads := make([][]byte, len(tasks)), make([][]byte, len(tasks))
	size := 0
	for k, task := range tasks {
		ids[k], payloads[k] = sha([]byte(task.ID)), sha(task.Payload)
		size += len(task.Payload)
	}
	ctx, cancel := withExchangeTimeout(ctx, size)
	defer cancel()
	d := &draft{spec: spec, upload: NewUpload()}
	defer d.upload.Close()
	err = s.transactAs(ctx, workerID, func(tx pgx.Tx, q *Queries) error {
		if err := recordFresh(ctx, tx, d, ids, payloads, read); err != nil {
			return err
		}
		receipts, err = q.findReceipts(ctx, ids, payloads)
		return err
	})
	if err == nil && d.created {
		s.notify(ctx, arrivals)
	}
	return receipts, err
}

func recordFresh(ctx context.Context, tx pgx.Tx, d *draft, ids, payloads [][]byte, read TaskReader) error {
	q := New(tx)
	inserted, err := q.insertReceipts(ctx, ids)
	if err != nil || len(inserted) == 0 {
		return err
	}
	fresh := map[string]bool{}
	for _, id := range inserted {
		fresh[string(id)] = true
	}
	var filing fileReceiptsParams
	for k, id := range ids {
		if !fresh[string(id)] {
			continue
		}
		delete(fresh, string(id)) // a task may be here twice
		jobID, replyQueue, err := read(d.upload, k)
		if err != nil {
			return err
		}
		filing.TaskHashes = append(filing.TaskHashes, id)
		filing.PayloadHashes = append(filing.PayloadHashes, payloads[k])
		filing.JobIDs = append(filing.JobIDs, jobID)
		filing.ReplyQueues = append(filing.ReplyQueues, replyQueue)
	}
	if err := storeDrafts(ctx, tx, d); err != nil {
		return err
	}
	filing.BatchID = d.batch.ID
	return q.fileReceipts(ctx, filing)
}

func (q *Queries) findReceipts(ctx context.Context, ids, payloads [][]byte) ([]Receipt, error) {
	rows, err := q.receiptsOf(ctx, ids)
	if err != nil {
		return nil, err
	}
	receipts := make([]Receipt, len(ids))
	for k, id := range ids {
		found := slices.IndexFunc(rows, func(row receiptsOfRow) bool { return bytes.Equal(row.TaskHash, id) })
		if found < 0 {
			return nil, errors.New("a task's receipt was pruned while it was being read")
		}
		row := rows[found]
		conflict := row.PayloadHash != nil && !bytes.Equal(row.PayloadHash, payloads[k])
		receipts[k] = Receipt{BatchID: row.BatchID, JobID: row.JobID, Conflict: conflict}
	}
	return receipts, nil
}

func sha(data []byte) []byte {
	sum := sha256.Sum256(data)
	return sum[:]
}
