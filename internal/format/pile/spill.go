package pile

import (
	"fmt"
	"os"

	"assignq/internal/format/scratch"
)

// spill is the temporary file of a pile. The zero value has none yet.
type spill struct {
	file *os.File
	size int64
	// refused is set once the disk has failed. The rest of the pile then stays in memory, so that a
	// machine without room for the file can still read whatever it can hold.
	refused bool
}

// write reports whether the data is now in the file.
func (s *spill) write(data []byte, at int64) bool {
	if s.refused {
		return false
	}
	var err error
	if s.file == nil {
		s.file, err = scratch.File()
	}
	if err == nil {
		_, err = s.file.WriteAt(data, at)
	}
	if s.refused = err != nil; !s.refused {
		s.size = max(s.size, at+int64(len(data)))
	}
	return !s.refused
}

func (s *spill) read(data []byte, at int64) error {
	if _, err := s.file.ReadAt(data, at); err != nil {
		return fmt.Errorf("read back a temporary file: %w", err)
	}
	return nil
}

// shrink gives up what lies past a size, once that is enough to be worth the call. The file is
// never cut to nothing, which would make ext4 write it out when it is closed.
func (s *spill) shrink(size int64) {
	if size > 0 && s.size-size >= heldBytes {
		s.size = size
		_ = s.file.Truncate(size) // closing frees the space in any case
	}
}

func (s *spill) close() {
	if s.file != nil {
		s.file.Close()
	}
	*s = spill{}
}
