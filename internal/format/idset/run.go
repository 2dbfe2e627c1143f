package idset

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"os"
	"slices"

	"assignq/internal/format/scratch"
)

const (
	hashBytes  = 16
	bucketBits = 14
	buckets    = 1 << bucketBits
	// mergeStep is how many buckets a merge reads at once.
	mergeStep = 16
)

// run is a file of hashes in order of their top bits. Those of one bucket take one read.
type run struct {
	file  *os.File
	start [buckets + 1]uint32
}

func (h hash) bucket() int { return int(h.high >> (64 - bucketBits)) }

func (r *run) count() int { return int(r.start[buckets]) }

// read fills page with the hashes of the buckets from first up to end.
func (r *run) read(first, end int, page *[]byte) error {
	size := int(r.start[end]-r.start[first]) * hashBytes
	*page = slices.Grow((*page)[:0], size)[:size]
	if _, err := r.file.ReadAt(*page, int64(r.start[first])*hashBytes); err != nil {
		return fmt.Errorf("read the ids seen so far: %w", err)
	}
	return nil
}

func (r *run) holds(h hash, page *[]byte) (bool, error) {
	if err := r.read(h.bucket(), h.bucket()+1, page); err != nil {
		return false, err
	}
	for rest := *page; len(rest) > 0; rest = rest[hashBytes:] {
		if binary.LittleEndian.Uint64(rest) == h.high && binary.LittleEndian.Uint64(rest[8:]) == h.low {
			return true, nil
		}
	}
	return false, nil
}

// merge writes sorted hashes and older runs as one run, bucket by bucket.
func merge(latest []hash, older []*run) (_ *run, err error) {
	merged := new(run)
	if merged.file, err = scratch.File(); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			merged.file.Close()
		}
	}()
	out := bufio.NewWriterSize(merged.file, 64<<10)
	pages := make([][]byte, len(older))
	var record [hashBytes]byte
	var count uint32
	for bucket := range buckets {
		first := bucket - bucket%mergeStep
		for k, r := range older {
			if bucket == first {
				if err := r.read(first, first+mergeStep, &pages[k]); err != nil {
					return nil, err
				}
			}
			from, to := r.start[bucket]-r.start[first], r.start[bucket+1]-r.start[first]
			_, _ = out.Write(pages[k][from*hashBytes : to*hashBytes]) // Flush reports any error
			count += to - from
		}
		for ; len(latest) > 0 && latest[0].bucket() == bucket; latest = latest[1:] {
			binary.LittleEndian.PutUint64(record[:], latest[0].high)
			binary.LittleEndian.PutUint64(record[8:], latest[0].low)
			_, _ = out.Write(record[:])
			count++
		}
		merged.start[bucket+1] = count
	}
	if err := out.Flush(); err != nil {
		return nil, fmt.Errorf("write the ids seen so far: %w", err)
	}
	return merged, nil
}
