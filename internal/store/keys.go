package store

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"strings"
	"time"
)

// DefaultKeyRate is how many requests a second a new key may make.
const DefaultKeyRate = 1000

const (
	tokenMark       = "aq_"
	tokenShownBytes = len(tokenMark) + 4
)

// Key is what an API key may do. The token that proves it is never stored.
type Key struct {
	ID            int64
	Name          string
	Prefix        string
	ReadOnly      bool
	Admin         bool
	Rate          int32
	WebhookSecret string
	CreatedAt     time.Time
	RevokedAt     *time.Time
}

// Sees reports whether a batch is the key's to look at.
func (k *Key) Sees(batch *Batch) bool { return k.Admin || batch.KeyID == k.ID }

// NewKey describes a key to be made.
type NewKey struct {
	Name            string
	ReadOnly, Admin bool
	// Rate is 0 for DefaultKeyRate.
	Rate int32
}

// CreateKey makes a key, and returns its token, which cannot be had again.
func (s *Store) CreateKey(ctx context.Context, spec NewKey) (key Key, token string, err error) {
	if spec.Rate == 0 {
		spec.Rate = DefaultKeyRate
	}
	token = tokenMark + rand.Text() + rand.Text()
	secret := make([]byte, 32)
	_, _ = rand.Read(secret) // it never fails
	row, err := s.insertKey(ctx, insertKeyParams{
		Name: spec.Name, Hash: hashToken(token), Prefix: token[:tokenShownBytes], ReadOnly: spec.ReadOnly, Admin: spec.Admin,
		Rate: spec.Rate, WebhookSecret: "whsec_" + base64.StdEncoding.EncodeToString(secret),
	})
	return Key(row), token, err
}

// hashToken needs no salt or stretching, since a token is random and far too long to guess.
func hashToken(token string) []byte {
	hash := sha256.Sum256([]byte(token))
	return hash[:]
}

// KeyByToken returns the key that a token proves, or ErrNotFound if there is none or it is revoked.
func (s *Store) KeyByToken(ctx context.Context, token string) (Key, error) {
	if !strings.HasPrefix(token, tokenMark) {
		return Key{}, ErrNotFound
	}
	row, err := s.liveKeyByHash(ctx, hashToken(token))
	return Key(row), err
}

// KeyByID returns a key, or ErrNotFound if there is none or it is revoked.
func (s *Store) KeyByID(ctx context.Context, id int64) (Key, error) {
	row, err := s.liveKeyByID(ctx, id)
	return Key(row), err
}

// Keys lists every key, revoked ones too, oldest first.
func (s *Store) Keys(ctx context.Context) ([]Key, error) {
	rows, err := s.listKeys(ctx)
	keys := make([]Key, len(rows))
	for k, row := range rows {
		keys[k] = Key(row)
	}
	return keys, err
}

// StartSession stores a dashboard session, whose token acts as the key until it expires. It deletes expired sessions.
func (s *Store) StartSession(ctx context.Context, token string, keyID int64, expires time.Time) error {
	return s.insertSession(ctx, insertSessionParams{Hash: hashToken(token), KeyID: keyID, ExpiresAt: expires})
}

// KeyBySession returns a session's key, or ErrNotFound if the session has ended or the key is revoked.
func (s *Store) KeyBySession(ctx context.Context, token string) (Key, error) {
	id, err := s.liveSessionKey(ctx, hashToken(token))
	if err != nil {
		return Key{}, err
	}
	return s.KeyByID(ctx, id)
}

// EndSession signs a browser out.
func (s *Store) EndSession(ctx context.Context, token string) error {
	return s.deleteSession(ctx, hashToken(token))
}
