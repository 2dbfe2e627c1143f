// Package draft holds a job while it is being read.
//
// Every reader works the same way. It calls Begin, fills in the Job, says what is wrong or doubtful
// with Fail and Warn, and calls Emit. The first failure stands, so a reader may go on after one to find
// the job's id or its end. Messages name options in braces, as option.Wording.Sprintf describes.
package draft

import (
	"strconv"

	"assignq/internal/field"
	"assignq/internal/format/option"
	"assignq/internal/format/scan"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
	"assignq/internal/scratch"
)

// Draft is the job being read, and the buffers that one job hands on to the next.
type Draft struct {
	Job model.Job
	// Own is what the job said for itself, which Finish sets over the options' defaults.
	Own     field.Stated
	Remarks Remarks
	// BeforeFinish holds the steps of reading that must wait until the job has all its names.
	BeforeFinish []func()
	// Line is where the job starts, or 0.
	Line int

	Options *option.Checked
	// Holds decides which limits the source is held to.
	Holds Content
	// Loads holds the tables of loads that go with the job.
	Loads []*roster.Table
	// Place names the source in messages, and Format says what it was found to be.
	Place, Format string
	// Unnumbered is set where line numbers would mean nothing to the user.
	Unnumbered bool

	// Deliver takes each job from Emit. Its error ends the reading, and is kept in Stop.
	Deliver func(suffix string) error
	Stop    error

	// Cells collects a dense matrix or a table.
	Cells   scratch.Pile[float64]
	entries entryPiles
}

// Content says what a source is read for.
type Content uint8

// The kinds of content.
const (
	Costs Content = iota
	Points
	Loads
)

// Begin starts a new job.
func (d *Draft) Begin(line int) {
	d.Job, d.Remarks, d.Line = model.Job{}, Remarks{}, line
	d.Own.Reset()
	d.BeforeFinish = d.BeforeFinish[:0]
	d.Discard()
}

// Discard frees the cells and entries gathered so far.
func (d *Draft) Discard() {
	d.Cells.Reset()
	d.entries.reset()
}

// Aside returns a draft of the same source on which a reading can be tried.
func (d *Draft) Aside() *Draft {
	return &Draft{Options: d.Options, Loads: d.Loads, Place: d.Place, Unnumbered: d.Unnumbered}
}

// Adopt takes over what was said of a draft aside, and its failure.
func (d *Draft) Adopt(aside *Draft) {
	d.Remarks.add(aside.Remarks)
	d.SetFault(d.Fault().Or(aside.Fault()))
}

// Fault is why the job is invalid. It is empty if the job is not.
func (d *Draft) Fault() phrase.Message {
	return phrase.Message{Text: d.Job.Error, Options: d.Job.Remedies}
}

// SetFault replaces the job's fault with one that already names its place.
func (d *Draft) SetFault(fault phrase.Message) {
	d.Job.Error, d.Job.Remedies = fault.Text, fault.Options
}

// Emit hands the job on. If it has no id, it gets its source's, plus the suffix.
func (d *Draft) Emit(suffix string) {
	if d.Stop == nil {
		d.Stop = d.Deliver(suffix)
	}
}

// Stopped reports whether the batch has ended, so that there is no use in reading on.
func (d *Draft) Stopped() bool { return d.Stop != nil }

// Refuse makes one invalid job of a whole source.
func (d *Draft) Refuse(message string, args ...any) {
	d.Begin(0)
	d.Fail(message, args...)
	d.Emit("")
}

// Failed reports whether the job is invalid.
func (d *Draft) Failed() bool { return d.Job.Error != "" }

// Fail makes the job invalid, at the line where it starts.
func (d *Draft) Fail(message string, args ...any) { d.FailAt(d.Line, message, args...) }

// FailAt makes the job invalid at a line.
func (d *Draft) FailAt(line int, message string, args ...any) {
	where := ""
	if line > 0 && !d.Unnumbered {
		where = "line " + strconv.Itoa(line)
	}
	d.FailIn(where, message, args...)
}

// FailIn makes the job invalid at some part of the source, such as a cell.
func (d *Draft) FailIn(where, message string, args ...any) {
	if d.Failed() {
		return
	}
	place := d.Place
	if place != "" && where != "" {
		place += ", "
	}
	place += where
	if place != "" {
		place += ": "
	}
	d.SetFault(d.Sprintf("%s%s", place, d.Options.Sprintf(message, args...)))
}

// Overrule is FailAt for a reason that matters more than any earlier one.
func (d *Draft) Overrule(line int, message string, args ...any) {
	d.SetFault(phrase.Message{})
	d.FailAt(line, message, args...)
}

// BlameDamage fails the job if its stream broke off. Whatever else seemed wrong follows from that.
func (d *Draft) BlameDamage(in *scan.Window) {
	if damage := in.TakeDamage(); damage != nil {
		d.Overrule(0, "%v", damage)
	}
}

// Take empties a pile. It returns nil if the job has failed, and so spends no memory on it.
func Take[T any](d *Draft, p *scratch.Pile[T]) []T {
	if d.Failed() {
		p.Reset()
		return nil
	}
	all, err := p.Take()
	if err != nil {
		d.Fail("%v", err)
	}
	return all
}

// TakeDense makes the job's matrix of the cells, row by row.
func (d *Draft) TakeDense(rows, columns int) {
	d.Job.Matrix = problem.Matrix{Rows: rows, Columns: columns, Cells: Take(d, &d.Cells)}
}
