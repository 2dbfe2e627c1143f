package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"assignq/internal/budget"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/report"
	"assignq/internal/roster"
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
		return 0, s.Store.Confirm(ctx, batch, NoJobError{BatchID: batch.ID, JobID: jobID})
	case len(found) == 0:
		return 0, refusef("batch %d has no result for that job yet", batch.ID)
	case jobID == "":
		return 0, refusef("batch %d has %s: name the job, such as %s",
			batch.ID, phrase.Plural(int(batch.JobCount), "job"), phrase.Quote(found[0].ID))
	}
	return found[0].Position, nil
}

// WithJob calls work with the job at a position, with its costs and its result. If a prune or a retry has
// removed either since the caller saw the batch, it says so instead.
func (s *Service) WithJob(ctx context.Context, batch *store.Batch, position int, work func(*StoredJob) error) error {
	loaded := false
	err := s.loadJob(ctx, batch.ID, position, func(job *model.Job, result *model.Result) error {
		if result == nil { // the job is unfinished, or its result has just been removed
			if err := s.Store.Confirm(ctx, batch, nil); err != nil {
				return err
			}
		}
		loaded = true
		return budget.Hold(ctx, solver.RowMemory(&job.Problem), func() error { return work(&StoredJob{batch, job, result}) })
	})
	if loaded {
		return err
	}
	return s.Store.Confirm(ctx, batch, err)
}

// loadJob holds the memory for a job and its result, which may be nil, while use runs.
func (s *Service) loadJob(ctx context.Context, batchID int64, position int, use func(*model.Job, *model.Result) error) error {
	chunk, err := s.Store.ChunkAt(ctx, batchID, int32(position))
	if err != nil {
		return err
	}
	return budget.Hold(ctx, chunk.Memory, func() error {
		input := s.OpenInput(ctx, &chunk)
		job, err := input.JobAt(position)
		if err != nil {
			return err
		}
		if err := input.LoadCosts(); err != nil {
			return err
		}
		return s.Store.WithResult(ctx, store.At(batchID, position), func(result *model.Result) error { return use(job, result) })
	})
}

// Explain says what the choices of the named row would do. With a column's name, it looks at that choice
// alone, beside the row's own pairs.
func (j *StoredJob) Explain(ctx context.Context, rowName, columnName string) (*report.Explanation, error) {
	if err := j.askable(); err != nil {
		return nil, err
	}
	cell := problem.Cell{Column: problem.Nowhere}
	var err error
	if cell.Row, err = roster.LinesOf(&j.Job.Problem, problem.RowSide).Find(rowName); err == nil && columnName != "" {
		cell.Column, err = roster.LinesOf(&j.Job.Problem, problem.ColumnSide).Find(columnName)
	}
	if err != nil {
		return nil, refusef("%v", err)
	}
	return j.ExplainRow(ctx, cell.Row, cell.Column)
}

// ExplainRow is Explain by index. The column may be problem.Nowhere.
func (j *StoredJob) ExplainRow(ctx context.Context, row, column int32) (*report.Explanation, error) {
	if err := j.askable(); err != nil {
		return nil, err
	}
	if !j.Result.Status.Assigned() {
		return nil, refusef("the job is %s, so it has no plan to explain: %s",
			j.Result.Status, cmp.Or(j.Result.Message, j.Result.Error))
	}
	choices, err := solver.ExplainRow(ctx, &j.Job.Problem, &j.Result.Solution, row, column)
	if errors.As(err, new(*problem.InvalidError)) {
		return nil, refusef("%v", err)
	}
	if err != nil {
		return nil, err
	}
	return report.NewExplanation(j.Job, j.Result, row, column, choices), nil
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

func refusef(reason string, args ...any) error {
	return &RefusalError{Reason: fmt.Sprintf(reason, args...)}
}
