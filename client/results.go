package client

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"assignq/assign"
)

// idleStream is how long a stream must have lasted for its break to be put down to idleness, and not to a fault.
const idleStream = 5 * time.Second

// Results yields every job's result in input order, each as soon as it is there. It counts them, and takes a
// stream that breaks or ends early up where it stopped. An error is the last thing that it yields.
func (c *Client) Results(ctx context.Context, batchID string) iter.Seq2[*assign.Result, error] {
	return follow[assign.Result](ctx, c, batchID, "jsonl")
}

// CompactResults is like Results, but quicker, with only each row's columns and the value.
func (c *Client) CompactResults(ctx context.Context, batchID string) iter.Seq2[*CompactResult, error] {
	return follow[CompactResult](ctx, c, batchID, "compact")
}

// CompactResult is a result without its names, proof and statistics.
type CompactResult struct {
	ID     string        `json:"id"`
	Status assign.Status `json:"status"`
	Value  *float64      `json:"value"`
	// Assignment has an entry for each row, unless the job has no assignment.
	Assignment []Columns `json:"assignment"`

	Message  string          `json:"message"`
	Error    string          `json:"error"`
	Warnings []string        `json:"warnings"`
	Tags     json.RawMessage `json:"tags"`
}

// Columns are those that one row was given: none if it is left out, and several only under row loads.
type Columns []int

// UnmarshalJSON takes null, a column or a list of columns.
func (c *Columns) UnmarshalJSON(text []byte) error {
	if column, err := strconv.Atoi(string(text)); err == nil {
		*c = Columns{column}
		return nil
	}
	return json.Unmarshal(text, (*[]int)(c))
}

func follow[T assign.Result | CompactResult](ctx context.Context, c *Client, batchID, format string) iter.Seq2[*T, error] {
	return func(yield func(*T, error) bool) {
		batch, err := c.Batch(ctx, batchID)
		if err != nil {
			yield(nil, err)
			return
		}
		for passed, failures, wanted := 0, 0, true; ; {
			query := url.Values{"follow": {"true"}, "format": {format}, "from": {strconv.Itoa(passed)}}
			lasted, err := c.readLines(ctx, request{method: http.MethodGet, path: batchPath(batchID) + "/results",
				query: query}, func(line []byte) bool {
				result := new(T)
				if err := json.Unmarshal(line, result); err != nil {
					yield(nil, err)
					wanted = false
					return false
				}
				passed, failures, wanted = passed+1, 0, yield(result, nil)
				return wanted
			})
			if !wanted || passed >= batch.Jobs {
				return
			}
			if errors.Is(err, io.EOF) { // a proxy may end a broken stream as if it were whole
				err = fmt.Errorf("assignq: the results ended after %d of %d: %w", passed, batch.Jobs, io.ErrUnexpectedEOF)
			}
			if lasted > idleStream {
				failures = 0
			}
			if err := c.pause(ctx, failures, err); err != nil {
				yield(nil, err)
				return
			}
			failures++
		}
	}
}

// readLines makes one attempt, and passes on each whole line until visit returns false or reading fails.
func (c *Client) readLines(ctx context.Context, r request, visit func([]byte) bool) (lasted time.Duration, err error) {
	response, err := c.attempt(ctx, r)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	for opened, lines := time.Now(), bufio.NewReader(response.Body); ; {
		line, err := lines.ReadBytes('\n')
		if err != nil || !visit(line) {
			return time.Since(opened), err
		}
	}
}
