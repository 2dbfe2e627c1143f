package numeric

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/decimal"
	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
)

// IsNPZ reports whether a stream is a zip file whose first part is a NumPy array.
func IsNPZ(in *scan.Window) bool {
	const nameAt = 30
	if !in.HasPrefix("PK\x03\x04") || !in.Has(nameAt) {
		return false
	}
	length := int(binary.LittleEndian.Uint16(in.Ahead(nameAt)[26:]))
	return bytes.HasSuffix(in.Ahead(nameAt+length), []byte(".npy"))
}

// npz is a zip file of named arrays.
type npz struct {
	d     *draft.Draft
	keys  []string
	parts map[string]*zip.File
}

// ReadNPZ reads what numpy.savez or scipy.sparse.save_npz writes.
func ReadNPZ(d *draft.Draft, input *scan.Input) {
	d.Format = "NumPy archive"
	content := input.RandomAccess()
	if content == nil {
		return
	}
	d.Begin(0)
	z := openNPZ(d, content)
	if !d.Failed() && z.parts["format"] != nil && z.parts["shape"] != nil && z.parts["data"] != nil {
		z.sparse()
		d.Emit("")
		return
	}
	keys := z.chooseMatrices()
	if d.Failed() {
		d.Emit("")
		return
	}
	for _, key := range keys {
		z.emitMatrices(key, keys)
	}
}

func openNPZ(d *draft.Draft, content *io.SectionReader) npz {
	z := npz{d: d, parts: map[string]*zip.File{}}
	archive, err := scan.OpenZip(content, content.Size())
	if err != nil {
		d.Fail("the archive is damaged or cut short: %v", err)
		return z
	}
	var unpacked int64
	for _, part := range archive.File {
		key := strings.TrimSuffix(part.Name, ".npy")
		z.keys, z.parts[key], unpacked = append(z.keys, key), part, unpacked+int64(min(part.UncompressedSize64, 1<<40))
	}
	if err := d.Options.CheckUnpacked(content.Size(), unpacked); err != nil {
		d.Fail("%v", err)
	}
	return z
}

// open returns an array with its numbers next, or fails the job. Its part is freed when it is collected.
func (z npz) open(key string) *npyArray {
	part := z.parts[key]
	if part == nil {
		z.d.Fail("the archive has no array named %s", phrase.Quote(key))
		return &npyArray{}
	}
	stream, err := part.Open()
	a := &npyArray{}
	if err == nil {
		a, err = readNumPyHeader(scan.NewWindow(stream))
	}
	if err != nil {
		z.d.Fail("%s: %v", phrase.Quote(key), err)
		return &npyArray{}
	}
	return a
}

// checkEnd reads past an array's end, since only then is its checksum compared.
func (z npz) checkEnd(a *npyArray) {
	if a.in != nil && !a.in.Has(1) {
		z.d.BlameDamage(a.in)
	}
}

// chooseMatrices returns the array that the option fields names, or the only matrix, or all of them if none has a name.
func (z npz) chooseMatrices() (keys []string) {
	d := z.d
	for _, key := range z.keys {
		if !d.Failed() && z.open(key).isMatrices() {
			keys = append(keys, key)
		}
	}
	switch named := d.Options.Fields; {
	case keys == nil:
		d.Fail("the archive has no matrix: its arrays are %s", draft.QuotedList(z.keys, 20))
	case len(named) == 1 && slices.Contains(keys, named[0]):
		return named
	case named != nil:
		d.Fail("there is no matrix named %s ({fields}): the archive has %s",
			phrase.Quote(strings.Join(named, ",")), draft.QuotedList(keys, 20))
	case len(keys) > 1 && slices.ContainsFunc(keys, func(key string) bool { return !strings.HasPrefix(key, "arr_") }):
		d.Fail("the archive has the matrices %s: say %s",
			draft.QuotedList(keys, 20), d.Options.OfferKeys(keys[:min(len(keys), 8)]))
	}
	return keys
}

