package gate

import (
	"bytes"
	"io"
	"os"

	"assignq/internal/scratch"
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

// Write adds all of the data, or none of it.
func (s *spool) Write(data []byte) (int, error) {
	size := s.size + int64(len(data))
	if size <= spoolMemory && s.file == nil {
		s.memory, s.size = append(s.memory, data...), size
		return len(data), nil
	}
	if err := s.disk.take(s.keyID, size-s.charged); err != nil {
		return 0, err
	}
	if s.charged = size; s.file == nil {
		if err := s.moveToFile(); err != nil {
			return 0, err
		}
	}
	if _, err := s.file.WriteAt(data, s.size); err != nil {
		return 0, err
	}
	s.size = size
	return len(data), nil
}

func (s *spool) moveToFile() error {
	file, err := scratch.File()
	if err != nil {
		return err
	}
	if _, err := file.Write(s.memory); err != nil {
		_ = file.Close()
		return err
	}
	s.file, s.memory = file, nil
	return nil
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
	if s.charged > 0 {
		s.disk.give(s.keyID, s.charged)
	}
	*s = spool{disk: s.disk}
}
