// Package format reads users' files into jobs.
//
// To read, get sources from Files and pass them to Read or DryRun; ReadProblem reads one JSON
// problem from memory. docs/formats.md describes every format.
package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"assignq/internal/format/idset"
	"assignq/internal/model"
	"assignq/internal/phrase"
)

// ErrTooManyJobs is what Read wraps when a batch passes Limits.MaxJobs.
var ErrTooManyJobs = errors.New("too many jobs in one batch")

// Read calls visit with each job of the sources in order. A job is valid only during the call.
// A bad job or file is a job with Error set, and the reading goes on. Read fails only on bad
// options, the end of ctx, an error from visit or from a source itself, and ErrTooManyJobs.
func Read(ctx context.Context, sources []Source, o Options, visit func(*model.Job) error) error {
	return readBatch(ctx, sources, o, func(r *reader) error { return visit(&r.job) })
}

// reader holds the state of one batch. Each format's reader fills the draft and calls emit.
type reader struct {
	draft
	ctx   context.Context
	visit func(*reader) error
	ids   idset.Set
	jobs  int64
	// stopped is the error that ends the batch.
	stopped error

	// sourceIndex, stem, in and kind describe the source being read.
	sourceIndex int
	stem        string
	in          window
	kind        string
	// file is set if the source is a plain file, and decoded if in is not that file's own bytes.
	file    *plainFile
	decoded bool
	isTable bool
}

func readBatch(ctx context.Context, sources []Source, o Options, visit func(*reader) error) error {
	s, err := o.resolve()
	if err != nil {
		return err
	}
	r := &reader{ctx: ctx, visit: visit}
	r.settings = s
	defer r.ids.Close()
	defer r.begin(0)
	for k, stem := range idStems(sources, o.JobID) {
		r.sourceIndex, r.stem = k, stem
		r.place = phrase.Shorten(storable(cmp.Or(sources[k].Name, stem)), maxStemBytes)
		if r.stop(ctx.Err()); r.stopped == nil {
			r.readSource(sources[k])
		}
		if r.stopped != nil {
			return r.stopped
		}
	}
	return nil
}

func (r *reader) stop(err error) {
	if r.stopped == nil {
		r.stopped = err
	}
}

// emit completes the draft and hands it on. A job without an id gets the source's, plus suffix.
// It reports whether the reading may go on.
func (r *reader) emit(suffix string) bool {
	if r.stopped != nil {
		return false
	}
	if r.jobs++; r.jobs > r.Limits.MaxJobs {
		r.stop(fmt.Errorf("%w: the limit is %s (--max-jobs)", ErrTooManyJobs, phrase.Count(r.Limits.MaxJobs)))
		return false
	}
	if r.in.damage != nil && r.in.drained() {
		// Whatever else seems wrong with a job that was cut short follows from this.
		r.job.Error = ""
		r.failAt(0, "%v", r.in.damage)
		r.in.damage = nil
	}
	if r.Ignore != nil && !r.isTable {
		r.warn("--ignore applies only to tables, so nothing was left out")
	}
	r.claimID(suffix)
	r.finish()
	if r.stop(r.ctx.Err()); r.stopped == nil {
		r.stop(r.visit(r))
	}
	return r.stopped == nil
}

func (r *reader) claimID(suffix string) {
	if r.job.ID != "" {
		fresh, err := r.ids.Add(r.job.ID)
		if r.stop(err); !fresh {
			r.fail("the id %s belongs to an earlier job of this batch", phrase.Quote(r.job.ID))
		}
		return
	}
	id := r.stem + suffix
	r.job.ID = id
	for attempt := r.jobs; ; attempt++ {
		fresh, err := r.ids.Add(r.job.ID)
		if r.stop(err); fresh || err != nil {
			return
		}
		r.job.ID = id + "~" + strconv.FormatInt(attempt, 10)
	}
}

// refuse makes one invalid job of a whole source.
func (r *reader) refuse(message string, args ...any) {
	r.begin(0)
	r.fail(message, args...)
	r.emit("")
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
	s, err := o.resolve()
	d := &draft{settings: s, place: phrase.Shorten(storable(place), maxStemBytes), unnumbered: true}
	d.begin(0)
	if err != nil {
		d.fail("%v", err)
	}
	p := jsonParser{draft: d, window: &window{buf: data, ended: true, line: 1}, replyQueue: replyQueue}
	p.only()
	if d.job.ID == "" {
		d.job.ID = cmp.Or(phrase.Shorten(storable(defaultID), model.MaxIDBytes), "job")
	}
	d.finish()
	job := d.job
	d.begin(0)
	return &job
}
