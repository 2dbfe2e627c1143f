package gate

import "assignq/internal/scratch"

// spoolMemory is how much of a body stays in memory, where it needs no share of the disk.
const spoolMemory = 128 << 10

// spool is a scratch.Spool whose file counts against a key's share of the disk.
type spool struct {
	scratch.Spool
	disk           *quota
	keyID, charged int64
}

// Write adds all of the data, or none of it.
func (s *spool) Write(data []byte) (int, error) {
	s.InMemory = spoolMemory
	if size := s.Size() + int64(len(data)); size > spoolMemory {
		if err := s.disk.take(s.keyID, size-s.charged); err != nil {
			return 0, err
		}
		s.charged = size
	}
	return s.Spool.Write(data)
}

func (s *spool) close() {
	_ = s.Close()
	if s.charged > 0 {
		s.disk.give(s.keyID, s.charged)
	}
	*s = spool{disk: s.disk}
}
