package gate

import (
	"bytes"
	"io"
	"os"
)

// spoolMemory is how much of a body stays in memory, where it needs no share of the disk.
const spoolMemory = 128 << 10

// spool holds a body in memory while it is small, and then in a file that has no name,
// which the system frees however the process ends.
type spool struct {
	disk  *quota
	keyID int64

	memory        []byte
	file          *os.File
	size, charged int64
}

func (s *spool) Write(data []byte) (int, error) {
	size := s.size + int64(len(data))
	if size <= spoolMemory {
		s.memory, s.size = append(s.memory, data...), size
		return len(data), nil
	}
	if err := s.disk.take(s.keyID, size-s.charged); err != nil {
		return 0, err
	}
	s.size, s.charged = size, size
	if s.file == nil {
		if err := s.moveToFile(); err != nil {
			return 0, err
		}
	}
	return s.file.Write(data)
}

func (s *spool) moveToFile() (err error) {
	if s.file, err = os.CreateTemp("", "assignq-body-"); err != nil {
		return err
	}
	if err := os.Remove(s.file.Name()); err != nil {
		return err
	}
	_, err = s.file.Write(s.memory)
	s.memory = nil
	return err
}

func (s *spool) section(offset, size int64) *io.SectionReader {
	if s.file != nil {
		return io.NewSectionReader(s.file, offset, size)
	}
	return io.NewSectionReader(bytes.NewReader(s.memory), offset, size)
}

func (s *spool) close() {
	if s.file != nil {
		_ = s.file.Close()
	}
	s.disk.give(s.keyID, s.charged)
	*s = spool{disk: s.disk}
}
