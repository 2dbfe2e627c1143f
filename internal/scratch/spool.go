package scratch

import (
	"bytes"
	"io"
	"os"
)

// Spool holds bytes in memory while they are few, and then in a File. Close frees them.
type Spool struct {
	// InMemory is the most bytes that are held without a file.
	InMemory int64

	memory []byte
	file   *os.File
	size   int64
}

// Size is the number of bytes held.
func (s *Spool) Size() int64 { return s.size }

// Write adds all of the data, or none of it.
func (s *Spool) Write(data []byte) (int, error) {
	size := s.size + int64(len(data))
	if size <= s.InMemory && s.file == nil {
		s.memory, s.size = append(s.memory, data...), size
		return len(data), nil
	}
	if s.file == nil {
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

func (s *Spool) moveToFile() error {
	file, err := File()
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

// Section returns some of the bytes that have been written.
func (s *Spool) Section(offset, size int64) *io.SectionReader {
	if s.file != nil {
		return io.NewSectionReader(s.file, offset, size)
	}
	return io.NewSectionReader(bytes.NewReader(s.memory), offset, size)
}

// Close empties the spool, which may then be used again.
func (s *Spool) Close() (err error) {
	if s.file != nil {
		err = s.file.Close()
	}
	*s = Spool{InMemory: s.InMemory}
	return err
}
