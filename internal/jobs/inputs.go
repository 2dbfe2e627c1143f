package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"assignq/internal/budget"
	"assignq/internal/format"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/report"
	"assignq/internal/store"
)

// OpenInput begins to read a chunk's jobs. Those that came in through SQL are held to the service's limits.
func (s *Service) OpenInput(ctx context.Context, chunk *store.Chunk) *store.Input {
	return s.Store.OpenInput(ctx, chunk, func(text []byte, defaultID, place string) *model.Job {
		return format.ReadProblem(text, defaultID, place, format.Options{Limits: s.Limits})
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

// WriteInputs writes a batch's problems as JSON Lines: all of them, or the first with the given id.
func (s *Service) WriteInputs(ctx context.Context, out io.Writer, batch *store.Batch, jobID string) error {
	from, err := s.searchStart(ctx, batch.ID, jobID)
	if err != nil {
		return err
	}
	reached, err := s.walkChunks(ctx, batch, from, func(chunk *store.Chunk) error {
		const textPerByte = 3 // a cost of 8 bytes is up to 24 characters
		return budget.Hold(ctx, (1+textPerByte)*chunk.Memory, func() error { return s.writeChunk(ctx, out, chunk, jobID) })
	})
	switch {
	case errors.Is(err, errFound) || err == nil && reached == batch.JobCount && jobID == "":
		return nil
	case err == nil && reached == batch.JobCount:
		return NoJobError{BatchID: batch.ID, JobID: jobID}
	}
	return s.Store.Confirm(ctx, batch, cmp.Or(err, store.ErrUnreadableInput))
}

// searchStart returns the start of the first chunk that may hold a job. Its result tells where it is.
// Without one, only reading the inputs does.
func (s *Service) searchStart(ctx context.Context, batchID int64, jobID string) (int32, error) {
	if jobID == "" {
		return 0, nil
	}
	finished, err := s.Store.Outlines(ctx, store.ResultFilter{BatchID: batchID, JobID: jobID, Limit: 1}, false)
	if len(finished) == 0 || finished[0].Status == model.Invalid.String() { // an invalid one may repeat an earlier id
		return 0, err
	}
	chunk, err := s.Store.ChunkAt(ctx, batchID, int32(finished[0].Position))
	return chunk.FirstPosition, err
}

// writeChunk returns errFound once it has written the job with the given id.
func (s *Service) writeChunk(ctx context.Context, out io.Writer, chunk *store.Chunk, jobID string) error {
	var line []byte
	input := s.OpenInput(ctx, chunk)
	for range chunk.JobCount {
		job, err := input.Next()
		if err != nil {
			return err
		}
		if jobID != "" && job.ID != jobID {
			continue
		}
		if err := input.LoadCosts(); err != nil {
			return err
		}
		line = append(appendInput(line[:0], job), '\n')
		if _, err := out.Write(line); err != nil || jobID != "" {
			return cmp.Or(err, errFound)
		}
	}
	return nil
}

// appendInput gives a job that could not be read as its id and its error, which reads back as invalid again.
func appendInput(dst []byte, job *model.Job) []byte {
	if job.Error == "" {
		return report.AppendProblem(dst, job)
	}
	dst = phrase.AppendJSONString(append(dst, `{"id":`...), job.ID)
	return append(phrase.AppendJSONString(append(dst, `,"error":`...), job.Error), '}')
}

// walkChunks visits a batch's chunks in order from a position, until they end or one is missing,
// and returns the position that it reached.
func (s *Service) walkChunks(ctx context.Context, batch *store.Batch, next int32,
	visit func(*store.Chunk) error) (int32, error) {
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
