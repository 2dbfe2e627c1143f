package api

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"time"

	"assignq/internal/format"
	"assignq/internal/gate"
	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/report"
	"assignq/internal/store"
)

const (
	defaultSolveWait = 10 * time.Second
)

// submissionOf reads the options of an upload, so that a mistake is refused before the body is sent.
func (s *server) submissionOf(c *call) (submission jobs.Submission, err error) {
	submission.Options = format.Options{Limits: s.Service.Limits, Wording: format.AsQuery}
	submission.Name, submission.IdempotencyKey = c.query.Get("name"), c.idempotencyKey()
	if submission.Priority, err = c.choice("priority", store.Priorities); err != nil {
		return submission, err
	}
	if submission.Strict, err = c.flag("strict"); err != nil {
		return submission, err
	}
	// The client's zone is unknown, so a time must name its own.
	if err := submission.Schedule(c.query.Get("at"), c.query.Get("due"), nil); err != nil {
		return submission, gate.BadParameter("%v", err)
	}
	if submission.WebhookURL = c.query.Get("webhook"); c.query.Has("webhook") {
		if err := s.Config.Webhooks.CheckURL(submission.WebhookURL); err != nil {
			return submission, gate.BadParameter("webhook: %v", err)
		}
	}
	err = cmp.Or(c.setOptions(&submission.Options, problemSettings), c.setOptions(&submission.Options, readingSettings))
	return submission, err
}

// idempotencyKey takes the quotes of the header's draft standard, which most clients leave out.
func (c *call) idempotencyKey() string {
	if len(c.Header.Values("Idempotency-Key")) > 1 {
		c.Out.Header().Set("Warning", `299 - "Idempotency-Key is given more than once, and only the first counts"`)
	}
	return strings.Trim(c.Header.Get("Idempotency-Key"), `"`)
}

// submitBody stores the request's body as a batch, and sets the headers that tell of it.
func (s *server) submitBody(c *call, submission jobs.Submission) (jobs.Receipt, error) {
	upload, err := s.Receive(c.Caller)
	if err != nil {
		return jobs.Receipt{}, err
	}
	defer upload.Close()
	for _, part := range upload.Parts {
		switch {
		case part.Name == "":
			return jobs.Receipt{}, gate.BadBody("the form's part %.60q is not a file: "+
				"give it a filename, or put an option in the query", part.Field)
		case part.LostItsLines(c.Request):
			return jobs.Receipt{}, gate.BadBody("the body has no line endings, which `curl -d` strips: " +
				"use --data-binary @FILE, and end even a table of one row with a line ending")
		}
		submission.Sources = append(submission.Sources, part.Source)
	}
	if upload.Size() == 0 {
		return jobs.Receipt{}, &jobs.RefusalError{Reason: "the body is empty"}
	}
	submission.Name = cmp.Or(submission.Name, gate.NameAfter(submission.Sources))
	digestOptions(upload.Digest, c.URL.Path, c.query)
	receipt, err := s.Submit(c.Context(), upload, submission)
	if err == nil {
		c.announce(&receipt)
	}
	return receipt, err
}

// announce sets the headers that tell of a stored batch.
func (c *call) announce(receipt *jobs.Receipt) {
	c.Out.Header().Set("Location", fmt.Sprintf("/v1/batches/%d", receipt.Batch.ID))
	if receipt.Repeated {
		c.Out.Header().Set("Idempotent-Replayed", "true")
	}
}

// digestOptions covers all that shapes the batch. How the client wants its answer does not.
func digestOptions(digest io.Writer, path string, query url.Values) {
	options := maps.Clone(query)
	options.Del("wait")
	options.Del("format")
	fmt.Fprint(digest, path, "?", options.Encode())
}

func (s *server) createBatch(c *call) error {
	submission, err := s.submissionOf(c)
	if err != nil {
		return err
	}
	receipt, err := s.submitBody(c, submission)
	if err != nil {
		return err
	}
	var notices []string
	for _, fault := range receipt.Errors {
		notices = append(notices, "Invalid: "+fault.String())
	}
	if rest := receipt.Invalid - len(receipt.Errors); rest > 0 {
		notices = append(notices, fmt.Sprintf("And %d more invalid.", rest))
	}
	return c.reply(http.StatusAccepted, jobs.StatusOf(&receipt.Batch, notices))
}

var resultForms = map[string]func([]byte, *model.Result) []byte{
	"json": report.AppendResult, "compact": report.AppendCompactResult,
}

func (s *server) solve(c *call) error {
	submission, err := s.submissionOf(c)
	if err != nil {
		return err
	}
	wait, err := c.wait(defaultSolveWait)
	if err != nil {
		return err
	}
	appendResult := resultForms[c.format("json")]
	if appendResult == nil {
		return gate.BadParameter("format must be json or compact; the batch's results come in other formats too")
	}
	submission.Name = cmp.Or(submission.Name, "solve")
	submission.Priority, submission.Options.Limits.MaxJobs = store.PriorityHigh, 1
	receipt, err := s.submitBody(c, submission)
	if errors.Is(err, format.ErrTooManyJobs) {
		return &jobs.RefusalError{Reason: "the body holds more than one problem: send it to POST /v1/batches"}
	}
	if err != nil {
		return err
	}
	return s.replyResult(c, &receipt.Batch, wait, func(_ context.Context, result *model.Result) ([]byte, error) {
		return appendResult(nil, result), nil
	})
}

// replyResult answers with the result of a batch of one job if it comes in time. Whatever goes wrong,
// it answers with the batch, as that is stored and the client must learn its id.
func (s *server) replyResult(c *call, batch *store.Batch, wait time.Duration,
	encode func(context.Context, *model.Result) ([]byte, error)) error {
	if batch = s.Await(c.Context(), batch, wait); !batch.Ended() {
		return s.replyBatch(c, http.StatusAccepted, batch)
	}
	ctx, cancel := context.WithTimeout(c.Context(), gate.QueryTimeout)
	defer cancel()
	replied := false
	_ = s.Service.Store.Results(ctx, store.At(batch.ID, 0), func(result *model.Result) error {
		text, err := encode(ctx, result)
		if replied = err == nil; replied {
			c.Out.Header().Set("Content-Type", "application/json")
			_, err = c.Out.Write(append(text, '\n'))
		}
		return err
	})
	if replied {
		return nil
	}
	return s.replyBatch(c, http.StatusAccepted, batch)
}
