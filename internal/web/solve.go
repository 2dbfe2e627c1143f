package web

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strings"
	"time"

	"assignq/internal/format"
	"assignq/internal/gate"
	"assignq/internal/jobs"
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
	maxBatchRunes = 50
	pastedName    = "pasted"
)

func showSolve(v *visit) error { return v.showForm(http.StatusOK, &solveForm{}) }

func (v *visit) showForm(status int, form *solveForm) error {
	return v.render(page{Template: "solve", Title: "Solve", Status: status, Content: form})
}

func (s *Site) solve(v *visit) error {
	if media, _, _ := mime.ParseMediaType(v.Header.Get("Content-Type")); media != "multipart/form-data" {
		return refusal(http.StatusUnsupportedMediaType, "this address takes only the dashboard's form; programs post to /v1/solve")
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
	batch, err := s.submit(v.Context(), upload, form)
	if err != nil {
		problem := gate.RefusalOf(err)
		if problem.Status >= http.StatusInternalServerError {
			return err
		}
		if form.Complaints, form.Skippable = problem.Errors, len(problem.Errors) > 0; !form.Skippable {
			form.Complaints = []string{problem.Detail}
		}
		for k, complaint := range form.Complaints {
			form.Complaints[k] = strings.TrimPrefix(complaint, "job "+pastedName+": ")
		}
		return v.showForm(problem.Status, form)
	}
	upload.Close()
	if batch.JobCount > 1 {
		v.redirect(batchPath(batch.ID))
		return nil
	}
	ctx, cancel := context.WithTimeout(v.Context(), answerWait)
	defer cancel()
	_, _ = s.service.Await(ctx, batch.ID, nil) // the job's page goes on waiting
	v.redirect(jobPath(batch.ID, 0))
	return nil
}

func readForm(upload *gate.Upload) (*solveForm, error) {
	form := &solveForm{Values: map[string]string{}}
	known := formFields()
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
		case known[part.Field] && part.Size > maxFieldBytes:
			return nil, refusal(http.StatusRequestEntityTooLarge, "the field %s is too long", part.Field)
		case known[part.Field]:
			text, err := textOf(&part, maxFieldBytes)
			if err != nil {
				return nil, err
			}
			form.Values[part.Field] = strings.TrimSpace(text)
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

// submit holds a batch back only for a fault that the form can mend: one in pasted cells,
// or one that an option settles. Other bad jobs become invalid results, and the rest go on.
func (s *Site) submit(ctx context.Context, upload *gate.Upload, form *solveForm) (*store.Batch, error) {
	if len(form.sources) == 0 {
		return nil, refusal(http.StatusUnprocessableEntity, "Choose a file, or paste some cells.")
	}
	submission := jobs.Submission{Sources: form.sources, Options: format.Options{Limits: s.service.Limits}, Strict: form.Values["skip_invalid"] == ""}
	for _, setting := range format.Settings() {
		if value := form.Values[setting.Name]; value != "" {
			if err := submission.Options.Set(setting.Name, value); err != nil {
				return nil, refusal(http.StatusUnprocessableEntity, "%v", err)
			}
		}
	}
	name := shown(form.sources[0].Name, maxBatchRunes)
	if len(form.sources) > 1 {
		name += fmt.Sprintf(" and %d more", len(form.sources)-1)
	}
	submission.Name = cmp.Or(form.Values["name"], name)
	if submission.Priority = form.Values["priority"]; submission.Priority == "" && form.size <= urgentBytes {
		submission.Priority = store.PriorityHigh
	}
	receipt, err := s.gate.Submit(ctx, upload, submission)
	if err != nil && submission.Strict && receipt.Invalid > 0 && gate.RefusalOf(err).Errors != nil && !form.pasted && !namesAnOption(receipt.Errors) {
		submission.Strict = false
		receipt, err = s.gate.Submit(ctx, upload, submission)
	}
	return &receipt.Batch, err
}
