package api

import (
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"strconv"

	"assignq/internal/format"
	"assignq/internal/jobs"
	"assignq/internal/store"
)

// Problem is an error as RFC 9457 has it. All its text is fit to show to the client.
type Problem struct {
	Status int `json:"status"`
	// Code names the kind of error for programs.
	Code   string `json:"code"`
	Detail string `json:"detail"`
	// Errors holds the first few reasons why a strict batch was refused.
	Errors []string `json:"errors,omitempty"`
	// RetryAfter is in seconds, and 0 if the same request would fail again.
	RetryAfter int `json:"-"`
}

func (p *Problem) Error() string { return p.Detail }

func refuse(status int, code, template string, args ...any) *Problem {
	return &Problem{Status: status, Code: code, Detail: fmt.Sprintf(template, args...)}
}

// putOff refuses a request that may well succeed in a moment.
func putOff(status int, code, template string, args ...any) *Problem {
	problem := refuse(status, code, template, args...)
	problem.RetryAfter = 1
	return problem
}

func badParameter(template string, args ...any) *Problem {
	return refuse(http.StatusBadRequest, "bad_parameter", template, args...)
}

var errInternal = refuse(http.StatusInternalServerError, "internal", "the server failed; its log has the cause")

// ProblemOf says what a client should be told of any error from this package, the service or the store.
func ProblemOf(err error) *Problem {
	if problem, ok := errors.AsType[*Problem](err); ok {
		return problem
	}
	switch {
	case errors.As(err, new(*jobs.RefusalError)):
		return refuse(http.StatusUnprocessableEntity, "refused", "%v", err)
	case errors.Is(err, format.ErrTooManyJobs):
		return refuse(http.StatusRequestEntityTooLarge, "too_many_jobs", "%v", err)
	case errors.Is(err, store.ErrIdempotencyConflict):
		return refuse(http.StatusUnprocessableEntity, "idempotency_conflict", "%v", err)
	case errors.Is(err, store.ErrCancelUnderWay):
		return putOff(http.StatusConflict, "cancel_under_way", "%v", err)
	case errors.Is(err, store.ErrNotFound):
		return errNoBatch
	case store.Rejected(err), store.Misconfigured(err), errors.Is(err, store.ErrUnreadableInput),
		errors.As(err, new(*fs.PathError)), errors.As(err, new(*store.MalformedResultError)):
		return errInternal
	}
	return putOff(http.StatusServiceUnavailable, "unavailable", "the database is not answering; try again shortly")
}

// answer makes a handler that sends any error as a problem.
func answer(handle func(http.ResponseWriter, *http.Request) error) http.Handler {
	return http.HandlerFunc(func(out http.ResponseWriter, request *http.Request) {
		if err := handle(out, request); err != nil {
			writeProblem(out, request, err)
		}
	})
}

// BeginRefusal leaves an error for the request's log line, sets the headers that go with it,
// and returns what the body should say.
func BeginRefusal(out http.ResponseWriter, request *http.Request, err error) *Problem {
	e, problem := exchangeOf(request.Context()), ProblemOf(err)
	e.err = err
	if problem.Status == http.StatusUnauthorized {
		out.Header().Set("WWW-Authenticate", `Bearer realm="assignq"`)
	}
	if problem.RetryAfter > 0 {
		out.Header().Set("Retry-After", strconv.Itoa(problem.RetryAfter))
	}
	// Otherwise net/http would wait for the rest of the body before it sent the answer.
	if e.body != nil && !e.body.ended {
		out.Header().Set("Connection", "close")
	}
	return problem
}

func writeProblem(out http.ResponseWriter, request *http.Request, err error) {
	problem := BeginRefusal(out, request, err)
	_ = writeJSON(out, problem.Status, "application/problem+json", struct {
		Type  string `json:"type"`
		Title string `json:"title"`
		*Problem
	}{"about:blank", http.StatusText(problem.Status), problem})
}
