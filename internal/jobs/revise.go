package jobs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"assignq/internal/format"
	"assignq/internal/format/draft"
	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
	"assignq/internal/store"
)

// Revision is what to change in a job before it is solved again. Lines go by name, and pairs as ROW=COLUMN.
type Revision struct {
	Asks format.Asks
	// Unpin and Allow take back the job's own pins and forbidden pairs.
	Unpin, Allow          []string
	DropRows, DropColumns []string
	// Wording is how errors name an option. Nil means as a flag.
	Wording format.Wording
}

const revisedMark = " (revised)"

// Revise returns the submission of the changed job, which keeps as much of its plan as the best value
// allows. The caller says who submits it. It uses up the stored job, and leaves the database as it is.
func (j *StoredJob) Revise(revision *Revision) (Submission, error) {
	if err := j.askable(); err != nil {
		return Submission{}, err
	}
	job := j.Job
	// Only the matrix method takes previous pairs.
	job.Method, job.Prefer, job.Reading = model.MethodMatrix, problem.PreferValue, ""
	if j.Result.Status.Assigned() {
		job.Previous = make([]problem.Cell, len(j.Result.Pairs))
		for k, pair := range j.Result.Pairs {
			job.Previous[k] = pair.Cell()
		}
	}
	if err := revision.apply(job); err != nil {
		return Submission{}, refusef("%v", err)
	}
	name := phrase.Shorten(strings.TrimSuffix(cmp.Or(j.Batch.Name, job.ID), revisedMark),
		maxLabelBytes-len(revisedMark)) + revisedMark
	spec := store.NewBatch{Name: name, Priority: store.PriorityHigh, RevisedBatchID: j.Batch.ID, RevisedJobID: job.ID}
	return Submission{NewBatch: spec, Jobs: []*model.Job{job}}, nil
}

func (r *Revision) apply(job *model.Job) (err error) {
	sides := roster.SidesOf(&job.Problem)
	if job.Pinned, err = takeBack(job.Pinned, r.Unpin, sides, "pinned"); err != nil {
		return err
	}
	if job.ForbiddenPairs, err = takeBack(job.ForbiddenPairs, r.Allow, sides, "among the job's forbidden pairs"); err != nil {
		return err
	}
	for side, names := range [...][]string{r.DropRows, r.DropColumns} {
		lines := make([]int32, len(names))
		for k, name := range names {
			if lines[k], err = sides[side].Find(name); err != nil {
				return err
			}
		}
		if len(lines) > 0 {
			warnOfLapsedPins(job, problem.Side(side), lines)
			job.Problem = job.Without(problem.Side(side), lines)
		}
	}
	if err := r.Asks.Revise(job, r.Wording); err != nil {
		return err
	}
	if reason := method.Refusal(job); reason != "" {
		return errors.New(reason)
	}
	return nil
}

// warnOfLapsedPins names the pins that go when some lines of a side are dropped.
func warnOfLapsedPins(job *model.Job, side problem.Side, dropped []int32) {
	var pins []string
	for _, pin := range job.Pinned {
		if slices.Contains(dropped, pin.Line(side)) {
			pins = append(pins, job.RowLabel(pin.Row)+"="+job.ColumnLabel(pin.Column))
		}
	}
	if pins != nil {
		warning := fmt.Sprintf("%s lapsed with a dropped %s: %s",
			phrase.Plural(len(pins), "pin"), side.Noun(), draft.QuotedList(pins, 10))
		job.Warnings = append(slices.Clip(job.Warnings), warning)
	}
}

func takeBack(cells []problem.Cell, pairs []string, sides [2]*roster.Lines, what string) ([]problem.Cell, error) {
	for _, pair := range slices.Compact(slices.Sorted(slices.Values(pairs))) {
		cell, err := roster.ParseCell(pair, sides)
		if err != nil {
			return nil, err
		}
		at := slices.Index(cells, cell)
		if at < 0 {
			return nil, fmt.Errorf("%s is not %s", phrase.Quote(pair), what)
		}
		cells = slices.Delete(cells, at, at+1)
	}
	return cells, nil
}