func (z npz) emitMatrices(key string, chosen []string) {
	d := z.d
	d.Begin(0)
	d.Describe("NumPy: the array %s", phrase.Quote(key))
	for _, other := range z.keys[:min(len(z.keys), 100)] {
		if !slices.Contains(chosen, other) {
			d.LeaveOut(draft.Part{Quoted: phrase.Quote(other)})
		}
	}
	a, number := z.open(key), 0
	a.emitJobs(d, func(stacked bool) (suffix string) {
		z.checkEnd(a)
		number++
		if len(chosen) > 1 {
			suffix = ":" + phrase.Shorten(scan.Storable(key), 100)
		}
		if stacked {
			suffix += "#" + strconv.Itoa(number)
		}
		return suffix
	})
}

// vector returns an array of one dimension, in memory of its own.
func (z npz) vector(key string) []float64 {
	a := z.open(key)
	if len(a.shape) != 1 {
		z.d.Fail("the array %s of a sparse matrix must have one dimension", phrase.Quote(key))
		return nil
	}
	a.checkElement(z.d)
	z.d.CheckEntries(a.shape[0] - 1)
	numbers := a.read(z.d, int(a.shape[0]), a.shape)
	z.checkEnd(a)
	z.d.Cells.Top = nil
	return numbers
}

// indices returns a vector whose numbers must be whole and under a limit.
func (z npz) indices(key string, limit float64) []int32 {
	numbers := z.vector(key)
	indices := make([]int32, len(numbers))
	for k, x := range numbers {
		if !decimal.IsCount(x) || x >= min(limit, math.MaxInt32) {
			z.d.Fail("%s[%d] is %s, which does not fit the sparse matrix", key, k, phrase.Cost(x, false))
			return nil
		}
		indices[k] = int32(x)
	}
	return indices
}

// sparse reads a SciPy matrix. Every stored entry is a cost, a 0 included.
func (z npz) sparse() {
	d, format := z.d, ""
	if a := z.open("format"); !d.Failed() {
		format = strings.ReplaceAll(string(a.in.Ahead(16)), "\x00", "")
	}
	shape := append(z.indices("shape", math.MaxInt32), 0, 0)
	if len(shape) != 4 {
		d.Fail("a sparse matrix must have two dimensions")
	}
	rows, columns := float64(shape[0]), float64(shape[1])
	d.CheckLines(int64(rows), int64(columns))
	e := draft.Entries{Costs: z.vector("data")}
	switch format {
	case "coo":
		e.Rows, e.Columns = z.indices("row", rows), z.indices("col", columns)
	case "csr":
		e.Rows, e.Columns = z.expand(int(rows), len(e.Costs)), z.indices("indices", columns)
	case "csc":
		e.Columns, e.Rows = z.expand(int(columns), len(e.Costs)), z.indices("indices", rows)
	default:
		d.Fail("a sparse matrix of the format %s is not read: save it with tocsr()", phrase.Quote(format))
	}
	if len(e.Rows) != len(e.Costs) || len(e.Columns) != len(e.Costs) {
		d.Fail("the arrays of the sparse matrix differ in length")
	}
	d.SetSparse(e, int(rows), int(columns), func(row, column int) string {
		return fmt.Sprintf("the entry [%d, %d]", row, column)
	})
	d.Describe("a SciPy sparse matrix: each stored entry is a cost, and every other pair is forbidden")
}

// expand turns the starts of a compressed matrix's lines into a line for each entry.
func (z npz) expand(lines, entries int) []int32 {
	starts := z.indices("indptr", float64(entries+1))
	if len(starts) != lines+1 || starts[0] != 0 || !slices.IsSorted(starts) {
		z.d.Fail("indptr does not fit the sparse matrix")
		return nil
	}
	lineOf := make([]int32, starts[lines])
	for line := range lines {
		for k := starts[line]; k < starts[line+1]; k++ {
			lineOf[k] = int32(line)
		}
	}
	return lineOf
}
