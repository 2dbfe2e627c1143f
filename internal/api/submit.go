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
	"slices"
	"strconv"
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
	maxDefaultName   = 200
)

func uploadParameters(own ...string) []string {
	names := append([]string{"name", "strict", "webhook"}, own...)
	for _, setting := range format.Settings() {
		names = append(names, setting.Name)
	}
	return names
}

// submissionOf reads the options of an upload, so that a mistake is refused before the body is sent.
func (s *server) submissionOf(c *call) (jobs.Submission, error) {
	submission := jobs.Submission{Options: format.Options{Limits: s.Service.Limits}}
	// The header's draft standard quotes the key, and most clients do not.
	submission.IdempotencyKey = strings.Trim(c.Header.Get("Idempotency-Key"), `"`)
	for _, name := range slices.Sorted(maps.Keys(c.query)) {
		if err := s.setOption(&submission, name, c.query.Get(name)); err != nil {
			return submission, gate.BadParameter("%s: %v", name, err)
		}
	}
	return submission, nil
}

func (s *server) setOption(submission *jobs.Submission, name, value string) (err error) {
	switch name {
	case "wait", "format":
	case "name":
		submission.Name = value
	case "priority":
		if submission.Priority = value; !slices.Contains(store.Priorities, value) {
			return errors.New("it must be one of " + strings.Join(store.Priorities, ", "))
		}
	case "at":
		submission.StartAt, err = parseStart(value)
	case "strict":
		if submission.Strict, err = strconv.ParseBool(cmp.Or(value, "true")); err != nil {
			return errors.New("it must be true or false")
		}
	case "webhook":
		submission.WebhookURL, err = value, s.Config.Webhooks.CheckURL(value)
	default:
		err = submission.Options.Set(name, value)
	}
	return err
}

// parseStart takes no time of day, since the client's zone is unknown.
func parseStart(text string) (time.Time, error) {
	if delay, err := time.ParseDuration(text); err == nil && delay >= 0 {
		return time.Now().Add(delay), nil
	}
	// In a query, a + that was not encoded reads as a space.
	at, err := time.Parse(time.RFC3339, strings.ReplaceAll(text, " ", "+"))
	if err != nil || at.UTC().Year() > 9998 {
		return at, errors.New("it must be a time with its zone, such as 2027-01-31T22:00:00Z, or a delay such as 90m")
	}
	return at, nil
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
			return jobs.Receipt{}, gate.BadBody("the form's part %.60q is not a file: give it a filename, or put an option in the query", part.Field)
		case part.LostItsLines(c.Request):
			return jobs.Receipt{}, gate.BadBody("the body has no line endings, which `curl -d` strips: use --data-binary @FILE, and end even a table of one row with a line ending")
		}
		submission.Sources = append(submission.Sources, part.Source)
	}
	if upload.Size() == 0 {
		return jobs.Receipt{}, &jobs.RefusalError{Reason: "the body is empty"}
	}
	submission.Name = cmp.Or(submission.Name, defaultName(upload.Parts))
	digestOptions(upload.Digest, c.URL.Path, c.query)
	receipt, err := s.Submit(c.Context(), upload, submission)
	if err != nil {
		return receipt, err
	}
	c.Out.Header().Set("Location", fmt.Sprintf("/v1/batches/%d", receipt.Batch.ID))
	if receipt.Repeated {
		c.Out.Header().Set("Idempotent-Replayed", "true")
	}
	return receipt, nil
}

// digestOptions covers all that shapes the batch. How the client wants its answer does not.
func digestOptions(digest io.Writer, path string, query url.Values) {
	options := maps.Clone(query)
	options.Del("wait")
	options.Del("format")
	fmt.Fprint(digest, path, "?", options.Encode())
}

func defaultName(parts []gate.Part) string {
	name := strings.ReplaceAll(parts[0].Name, "\x00", "?")
	name = strings.ToValidUTF8(name[:min(len(name), maxDefaultName)], "?")
	if len(parts) > 1 {
		name += fmt.Sprintf(" and %d more", len(parts)-1)
	}
	return name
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
	for _, reason := range receipt.Errors {
		notices = append(notices, "Invalid: "+reason)
	}
	if rest := receipt.Invalid - len(receipt.Errors); rest > 0 {
		notices = append(notices, fmt.Sprintf("And %d more invalid.", rest))
	}
	return c.reply(http.StatusAccepted, jobs.StatusOf(&receipt.Batch, notices))
}

var resultForms = map[string]func([]byte, *model.Result) []byte{"json": report.AppendResult, "compact": report.AppendCompactResult}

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
	// The batch is stored, so whatever goes wrong from here on, the client must learn its id.
	batch := s.Await(c.Context(), &receipt.Batch, wait)
	if batch.Ended() {
		ctx, cancel := context.WithTimeout(c.Context(), gate.QueryTimeout)
		defer cancel()
		if result, err := s.Service.Store.Result(ctx, batch.ID, 0); err == nil {
			c.Out.Header().Set("Content-Type", "application/json")
			_, _ = c.Out.Write(append(appendResult(nil, result), '\n'))
			return nil
		}
	}
	return s.replyBatch(c, http.StatusAccepted, batch)
}
