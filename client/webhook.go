package client

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
)

const maxWebhookBytes = 1 << 20

// Event is a webhook's news.
type Event struct {
	// ID is the same in every attempt at one delivery.
	ID string `json:"-"`
	// Type is "batch.done", "batch.canceled" or "batch.late".
	Type      string    `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Batch     Batch     `json:"data"`
}

// VerifyWebhook reads a request's body and returns its event, if it was signed with the secret in the
// last five minutes. `assignq keys secret NAME` prints a key's secret.
func VerifyWebhook(secret string, request *http.Request) (*Event, error) {
	if strings.TrimPrefix(secret, "whsec_") == "" {
		return nil, errors.New("assignq: the webhook secret is empty")
	}
	verifier, err := standardwebhooks.NewWebhook(secret)
	if err != nil {
		return nil, fmt.Errorf("assignq: the webhook secret is malformed: %w", err)
	}
	body, err := io.ReadAll(io.LimitReader(request.Body, maxWebhookBytes))
	if err != nil {
		return nil, err
	}
	if err := verifier.Verify(body, request.Header); err != nil {
		return nil, fmt.Errorf("assignq: %w", err)
	}
	event := &Event{ID: request.Header.Get(standardwebhooks.HeaderWebhookID)}
	return event, json.Unmarshal(body, event)
}
