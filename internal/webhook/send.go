package webhook

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"io"
	"net"
	"net/http"
	"strconv"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"assignq/internal/jobs"
	"assignq/internal/store"
)

const (
	attemptTimeout = 15 * time.Second
	maxAnswerBytes = 64 << 10
	// maxRetryAfter is the longest of our own delays. A receiver cannot put a delivery off for more.
	maxRetryAfter = 24 * time.Hour
)

// event is the body of a webhook.
type event struct {
	Type      string      `json:"type"`
	Timestamp time.Time   `json:"timestamp"`
	Data      jobs.Status `json:"data"`
}

// newClient follows no redirect and uses no proxy, as either would take a request past the guard.
func newClient(guard Guard) *http.Client {
	return &http.Client{
		Timeout:       attemptTimeout,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{
			DialContext:         (&net.Dialer{Timeout: attemptTimeout, Control: guard.control}).DialContext,
			TLSHandshakeTimeout: attemptTimeout, IdleConnTimeout: 30 * time.Second, MaxIdleConns: slots,
			MaxIdleConnsPerHost:    slotsPerKey,
			MaxResponseHeaderBytes: maxAnswerBytes, DisableCompression: true,
		},
	}
}

type answer struct {
	status     int
	retryAfter time.Duration
}

// send makes one attempt.
func send(ctx context.Context, client *http.Client, delivery *store.Delivery, secret string) (answer, error) {
	batch := &delivery.Batch
	message := event{Type: "batch." + batch.State, Timestamp: delivery.At, Data: jobs.StatusOf(batch, nil)}
	if delivery.Late {
		message.Type = "batch.late"
	}
	body, err := json.Marshal(message)
	if err != nil {
		return answer{}, err
	}
	signer, err := standardwebhooks.NewWebhook(secret)
	if err != nil {
		return answer{}, err
	}
	now := time.Now()
	signature, err := signer.Sign(delivery.MessageID, now, body)
	if err != nil {
		return answer{}, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, batch.WebhookURL, bytes.NewReader(body))
	if err != nil {
		return answer{}, err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "assignq")
	request.Header.Set(standardwebhooks.HeaderWebhookID, delivery.MessageID)
	request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standardwebhooks.HeaderWebhookSignature, signature)
	response, err := client.Do(request)
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, maxAnswerBytes) // so that the connection serves again
	return answer{status: response.StatusCode, retryAfter: retryAfter(response.Header.Get("Retry-After"))}, nil
}

// retryAfter reads the header's two forms, seconds and a date. Anything else asks for no wait.
func retryAfter(header string) time.Duration {
	if date, err := http.ParseTime(header); err == nil {
		return min(time.Until(date), maxRetryAfter)
	}
	seconds, _ := strconv.ParseUint(header, 10, 32) // the largest on overflow, and 0 if malformed
	return min(time.Duration(seconds)*time.Second, maxRetryAfter)
}

// describe words a failure without the error's own text, which holds the URL and may tell of our network.
func describe(err error) string {
	failure, _ := errors.AsType[net.Error](err)
	switch {
	case errors.Is(err, errRefusedTarget):
		return errRefusedTarget.Error()
	case errors.As(err, new(*net.DNSError)):
		return "the host's name could not be resolved"
	case errors.As(err, new(*tls.CertificateVerificationError)):
		return "the receiver's TLS certificate was not accepted"
	case failure != nil && failure.Timeout():
		return "the receiver did not answer within " + attemptTimeout.String()
	}
	return "the connection failed"
}
