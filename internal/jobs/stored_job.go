package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"assignq/internal/format/roster"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/report"
	"assignq/internal/solver"
	"assignq/internal/store"
)

// StoredJob is one job of a batch, whole, about which questions can be asked.
type StoredJob struct {
	Batch *store.Batch
	Job   *model.Job
	// Result is nil while the job is unfinished.
	Result *model.Result
}

// Locate returns the position of a batch's finished job. An empty id stands for a batch's only job.
func (s *Service) Locate(ctx context.Context, batch *store.Batch, jobID string) (int, error) {
	if jobID == "" && batch.JobCount == 1 {
		return 0, nil
	}
	found, err := s.Store.Outlines(ctx, store.ResultFilter{BatchID: batch.ID, JobID: jobID, Limit: 1}, false)
	switch {
	case err != nil:
		return 0, err
	case len(found) == 0 && batch.Ended():
		return 0, NoJobError{BatchID: batch.ID, JobID: jobID}
	case len(found) == 0:
		return 0, refusef("batch %d has no result for that job yet", batch.ID)
	case jobID == "":
		return 0, refusef("batch %d has %s: name the job, such as %s", batch.ID, phrase.Plural(int(batch.JobCount), "job"), phrase.Quote(found[0].ID))
	}
	return found[0].Position, nil
}

// Open reads the job at a position, with its costs and its result.
func (s *Service) Open(ctx context.Context, batch *store.Batch, position int) (*StoredJob, error) {
	chunk, err := s.Store.ChunkAt(ctx, batch.ID, int32(position))
	if err != nil {
		return nil, err
	}
	stored, input := &StoredJob{Batch: batch}, s.OpenInput(ctx, &chunk)
	if stored.Job, err = input.JobAt(position); err != nil {
		return nil, err
	}
	if err := input.LoadCosts(); err != nil {
		return nil, err
	}
	if stored.Result, err = s.Store.Result(ctx, batch.ID, position); err != nil && !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	return stored, nil
}

// Explain says what the choices of the named row would do.
func (j *StoredJob) Explain(ctx context.Context, rowName string) (*report.Explanation, error) {
	if err := j.askable(); err != nil {
		return nil, err
	}
	row, err := roster.LinesOf(&j.Job.Problem, problem.RowSide).Find(rowName)
	if err != nil {
		return nil, refusef("%v", err)
	}
	return j.ExplainRow(ctx, row)
}

// ExplainRow is Explain for a row's index, which the job must have.
func (j *StoredJob) ExplainRow(ctx context.Context, row int32) (*report.Explanation, error) {
	if err := j.askable(); err != nil {
		return nil, err
	}
	if !j.Result.Status.Assigned() {
		return nil, refusef("the job is %s, so it has no plan to explain: %s", j.Result.Status, cmp.Or(j.Result.Message, j.Result.Error))
	}
	choices, err := solver.ExplainRow(ctx, &j.Job.Problem, &j.Result.Solution, int(row))
	if errors.As(err, new(*problem.InvalidError)) {
		return nil, refusef("%v", err)
	}
	if err != nil {
		return nil, err
	}
	return report.NewExplanation(j.Job, j.Result, row, choices), nil
}

func (j *StoredJob) askable() error {
	switch {
	case j.Result == nil:
		return refusef("the job has no result yet")
	case j.Job.Error != "":
		return refusef("the job could not be read, so only its error was stored: %s", j.Job.Error)
	}
	return nil
}

// WriteInputs writes a batch's problems as JSON Lines: all of them, or the one with the given id.
func (s *Service) WriteInputs(ctx context.Context, out io.Writer, batchID int64, jobID string) error {
	var line []byte
	write := func(_ int, job *model.Job) error {
		line = append(appendInput(line[:0], job), '\n')
		_, err := out.Write(line)
		return err
	}
	if jobID == "" {
		return s.Inputs(ctx, batchID, write)
	}
	job, position, err := s.Input(ctx, batchID, jobID)
	if err != nil {
		return err
	}
	return write(position, job)
}

// appendInput gives a job that could not be read as its id and its error, which reads back as invalid again.
func appendInput(dst []byte, job *model.Job) []byte {
	if job.Error == "" {
		return report.AppendProblem(dst, job)
	}
	dst = phrase.AppendJSONString(append(dst, `{"id":`...), job.ID)
	return append(phrase.AppendJSONString(append(dst, `,"error":`...), job.Error), '}')
}

func refusef(reason string, args ...any) error {
	return &RefusalError{Reason: fmt.Sprintf(reason, args...)}
}
