package store

import (
	"encoding/binary"
	"math"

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

// array begins a one-dimensional array of count items, whose values take size bytes in all.
func (c *copyRows) array(itemType, count, size int) {
	const dimensions, hasNulls, firstIndex = 1, 0, 1
	for _, word := range [...]int{20 + 4*count + size, dimensions, hasNulls, itemType, count, firstIndex} {
		c.word(word)
	}
}

func (c *copyRows) optionalTexts(texts []string) {
	if len(texts) == 0 {
		c.nulls(1)
		return
	}
	size := 0
	for _, text := range texts {
		size += len(text)
	}
	c.array(pgtype.TextOID, len(texts), size)
	for _, text := range texts {
		c.text(text)
	}
}
