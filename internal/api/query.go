package api

import (
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"assignq/internal/format"
	"assignq/internal/gate"
	"assignq/internal/phrase"
)

const maxWait = time.Minute

// wait reads how long the client will wait for a batch to end, as a duration or in seconds.
func (c *call) wait(usual time.Duration) (time.Duration, error) {
	if !c.query.Has("wait") {
		return usual, nil
	}
	wait, err := time.ParseDuration(c.query.Get("wait"))
	if err != nil {
		wait, err = time.ParseDuration(c.query.Get("wait") + "s")
	}
	if err != nil || wait < 0 || wait > maxWait {
		return 0, gate.BadParameter("wait must be a duration from 0s to %.0fs", maxWait.Seconds())
	}
	return wait, nil
}

// flag reads a parameter that is true if it stands alone.
func (c *call) flag(name string) (bool, error) {
	if !c.query.Has(name) {
		return false, nil
	}
	set, err := strconv.ParseBool(cmp.Or(c.query.Get(name), "true"))
	if err != nil {
		return false, gate.BadParameter("%s must be true or false", name)
	}
	return set, nil
}

func (c *call) number(name string, usual, least, most int) (int, error) {
	if !c.query.Has(name) {
		return usual, nil
	}
	number, err := strconv.Atoi(c.query.Get(name))
	if err != nil || number < least || number > most {
		return 0, gate.BadParameter("%s must be a whole number from %d to %d", name, least, most)
	}
	return number, nil
}

// choice reads one of some words, and is empty if the parameter is absent.
func (c *call) choice(name string, words []string) (string, error) {
	if c.query.Has(name) && !slices.Contains(words, c.query.Get(name)) {
		return "", gate.BadParameter("%s must be %s", name, phrase.OneOf(words))
	}
	return c.query.Get(name), nil
}

// past reads a moment, or how long ago it was. It is zero if the parameter is absent.
func (c *call) past(name string) (time.Time, error) {
	if !c.query.Has(name) {
		return time.Time{}, nil
	}
	if age, err := time.ParseDuration(c.query.Get(name)); err == nil && age >= 0 {
		return time.Now().Add(-age), nil
	}
	// In a query, a + that was not encoded reads as a space.
	moment, err := time.Parse(time.RFC3339, strings.ReplaceAll(c.query.Get(name), " ", "+"))
	if err != nil {
		return moment, gate.BadParameter("%s must be a time with its zone, such as 2027-01-31T22:00:00Z, "+
			"or an age such as 24h", name)
	}
	return moment, nil
}

func (c *call) setOptions(options *format.Options, settings []format.Setting) error {
	for _, setting := range settings {
		for _, value := range c.query[setting.Name] {
			if err := options.Set(setting.Name, value); err != nil {
				return gate.BadParameter("%s: %v", setting.Name, err)
			}
		}
	}
	return nil
}

func (c *call) format(usual string) string {
	return cmp.Or(strings.ToLower(c.query.Get("format")), usual)
}

// page reads where a page starts, which is 0 without a cursor, and its size.
func (c *call) page(usual, most int) (place int64, limit int, err error) {
	if limit, err = c.number("limit", usual, 1, most); err != nil {
		return 0, 0, err
	}
	if cursor := c.query.Get("cursor"); cursor != "" {
		bits, err := base64.RawURLEncoding.DecodeString(cursor)
		if err != nil || len(bits) != 8 || bits[0] != 0 {
			return 0, 0, errBadCursor
		}
		place = int64(binary.BigEndian.Uint64(bits))
	}
	return place, limit, nil
}

var errBadCursor = gate.BadParameter("cursor must be one that an earlier page gave")

// linkNext points the client to the page at a place, and returns its cursor.
func (c *call) linkNext(place int64) string {
	cursor := base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint64(nil, uint64(place)))
	query := maps.Clone(c.query)
	query.Set("cursor", cursor)
	c.Out.Header().Set("Link", "<"+c.URL.EscapedPath()+"?"+query.Encode()+`>; rel="next"`)
	c.Out.Header().Set("Assignq-Next-Cursor", cursor)
	return cursor
}
