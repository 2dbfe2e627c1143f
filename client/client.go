// Package client calls an assignq server over HTTP.
//
// [Client.Solve] solves one problem. For many, [Client.Submit] stores a batch, and [Client.Results] yields
// its results as they arrive. [VerifyWebhook] checks the request that says a batch has ended.
//
// A request that fails for a passing cause is sent again, after the pause that the server asks for, and
// under one idempotency key, so no batch is stored twice. A refusal is an [*Error].
package client

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"maps"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	"assignq/assign"
)

// Client is one server and one API key. Several goroutines may use it at once.
type Client struct {
	// HTTP sends the requests. It should have no Timeout, which would cut a long transfer short.
	HTTP *http.Client
	// Retries is how many times a request is sent again.
	Retries int

	url, key string
}

// New returns a client of the server at a URL such as http://127.0.0.1:8080.
func New(serverURL, key string) *Client {
	return &Client{HTTP: defaultHTTP, Retries: 6, url: strings.TrimRight(serverURL, "/"), key: key}
}

// Solve solves one problem, ahead of any backlog. That it is infeasible is an answer. If it has none,
// the error is a [*JobError]. Ending ctx stops the wait, but not the job.
func (c *Client) Solve(ctx context.Context, problem *assign.Problem) (*assign.Result, error) {
	text, err := json.Marshal(problem)
	if err != nil {
		return nil, err
	}
	body := io.NewSectionReader(bytes.NewReader(text), 0, int64(len(text)))
	status, answer, err := c.call(ctx, request{method: http.MethodPost, path: "/v1/solve", query: holding(), body: body})
	if err != nil {
		return nil, err
	}
	result := new(assign.Result)
	if status == http.StatusAccepted {
		result, err = c.lateResult(ctx, answer)
	} else {
		err = json.Unmarshal(answer, result)
	}
	switch {
	case err != nil:
		return nil, err
	case result.Status == assign.Invalid || result.Status == assign.Failed || result.Status == assign.Canceled:
		return nil, &JobError{result}
	}
	return result, nil
}

// lateResult waits for the result of a job that the server answered with its batch.
func (c *Client) lateResult(ctx context.Context, answer []byte) (*assign.Result, error) {
	var batch Batch
	if err := json.Unmarshal(answer, &batch); err != nil {
		return nil, err
	}
	for result, err := range c.Results(ctx, batch.ID) {
		return result, err
	}
	return nil, fmt.Errorf("assignq: batch %s ended without a result", batch.ID)
}

// Options describe a batch. A nil *Options means the defaults.
type Options struct {
	Name string
	// Priority is "low", "normal" or "high".
	Priority string
	// At is when the batch starts, and Due when it should have ended.
	At, Due time.Time
	// Webhook is a URL to tell when the batch ends, or is late.
	Webhook string
	// Strict stores nothing unless every job is valid.
	Strict bool
	// IdempotencyKey makes a later call with the same jobs return this call's batch.
	IdempotencyKey string
	// Query holds any other option of POST /v1/batches, such as objective or sheet.
	Query url.Values
}

// Submit stores a batch. It holds one problem in memory at a time: they wait in a temporary file, from
// which they can be sent again.
func (c *Client) Submit(ctx context.Context, problems iter.Seq[*assign.Problem], options *Options) (*Batch, error) {
	file, err := os.CreateTemp("", "assignq-batch-")
	if err != nil {
		return nil, err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	buffer := bufio.NewWriter(file)
	lines := json.NewEncoder(buffer)
	for problem := range problems {
		if err := cmp.Or(ctx.Err(), lines.Encode(problem)); err != nil {
			return nil, err
		}
	}
	if err := buffer.Flush(); err != nil {
		return nil, err
	}
	return c.SubmitFile(ctx, file, options)
}

// SubmitFile stores a regular file, of any input format, as a batch.
func (c *Client) SubmitFile(ctx context.Context, file *os.File, options *Options) (*Batch, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	options = cmp.Or(options, &Options{})
	query := queryOf(map[string]string{
		"name": options.Name, "priority": options.Priority, "at": moment(options.At), "due": moment(options.Due),
		"webhook": options.Webhook, "strict": strconv.FormatBool(options.Strict),
	})
	maps.Copy(query, options.Query)
	body := io.NewSectionReader(file, 0, info.Size())
	return fetch[Batch](ctx, c, request{http.MethodPost, "/v1/batches", query, body, options.IdempotencyKey})
}

func queryOf(values map[string]string) url.Values {
	query := url.Values{}
	for name, value := range values {
		if value != "" {
			query.Set(name, value)
		}
	}
	return query
}

func moment(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339Nano)
}

// holding asks the server to keep a request open for a while, which proxies allow.
func holding() url.Values { return url.Values{"wait": {"25s"}} }
