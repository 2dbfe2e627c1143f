package store

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"sync"

	"assignq/internal/model"
)

// spillBytes is how much of an upload stays in memory before it moves to a temporary file.
const spillBytes = 1 << 20

// Upload gathers a batch's encoded jobs, so that a slow producer holds no database connection
// and a batch is stored whole or not at all.
type Upload struct {
	spool   spool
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
	u := &Upload{ended: true}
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
	return err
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
	if u.spool.file == nil {
		return nil
	}
	return u.spool.file.Close()
}

func (u *Upload) size() int64 { return u.spool.size + int64(u.encoder.out.Buffered()) }

// input returns the encoded jobs of chunk k. The encoder must have been flushed.
func (u *Upload) input(k int) *io.SectionReader {
	end := u.size()
	if k+1 < len(u.chunks) {
		end = u.chunks[k+1].offset
	}
	return io.NewSectionReader(u.spool.reader(), u.chunks[k].offset, end-u.chunks[k].offset)
}

// spool holds bytes in memory while they are few, and then in a file that has no name,
// which the system frees however the process ends.
type spool struct {
	memory []byte
	file   *os.File
	size   int64
}

func (s *spool) Write(data []byte) (int, error) {
	s.size += int64(len(data))
	if s.size <= spillBytes {
		s.memory = append(s.memory, data...)
		return len(data), nil
	}
	if err := s.spill(data); err != nil {
		return 0, fmt.Errorf("hold the batch in a temporary file (TMPDIR chooses the folder): %w", err)
	}
	return len(data), nil
}

func (s *spool) spill(data []byte) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "assignq-upload-"); err != nil {
			return err
		}
		if err := os.Remove(s.file.Name()); err != nil {
			return err
		}
		if _, err := s.file.Write(s.memory); err != nil {
			return err
		}
		s.memory = nil
	}
	_, err = s.file.Write(data)
	return err
}

func (s *spool) reader() io.ReaderAt {
	if s.file != nil {
		return s.file
	}
	return bytes.NewReader(s.memory)
}
