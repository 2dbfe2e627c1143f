package store

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/jackc/pgx/v5/pgtype"

	"assignq/internal/format"
	"assignq/internal/model"
)

// Input reads the jobs of one chunk in order. It holds no connection between calls.
type Input struct {
	chunk   *Chunk
	limits  format.Limits
	parts   partReader
	decoder jobDecoder
}

// OpenInput begins to read a chunk. The limits apply to problems that came in through SQL,
// which are parsed only now.
func (s *Store) OpenInput(ctx context.Context, chunk *Chunk, limits format.Limits) *Input {
	in := &Input{chunk: chunk, limits: limits, parts: partReader{ctx: ctx, store: s, chunk: chunk}}
	in.decoder = jobDecoder{in: bufio.NewReaderSize(&in.parts, 64<<10), limit: chunk.Memory}
	return in
}

// Next returns the next job, valid until the call after. It may lack its costs until LoadCosts,
// so that jobs which will not be solved are cheap to pass over.
func (in *Input) Next() (*model.Job, error) {
	switch in.chunk.Encoding {
	case encodingBinary:
		return in.decoder.next()
	case encodingJSON:
		text, err := io.ReadAll(&in.parts)
		if err != nil {
			return nil, err
		}
		return format.ReadProblem(text, fmt.Sprintf("sql-%d", in.chunk.BatchID), "assignq.submit", format.Options{Limits: in.limits}), nil
	}
	return nil, ErrUnreadableInput
}

// LoadCosts completes the job that Next returned.
func (in *Input) LoadCosts() error {
	if in.chunk.Encoding == encodingJSON {
		return nil
	}
	return in.decoder.loadCosts()
}

// partReader fetches an input's parts as they are needed, into one buffer.
type partReader struct {
	ctx   context.Context
	store *Store
	chunk *Chunk

	fetched int32
	buffer  pgtype.PreallocBytes
	unread  []byte
	err     error
}

func (r *partReader) Read(into []byte) (int, error) {
	for len(r.unread) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.err = r.fetch()
	}
	n := copy(into, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

func (r *partReader) fetch() error {
	ctx, cancel := withExchangeTimeout(r.ctx, partBytes)
	defer cancel()
	err := r.store.pool.QueryRow(ctx, inputPart, r.chunk.BatchID, r.chunk.FirstPosition, r.fetched).Scan(&r.buffer)
	if errors.Is(err, ErrNotFound) {
		return io.EOF
	}
	if err != nil {
		// Not wrapped: a dropped connection is an unexpected EOF too, and must not pass for damage.
		return errors.New("read the input: " + err.Error())
	}
	r.fetched++
	if r.unread = r.buffer; len(r.buffer) < partBytes {
		return io.EOF
	}
	return nil
}

// Guessed reports whether the chunk's memory was set before its problem was read.
func (c *Chunk) Guessed() bool { return c.Encoding == encodingJSON }
