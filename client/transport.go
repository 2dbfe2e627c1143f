package client

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	random "math/rand/v2"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"assignq/assign"
)

const firstPause, longestPause = 250 * time.Millisecond, 8 * time.Second

// defaultHTTP follows no redirect, which would turn a POST into a GET or take the key elsewhere.
var defaultHTTP = &http.Client{
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	Transport: &http.Transport{
		Proxy: http.ProxyFromEnvironment, DialContext: (&net.Dialer{Timeout: 30 * time.Second}).DialContext,
		TLSHandshakeTimeout: 10 * time.Second, MaxIdleConnsPerHost: 64, IdleConnTimeout: 90 * time.Second,
	},
}

// Error is a server's refusal.
type Error struct {
	// Status is the HTTP status. Code names the kind of error for programs, and Detail explains it to people.
	Status int    `json:"-"`
	Code   string `json:"code"`
	Detail string `json:"detail"`
	// Errors holds the first few reasons why a strict batch was refused.
	Errors []string `json:"errors"`

	retryAfter time.Duration
}

func (e *Error) Error() string {
	return strings.Join(append([]string{fmt.Sprintf("assignq: %s (HTTP %d)", e.Detail, e.Status)}, e.Errors...), "\n")
}

// JobError is a job that is invalid, failed or canceled.
type JobError struct{ Result *assign.Result }

func (e *JobError) Error() string {
	return fmt.Sprintf("assignq: the job is %s: %s", e.Result.Status, e.Result.Error)
}

type request struct {
	method, path string
	query        url.Values
	// body may be nil.
	body           *io.SectionReader
	idempotencyKey string
}

func fetch[T any](ctx context.Context, c *Client, r request) (*T, error) {
	_, answer, err := c.call(ctx, r)
	if err != nil {
		return nil, err
	}
	value := new(T)
	return value, json.Unmarshal(answer, value)
}

// call returns the status and the body of the first attempt that succeeds.
func (c *Client) call(ctx context.Context, r request) (status int, answer []byte, err error) {
	if r.body != nil && r.idempotencyKey == "" {
		r.idempotencyKey = rand.Text()
	}
	for failures := 0; ; failures++ {
		response, err := c.attempt(ctx, r)
		if err == nil {
			answer, err = io.ReadAll(response.Body)
			response.Body.Close()
		}
		if err == nil {
			return response.StatusCode, answer, nil
		}
		if err := c.pause(ctx, failures, err); err != nil {
			return 0, nil, err
		}
	}
}

var errBadURL = errors.New("assignq: the server's URL must be like http://127.0.0.1:8080")

func (c *Client) attempt(ctx context.Context, r request) (*http.Response, error) {
	sent, err := http.NewRequestWithContext(ctx, r.method, c.url+r.path+"?"+r.query.Encode(), nil)
	if err != nil || sent.URL.Scheme != "http" && sent.URL.Scheme != "https" {
		return nil, errBadURL
	}
	sent.Header.Set("Authorization", "Bearer "+strings.TrimSpace(c.key))
	if r.body != nil {
		sent.Header.Set("Idempotency-Key", r.idempotencyKey)
		sent.Body, sent.ContentLength = io.NopCloser(io.NewSectionReader(r.body, 0, r.body.Size())), r.body.Size()
	}
	response, err := c.HTTP.Do(sent)
	if err != nil || response.StatusCode < http.StatusMultipleChoices {
		return response, err
	}
	defer response.Body.Close()
	return nil, refusalOf(response)
}

func refusalOf(response *http.Response) *Error {
	refusal := &Error{Status: response.StatusCode}
	text, _ := io.ReadAll(io.LimitReader(response.Body, 1<<20))       // the status is worth having without it
	if json.Unmarshal(text, refusal) != nil || refusal.Detail == "" { // a proxy's own page
		refusal.Detail = cmp.Or(fmt.Sprintf("%.200s", bytes.TrimSpace(text)), http.StatusText(response.StatusCode))
	}
	if seconds, err := strconv.Atoi(response.Header.Get("Retry-After")); err == nil {
		refusal.retryAfter = time.Duration(seconds) * time.Second
	} else if at, err := http.ParseTime(response.Header.Get("Retry-After")); err == nil {
		refusal.retryAfter = time.Until(at)
	}
	return refusal
}

var passingStatuses = []int{
	http.StatusRequestTimeout, http.StatusConflict, http.StatusTooManyRequests,
	http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout,
}

// pause waits before the next attempt, or returns the error to give up with.
func (c *Client) pause(ctx context.Context, failures int, failure error) error {
	delay := min(firstPause<<min(failures, 10), longestPause)
	delay -= random.N(delay / 2)
	lasting := errors.Is(failure, errBadURL) || errors.As(failure, new(*tls.CertificateVerificationError))
	if refusal, ok := errors.AsType[*Error](failure); ok {
		delay, lasting = max(delay, refusal.retryAfter), !slices.Contains(passingStatuses, refusal.Status)
	}
	if lasting || failures >= c.Retries || ctx.Err() != nil {
		return failure
	}
	select {
	case <-time.After(delay):
		return nil
	case <-ctx.Done():
		return fmt.Errorf("%w, after: %w", ctx.Err(), failure)
	}
}
