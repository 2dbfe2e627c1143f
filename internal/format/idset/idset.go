// Package idset tells whether an id was seen before, in memory that does not grow with their number.
//
// Ids are kept as 128-bit hashes under random seeds, so two of ten million collide with a
// chance near 10^-25. The latest are in a sorted table. Older ones are in sorted runs on disk,
// behind a Bloom filter that spares nearly every new id a read.
package idset

import (
	"hash/maphash"
	"slices"
)

const (
	maxTableBits = 17 // the table spills when half full
	filterWords  = 1 << 20
)

type hash struct{ high, low uint64 }

// empty reports an unused slot: the hash of an id always has its lowest bit set.
func (h hash) empty() bool { return h.low == 0 }

func (h hash) less(other hash) bool {
	return h.high < other.high || h.high == other.high && h.low < other.low
}

// Set is a set of ids. The zero value is empty. Close frees its files.
type Set struct {
	seeds [2]maphash.Seed
	// table is sorted, with gaps: a hash lies at the slot its top bits name, or soon after.
	table  []hash
	bits   int
	count  int
	filter []uint64
	runs   []*run
	page   []byte
}

// Add adds id, and reports whether it is new.
func (s *Set) Add(id string) (bool, error) {
	if s.table == nil {
		s.seeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}
		s.resize(3)
	}
	h := hash{maphash.String(s.seeds[0], id), maphash.String(s.seeds[1], id) | 1}
	slot, found := s.find(h)
	if found {
		return false, nil
	}
	if found, err := s.onDisk(h); found || err != nil {
		return false, err
	}
	s.insert(slot, h)
	switch {
	case s.count < 1<<(s.bits-1):
	case s.bits < maxTableBits:
		s.resize(s.bits + 2)
	default:
		return true, s.spill()
	}
	return true, nil
}

func (s *Set) find(h hash) (slot int, found bool) {
	slot = int(h.high >> (64 - s.bits))
	for slot < len(s.table) && !s.table[slot].empty() && s.table[slot].less(h) {
		slot++
	}
	return slot, slot < len(s.table) && s.table[slot] == h
}

func (s *Set) insert(slot int, h hash) {
	s.count++
	for ; slot < len(s.table) && !h.empty(); slot++ {
		h, s.table[slot] = s.table[slot], h
	}
	if !h.empty() {
		s.table = append(s.table, h)
	}
}

func (s *Set) resize(bits int) {
	old := s.table
	s.table, s.bits, s.count = make([]hash, 1<<bits, 1<<bits+32), bits, 0
	for _, h := range old {
		if !h.empty() {
			slot, _ := s.find(h)
			s.insert(slot, h)
		}
	}
}

// filterBits returns a hash's word of the filter and its bits there. The word follows the
// hash's order, so a spill walks the filter from one end to the other.
func (s *Set) filterBits(h hash) (*uint64, uint64) {
	mask := uint64(1)<<(h.low>>1&63) | 1<<(h.low>>7&63) | 1<<(h.low>>13&63) | 1<<(h.low>>19&63)
	return &s.filter[h.high/(1<<64/filterWords)], mask
}

func (s *Set) onDisk(h hash) (bool, error) {
	if s.filter == nil {
		return false, nil
	}
	if word, mask := s.filterBits(h); *word&mask != mask {
		return false, nil
	}
	for _, r := range s.runs {
		if found, err := r.holds(h, &s.page); found || err != nil {
			return found, err
		}
	}
	return false, nil
}

// spill moves the table into a new run, together with every run that is no larger than what
// has been gathered. The runs thus halve in size, and there are never more than a few.
func (s *Set) spill() error {
	if s.filter == nil {
		s.filter = make([]uint64, filterWords)
	}
	latest := slices.DeleteFunc(s.table, hash.empty)
	for _, h := range latest {
		word, mask := s.filterBits(h)
		*word |= mask
	}
	keep, gathered := len(s.runs), len(latest)
	for keep > 0 && s.runs[keep-1].count() <= gathered {
		keep--
		gathered += s.runs[keep].count()
	}
	merged, err := merge(latest, s.runs[keep:])
	if err != nil {
		return err
	}
	for _, r := range s.runs[keep:] {
		r.file.Close()
	}
	s.runs = append(s.runs[:keep], merged)
	clear(s.table)
	s.count = 0
	return nil
}

// Close frees the set's files.
func (s *Set) Close() {
	for _, r := range s.runs {
		r.file.Close()
	}
	*s = Set{}
}
