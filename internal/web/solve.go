package web

import (
	"cmp"
	"context"
	"errors"
	"io"
	"mime"
	"net/http"
	"slices"
	"strings"
	"time"

	"assignq/internal/format"
	"assignq/internal/gate"
	"assignq/internal/jobs"
	"assignq/internal/phrase"
	"assignq/internal/store"
)

const (
	// maxFieldBytes bounds a form without files, and each field of one with files, but for pasted cells.
	maxFieldBytes = 64 << 10
	// maxEchoedBytes is the most pasted text that comes back in a refused form.
	maxEchoedBytes = 1 << 20
	// urgentBytes is the most input that someone is taken to be waiting for, and that overtakes a backlog.
	urgentBytes = 256 << 10
	// answerWait is how long a single job may take for its page to open on the answer.
	answerWait    = 2 * time.Second
	jobsPreviewed = 3
	pastedName    = "pasted"
)

func showSolve(v *visit) error { return v.showForm(http.StatusOK, &solveForm{}) }

func (v *visit) showForm(status int, form *solveForm) error {
	return v.render(page{Template: "solve", Title: "Solve", Status: status, Content: form})
}

func (s *Site) solve(v *visit) error {
	if media, _, _ := mime.ParseMediaType(v.Header.Get("Content-Type")); media != "multipart/form-data" {
		return refusal(http.StatusUnsupportedMediaType,
			"this address takes only the dashboard's form; programs post to /v1/solve")
	}
	upload, err := s.gate.Receive(v.Caller)
	if err != nil {
		return err
	}
	defer upload.Close()
	form, err := readForm(upload)
	if err != nil {
		return err
	}
	if err := v.checkFormToken(form.Values[formTokenField]); err != nil {
		return err
	}
	if form.Values["preview"] != "" {
		return s.preview(v, upload, form)
	}
	receipt, err := s.submit(v.Context(), upload, form)
	if err != nil {
		problem := gate.RefusalOf(err)
		if problem.Status >= http.StatusInternalServerError {
			return err
		}
		if form.Skippable = len(problem.Errors) > 0; form.Skippable {
			form.complainOf(receipt.Errors)
		} else {
			form.Complaints, form.wanted = []string{problem.Detail}, phrase.OptionsIn(err)
		}
		return v.showForm(problem.Status, form)
	}
	upload.Close()
	s.openAnswer(v, &receipt.Batch)
	return nil
}

// preview shows the form again with how its input is read, and stores nothing.
func (s *Site) preview(v *visit, upload *gate.Upload, form *solveForm) error {
	form.Preview = new(preview)
	submission, err := s.submissionOf(form)
	if err == nil {
		form.Preview.Jobs, form.Preview.More, err = s.gate.Preview(v.Context(), upload, &submission, jobsPreviewed)
	}
	if err != nil && gate.RefusalOf(err).Status >= http.StatusInternalServerError {
		return err
	} else if err != nil {
		form.Preview.Fault, form.wanted = gate.RefusalOf(err).Detail, phrase.OptionsIn(err)
	}
	return v.showForm(http.StatusOK, form)
}

// openAnswer sends the visitor to a new batch, or to its only job.
func (s *Site) openAnswer(v *visit, batch *store.Batch) {
	if batch.JobCount > 1 {
		v.redirect(batchPath(batch.ID))
		return
	}
	ctx, cancel := context.WithTimeout(v.Context(), answerWait)
	defer cancel()
	_, _ = s.service.Await(ctx, batch.ID, nil) // the job's page goes on waiting
	v.redirect(jobPath(batch.ID, 0))
}

func readForm(upload *gate.Upload) (*solveForm, error) {
	form := &solveForm{Values: map[string]string{}}
	for _, part := range upload.Parts {
		source := part.Source
		switch {
		case part.Field == "cells":
			text, err := textOf(&part, maxEchoedBytes)
			if err != nil {
				return nil, err
			}
			if part.Size <= maxEchoedBytes {
				if form.Values["cells"] = text; strings.TrimSpace(text) == "" {
					continue
				}
			}
			source.Name, form.pasted = pastedName, true
		case isShortField(part.Field) && part.Size > maxFieldBytes:
			return nil, refusal(http.StatusRequestEntityTooLarge, "the field %s is too long", part.Field)
		case isShortField(part.Field):
			text, err := textOf(&part, maxFieldBytes)
			if err != nil {
				return nil, err
			}
			text = strings.TrimSpace(text)
			if earlier := form.Values[part.Field]; earlier != "" && earlier != text {
				return nil, refusal(http.StatusBadRequest, "the field %s is given more than once", part.Field)
			}
			form.Values[part.Field] = text
			continue
		case source.Name == "": // a file chooser that was left empty
			continue
		default:
			form.HadFiles = true
		}
		form.sources, form.size = append(form.sources, source), form.size+part.Size
	}
	return form, nil
}

func textOf(part *gate.Part, most int64) (string, error) {
	content, err := part.Open()
	if err != nil {
		return "", err
	}
	defer content.Close()
	text, err := io.ReadAll(io.LimitReader(content, most))
	return string(text), err
}

func (s *Site) submissionOf(form *solveForm) (jobs.Submission, error) {
	submission := jobs.Submission{Sources: form.sources, Options: format.Options{Limits: s.service.Limits, Wording: byLabel}}
	if len(form.sources) == 0 {
		return submission, refusal(http.StatusUnprocessableEntity, "Choose a file, or paste some cells.")
	}
	for _, setting := range format.Settings() {
		if err := setOption(&submission.Options, setting.Name, form.Values[setting.Name]); err != nil {
			return submission, err
		}
	}
	err := submission.Schedule(form.Values["at"], form.Values["due"], nil)
	if bad, ok := errors.AsType[*jobs.ScheduleError](err); ok {
		return submission, refuseValue(bad.Option, bad.Reason)
	} else if err != nil {
		return submission, err
	}
	submission.Name = cmp.Or(form.Values["name"], gate.NameAfter(form.sources))
	submission.Strict = form.Values["skip_invalid"] == ""
	if submission.Priority = form.Values["priority"]; submission.Priority == "" && form.size <= urgentBytes {
		submission.Priority = store.PriorityHigh
	}
	return submission, nil
}

// submit holds a batch back only for a fault that the form can mend: one in pasted cells or a further
// file, or one that an option settles. Other bad jobs become invalid results, and the rest go on.
func (s *Site) submit(ctx context.Context, upload *gate.Upload, form *solveForm) (jobs.Receipt, error) {
	submission, err := s.submissionOf(form)
	if err != nil {
		return jobs.Receipt{}, err
	}
	receipt, err := s.gate.Submit(ctx, upload, submission)
	mendable := form.pasted || slices.ContainsFunc(receipt.Errors, hasRemedyOnForm) ||
		slices.ContainsFunc(form.sources, func(source format.Source) bool { return source.Role != "" })
	if err != nil && gate.RefusalOf(err).Errors != nil && !mendable {
		submission.Strict = false
		receipt, err = s.gate.Submit(ctx, upload, submission)
	}
	return receipt, err
}
