package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"assignq/internal/format"
	"assignq/internal/model"
	"assignq/internal/store"
)

// OpenInput begins to read a chunk's jobs. Those that came in through SQL are held to the service's limits.
func (s *Service) OpenInput(ctx context.Context, chunk *store.Chunk) *store.Input {
	return s.Store.OpenInput(ctx, chunk, func(text []byte, defaultID, place string) *model.Job {
		return format.ReadProblem(text, defaultID, place, format.Options{Limits: s.Limits})
	})
}

// Inputs calls visit with each stored job of a batch, whole and in order. A job is valid only during the call.
func (s *Service) Inputs(ctx context.Context, batchID int64, visit func(position int, job *model.Job) error) error {
	return s.walkInputs(ctx, batchID, 0, func(position int, job *model.Job, input *store.Input) error {
		if err := input.LoadCosts(); err != nil {
			return err
		}
		return visit(position, job)
	})
}

// NoJobError names a job that a batch does not have. It matches store.ErrNotFound.
type NoJobError struct {
	BatchID int64
	JobID   string
}

func (e NoJobError) Error() string { return fmt.Sprintf("batch %d has no job %q", e.BatchID, e.JobID) }
func (NoJobError) Unwrap() error   { return store.ErrNotFound }

var errFound = errors.New("found")

// Input returns the first stored job of a batch that has the given id, whole, and its position.
func (s *Service) Input(ctx context.Context, batchID int64, jobID string) (found *model.Job, position int, err error) {
	// A job's result tells where it is. Without one, only reading the inputs does.
	finished, err := s.Store.Outlines(ctx, store.ResultFilter{BatchID: batchID, JobID: jobID, Limit: 1}, false)
	if err != nil {
		return nil, 0, err
	}
	var from int32
	if len(finished) > 0 && finished[0].Status != model.Invalid.String() { // an invalid one may repeat an earlier id
		chunk, err := s.Store.ChunkAt(ctx, batchID, int32(finished[0].Position))
		if err != nil {
			return nil, 0, err
		}
		from = chunk.FirstPosition
	}
	err = s.walkInputs(ctx, batchID, from, func(at int, job *model.Job, input *store.Input) error {
		if job.ID != jobID {
			return nil
		}
		found, position = job, at
		return cmp.Or(input.LoadCosts(), errFound)
	})
	if errors.Is(err, errFound) {
		return found, position, nil
	}
	return nil, 0, cmp.Or[error](err, NoJobError{BatchID: batchID, JobID: jobID})
}

// walkInputs visits a batch's jobs, with their costs unread, from a position at which a chunk starts.
func (s *Service) walkInputs(ctx context.Context, batchID int64, from int32, visit func(int, *model.Job, *store.Input) error) error {
	batch, err := s.Store.Batch(ctx, batchID)
	if err != nil {
		return err
	}
	reached, err := s.walkChunks(ctx, &batch, from, func(chunk *store.Chunk) error {
		input := s.OpenInput(ctx, chunk)
		for k := range chunk.JobCount {
			job, err := input.Next()
			if err != nil {
				return err
			}
			if err := visit(int(chunk.FirstPosition+k), job, input); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && reached < batch.JobCount {
		return store.NoBatchError{ID: batchID} // it is being pruned
	}
	return err
}

// walkChunks visits a batch's chunks in order from a position, until they end or one is missing,
// and returns the position that it reached.
func (s *Service) walkChunks(ctx context.Context, batch *store.Batch, next int32, visit func(*store.Chunk) error) (int32, error) {
	for next < batch.JobCount {
		chunks, err := s.Store.ChunksFrom(ctx, batch.ID, next)
		if err != nil || len(chunks) == 0 {
			return next, err
		}
		for k := range chunks {
			if chunks[k].FirstPosition != next {
				return next, nil
			}
			if err := visit(&chunks[k]); err != nil {
				return next, err
			}
			next += chunks[k].JobCount
		}
	}
	return next, nil
}
