package api

import (
	"encoding/base64"
	"encoding/binary"
	"maps"
	"strconv"
	"time"

	"assignq/internal/gate"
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

// page reads where a page starts, which is 0 without a cursor, and its size.
func (c *call) page(usual, most int) (place int64, limit int, err error) {
	if limit = usual; c.query.Has("limit") {
		if limit, err = strconv.Atoi(c.query.Get("limit")); err != nil || limit < 1 || limit > most {
			return 0, 0, gate.BadParameter("limit must be a whole number from 1 to %d", most)
		}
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
	c.out.Header().Set("Link", "<"+c.URL.EscapedPath()+"?"+query.Encode()+`>; rel="next"`)
	c.out.Header().Set("Assignq-Next-Cursor", cursor)
	return cursor
}
