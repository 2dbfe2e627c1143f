package format

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

const (
	npyMagic          = "\x93NUMPY"
	maxNumPyHeader    = 1 << 16
	numPyCellsAtATime = 1 << 14 // few enough to be converted while still in the cache
)

var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([^'"]*)['"]`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
)

// npyArray is one array of a NumPy file: a matrix, or a stack of them.
type npyArray struct {
	npyElement
	fortran, stacked    bool
	jobs, rows, columns int64
	// vouched is set when the file is known to be as long as its header says.
	vouched bool
	raw     []byte
}

// readNumPy reads the arrays of a .npy file. There are several if numpy.save was given an open file.
func (r *reader) readNumPy() {
	r.describe("NumPy array")
	for number := 0; number == 0 || len(r.in.ahead(1)) > 0; {
		a, err := r.numPyHeader()
		if err != nil {
			r.refuse("%v", err)
			return
		}
		a.vouched = r.file != nil && float64(r.file.size-r.in.offset()) >= float64(a.jobs)*float64(a.rows)*float64(a.columns)*float64(a.size)
		if !r.numPyJobs(&a, &number) {
			return
		}
	}
}

func (r *reader) numPyHeader() (a npyArray, err error) {
	start := r.in.ahead(12)
	if len(start) < 12 || string(start[:6]) != npyMagic || start[6] < 1 || start[6] > 3 {
		return a, errors.New("expected a NumPy array, as numpy.save writes it")
	}
	skip, length := 10, int64(binary.LittleEndian.Uint16(start[8:]))
	if start[6] > 1 {
		skip, length = 12, int64(binary.LittleEndian.Uint32(start[8:]))
	}
	r.in.at += skip
	header := string(r.in.ahead(int(min(length, maxNumPyHeader))))
	r.in.at += len(header)
	kind, order, shape := npyType.FindStringSubmatch(header), npyOrder.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if int64(len(header)) < length || order == nil || shape == nil {
		return a, errors.New("the NumPy header is damaged")
	}
	if kind == nil {
		return a, errors.New("a NumPy array of records holds no matrix: save an array of floats or integers")
	}
	if a.npyElement, err = parseElement(kind[1]); err != nil {
		return a, err
	}
	a.fortran = order[1] == "True"

	var sizes []int64
	for _, word := range strings.FieldsFunc(shape[1], func(c rune) bool { return c < '0' || c > '9' }) {
		size, _ := strconv.ParseInt(word, 10, 64) // too large a size stays too large
		sizes = append(sizes, size)
	}
	switch a.stacked = len(sizes) == 3; {
	case len(sizes) == 2:
		a.jobs, a.rows, a.columns = 1, sizes[0], sizes[1]
	case a.stacked && min(sizes[0], sizes[1], sizes[2]) > 0:
		a.jobs, a.rows, a.columns = sizes[0], sizes[1], sizes[2]
	default:
		return a, fmt.Errorf("a NumPy array of shape (%s) is neither a matrix nor a stack of matrices", phrase.Shorten(shape[1], 60))
	}
	return a, nil
}

// numPyJobs emits an array's matrices, and reports whether the file can be read on from there.
func (r *reader) numPyJobs(a *npyArray, number *int) bool {
	var interleaved []float64 // a whole stack in Fortran order, where every matrix is spread over the file
	r.begin(0)
	intact := r.fitsDense(a.rows, a.columns)
	cells := int(a.rows * a.columns)
	if intact && a.fortran && a.jobs > 1 {
		if intact = r.fitsDense(a.jobs, int64(cells)); intact {
			interleaved, intact = r.numPyCells(a, int(a.jobs)*cells)
			interleaved = append([]float64(nil), interleaved...)
			intact = intact && !r.failed()
		}
	}
	for k := range int(a.jobs) {
		m := problem.Matrix{Rows: int(a.rows), Columns: int(a.columns)}
		if intact && interleaved != nil {
			m.Cells = r.costs.Make(cells)
			for cell := range m.Cells {
				m.Cells[cell] = interleaved[cell*int(a.jobs)+k]
			}
		} else if intact {
			m.Cells, intact = r.numPyCells(a, cells)
		}
		if r.job.Matrix = m; !r.failed() && a.fortran {
			toRowMajor(m)
		}
		*number++
		suffix := ""
		if a.stacked || *number > 1 {
			suffix = "#" + strconv.Itoa(*number)
		}
		damage := r.in.damage
		if intact { // then any damage lies further on
			r.in.damage = nil
		}
		if !r.emit(suffix) || !intact {
			return false
		}
		r.in.damage = damage
		r.begin(0)
	}
	return true
}

// numPyCells reads n costs in the file's order, and reports whether the file held them all.
func (r *reader) numPyCells(a *npyArray, n int) (costs []float64, intact bool) {
	if a.raw == nil {
		a.raw = make([]byte, min(n, numPyCellsAtATime)*a.size)
	}
	direct := a.vouched || n <= numPyCellsAtATime
	if direct {
		costs = r.costs.Make(n)
	}
	for done := 0; done < n; {
		var part []float64
		if direct {
			part = costs[done:]
		} else {
			r.costs.MakeRoom()
			top := r.costs.Top
			part = top[len(top):min(cap(top), len(top)+n-done)]
		}
		part = part[:min(len(part), numPyCellsAtATime)]
		raw := a.raw[:len(part)*a.size]
		if got, err := io.ReadFull(&r.in, raw); err != nil {
			r.job.Error = ""
			r.fail("the file ends after %s of the %s numbers that its header promises", phrase.Count(done+got/a.size), phrase.Count(n))
			return nil, false
		}
		a.convert(part, raw, func(k int) {
			if x := part[k]; math.IsNaN(x) {
				r.fail("the cell %s %v; write inf for a forbidden pair", a.cell(done+k, n), errNaN)
			} else {
				r.noteRounded(x, func() string { return "the cell " + a.cell(done+k, n) })
			}
		})
		if done += len(part); !direct {
			r.costs.Top = r.costs.Top[:len(r.costs.Top)+len(part)]
		}
	}
	if !direct {
		costs = take(&r.draft, &r.costs)
	}
	return costs, true
}

// cell gives NumPy's index for the kth of n numbers that were read together.
func (a *npyArray) cell(k, n int) string {
	rows, columns := int(a.rows), int(a.columns)
	if jobs := n / (rows * columns); jobs > 1 {
		return fmt.Sprintf("[%d, %d, %d]", k%jobs, k/jobs%rows, k/jobs/rows)
	}
	if a.fortran {
		return fmt.Sprintf("[%d, %d]", k%rows, k/rows)
	}
	return fmt.Sprintf("[%d, %d]", k/columns, k%columns)
}
