package api

import (
	"context"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"assignq/internal/store"
)

// ErrReadOnly refuses a change to a read-only key.
var ErrReadOnly = refuse(http.StatusForbidden, "read_only", "this key is read-only")

var errNoBatch = refuse(http.StatusNotFound, "no_batch", "there is no such batch, or it belongs to another key")

// BearerToken returns the key in a request's Authorization header, and whether that is of the Bearer scheme.
func BearerToken(request *http.Request) (token string, sent bool) {
	scheme, token, _ := strings.Cut(request.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return "", false
	}
	return strings.TrimSpace(token), true
}

// Authenticate returns the key that a token proves, and counts one request against its rate.
// It asks Postgres every time, so that a revoked key stops working at once.
func (s *Server) Authenticate(ctx context.Context, token string) (*store.Key, error) {
	if token == "" {
		return nil, refuse(http.StatusUnauthorized, "unauthorized", "send the header `Authorization: Bearer KEY`; `assignq keys create NAME` makes a key")
	}
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	key, err := s.service.Store.KeyByToken(ctx, token)
	if errors.Is(err, store.ErrNotFound) {
		return nil, refuse(http.StatusUnauthorized, "unauthorized", "this key is unknown or revoked")
	}
	if err != nil {
		return nil, err
	}
	return &key, s.Throttle(ctx, &key)
}

// Throttle counts one request against the rate of a key that was found some other way, as by a session.
func (s *Server) Throttle(ctx context.Context, key *store.Key) error {
	exchangeOf(ctx).keyID = key.ID
	if !s.rates.allow(key) {
		return putOff(http.StatusTooManyRequests, "rate_limited", "this key's limit is %d a second", key.Rate)
	}
	return nil
}

// rates holds a token bucket for each key, which fills in a second.
type rates struct {
	mutex   sync.Mutex
	buckets map[int64]*rate.Limiter
}

func (r *rates) allow(key *store.Key) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.buckets == nil {
		r.buckets = map[int64]*rate.Limiter{}
	}
	if bucket := r.buckets[key.ID]; bucket == nil || bucket.Burst() != int(key.Rate) {
		r.buckets[key.ID] = rate.NewLimiter(rate.Limit(key.Rate), int(key.Rate))
	}
	return r.buckets[key.ID].Allow()
}

// FindBatch returns the batch with the given id. One that the key may not see is as good as absent.
func (s *Server) FindBatch(ctx context.Context, key *store.Key, id string) (*store.Batch, error) {
	number, err := strconv.ParseInt(id, 10, 64)
	if err != nil || strconv.FormatInt(number, 10) != id {
		return nil, errNoBatch
	}
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	batch, err := s.service.Store.Batch(ctx, number)
	if err != nil {
		return nil, err
	}
	if !key.Sees(&batch) {
		return nil, errNoBatch
	}
	exchangeOf(ctx).batchID = batch.ID
	return &batch, nil
}

func showKey(c *call) error {
	return c.reply(http.StatusOK, struct {
		ID            int64     `json:"id,string"`
		Name          string    `json:"name"`
		ReadOnly      bool      `json:"read_only"`
		Admin         bool      `json:"admin"`
		Rate          int32     `json:"rate"`
		WebhookSecret string    `json:"webhook_secret"`
		CreatedAt     time.Time `json:"created_at"`
	}{c.key.ID, c.key.Name, c.key.ReadOnly, c.key.Admin, c.key.Rate, c.key.WebhookSecret, c.key.CreatedAt})
}
