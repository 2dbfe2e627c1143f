package numeric

import (
	"slices"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
)

const mtxBanner = "%%MatrixMarket"

// mtxMirrors gives the factor between a cell and the one across the diagonal, or 0 for none.
var mtxMirrors = map[string]float64{"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}

// IsMatrixMarket reports whether a text starts with that format's banner.
func IsMatrixMarket(start []byte) bool {
	return strings.EqualFold(string(start[:min(len(start), len(mtxBanner))]), mtxBanner)
}

// ReadMatrixMarket reads a matrix in coordinate or array storage.
func ReadMatrixMarket(d *draft.Draft, in *scan.Window) { readText(d, in, text.matrixMarket) }

func (t text) matrixMarket() {
	t.in.SkipSpace()
	banner := scan.FirstLine(t.in.Ahead(256))
	words := strings.Fields(strings.ToLower(string(banner)))
	if len(words) != 5 || !strings.EqualFold(words[0], mtxBanner) || words[1] != "matrix" {
		t.fail("a Matrix Market file starts like %q, not %s",
			mtxBanner+" matrix coordinate real general", phrase.Quote(string(banner)))
		return
	}
	storage, values := words[2], words[3]
	mirror, known := mtxMirrors[words[4]]
	if !known || storage != "coordinate" && (storage != "array" || values == "pattern") ||
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, values) {
		t.fail("a Matrix Market file of the kind %s holds no costs: "+
			"it takes coordinate or array, and real, integer or pattern", phrase.Quote(strings.Join(words[2:], " ")))
		return
	}
	t.d.Format = "Matrix Market " + strings.Join(words[2:], " ")

	rows, columns := t.count("the number of rows"), t.count("the number of columns")
	if mirror != 0 && rows != columns {
		t.fail("a %s matrix must be square, not %d × %d", words[4], rows, columns)
	}
	if storage == "array" {
		t.mtxArray(rows, columns, mirror)
		return
	}
	declared := t.count("the number of entries")
	t.d.CheckLines(rows, columns)
	t.d.CheckEntries(declared)
	if have := t.sparse(rows, columns, values != "pattern", mirror); have != declared {
		t.d.Fail("the file has %s entries, but its header says %s", phrase.Count(have), phrase.Count(declared))
	}
	t.d.TakeSparse(int(rows), int(columns), pairFromOne)
}

// mtxArray reads costs column by column. Of a symmetric matrix, only the lower triangle is stored.
func (t text) mtxArray(rows, columns int64, mirror float64) {
	t.d.CheckDense(rows, columns)
	stored, below := rows*columns, 0
	if mirror > 0 {
		stored = rows * (rows + 1) / 2
	} else if mirror < 0 {
		stored, below = rows*(rows-1)/2, 1
	}
	t.dense(stored, phrase.Message{Text: "its header"})
	if t.d.Failed() {
		return
	}
	for range rows*columns - stored {
		t.d.Cells.Add(0)
	}
	t.d.TakeDense(int(rows), int(columns))
	if t.d.Failed() {
		return
	}
	m := t.d.Job.Matrix
	if mirror == 0 {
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
