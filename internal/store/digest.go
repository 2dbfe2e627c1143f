package store

import (
	"bufio"
	"crypto/sha256"
	"hash"

	"assignq/internal/model"
)

// Digest identifies a run of jobs. Digests are stored and compared across releases, so the same
// jobs must always give the same one.
type Digest struct {
	hash    hash.Hash
	encoder jobEncoder
}

// NewDigest returns the digest of no jobs.
func NewDigest() *Digest {
	d := &Digest{hash: sha256.New()}
	d.encoder.out = bufio.NewWriter(d.hash)
	return d
}

// Add takes in a job, but for its Reading, whose wording may change.
func (d *Digest) Add(job *model.Job) {
	content := *job
	content.Reading = ""
	_, _ = d.encoder.encode(&content) // a hash takes every write
}

// Sum returns the digest of the jobs added.
func (d *Digest) Sum() []byte {
	_ = d.encoder.out.Flush()
	return d.hash.Sum(nil)
}
