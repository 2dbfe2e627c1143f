package option

import (
	"cmp"
	"errors"
	"math"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Limits bounds what is read. A zero field means its default.
type Limits struct {
	MaxCells      int64 `group:"Limits" env:"ASSIGNQ_MAX_CELLS" placeholder:"N" help:"Most cells in a dense matrix (default 200000000)."`
	MaxLines      int64 `group:"Limits" env:"ASSIGNQ_MAX_LINES" placeholder:"N" help:"Most rows, or columns, of a sparse matrix or a table (default 10000000)."`
	MaxEntries    int64 `group:"Limits" env:"ASSIGNQ_MAX_ENTRIES" placeholder:"N" help:"Most entries in a sparse matrix (default 100000000)."`
	MaxPoints     int64 `group:"Limits" env:"ASSIGNQ_MAX_POINTS" placeholder:"N" help:"Most points a side (default, and at most, 10000000)."`
	MaxDimensions int64 `group:"Limits" env:"ASSIGNQ_MAX_DIMENSIONS" placeholder:"N" help:"Most coordinates of a point (default, and at most, 4096)."`
	MaxJobs       int64 `group:"Limits" env:"ASSIGNQ_MAX_JOBS" placeholder:"N" help:"Most jobs in a batch (default 10000000)."`
	MaxUnpacked   int64 `group:"Limits" env:"ASSIGNQ_MAX_UNPACKED" placeholder:"BYTES" help:"Most bytes that a gzip, zstd, xlsx or npz file may unpack to (default 16 GiB, and past 64 MiB at most 500 times its size)."`
	MaxLineBytes  int64 `group:"Limits" env:"ASSIGNQ_MAX_LINE_BYTES" placeholder:"BYTES" help:"Longest line of a table, and most text in one job's names (default 64 MiB)."`
}

// check fills in the defaults, unless a limit is bad.
func (l *Limits) check() error {
	if min(l.MaxCells, l.MaxLines, l.MaxEntries, l.MaxPoints, l.MaxDimensions, l.MaxJobs, l.MaxUnpacked, l.MaxLineBytes) < 0 {
		return errors.New("a limit cannot be negative")
	}
	*l = l.orDefaults()
	return nil
}

// orDefaults fills in the limits that are zero, but for MaxUnpacked, whose default depends on the file.
func (l Limits) orDefaults() Limits {
	const mostIndices = math.MaxInt32 - 1
	l.MaxCells = cmp.Or(l.MaxCells, 200_000_000)
	l.MaxLines = min(cmp.Or(l.MaxLines, 10_000_000), mostIndices)
	l.MaxEntries = min(cmp.Or(l.MaxEntries, 100_000_000), mostIndices)
	l.MaxPoints = min(cmp.Or(l.MaxPoints, problem.MaxPoints), problem.MaxPoints)
	l.MaxDimensions = min(cmp.Or(l.MaxDimensions, problem.MaxDimensions), problem.MaxDimensions)
	l.MaxJobs = cmp.Or(l.MaxJobs, 10_000_000)
	l.MaxLineBytes = cmp.Or(l.MaxLineBytes, 64<<20)
	return l
}

// UnderDefaultLimits returns the same options under the default limits.
func (c *Checked) UnderDefaultLimits() *Checked {
	copied := *c
	copied.Limits = Limits{}.orDefaults()
	return &copied
}

// Unless a limit is set, a file may unpack to FreeUnpacked at any ratio, and to
// defaultMaxUnpacked at up to MaxUnpackRatio. Real data stays far below that ratio.
const (
	defaultMaxUnpacked = 16 << 30
	FreeUnpacked       = 64 << 20
	MaxUnpackRatio     = 500
)

// CheckUnpacked says whether so many packed bytes may become so many unpacked ones.
func (c *Checked) CheckUnpacked(packed, unpacked int64) error {
	limit := cmp.Or(c.Limits.MaxUnpacked, min(defaultMaxUnpacked, max(FreeUnpacked, packed*MaxUnpackRatio)))
	if unpacked > limit {
		return c.Sprintf("the file unpacks to more than the limit of %s bytes ({max_unpacked})", phrase.Count(limit))
	}
	return nil
}
