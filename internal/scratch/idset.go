package scratch

import (
	"encoding/binary"
	"fmt"
	"hash/maphash"
	"os"
	"slices"
)

const (
	buckets     = 1 << 12
	hashBytes   = 16
	heldBytes   = 64 * hashBytes // of each bucket, in memory
	filterWords = 1 << 20
	// pageBytes of a bucket lie together. The file has every bucket's first page, then their second, and so on.
	pageBytes = 8 * heldBytes
)

var seeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

// An IDSet tells whether an id was seen before, in memory that does not grow with their number.
//
// Ids are kept as 128-bit hashes under random seeds, so two of ten million collide with a chance near
// 10^-25. They are dealt into buckets, each of which has its latest few in memory and the rest in a
// temporary file. Once there is that file, a Bloom filter spares nearly every new id the search.
//
// The zero value is empty. Close frees its file.
type IDSet struct {
	// buckets are made as they are needed, since most sets hold an id or two.
	buckets map[int]*bucket
	file    *os.File
	filter  []uint64
	page    []byte
}

type bucket struct {
	held   []byte
	stored int // bytes
}

// Add adds id, and reports whether it is new.
func (s *IDSet) Add(id string) (bool, error) {
	var hash [hashBytes]byte
	binary.LittleEndian.PutUint64(hash[:], maphash.String(seeds[0], id))
	binary.LittleEndian.PutUint64(hash[8:], maphash.String(seeds[1], id))
	k := int(binary.LittleEndian.Uint16(hash[:]) % buckets)
	b := s.bucket(k)
	if s.filter == nil || s.mark(k, hash[:]) {
		if found, err := s.holds(k, hash[:]); found || err != nil {
			return false, err
		}
	}
	b.held = append(b.held, hash[:]...)
	if len(b.held) == heldBytes {
		return true, s.store(k)
	}
	return true, nil
}

func (s *IDSet) bucket(k int) *bucket {
	if s.buckets == nil {
		s.buckets = map[int]*bucket{}
	}
	b := s.buckets[k]
	if b == nil {
		b = new(bucket)
		s.buckets[k] = b
	}
	return b
}

// holds searches the kth bucket.
func (s *IDSet) holds(k int, hash []byte) (bool, error) {
	b := s.buckets[k]
	found := contains(b.held, hash)
	for at := 0; at < b.stored && !found; at += pageBytes {
		page := s.page[:min(pageBytes, b.stored-at)]
		if _, err := s.file.ReadAt(page, offset(k, at)); err != nil {
			return false, fmt.Errorf("read the ids seen so far: %w", err)
		}
		found = contains(page, hash)
	}
	return found, nil
}

func contains(hashes, hash []byte) bool {
	for ; len(hashes) > 0; hashes = hashes[hashBytes:] {
		if [hashBytes]byte(hashes) == [hashBytes]byte(hash) {
			return true
		}
	}
	return false
}

// store moves what the kth bucket holds in memory to the file.
func (s *IDSet) store(k int) error {
	if s.file == nil {
		file, err := File()
		if err != nil {
			return err
		}
		s.file, s.filter, s.page = file, make([]uint64, filterWords), make([]byte, pageBytes)
		for k, b := range s.buckets {
			for hash := range slices.Chunk(b.held, hashBytes) {
				s.mark(k, hash)
			}
		}
	}
	b := s.buckets[k]
	if _, err := s.file.WriteAt(b.held, offset(k, b.stored)); err != nil {
		return fmt.Errorf("write the ids seen so far: %w", err)
	}
	b.held, b.stored = b.held[:0], b.stored+heldBytes
	return nil
}

// offset says where a byte of the kth bucket lies in the file.
func offset(k, at int) int64 { return int64(at/pageBytes*buckets+k)*pageBytes + int64(at%pageBytes) }

// mark sets a hash's bits in the kth bucket's part of the filter, and reports whether all were set already.
func (s *IDSet) mark(k int, hash []byte) (maybeSeen bool) {
	const share = filterWords / buckets
	word := &s.filter[k*share+int(hash[2])%share]
	before := *word
	*word |= 1<<(hash[4]%64) | 1<<(hash[5]%64) | 1<<(hash[6]%64) | 1<<(hash[7]%64)
	return *word == before
}

// Close frees the set's file.
func (s *IDSet) Close() {
	if s.file != nil {
		s.file.Close()
	}
	*s = IDSet{}
}
