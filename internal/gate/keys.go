package gate

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"sync"

	"golang.org/x/time/rate"

	"assignq/internal/store"
)

// ErrReadOnly refuses a change to a read-only key.
var ErrReadOnly = Refuse(http.StatusForbidden, "read_only", "this key is read-only")

// Caller is one request, with where its answer goes and who made it.
type Caller struct {
	*http.Request
	Out http.ResponseWriter
	// Key is nil until the caller is known.
	Key *store.Key
}

// BearerToken returns the key in a request's Authorization header, and whether that is of the Bearer scheme.
func BearerToken(request *http.Request) (token string, sent bool) {
	scheme, token, _ := strings.Cut(request.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return "", false
	}
	return strings.TrimSpace(token), true
}

// Authenticate returns the key that a token proves, and counts one request against its rate.
// It keeps no answer of Postgres, so that a revoked key stops working at once.
func (g *Gate) Authenticate(ctx context.Context, token string) (*store.Key, error) {
	if token == "" {
		return nil, Refuse(http.StatusUnauthorized, "unauthorized",
			"send the header `Authorization: Bearer KEY`; `assignq keys create NAME` makes a key")
	}
	key, err := g.keys.find(token, func() (store.Key, error) {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), QueryTimeout) // others wait for the answer too
		defer cancel()
		return g.Service.Store.KeyByToken(ctx, token)
	})
	if errors.Is(err, store.ErrNotFound) {
		return nil, Refuse(http.StatusUnauthorized, "unauthorized", "this key is unknown or revoked")
	}
	if err != nil {
		return nil, err
	}
	return &key, g.Throttle(ctx, &key)
}

// Throttle counts one request against the rate of a key that was found some other way, as by a session.
func (g *Gate) Throttle(ctx context.Context, key *store.Key) error {
	exchangeOf(ctx).keyID = key.ID
	if !g.rates.allow(key) {
		return PutOff(http.StatusTooManyRequests, "rate_limited", "this key's limit is %d a second", key.Rate)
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
