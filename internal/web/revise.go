package web

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"assignq/internal/field"
	"assignq/internal/format"
	"assignq/internal/gate"
	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/report"
	"assignq/internal/store"
)

const (
	choicesShown = 30
	movesShown   = 100
	// standingShown is how many of a job's own pins, and of its forbidden pairs, can be taken back on the page.
	standingShown = 30
)

// rowChoices is the chosen row, with what each of its choices would do.
type rowChoices struct {
	Row       string
	Sentences []string
	Choices   []choiceLine
	More      int
	Drop      control
}

type choiceLine struct {
	Column, Cost, Value, Change, Movers string
	Assigned                            bool
	Pin, Forbid                         control
}

// control is a link that adds a change to those waiting, or takes it out again.
type control struct {
	Link string
	On   bool
}

func (a address) control(name, value string) control {
	return control{a.Toggle(name, value).String(), a.Has(name, value)}
}

func pairKey(job *model.Job, cell problem.Cell) string {
	return job.RowLabel(cell.Row) + "=" + job.ColumnLabel(cell.Column)
}

// choicesOf still offers to drop a row whose choices cannot be valued, and says why they cannot.
func choicesOf(ctx context.Context, stored *jobs.StoredJob, at address, row int32) (*rowChoices, error) {
	job := stored.Job
	c := &rowChoices{Row: rowLabel(job, int(row)), Drop: at.control("drop_row", job.RowLabel(row))}
	e, err := stored.ExplainRow(ctx, row, problem.Nowhere)
	if errors.As(err, new(*jobs.RefusalError)) {
		c.Sentences = []string{phrase.Capital(err.Error()) + "."}
		return c, nil
	}
	if err != nil {
		return nil, err
	}
	listed := slices.Concat(e.Made[:min(len(e.Made), linesPerPage)], e.Others[:min(len(e.Others), choicesShown)])
	c.Sentences, c.More = e.Sentences(readable), len(e.Made)+len(e.Others)-len(listed)
	for _, choice := range listed {
		line := choiceLine{Column: columnLabel(job, int(choice.Column)), Cost: pairCost(stored.Result, choice.Cost),
			Movers: e.Movers(&choice), Assigned: choice.Assigned}
		line.Value, line.Change = e.Outcome(&choice, readable)
		key := pairKey(job, choice.Cell())
		isKey := func(other string) bool { return other == key }
		line.Pin = pinControl(job, at.without("forbid", isKey), choice.Cell())
		line.Forbid = at.without("pin", isKey).control("forbid", key)
		c.Choices = append(c.Choices, line)
	}
	return c, nil
}

// pinControl makes a pin replace the row's other pin, if the row takes only one pair.
func pinControl(job *model.Job, at address, cell problem.Cell) control {
	key := pairKey(job, cell)
	if problem.Holds(job.Pinned, cell) {
		return control{at.Toggle("unpin", key).String(), !at.Has("unpin", key)}
	}
	if bounds := job.Bounds(problem.RowSide); bounds.Max(int(cell.Row)) > 1 || at.Has("pin", key) {
		return at.control("pin", key)
	}
	at = at.without("pin", func(other string) bool { return strings.HasPrefix(other, job.RowLabel(cell.Row)+"=") })
	for _, pin := range problem.InRow(job.Pinned, int(cell.Row)) {
		if !at.Has("unpin", pairKey(job, pin)) {
			at = at.Toggle("unpin", pairKey(job, pin))
		}
	}
	return at.control("pin", key)
}

// changes is the form that solves a job again.
type changes struct {
	// Waiting lists what has been asked for on the page, and Standing the job's own pins and forbidden pairs.
	Waiting, Standing []change
	Fields            []formField
	Complaint         string
}

// change has a link that takes it back.
type change struct{ Kind, What, Undo string }

var changeKinds = map[string]string{"pin": "Pin", "forbid": "Forbid", "drop_row": "Drop", "drop_column": "Drop",
	"unpin": "Unpin", "allow": "Allow"}

