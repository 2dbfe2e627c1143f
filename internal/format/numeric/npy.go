package numeric

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/decimal"
	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// NumPyMagic starts a .npy file.
const NumPyMagic = "\x93NUMPY"

const (
	maxNumPyHeader    = 1 << 16
	numPyCellsAtATime = 1 << 14 // few enough to be converted while still in the cache
)

var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([^'"]*)['"]`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
)

// npyArray is one array of a NumPy file, whose numbers come next in its window.
type npyArray struct {
	in      *scan.Window
	descr   string
	fortran bool
	shape   []int64
	// written is the shape as the header has it.
	written string
	// held is how many bytes are known to follow, so that memory may be taken for them at once.
	held int64

	// size is the bytes of one number.
	size    int
	convert converter
	// cut is set once the file has ended too soon.
	cut bool
	raw []byte
}

// ReadNumPy reads the arrays of a .npy file. There are several if numpy.save was given an open file.
func ReadNumPy(d *draft.Draft, input *scan.Input) {
	d.Format = "NumPy array"
	in, number := input.Window, 0
	for readable := true; readable && (number == 0 || in.Has(1)); {
		d.Begin(0)
		a, err := readNumPyHeader(in)
		if err != nil {
			d.Fail("%v", err)
			d.BlameDamage(in)
			d.Emit("")
			return
		}
		a.held = input.Remaining()
		readable = a.emitJobs(d, func(stacked bool) string {
			number++
			if stacked || number > 1 {
				return "#" + strconv.Itoa(number)
			}
			return ""
		})
	}
}

func readNumPyHeader(in *scan.Window) (*npyArray, error) {
	start := in.Ahead(12)
	if len(start) < 12 || string(start[:6]) != NumPyMagic || start[6] < 1 || start[6] > 3 {
		return nil, errors.New("expected a NumPy array, as numpy.save writes it")
	}
	skip, length := 10, int64(binary.LittleEndian.Uint16(start[8:]))
	if start[6] > 1 {
		skip, length = 12, int64(binary.LittleEndian.Uint32(start[8:]))
	}
	in.At += skip
	header := string(in.Ahead(int(min(length, maxNumPyHeader))))
	in.At += len(header)
	order, shape := npyOrder.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if int64(len(header)) < length || order == nil || shape == nil {
		return nil, errors.New("the NumPy header is damaged")
	}
	a := &npyArray{in: in, fortran: order[1] == "True", written: shape[1]}
	if kind := npyType.FindStringSubmatch(header); kind != nil {
		a.descr = kind[1]
	}
	for _, word := range strings.FieldsFunc(shape[1], func(c rune) bool { return c < '0' || c > '9' }) {
		size, _ := strconv.ParseInt(word, 10, 64) // too large a size stays too large
		a.shape = append(a.shape, size)
	}
	return a, nil
}

func (a *npyArray) isMatrices() bool {
	return len(a.shape) == 2 || len(a.shape) == 3 && slices.Min(a.shape) > 0
}

// emitJobs emits the matrix, or each of a stack, into a draft that has been begun. It returns whether
// the file can be read on from there.
func (a *npyArray) emitJobs(d *draft.Draft, suffix func(stacked bool) string) (readable bool) {
	a.checkElement(d)
	if !a.isMatrices() {
		d.Fail("a NumPy array of shape (%s) is neither a matrix nor a stack of matrices", phrase.Shorten(a.written, 60))
	}
	if d.Failed() {
		d.Emit(suffix(false))
		return false
	}
	stacked, sizes := len(a.shape) == 3, append([]int64{1}, a.shape...)
	jobs, rows, columns := sizes[len(sizes)-3], sizes[len(sizes)-2], sizes[len(sizes)-1]
	d.CheckDense(rows, columns)
	cells := int(rows * columns)
	// In Fortran order, every matrix of a stack is spread over the whole file.
	var interleaved []float64
	if a.fortran && jobs > 1 && !d.Failed() {
		d.CheckDense(jobs, int64(cells))
		interleaved = slices.Clone(a.read(d, int(jobs)*cells, a.shape))
	}
	readable, remarks := !d.Failed(), d.Remarks.Shared()
	for k := 0; k < int(jobs) && !d.Stopped() && (k == 0 || readable); k++ {
		if k > 0 {
			d.Begin(0)
			d.Remarks.Layout, d.Remarks.LeftOut = remarks.Layout, remarks.LeftOut
		}
		m := problem.Matrix{Rows: int(rows), Columns: int(columns)}
		if interleaved != nil && readable {
			m.Cells = d.Cells.Make(cells)
			for cell := range m.Cells {
				m.Cells[cell] = interleaved[cell*int(jobs)+k]
			}
		} else {
			m.Cells = a.read(d, cells, []int64{rows, columns})
		}
		if !d.Failed() && a.fortran {
			toRowMajor(m)
		}
		d.Job.Matrix, readable = m, readable && !a.cut
		d.Emit(suffix(stacked))
	}
	return readable && !d.Stopped()
}

func (a *npyArray) checkElement(d *draft.Draft) {
	name := strings.TrimLeft(a.descr, "<>|=")
	a.convert = converters[name]
	switch {
	case a.descr == "":
		d.Fail("a NumPy array of records holds no matrix: save an array of floats or integers")
	case a.convert == nil:
		d.Fail("the NumPy type %s is not one of costs: convert the array with astype(float)", phrase.Quote(a.descr))
	default:
		a.size = int(name[1] - '0')
	}
}

// read returns the next n numbers in the file's order, which make an array of some shape.
func (a *npyArray) read(d *draft.Draft, n int, shape []int64) []float64 {
	if d.Failed() {
		return nil
	}
	size, cells := a.size, &d.Cells
	a.raw = slices.Grow(a.raw[:0], min(n, numPyCellsAtATime)*size)
	if a.held/int64(size) >= int64(n) && n > numPyCellsAtATime {
		cells.Reserve(n)
	}
	for done := 0; done < n; {
		cells.MakeRoom()
		top := cells.Top
		part := top[len(top):min(cap(top), len(top)+min(n-done, numPyCellsAtATime))]
		raw := a.raw[:len(part)*size]
		if got, err := io.ReadFull(a.in, raw); err != nil {
			a.cut = true
			d.Overrule(0, "the file ends after %s of the %s numbers that its header promises",
				phrase.Count(done+got/size), phrase.Count(n))
			d.BlameDamage(a.in)
			return nil
		}
		if (a.descr[0] == '>') != machineIsBigEndian {
			for number := range slices.Chunk(raw, size) {
				slices.Reverse(number)
			}
		}
		a.convert(part, raw, func(k int) {
			if x := part[k]; math.IsNaN(x) {
				d.Fail("the cell %s %v; write inf for a forbidden pair", a.index(done+k, shape), decimal.ErrNaN)
			} else {
				d.NoteRounded(x, func() string { return "the cell " + a.index(done+k, shape) })
			}
		})
		cells.Top, done = top[:len(top)+len(part)], done+len(part)
	}
	return draft.Take(d, cells)
}

// index gives NumPy's index for the kth number of an array.
func (a *npyArray) index(k int, shape []int64) string {
	index := make([]string, len(shape))
	for step := range shape {
		axis := len(shape) - 1 - step
		if a.fortran {
			axis = step
		}
		index[axis], k = strconv.Itoa(k%int(shape[axis])), k/int(shape[axis])
	}
	return "[" + strings.Join(index, ", ") + "]"
}
