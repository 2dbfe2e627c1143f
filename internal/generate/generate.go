// Package generate makes sample problems: the paper's examples, and seeded random families.
//
// Every cost comes from integer arithmetic and correctly rounded operations alone, so the same
// Spec gives the same jobs on every platform.
package generate

import (
	"cmp"
	"fmt"
	"iter"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// The readers' default limits: a larger job would be refused by whatever it is meant for.
const (
	maxCells = 200_000_000
	maxLines = 10_000_000
)

// Spec says which jobs to make.
type Spec struct {
	// Family is the Name of one of Families.
	Family string
	// Size is the number of rows. The mixed family takes it as the most.
	Size int
	// Columns is 0 for square matrices.
	Columns int
	Count   int
	Seed    uint64
	// Objective is every job's, except in the mixed family, which varies it.
	Objective problem.Objective
	Method    model.Method
}

// Jobs yields the jobs of a spec, with ids such as uniform-1. A job is valid only until the next.
// Each depends on the seed and its own number, and not on Count.
func Jobs(spec Spec) (iter.Seq[*model.Job], error) {
	spec.Columns = cmp.Or(spec.Columns, spec.Size)
	family, err := spec.family()
	if err != nil {
		return nil, err
	}
	return func(yield func(*model.Job) bool) {
		var b builder
		for number := 1; number <= spec.Count; number++ {
			// The odd multiplier sets the streams of neighbouring jobs far apart.
			b.random.Seed(spec.Seed, uint64(number)*0x9e3779b97f4a7c15)
			b.job = model.Job{ID: spec.Family + "-" + strconv.Itoa(number), Method: spec.Method}
			b.job.Rows, b.job.Columns, b.job.Objective = spec.Size, spec.Columns, spec.Objective
			family.fill(&b)
			if !yield(&b.job) {
				return
			}
		}
	}, nil
}

func (s Spec) family() (Family, error) {
	k := slices.IndexFunc(Families, func(f Family) bool { return f.Name == s.Family })
	switch {
	case k < 0:
		var names []string
		for _, family := range Families {
			names = append(names, family.Name)
		}
		return Family{}, fmt.Errorf("the family must be one of %s, not %q", strings.Join(names, ", "), s.Family)
	case min(s.Size, s.Columns) < 1 || max(s.Size, s.Columns) > maxLines:
		return Family{}, fmt.Errorf("a matrix needs 1 to %d rows and columns, not %d×%d", maxLines, s.Size, s.Columns)
	case s.Family != "sparse" && int64(s.Size)*int64(s.Columns) > maxCells:
		return Family{}, fmt.Errorf("a %d×%d matrix has over %d cells: only the sparse family may be that large",
			s.Size, s.Columns, maxCells)
	case s.Count < 0:
		return Family{}, fmt.Errorf("the count must not be negative, but is %d", s.Count)
	}
	return Families[k], nil
}

// builder holds one job, and the memory that the next one reuses.
type builder struct {
	job    model.Job
	random rand.PCG

	costs                 []float64
	rowStart, columnIndex []int32
	traits                []int
}

// below returns a number from 0 to n-1. Its bias, under n/2^64, is too small to matter.
func (b *builder) below(n int) int {
	high, _ := bits.Mul64(b.random.Uint64(), uint64(n))
	return int(high)
}

// dense gives the job a full matrix. Rows and columns count from 0.
func (b *builder) dense(cost func(row, column int) float64) {
	b.costs = slices.Grow(b.costs[:0], b.job.Rows*b.job.Columns)
	for row := range b.job.Rows {
		for column := range b.job.Columns {
			b.costs = append(b.costs, cost(row, column))
		}
	}
	b.job.Cells = b.costs
}

// drawTraits returns width numbers below limit for each row, and for each column.
func (b *builder) drawTraits(width, limit int) (rows, columns []int) {
	b.traits = b.traits[:0]
	for range width * (b.job.Rows + b.job.Columns) {
		b.traits = append(b.traits, b.below(limit))
	}
	return b.traits[:width*b.job.Rows], b.traits[width*b.job.Rows:]
}

// shuffledLines returns the indices of the larger side in random order. Pairing row k with the
// k-th of them, where that is a column, gives a full assignment.
func (b *builder) shuffledLines() []int {
	b.traits = b.traits[:0]
	for k := range max(b.job.Rows, b.job.Columns) {
		b.traits = append(b.traits, k)
		other := b.below(k + 1)
		b.traits[k], b.traits[other] = b.traits[other], k
	}
	return b.traits
}
