package gate

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"strconv"

	"assignq/internal/format"
	"assignq/internal/jobs"
	"assignq/internal/store"
)

// Refusal is an error as RFC 9457 has it. All its text is fit to show to the client.
type Refusal struct {
	Status int `json:"status"`
	// Code names the kind of error for programs.
	Code   string `json:"code"`
	Detail string `json:"detail"`
	// Errors holds the first few reasons why a strict batch was refused.
	Errors []string `json:"errors,omitempty"`
	// RetryAfter is in seconds, and 0 if the same request would fail again.
	RetryAfter int `json:"-"`
}

func (p *Refusal) Error() string { return p.Detail }

// Refuse makes a refusal that the same request would meet again.
func Refuse(status int, code, template string, args ...any) *Refusal {
	return &Refusal{Status: status, Code: code, Detail: fmt.Sprintf(template, args...)}
}

// PutOff refuses a request that may well succeed in a moment.
func PutOff(status int, code, template string, args ...any) *Refusal {
	refusal := Refuse(status, code, template, args...)
	refusal.RetryAfter = 1
	return refusal
}

// BadParameter refuses a mistake in the query.
func BadParameter(template string, args ...any) *Refusal {
	return Refuse(http.StatusBadRequest, "bad_parameter", template, args...)
}

var errInternal = Refuse(http.StatusInternalServerError, "internal", "the server failed; its log has the cause")

// RefusalOf says what a client should be told of any error from this package, the service or the store.
func RefusalOf(err error) *Refusal {
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		return refusal
	}
	switch {
	case errors.As(err, new(*jobs.RefusalError)), errors.Is(err, format.ErrRoles):
		return Refuse(http.StatusUnprocessableEntity, "refused", "%v", err)
	case errors.Is(err, format.ErrTooManyJobs):
		return Refuse(http.StatusRequestEntityTooLarge, "too_many_jobs", "%v", err)
	case errors.Is(err, store.ErrIdempotencyConflict):
		return Refuse(http.StatusUnprocessableEntity, "idempotency_conflict", "%v", err)
	case errors.Is(err, store.ErrCancelUnderWay):
		return PutOff(http.StatusConflict, "cancel_under_way", "%v", err)
	case errors.As(err, new(store.RetriedError)):
		return PutOff(http.StatusConflict, "batch_retried", "%v", err)
	case errors.As(err, new(jobs.NoJobError)):
		return Refuse(http.StatusNotFound, "no_job", "%.200v", err)
	case errors.Is(err, store.ErrNotFound):
		return errNoBatch
	case store.Rejected(err), store.Misconfigured(err), errors.Is(err, store.ErrUnreadableInput),
		errors.As(err, new(*fs.PathError)), errors.As(err, new(*store.MalformedResultError)):
		return errInternal
	}
	return PutOff(http.StatusServiceUnavailable, "unavailable", "the database is not answering; try again shortly")
}

// BeginRefusal leaves an error for the request's log line, sets the headers that go with it,
// and returns what the body should say.
func BeginRefusal(out http.ResponseWriter, request *http.Request, err error) *Refusal {
	e, refusal := exchangeOf(request.Context()), RefusalOf(err)
	e.err = err
	if refusal.Status == http.StatusUnauthorized {
		out.Header().Set("WWW-Authenticate", `Bearer realm="assignq"`)
	}
	if refusal.RetryAfter > 0 {
		out.Header().Set("Retry-After", strconv.Itoa(refusal.RetryAfter))
	}
	// Otherwise net/http would wait for the rest of the body before it sent the answer.
	if e.body != nil && !e.body.ended {
		out.Header().Set("Connection", "close")
	}
	return refusal
}

// WriteRefusal sends an error as problem details.
func WriteRefusal(out http.ResponseWriter, request *http.Request, err error) {
	refusal := BeginRefusal(out, request, err)
	_ = WriteJSON(out, refusal.Status, "application/problem+json", struct {
		Type  string `json:"type"`
		Title string `json:"title"`
		*Refusal
	}{"about:blank", http.StatusText(refusal.Status), refusal})
}

// WriteJSON sends a whole response.
func WriteJSON(out http.ResponseWriter, status int, mediaType string, body any) error {
	text, err := json.Marshal(body)
	if err != nil {
		return err
	}
	out.Header().Set("Content-Type", mediaType)
	out.WriteHeader(status)
	_, _ = out.Write(append(text, '\n')) // a client that has gone cannot be told
	return nil
}

// Answer makes a handler that sends any error as problem details.
func Answer(handle func(http.ResponseWriter, *http.Request) error) http.Handler {
	return http.HandlerFunc(func(out http.ResponseWriter, request *http.Request) {
		if err := handle(out, request); err != nil {
			WriteRefusal(out, request, err)
		}
	})
}
