// Package format reads users' files into jobs. docs/formats.md describes every format.
//
// To read, get sources from Files and pass them to Read, Preview or DryRun; ReadProblem reads one JSON
// problem from memory. The work is done by the packages beneath this one, in this order:
//
//	option   what users can say: defaults, ways of reading, limits, and how messages word them
//	scan     bytes to text: unpacking and decoding
//	json     text to problems, or to a table
//	numeric  OR-Library, Matrix Market, DIMACS and NumPy to problems
//	xlsx     workbooks to cells, and results to workbooks
//	table    text or a sheet to cells
//	lexicon  a cell's text to a number, and a title to its likely role
//	layout   cells to problems: grid, long form, ranked choices, and the tables of loads and points
//	draft    the job that they all fill in, with its errors and warnings
//
// A problem's fields are in the table of package field.
package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"assignq/internal/format/draft"
	"assignq/internal/format/json"
	"assignq/internal/format/option"
	"assignq/internal/format/scan"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/roster"
	"assignq/internal/scratch"
)

// ErrTooManyJobs is what Read wraps when a batch passes Limits.MaxJobs.
var ErrTooManyJobs = errors.New("too many jobs in one batch")

// Read calls visit with each job of the sources in order. A job is valid only during the call.
// A bad job or file is a job with Error set, and the reading goes on. Read fails only on bad
// options, the end of ctx, an error from visit or from a source itself, and ErrTooManyJobs.
func Read(ctx context.Context, sources []Source, o Options, visit func(*model.Job) error) error {
	return readBatch(ctx, sources, o, func(f *file) error { return visit(&f.d.Job) })
}

// batch holds what the jobs of one call of Read share.
type batch struct {
	ctx     context.Context
	options *option.Checked
	visit   func(*file) error
	ids     scratch.IDSet
	jobs    int64
	// loads holds the tables of loads, and badLoads is the error of every job if one could not be read.
	loads    []*roster.Table
	badLoads phrase.Message
}

func readBatch(ctx context.Context, sources []Source, o Options, visit func(*file) error) error {
	options, err := o.Check()
	if err != nil {
		return err
	}
	if err := CheckRoles(sources, o.Wording); err != nil {
		return err
	}
	b := &batch{ctx: ctx, options: options, visit: visit}
	defer b.ids.Close()
	if err := b.readLoads(sources); err != nil {
		return err
	}
	for k, stem := range idStems(sources, o.JobID) {
		if !hasJobs(sources[k]) {
			continue
		}
		if err := b.readJobs(sources, k, stem); err != nil {
			return err
		}
	}
	return nil
}

// readJobs reads the kth source, whose jobs' default ids start with the stem.
func (b *batch) readJobs(sources []Source, k int, stem string) error {
	f, readFields := b.newFile(sources[k], stem), b.fieldsBefore(sources, k)
	f.d.Deliver = func(suffix string) error {
		if err := readFields(f.d); err != nil {
			return err
		}
		return b.deliver(f, stem+suffix)
	}
	if f.source.Role == RowPoints {
		return b.readPoints(f, sources)
	}
	return f.read(b.ctx)
}

func (b *batch) newFile(source Source, stem string) *file {
	return &file{source: source, d: &draft.Draft{Options: b.options, Loads: b.loads, Place: stemOf(cmp.Or(source.Name, stem))}}
}

// deliver completes a file's job and hands it on.
func (b *batch) deliver(f *file, defaultID string) error {
	d := f.d
	b.jobs++
	if most := b.options.Limits.MaxJobs; b.jobs > most {
		return fmt.Errorf("%w: %w", ErrTooManyJobs, d.Sprintf("the limit is %s ({max_jobs})", phrase.Count(most)))
	}
	if err := cmp.Or(b.ctx.Err(), f.failure()); err != nil {
		return err
	}
	if b.options.Ignore != nil && !f.isTable {
		d.Warn("{ignore} applies only to tables, so nothing was left out")
	}
	if b.options.Scores != nil && !f.isTable {
		d.Warn("{score} applies only to tables, so no cost was changed")
	}
	if b.options.Rescored != nil {
		d.Warn("{score} gives %s more than one cost, and only the last counts", draft.QuotedList(b.options.Rescored, 4))
	}
	d.SetFault(b.badLoads.Or(d.Fault()))
	if err := b.claimID(d, defaultID); err != nil {
		return err
	}
	d.Finish()
	return b.visit(f)
}

// claimID refuses a job whose own id is taken, and gives one without an id a default that is not.
func (b *batch) claimID(d *draft.Draft, defaultID string) error {
	if d.Job.ID != "" {
		fresh, err := b.ids.Add(d.Job.ID)
		if !fresh {
			d.Fail("the id %s belongs to an earlier job of this batch", phrase.Quote(d.Job.ID))
		}
		return err
	}
	d.Job.ID = defaultID
	for attempt := b.jobs; ; attempt++ {
		fresh, err := b.ids.Add(d.Job.ID)
		if fresh || err != nil {
			return err
		}
		d.Job.ID = defaultID + "~" + strconv.FormatInt(attempt, 10)
	}
}

// ReadProblem reads one JSON problem into a job that owns its memory. Errors start with place,
// and a problem without an id gets defaultID.
func ReadProblem(data []byte, defaultID, place string, o Options) *model.Job {
	return readProblem(data, defaultID, place, o, nil)
}

// ReadTask is ReadProblem for a task's payload, which alone may have a reply_queue. That is
// returned even if the job is invalid, and is empty if there is none.
func ReadTask(data []byte, defaultID, place string, o Options) (job *model.Job, replyQueue string) {
	job = readProblem(data, defaultID, place, o, &replyQueue)
	return job, replyQueue
}

func readProblem(data []byte, defaultID, place string, o Options, replyQueue *string) *model.Job {
	if o.Wording == nil {
		o.Wording = option.AsField
	}
	options, err := o.Check()
	d := &draft.Draft{Options: options, Place: stemOf(place), Unnumbered: true}
	defer d.Discard()
	if err != nil {
		d.Fail("%v", err)
	}
	json.ReadOne(d, data, replyQueue)
	d.Job.ID = cmp.Or(d.Job.ID, phrase.Shorten(scan.Storable(defaultID), model.MaxIDBytes), "job")
	d.Finish()
	return new(d.Job)
}
