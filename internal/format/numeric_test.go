package format

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"assignq/internal/format/numeric"
	"assignq/internal/problem"
)

var orlibExamples = []example{
	{"dense, wrapped anywhere", "", " 2\r\n 4 1 2\r\n 0\r\n\x1a", "4 1/2 0", ""},
	{"dense in threes", "", "3\n4 1 3\n2 0 5\n3 2 2\n", planCosts, ""},
	{"sparse", "", " 2 \n 2 1 0 \n 1 2 7 \n", "x 7/0 x", ""},
	{"dense or sparse", "", "3\n1 1 5\n2 2 6\n3 3 7\n", "invalid", "--input-format orlib-dense"},
	{"settled as dense", "input_format=orlib-dense", "3\n1 1 5\n2 2 6\n3 3 7\n", "1 1 5/2 2 6/3 3 7", ""},
	{"settled as sparse", "input_format=orlib-sparse", "3\n1 1 5\n2 2 6\n3 3 7\n", "5 x x/x 6 x/x x 7", ""},
	{"dense or one column", "", "1\n5\n", "invalid", "--input-format orlib"},
	{"settled as one column", "input_format=text", "1\n5\n", "1/5", ""},
	{"too few", "", "2\n4 1\n2\n", "invalid", "after 3 of the 4 costs"},
	{"too many", "", "2\n4 1\n2 0\n5\n", "invalid", "line 4"},
	{"outside", "", "2\n1 1 5\n3 1 5\n", "invalid", "line 3: row 3 is outside"},
	{"twice", "", "2\n1 1 5\n1 1 6\n", "invalid", "row 1, column 1 is given twice"},
}

const mtx = "%%MatrixMarket matrix "

var mtxExamples = []example{
	{"Fortran's exponents", "", mtx + "array real general\n1 3\n4.0D+00\n-.25d1\n15D-1\n", "4 -2.5 1.5", ""},
	{"coordinate", "", mtx + "coordinate real general\n% note\n\n2 3 3\n2 1 0\n1 3 -1.5e0\n1 1 inf\n", "x x -1.5/0 x x", ""},
	{"symmetric", "", mtx + "coordinate integer symmetric\n2 2 2\n1 1 4\n2 1 7\n", "4 7/7 x", ""},
	{"skew", "", mtx + "coordinate real skew-symmetric\n2 2 1\n2 1 7\n", "x -7/7 x", ""},
	{"pattern", "", "%%matrixmarket MATRIX Coordinate Pattern General\n2 2 2\n1 2\n2 1\n", "x 1/1 x", ""},
	{"array", "", mtx + "array real general\n2 3\n1\n2\n3\n4\n5\n6\n", "1 3 5/2 4 6", ""},
	{"symmetric array", "", mtx + "array real symmetric\n3 3\n1\n2\n3\n4\n5\n6\n", "1 2 3/2 4 5/3 5 6", ""},
	{"skew array", "", mtx + "array real skew-symmetric\n3 3\n1\n2\n3\n", "0 -1 -2/1 0 -3/2 3 0", ""},
	{"complex", "", mtx + "coordinate complex general\n1 1 1\n1 1 1 1\n", "invalid", "complex"},
	{"cut short", "", mtx + "coordinate real general\n2 2 2\n1 1 4\n", "invalid", "header says 2"},
	{"a cost missing", "", mtx + "coordinate real general\n2 2 2\n1 1\n2 2 1\n", "invalid", "line 3: a number is missing"},
	{"NaN", "", mtx + "array real general\n1 1\nnan\n", "invalid", "line 3 & NaN"},
}

func npy[T any](descr string, fortran bool, shape string, numbers []T) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", descr, map[bool]string{true: "True", false: "False"}[fortran], shape)
	var order binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		order = binary.BigEndian
	}
	data, err := binary.Append(append(binary.LittleEndian.AppendUint16([]byte(numeric.NumPyMagic+"\x01\x00"), uint16(len(header))), header...), order, numbers)
	if err != nil {
		panic(err)
	}
	return string(data)
}

var npyExamples = []example{
	{"float64", "", npy("<f8", false, "2, 2", []float64{0.1, math.Inf(-1), math.Copysign(0, -1), 4}), "0.1 x/0 4", ""},
	{"Fortran order", "", npy(">f4", true, "2, 3", []float32{1, 2, 3, 4, 5, 6.5}), "1 3 5/2 4 6.5", ""},
	{"float16", "", npy("<f2", false, "1, 4", []uint16{0x3e00, 0xc000, 0x7c00, 1}), "1.5 -2 x 5.960464477539063e-08", ""},
	{"int8", "", npy("|i1", false, "1, 2", []int8{-128, 127}), "-128 127", ""},
	{"int16", "", npy(">i2", false, "1, 2", []int16{-300, 2}), "-300 2", ""},
	{"uint32", "", npy("<u4", false, "1, 1", []uint32{math.MaxUint32}), "4294967295", ""},
	{"int64", "", npy("<i8", false, "1, 2", []int64{math.MinInt64, -1<<53 - 1}), "-9.223372036854776e+18 -9007199254740992", "the cell [0, 1] is a whole number"},
	{"a stack", "", npy("<f8", false, "3, 1, 2", []float64{1, 2, 3, math.NaN(), 5, 6}), "1 2 & invalid & 5 6", "the cell [0, 1] is NaN"},
	{"a stack in Fortran order", "", npy("|u1", true, "2, 2, 2", []uint8{1, 5, 3, 7, 2, 6, 4, 8}), "1 2/3 4 & 5 6/7 8", ""},
	{"two arrays", "", npy("|b1", false, "1, 1", []bool{true}) + npy("<i4", false, "1, 1", []int32{-2}), "1 & -2", ""},
	{"cut short", "", npy("<f8", false, "2, 2", []float64{1, 2, 3}), "invalid", "after 3 of the 4"},
	{"a vector", "", npy("<f8", false, "2,", []float64{1, 2}), "invalid", "shape (2,)"},
	{"objects", "", npy("|O", false, "1, 1", []uint8{0}), "invalid", "astype(float)"},
}

