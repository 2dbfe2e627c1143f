package jobs

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"math"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"assignq/internal/format"
	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/store"
)

const (
	// chunkWork is the estimated work in a chunk: enough to hide the cost of a task and a commit,
	// and little enough that workers share a batch evenly.
	chunkWork = 80 * time.Millisecond
	// chunkOverhead is the memory that any chunk takes for its buffers.
	chunkOverhead = 8 << 20
	// chunkBytes ends a chunk of jobs that are quick but bulky, as with long names or tags.
	chunkBytes      = 2 << 20
	errorsInReceipt = 5
	maxLabelBytes   = 255
	// dispatchTimeout is how long a producer waits for Redis before leaving the batch to the workers.
	dispatchTimeout = 3 * time.Second
)

// Submission is a batch as a user hands it in.
type Submission struct {
	store.NewBatch
	Sources []format.Source
	Options format.Options
	// Jobs, if set, are ready jobs to store in place of the sources'.
	Jobs []*model.Job
	// Strict stores nothing unless every job is valid.
	Strict bool
	// RawDigest, if set, hashes the raw input as it is read. Its sum becomes part of the batch's fingerprint.
	RawDigest hash.Hash
	// Progress, if set, is told now and then how many jobs have been read.
	Progress func(jobs int)
}

// Receipt says what became of a submission.
type Receipt struct {
	Batch store.Batch
	// Repeated is set when the idempotency key named an earlier batch, and nothing new was stored.
	Repeated bool
	// Invalid counts the jobs that could not be read, and Errors holds the first few reasons.
	Invalid int
	Errors  []Fault
	// QueueError is why the batch is not in Redis yet. It is stored, and workers will queue it.
	QueueError error
}

// Fault is why one job is invalid.
type Fault struct {
	JobID, Reason string
	// Remedies lists the options that the reason names.
	Remedies []string
}

func (f Fault) String() string { return "job " + f.JobID + ": " + f.Reason }

// RefusalError says why a submission was not stored. The fault is in the submission.
type RefusalError struct{ Reason string }

func (e *RefusalError) Error() string { return e.Reason }

// ErrStrict refuses a strict submission. The receipt lists the invalid jobs.
var ErrStrict = &RefusalError{Reason: "nothing was stored, as strict mode needs every job to be valid"}

// Submit reads a submission to its end, stores it in one transaction, and queues its first chunks.
func (s *Service) Submit(ctx context.Context, submission Submission) (Receipt, error) {
	var receipt Receipt
	spec := submission.NewBatch
	spec.Priority = cmp.Or(spec.Priority, store.PriorityNormal)
	if err := checkLabels(spec); err != nil {
		return receipt, err
	}

	upload := store.NewUpload()
	defer upload.Close()
	var chunks chunker
	var digest *store.Digest
	if spec.IdempotencyKey != "" {
		digest = store.NewDigest()
	}
	err := submission.read(ctx, func(job *model.Job) error {
		if reason := method.Refusal(job); reason != "" {
			if receipt.Invalid++; receipt.Invalid <= errorsInReceipt {
				fault := Fault{JobID: job.ID, Reason: reason}
				if job.Error != "" {
					fault.Remedies = job.Remedies
				}
				receipt.Errors = append(receipt.Errors, fault)
			}
		}
		if submission.Progress != nil && upload.Jobs()%1024 == 0 {
			submission.Progress(upload.Jobs())
		}
		if digest != nil {
			digest.Add(job)
		}
		return chunks.add(upload, job)
	})
	switch {
	case err != nil:
		return receipt, err
	case upload.Jobs() == 0:
		return receipt, &RefusalError{Reason: "the input holds no jobs"}
	case submission.Strict && receipt.Invalid > 0:
		return receipt, ErrStrict
	}

	if digest != nil {
		spec.Fingerprint = fingerprint(digest.Sum(), submission.RawDigest)
	}
	if s.Starting != nil {
		if err := s.Starting(); err != nil {
			return receipt, err
		}
	}
	batch, created, err := s.Store.CreateBatch(ctx, spec, upload)
	if errors.Is(err, store.ErrIdempotencyConflict) {
		return receipt, fmt.Errorf("%w, in batch %d", err, batch.ID)
	}
	if err != nil {
		return receipt, fmt.Errorf("store the batch: %w", err)
	}
	receipt.Batch, receipt.Repeated = batch, !created
	receipt.QueueError = s.announce(ctx)
	return receipt, nil
}

func (s *Submission) read(ctx context.Context, visit func(*model.Job) error) error {
	if s.Jobs == nil {
		return format.Read(ctx, s.Sources, s.Options, visit)
	}
	for _, job := range s.Jobs {
		if err := visit(job); err != nil {
			return err
		}
	}
	return nil
}

// announce sends a turn task at once, so that the batch need not wait for a worker's dispatcher.
func (s *Service) announce(ctx context.Context) error {
	if s.Queue == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, dispatchTimeout)
	defer cancel()
	if err := s.Queue.Ping(ctx); err != nil {
		return err
	}
	_, err := s.dispatch(ctx, math.MaxInt64, 1)
	return err
}

func checkLabels(spec store.NewBatch) error {
	if !slices.Contains(store.Priorities, spec.Priority) {
		return refusef("the priority %q is not one of %s", spec.Priority, strings.Join(store.Priorities, ", "))
	}
	for _, label := range [...]struct{ what, text string }{{"batch name", spec.Name}, {"idempotency key", spec.IdempotencyKey}} {
		if len(label.text) > maxLabelBytes || !utf8.ValidString(label.text) || strings.ContainsRune(label.text, 0) {
			return refusef("the %s must be UTF-8 text of at most %d bytes, without NUL", label.what, maxLabelBytes)
		}
	}
	return nil
}

func fingerprint(digest []byte, raw hash.Hash) []byte {
	if raw == nil {
		return digest
	}
	sum := sha256.Sum256(raw.Sum(digest))
	return sum[:]
}

// chunker groups jobs into chunks: many small ones, or one large one.
type chunker struct{ work time.Duration }

func (c *chunker) add(upload *store.Upload, job *model.Job) error {
	work, memory := method.Work(job), method.Memory(job)
	// A chunk waits for the memory of its largest job, which small ones should not have to do.
	bulky := memory > chunkOverhead
	if bulky || c.work+work > chunkWork || upload.ChunkBytes() > chunkBytes {
		upload.EndChunk()
		c.work = 0
	}
	if c.work += work; bulky {
		defer upload.EndChunk()
	}
	return upload.Add(job, chunkOverhead+memory)
}
