package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"assignq/internal/report"
	"assignq/internal/store"
)

const maxKeyNameBytes = 100

type keysCommand struct {
	Create  keysCreateCommand  `cmd:"" help:"Make a key, and print it. It cannot be shown again."`
	List    keysListCommand    `cmd:"" help:"List the keys."`
	Revoke  keysRevokeCommand  `cmd:"" help:"Stop a key from working, at once and for good."`
	SetRate keysSetRateCommand `cmd:"" help:"Change how many requests a second a key may make."`
	Secret  keysSecretCommand  `cmd:"" help:"Print the secret that signs a key's webhooks."`
}

type keyRate int32

func (r *keyRate) UnmarshalText(text []byte) error {
	rate, err := strconv.ParseInt(string(text), 10, 32)
	if err != nil || rate < 1 {
		return fmt.Errorf("%q is not a whole number of requests a second, from 1 up", text)
	}
	*r = keyRate(rate)
	return nil
}

type keysCreateCommand struct {
	Name     string  `arg:"" help:"Who or what will use the key."`
	ReadOnly bool    `help:"Let it change nothing. Without --admin, it then sees only the metrics."`
	Admin    bool    `help:"Let it reach every batch, not only those that it submitted."`
	Rate     keyRate `placeholder:"N" help:"Requests a second (default 1000)."`
}

func (keysCreateCommand) Help() string {
	return `Examples:
  KEY=$(assignq keys create planner)
  assignq keys create --read-only --admin auditor
  assignq keys create --read-only prometheus`
}

func (c *keysCreateCommand) Run(ctx context.Context) error {
	// A name of digits alone could be taken for another key's id.
	if strings.Trim(c.Name, "0123456789 ") == "" || len(c.Name) > maxKeyNameBytes || !utf8.ValidString(c.Name) {
		return usagef("a key's name must be text of at most %d bytes, and more than a number", maxKeyNameBytes)
	}
	s, err := connect(ctx, needs{})
	if err != nil {
		return err
	}
	defer s.Close()
	key, token, err := s.Store.CreateKey(ctx, store.NewKey{Name: c.Name, ReadOnly: c.ReadOnly, Admin: c.Admin,
		Rate: int32(c.Rate)})
	if err != nil {
		return err
	}
	if _, err := fmt.Println(token); err != nil {
		return err
	}
	say("Made key %d (%s). Keep it now, as only its hash is stored.", key.ID, key.Name)
	return nil
}

type keysListCommand struct {
	OutputFlags
}

func (c *keysListCommand) Run(ctx context.Context) error {
	return withKeys(ctx, func(_ *store.Store, keys []store.Key) error { return c.writeKeys(keys) })
}

func (c *keysListCommand) writeKeys(keys []store.Key) error {
	if len(keys) == 0 && c.forPeople() {
		say("No keys. `assignq keys create NAME` makes one.")
		return nil
	}
	return c.writeRows([]string{"id", "name", "prefix", "access", "batches", "rate", "created", "revoked"},
		func(yield func(...report.Cell) error) error {
			for k := range keys {
				if err := yield(keyCells(&keys[k])...); err != nil {
					return err
				}
			}
			return nil
		})
}

func keyCells(key *store.Key) []report.Cell {
	text := func(text string) report.Cell { return report.Cell{Text: text, Kind: report.CellText} }
	access, batches, revoked := "submit", "own", report.Cell{Kind: report.CellNull}
	if key.ReadOnly {
		access = "read-only"
	}
	if key.Admin {
		batches = "all"
	}
	if key.RevokedAt != nil {
		revoked = text(key.RevokedAt.Format(time.RFC3339))
	}
	return []report.Cell{
		text(strconv.FormatInt(key.ID, 10)), text(key.Name), text(key.Prefix), text(access), text(batches),
		{Text: strconv.Itoa(int(key.Rate)), Kind: report.CellNumber}, text(key.CreatedAt.Format(time.RFC3339)), revoked,
	}
}

// KeyArgument names a key that is not revoked.
type KeyArgument struct {
	Key string `arg:"" help:"The key's name or id."`
}

func withKeys(ctx context.Context, work func(*store.Store, []store.Key) error) error {
	s, err := connect(ctx, needs{})
	if err != nil {
		return err
	}
	defer s.Close()
	keys, err := s.Store.Keys(ctx)
	if err != nil {
		return err
	}
	return work(s.Store, keys)
}

func (a KeyArgument) withKey(ctx context.Context, work func(*store.Store, *store.Key) error) error {
	return withKeys(ctx, func(db *store.Store, keys []store.Key) error {
		key, err := a.find(keys)
		if err != nil {
			return err
		}
		return work(db, key)
	})
}

func (a KeyArgument) find(keys []store.Key) (*store.Key, error) {
	var found *store.Key
	for k, key := range keys {
		if key.RevokedAt != nil || key.Name != a.Key && strconv.FormatInt(key.ID, 10) != a.Key {
			continue
		}
		if found != nil {
			return nil, fmt.Errorf("keys %d and %d are both named %q: give an id instead", found.ID, key.ID, a.Key)
		}
		found = &keys[k]
	}
	if found == nil {
		// The argument is not repeated, as it may be the key itself.
		return nil, errors.New("no key in use has that name or id; `assignq keys list` shows them")
	}
	return found, nil
}

type keysRevokeCommand struct {
	KeyArgument
}

func (c *keysRevokeCommand) Run(ctx context.Context) error {
	return c.withKey(ctx, func(db *store.Store, key *store.Key) error {
		if err := db.RevokeKey(ctx, key.ID); err != nil {
			return err
		}
		say("Revoked key %d (%s). Its batches stay.", key.ID, key.Name)
		return nil
	})
}

type keysSetRateCommand struct {
	KeyArgument
	Rate keyRate `arg:"" help:"Requests a second."`
}

func (c *keysSetRateCommand) Run(ctx context.Context) error {
	return c.withKey(ctx, func(db *store.Store, key *store.Key) error { return db.SetKeyRate(ctx, int32(c.Rate), key.ID) })
}

type keysSecretCommand struct {
	Key     string `arg:"" optional:"" help:"The key's name or id."`
	Keyless bool   `help:"Print the secret for batches from the command line and SQL, which have no key."`
}

func (c *keysSecretCommand) Run(ctx context.Context) error {
	if c.Keyless == (c.Key != "") {
		return usagef("give a key's name or id, or else --keyless")
	}
	show := func(db *store.Store, key *store.Key) error {
		secret, err := db.WebhookSecret(ctx, key.ID)
		if err == nil {
			_, err = fmt.Println(secret)
		}
		return err
	}
	if c.Keyless {
		return withKeys(ctx, func(db *store.Store, _ []store.Key) error { return show(db, &store.Key{}) })
	}
	return KeyArgument{c.Key}.withKey(ctx, show)
}