func TestORLibrary(t *testing.T)    { runExamples(t, "assign.txt", orlibExamples) }
func TestMatrixMarket(t *testing.T) { runExamples(t, "a.mtx", mtxExamples) }
func TestNumPy(t *testing.T)        { runExamples(t, "a.npy", npyExamples) }

// A matrix of this size fills several blocks of a pile, and many windows.
func TestLargeMatrixInEveryFormat(t *testing.T) {
	const rows, columns = 700, 900
	m := problem.Matrix{Rows: rows, Columns: columns}
	var byColumn []float64
	for k := range rows * columns {
		m.Cells = append(m.Cells, float64(k*7919%1000003)/float64(1+k%5/4*7))
	}
	for k := range m.Cells {
		byColumn = append(byColumn, m.At(k%rows, k/rows))
	}
	path := filepath.Join(t.TempDir(), "file.npy")
	if err := os.WriteFile(path, []byte(npy("<f8", true, "700, 900", byColumn)), 0o644); err != nil {
		t.Fatal(err)
	}
	var entries strings.Builder
	for k, x := range byColumn {
		fmt.Fprintln(&entries, k%rows+1, k/rows+1, x)
	}
	for _, j := range readAll(t, Options{}, fileSource(path), source("stream.npy", npy("<f8", false, "700, 900", m.Cells)),
		source("json", matrixJSON(m)), source("csv", matrixCSV(m)), source("mtx", mtx+"coordinate real general\n700 900 630000\n"+entries.String())) {
		if j.Rows != rows || j.Columns != columns {
			t.Fatalf("%s: %s", j.ID, j.Error)
		}
		for k, x := range m.Cells {
			if j.Cells[k] != x {
				t.Fatalf("%s: cost %d is %v, want %v", j.ID, k, j.Cells[k], x)
			}
		}
	}
}

const asn = "c made up\n\np asn 4 3\nn 3\nc between\nn 1\na 1 2 4\na 1 4 1\na 3 2 2\n"

var dimacsExamples = []example{
	{"an assignment", "", asn, "1,3|2,4|4 1/2 x", ""},
	{"an arc too few", "", strings.TrimSuffix(asn, "a 3 2 2\n"), "invalid", "has 2 arcs, but its problem line says 3"},
	{"an arc between rows", "", strings.Replace(asn, "a 3 2", "a 3 1", 1), "invalid", "line 9: the arc from 3 to 1"},
	{"an arc twice", "", strings.Replace(asn, "a 3 2", "a 1 2", 1), "invalid", "the arc from 1 to 2 is given twice"},
	{"a flow problem", "", "p min 2 1\nn 1 5\na 1 2 0 5 1\n", "invalid", `of the kind "min"`},
	{"too many nodes", "", "p asn 99999999999 0\n", "invalid", "--max-lines"},
}

func TestDIMACS(t *testing.T) { runExamples(t, "f", dimacsExamples) }

// npz takes keys and their arrays in turn.
func npz(arrays ...string) string {
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for pair := range slices.Chunk(arrays, 2) {
		if w, err := archive.CreateHeader(&zip.FileHeader{Name: pair[0] + ".npy"}); err == nil {
			_, _ = io.WriteString(w, pair[1])
		}
	}
	archive.Close()
	return b.String()
}

func vector(numbers ...float64) string {
	return npy("<f8", false, fmt.Sprint(len(numbers), ","), numbers)
}

func sparseNPZ(format string, arrays ...string) string {
	return npz(append(arrays, "format", npy("|S3", false, "", []byte(format)), "shape", vector(2, 3), "data", vector(0, 5, 7))...)
}

var (
	km, minutes = npy("<f8", false, "1, 2", []float64{4, 1}), npy("<f8", false, "1, 2", []float64{8, 2})

	npzExamples = []example{
		{"one matrix", "", npz("ids", vector(1), "km", km), "4 1", ""},
		{"a choice", "", npz("km", km, "minutes", minutes), "invalid", "--fields km or --fields minutes"},
		{"a choice, settled", "fields=minutes", npz("km", km, "minutes", minutes), "8 2", ""},
		{"without names", "", npz("arr_0", km, "arr_1", minutes), "4 1 & 8 2", ""},
		{"no matrix", "", npz("ids", vector(1)), "invalid", `its arrays are "ids"`},
		{"a changed byte", "", strings.Replace(npz("km", km), "\x10@", "\x11@", 1), "invalid", "checksum"},
		{"csr", "", sparseNPZ("csr", "indices", vector(2, 0, 1), "indptr", vector(0, 2, 3)), "5 x 0/x 7 x", ""},
		{"csc", "", sparseNPZ("csc", "indices", vector(1, 0, 1), "indptr", vector(0, 1, 1, 3)), "x x 5/0 x 7", ""},
		{"coo", "", sparseNPZ("coo", "row", vector(1, 0, 0), "col", vector(2, 0, 1)), "5 7 x/x x 0", ""},
		{"an index outside", "", sparseNPZ("csr", "indices", vector(3, 0, 1), "indptr", vector(0, 2, 3)), "invalid", "indices[0] is 3"},
		{"starts out of order", "", sparseNPZ("csr", "indices", vector(2, 0, 1), "indptr", vector(0, 3, 2)), "invalid", "indptr"},
	}
)

func TestNPZ(t *testing.T) { runExamples(t, "f", npzExamples) }
