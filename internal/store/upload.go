package store

import (
	"bufio"
	"fmt"
	"io"
	"sync"

	"assignq/internal/model"
	"assignq/internal/scratch"
)

// spillBytes is how much of an upload stays in memory before it moves to a temporary file.
const spillBytes = 1 << 20

// Upload gathers a batch's encoded jobs, so that a slow producer holds no database connection
// and a batch is stored whole or not at all.
type Upload struct {
	spool   scratch.Spool
	encoder jobEncoder
	jobs    int32

	chunks []uploadChunk
	ended  bool // the last chunk takes no more jobs
}

type uploadChunk struct {
	firstPosition, jobCount int32
	offset, memory          int64
	encoding                int16
}

var writerPool = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 64<<10) }}

// NewUpload returns an empty upload, which must be closed once.
func NewUpload() *Upload {
	u := &Upload{spool: scratch.Spool{InMemory: spillBytes}, ended: true}
	u.encoder.out = writerPool.Get().(*bufio.Writer)
	u.encoder.out.Reset(&u.spool)
	return u
}

// Add appends a job that needs the given memory to the open chunk.
func (u *Upload) Add(job *model.Job, memory int64) error {
	if u.ended {
		u.chunks = append(u.chunks, uploadChunk{firstPosition: u.jobs, offset: u.size()})
		u.ended = false
	}
	chunk := &u.chunks[len(u.chunks)-1]
	chunk.jobCount++
	chunk.memory = max(chunk.memory, memory)
	u.jobs++
	encoding, err := u.encoder.encode(job)
	chunk.encoding = max(chunk.encoding, encoding)
	if err != nil {
		return fmt.Errorf("hold the batch in a temporary file (TMPDIR chooses the folder): %w", err)
	}
	return nil
}

// EndChunk makes the next job the first of a new chunk.
func (u *Upload) EndChunk() { u.ended = true }

// ChunkBytes is the encoded size of the last chunk.
func (u *Upload) ChunkBytes() int64 {
	if len(u.chunks) == 0 {
		return 0
	}
	return u.size() - u.chunks[len(u.chunks)-1].offset
}

// Jobs is the number of jobs added.
func (u *Upload) Jobs() int { return int(u.jobs) }

// Close frees the buffer and the temporary file.
func (u *Upload) Close() error {
	u.encoder.out.Reset(nil)
	writerPool.Put(u.encoder.out)
	u.encoder.out = nil
	return u.spool.Close()
}

func (u *Upload) size() int64 { return u.spool.Size() + int64(u.encoder.out.Buffered()) }

// input returns the encoded jobs of chunk k. The encoder must have been flushed.
func (u *Upload) input(k int) *io.SectionReader {
	end := u.size()
	if k+1 < len(u.chunks) {
		end = u.chunks[k+1].offset
	}
	return u.spool.Section(u.chunks[k].offset, end-u.chunks[k].offset)
}