// revisionOptions are the fields that the form can change. Empty ones stay as they are.
var revisionOptions = fieldsByPlace(func(form field.Form) int { return form.RevisePlace })

func changesOf(job *model.Job, at address, sent url.Values) *changes {
	c := new(changes)
	for _, name := range changeState {
		for _, value := range at.query[name] {
			c.Waiting = append(c.Waiting, change{changeKinds[name], value, at.Toggle(name, value).String()})
		}
	}
	for _, list := range []struct {
		kind, undo string
		cells      []problem.Cell
	}{{"Pinned", "unpin", job.Pinned}, {"Forbidden", "allow", job.ForbiddenPairs}} {
		for _, cell := range list.cells[:min(len(list.cells), standingShown)] {
			if key := pairKey(job, cell); !at.Has(list.undo, key) {
				c.Standing = append(c.Standing, change{list.kind, key, at.Toggle(list.undo, key).String()})
			}
		}
	}
	for _, f := range revisionOptions {
		shown := formField{option: optionOf(f), Value: sent.Get(f.Option())}
		if f.Name != "prefer" { // which a revision does not inherit
			shown.Hint = "as it is"
		}
		c.Fields = append(c.Fields, shown)
	}
	return c
}

// revise solves the job again with the changes in the page's address and the fields of its form.
func (s *Site) revise(v *visit) error {
	batch, position, err := s.jobOf(v)
	if err != nil {
		return err
	}
	revised, err := s.submitRevision(v, batch, position)
	if err == nil {
		s.openAnswer(v, revised)
		return nil
	}
	if refusal := gate.RefusalOf(err); refusal.Status == http.StatusUnprocessableEntity {
		return s.drawJob(v, batch, position, refusal.Detail)
	}
	return err
}

func (s *Site) submitRevision(v *visit, batch *store.Batch, position int) (*store.Batch, error) {
	query := v.URL.Query()
	options := format.Options{Asks: format.Asks{"pin": query["pin"], "forbid": query["forbid"]}, Wording: byLabel}
	for _, f := range revisionOptions {
		if err := setOption(&options, f.Option(), strings.TrimSpace(v.PostFormValue(f.Option()))); err != nil {
			return nil, err
		}
	}
	revision := &jobs.Revision{Asks: options.Asks, Wording: byLabel, Unpin: query["unpin"], Allow: query["allow"],
		DropRows: query["drop_row"], DropColumns: query["drop_column"]}
	receipt, err := s.gate.Revise(v.Caller, batch, position, revision, store.NewBatch{})
	return &receipt.Batch, err
}

// moved is how a revision differs from the job that it solved again.
type moved struct {
	Earlier, Summary string
	Moves            []moveLine
	More             int
}

type moveLine struct{ Row, From, To string }

// movedSince returns nil unless the job is a revision of one that is still there for the visitor to see.
func (s *Site) movedSince(ctx context.Context, v *visit, stored *jobs.StoredJob) (m *moved, err error) {
	if stored.Batch.RevisedBatchID == 0 || !stored.Batch.Ended() {
		return nil, nil
	}
	before, err := s.service.Store.Batch(ctx, stored.Batch.RevisedBatchID)
	if errors.Is(err, store.ErrNotFound) || err == nil && !v.Key.Sees(&before) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	err = s.service.Diff(ctx, &before, stored.Batch, func(d *report.Difference) error {
		if d.Before == nil {
			return nil
		}
		m = &moved{Earlier: jobPath(before.ID, d.Before.Position), Summary: d.Summary(readable),
			More: max(len(d.Moves)-movesShown, 0)}
		for _, move := range d.Moves[:len(d.Moves)-m.More] {
			from, to := move.Words()
			m.Moves = append(m.Moves, moveLine{move.Row, from, to})
		}
		return nil
	})
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	}
	return m, err
}
