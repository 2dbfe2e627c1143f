package store

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"math"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"assignq/internal/problem"
)

// copyRows appends fields in the binary format of COPY. Writing it here, rather than through
// pgx's boxed values, keeps a result free of allocations.
type copyRows []byte

const (
	copyHeader  = "PGCOPY\n\xff\r\n\x00\x00\x00\x00\x00\x00\x00\x00\x00"
	copyTrailer = "\xff\xff"
)

func (c *copyRows) word(n int)       { *c = binary.BigEndian.AppendUint32(*c, uint32(n)) }
func (c *copyRows) begin(fields int) { *c = binary.BigEndian.AppendUint16(*c, uint16(fields)) }

func (c *copyRows) nulls(count int) {
	for range count {
		c.word(-1)
	}
}

func (c *copyRows) integer(n int) {
	c.word(4)
	c.word(n)
}

func (c *copyRows) bigint(n int64) {
	c.word(8)
	*c = binary.BigEndian.AppendUint64(*c, uint64(n))
}

func (c *copyRows) float(x float64) { c.bigint(int64(math.Float64bits(x))) }

func (c *copyRows) boolean(b bool) {
	c.word(1)
	if *c = append(*c, 0); b {
		(*c)[len(*c)-1] = 1
	}
}

// trueOrNull writes false as null, which saves a byte in most rows.
func (c *copyRows) trueOrNull(b bool) {
	if b {
		c.boolean(true)
	} else {
		c.nulls(1)
	}
}

func (c *copyRows) optionalInteger(n int, valid bool) {
	if valid {
		c.integer(n)
	} else {
		c.nulls(1)
	}
}

func (c *copyRows) optionalFloat(x problem.Optional[float64]) {
	c.optionalBigint(problem.Optional[int64]{Number: int64(math.Float64bits(x.Number)), Valid: x.Valid})
}

func (c *copyRows) optionalBigint(n problem.Optional[int64]) {
	if n.Valid {
		c.bigint(n.Number)
	} else {
		c.nulls(1)
	}
}

func (c *copyRows) text(text string) {
	c.word(len(text))
	*c = append(*c, text...)
}

func (c *copyRows) optionalText(text string) {
	if text == "" {
		c.nulls(1)
	} else {
		c.text(text)
	}
}

func (c *copyRows) optionalJSON(text []byte) {
	const jsonbVersion = 1
	if len(text) == 0 {
		c.nulls(1)
		return
	}
	c.word(1 + len(text))
	*c = append(append(*c, jsonbVersion), text...)
}

// openField begins a field whose size closeField fills in.
func (c *copyRows) openField() (start int) {
	c.word(0)
	return len(*c)
}

func (c *copyRows) closeField(start int) {
	binary.BigEndian.PutUint32((*c)[start-4:], uint32(len(*c)-start))
}

// array writes a one-dimensional array, each of whose items writeItem writes as a field.
func (c *copyRows) array(itemType, count int, writeItem func(k int)) {
	const dimensions, hasNulls, firstIndex = 1, 0, 1
	start := c.openField()
	for _, word := range [...]int{dimensions, hasNulls, itemType, count, firstIndex} {
		c.word(word)
	}
	for k := range count {
		writeItem(k)
	}
	c.closeField(start)
}

func (c *copyRows) integers(count int, item func(k int) int32) {
	c.array(pgtype.Int4OID, count, func(k int) { c.integer(int(item(k))) })
}

func (c *copyRows) floats(count int, item func(k int) float64) {
	c.array(pgtype.Float8OID, count, func(k int) { c.float(item(k)) })
}

func (c *copyRows) texts(count int, item func(k int) string) {
	c.array(pgtype.TextOID, count, func(k int) { c.text(item(k)) })
}

func (c *copyRows) optionalIntegers(list []int32) {
	if list == nil {
		c.nulls(1)
	} else {
		c.integers(len(list), func(k int) int32 { return list[k] })
	}
}

func (c *copyRows) optionalTexts(list []string) {
	if len(list) == 0 {
		c.nulls(1)
	} else {
		c.texts(len(list), func(k int) string { return list[k] })
	}
}

// copyInto sends rows to a table, if there are any.
func copyInto(ctx context.Context, tx pgx.Tx, table, columns string, rows copyRows) error {
	if len(rows) == 0 {
		return nil
	}
	stream := io.MultiReader(strings.NewReader(copyHeader), bytes.NewReader(rows), strings.NewReader(copyTrailer))
	_, err := tx.Conn().PgConn().CopyFrom(ctx, stream, "COPY assignq."+table+" ("+columns+") FROM STDIN (FORMAT binary)")
	return err
}
