package store

import (
	"context"
	"time"
)

// StartSession lets a token stand for a key until it expires, and clears away expired sessions.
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
