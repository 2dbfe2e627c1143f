package format

import (
	"slices"
	"strings"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

const mtxBanner = "%%MatrixMarket"

// mtxMirrors gives the factor between a cell and the one across the diagonal, or 0 for none.
var mtxMirrors = map[string]float64{"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}

func (r *reader) readMatrixMarket() {
	r.begin(0)
	r.matrixMarket()
	r.emit("")
}

func (r *reader) matrixMarket() {
	r.in.skipSpace()
	banner := r.in.ahead(256)
	if end := lineEnd(banner); end >= 0 {
		banner = banner[:end]
	}
	words := strings.Fields(strings.ToLower(string(banner)))
	if len(words) != 5 || !strings.EqualFold(words[0], mtxBanner) || words[1] != "matrix" {
		r.failAt(r.in.line, "a Matrix Market file starts like %q, not %s", mtxBanner+" matrix coordinate real general", phrase.Quote(string(banner)))
		return
	}
	storage, values := words[2], words[3]
	mirror, known := mtxMirrors[words[4]]
	if !known || storage != "coordinate" && (storage != "array" || values == "pattern") ||
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, values) {
		r.failAt(r.in.line, "a Matrix Market file of the kind %s holds no costs: it takes coordinate or array, and real, integer or pattern", phrase.Quote(strings.Join(words[2:], " ")))
		return
	}
	r.describe("Matrix Market " + strings.Join(words[2:], " "))

	rows, columns := r.nextCount("the number of rows"), r.nextCount("the number of columns")
	if mirror != 0 && rows != columns {
		r.failAt(r.in.line, "a %s matrix must be square, not %d × %d", words[4], rows, columns)
	}
	if storage == "array" {
		r.mtxArray(rows, columns, mirror)
		return
	}
	declared := r.nextCount("the number of entries")
	r.fitsSparse(rows, columns, declared)
	cost := func() float64 { return r.nextCost(true) }
	if values == "pattern" {
		cost = func() float64 { return 1 }
	}
	if have := r.sparseLines(rows, columns, cost, mirror); have != declared {
		r.fail("the file has %s entries, but its header says %s", phrase.Count(have), phrase.Count(declared))
	}
	r.takeSparse(int(rows), int(columns), pairFromOne)
}

// mtxArray reads costs column by column. Of a symmetric matrix, only the lower triangle is stored.
func (r *reader) mtxArray(rows, columns int64, mirror float64) {
	if !r.fitsDense(rows, columns) {
		return
	}
	stored, below := rows*columns, 0
	if mirror > 0 {
		stored = rows * (rows + 1) / 2
	} else if mirror < 0 {
		stored, below = rows*(rows-1)/2, 1
	}
	if r.denseNumbers(stored, "its header"); r.failed() {
		return
	}
	for range rows*columns - stored {
		r.costs.Add(0)
	}
	m := problem.Matrix{Rows: int(rows), Columns: int(columns), Cells: take(&r.draft, &r.costs)}
	if r.failed() {
		return
	}
	if r.job.Matrix = m; mirror == 0 {
		toRowMajor(m)
		return
	}
	// Column j of the lower triangle moves to row j of the upper, the last first, as each only moves up.
	n, end := m.Rows, int(stored)
	for j := n - 1; j >= 0; j-- {
		length := n - j - below
		copy(m.Cells[j*n+j+below:], m.Cells[end-length:end])
		end -= length
	}
	for j := range n {
		clear(m.Cells[j*n+j:][:below])
		for i := j + 1; i < n; i++ {
			x := m.Cells[j*n+i]
			m.Cells[i*n+j], m.Cells[j*n+i] = x, mirrored(x, mirror)
		}
	}
}
