package store

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/jackc/pgx/v5/pgtype"

	"assignq/internal/model"
)

// ProblemReader reads one problem's JSON. Its errors start with place, and a problem without an id gets defaultID.
type ProblemReader func(text []byte, defaultID, place string) *model.Job

// Input reads the jobs of one chunk in order. It holds no connection between calls.
type Input struct {
	chunk       *Chunk
	parts       partReader
	decoder     jobDecoder
	readProblem ProblemReader
	// read counts the calls of Next.
	read int32
}

// OpenInput begins to read a chunk. Problems that came in through SQL are parsed only now.
func (s *Store) OpenInput(ctx context.Context, chunk *Chunk, readProblem ProblemReader) *Input {
	return &Input{
		chunk: chunk, parts: partReader{ctx: ctx, store: s, chunk: chunk},
		decoder: jobDecoder{limit: chunk.Memory}, readProblem: readProblem,
	}
}

// Next returns the next job, valid until the call after. It may lack its cells or coordinates
// until LoadCosts, so that jobs which will not be solved are cheap to pass over.
func (in *Input) Next() (*model.Job, error) {
	if in.decoder.in == nil {
		in.decoder.in = in.parts.buffered()
	}
	in.read++
	switch in.chunk.Encoding {
	case encodingBinary, encodingExtended:
		return in.decoder.next()
	case encodingJSON:
		text, err := io.ReadAll(in.decoder.in)
		if err != nil {
			return nil, err
		}
		return in.readProblem(text, fmt.Sprintf("sql-%d", in.chunk.BatchID), "assignq.submit"), nil
	case encodingJSONLines:
		return in.nextLine()
	}
	return nil, ErrUnreadableInput
}

// nextLine reads a job stored by assignq.submit_batch. Its line holds the number of an earlier job with the same
// id, or 0, then a space and the problem's JSON.
func (in *Input) nextLine() (*model.Job, error) {
	line, err := in.decoder.in.ReadBytes('\n')
	if errors.Is(err, io.EOF) {
		return nil, ErrUnreadableInput
	}
	if err != nil {
		return nil, err
	}
	number := strconv.Itoa(int(in.chunk.FirstPosition + in.read))
	place := "assignq.submit_batch, job " + number
	firstWithID, text, _ := bytes.Cut(line, []byte(" "))
	job := in.readProblem(text, "job-"+number, place)
	if string(firstWithID) != "0" {
		job = invalidJob(job, fmt.Sprintf("%s: job %s of this batch already has the id %q", place, firstWithID, job.ID))
	}
	return job, nil
}

// JobAt reads on to the job at a position in the batch, and returns it as Next would. It cannot go back.
func (in *Input) JobAt(position int) (job *model.Job, err error) {
	for range position - int(in.chunk.FirstPosition+in.read) + 1 {
		if job, err = in.Next(); err != nil {
			return nil, err
		}
	}
	return job, nil
}

// LoadCosts completes the job that Next returned. Call it at most once for each.
func (in *Input) LoadCosts() error {
	if in.chunk.IsText() {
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

// buffered gives a small input a buffer no larger than itself, as thousands may be opened in a second.
func (r *partReader) buffered() *bufio.Reader {
	const mostBytes = 64 << 10
	if len(r.unread) == 0 && r.err == nil {
		r.err = r.fetch()
	}
	return bufio.NewReaderSize(r, min(len(r.unread)+maxPackingSize, mostBytes))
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
		// Not wrapped: a dropped connection is an unexpected EOF too, and must not be taken for a truncated input.
		return errors.New("read the input: " + err.Error())
	}
	r.fetched++
	if r.unread = r.buffer; len(r.buffer) < partBytes {
		return io.EOF
	}
	return nil
}

// IsText reports whether the chunk holds unparsed JSON, submitted through SQL. Its Memory is then only a guess.
func (c *Chunk) IsText() bool { return c.Encoding == encodingJSON || c.Encoding == encodingJSONLines }
