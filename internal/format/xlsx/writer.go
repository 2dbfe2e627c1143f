// Package xlsx streams cells from and to Excel workbooks.
//
// General libraries hold a whole sheet in memory to tell a cell's type and format, or the whole
// file to write it. This package does only what cost tables and results need, a row at a time.
package xlsx

import (
	"archive/zip"
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/klauspost/compress/flate"

	"assignq/internal/scratch"
)

// MaxRows is the most rows that Excel shows on one sheet.
const MaxRows = 1 << 20

// Writer writes a workbook. Rows wait in temporary files until Close.
type Writer struct {
	out     io.Writer
	sheets  []*Sheet
	maxRows int
}

// NewWriter returns a Writer with no sheets.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out, maxRows: MaxRows} }

// Sheet is a table under a header. Rows past Excel's limit continue on further sheets, and the
// last row of a full sheet says so.
type Sheet struct {
	book   *Writer
	name   string
	header []Value
	widths []int
	parts  []*part
	row    []byte
}

// part holds the rows of one worksheet.
type part struct {
	file *os.File
	out  *bufio.Writer
	rows int
}

// AddSheet adds a table. Its name must be a short, plain word.
func (w *Writer) AddSheet(name string, header []string) *Sheet {
	s := &Sheet{book: w, name: name, widths: make([]int, len(header))}
	for _, title := range header {
		s.header = append(s.header, Value{text: title, style: styleHeader})
	}
	w.sheets = append(w.sheets, s)
	return s
}

func (s *Sheet) partName(k int) string {
	if k == 0 {
		return s.name
	}
	return fmt.Sprintf("%s %d", s.name, k+1)
}

// Add adds a row, with at most one value for each title of the header.
func (s *Sheet) Add(values ...Value) error {
	if len(s.parts) == 0 || s.parts[len(s.parts)-1].rows == s.book.maxRows-1 {
		if err := s.startPart(); err != nil {
			return err
		}
	}
	return s.write(values, true)
}

func (s *Sheet) startPart() error {
	if len(s.parts) > 0 {
		notice := fmt.Sprintf("Excel's row limit is reached: this continues on the sheet %q.", s.partName(len(s.parts)))
		if err := s.write([]Value{{text: notice, style: styleHeader}}, false); err != nil {
			return err
		}
	}
	file, err := scratch.File()
	if err != nil {
		return err
	}
	s.parts = append(s.parts, &part{file: file, out: bufio.NewWriterSize(file, 32<<10)})
	return s.write(s.header, true)
}

func (s *Sheet) write(values []Value, measure bool) error {
	p := s.parts[len(s.parts)-1]
	p.rows++
	s.row = appendRow(s.row[:0], p.rows, values)
	for k, v := range values {
		if measure && p.rows < 1000 {
			s.widths[k] = max(s.widths[k], v.width())
		}
	}
	_, err := p.out.Write(s.row)
	return err
}

// Close writes the workbook and frees its files. It does not close the underlying writer.
func (w *Writer) Close() error {
	defer func() {
		for _, s := range w.sheets {
			for _, p := range s.parts {
				p.file.Close()
			}
		}
	}()
	var types, sheets, links strings.Builder
	var bodies []entry
	for _, s := range w.sheets {
		if len(s.parts) == 0 {
			if err := s.startPart(); err != nil {
				return err
			}
		}
		for k, p := range s.parts {
			if err := p.out.Flush(); err != nil {
				return err
			}
			n := len(bodies) + 1
			fmt.Fprintf(&types, `<Override PartName="/xl/worksheets/sheet%d.xml" ContentType="%s.worksheet+xml"/>`, n,
				contentType)
			fmt.Fprintf(&sheets, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, s.partName(k), n)
			fmt.Fprintf(&links, `<Relationship Id="rId%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, n,
				linkSchema)
			path := fmt.Sprintf("xl/worksheets/sheet%d.xml", n)
			bodies = append(bodies, entry{path, io.MultiReader(strings.NewReader(s.opening()),
				io.NewSectionReader(p.file, 0, 1<<62), strings.NewReader(`</sheetData></worksheet>`))})
		}
	}
	return writeArchive(w.out, append([]entry{
		{"[Content_Types].xml", strings.NewReader(fmt.Sprintf(typesXML, types.String()))},
		{"_rels/.rels", strings.NewReader(fmt.Sprintf(linksXML, "officeDocument", "xl/workbook.xml", ""))},
		{"xl/workbook.xml", strings.NewReader(fmt.Sprintf(workbookXML, sheets.String()))},
		{"xl/_rels/workbook.xml.rels", strings.NewReader(fmt.Sprintf(linksXML, "styles", "styles.xml", links.String()))},
		{"xl/styles.xml", strings.NewReader(stylesXML)},
	}, bodies...))
}

func (s *Sheet) opening() string {
	var columns strings.Builder
	for k, width := range s.widths {
		fmt.Fprintf(&columns, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, k+1, min(max(width+2, 9), 70))
	}
	if columns.Len() == 0 {
		return sheetXML + `<sheetData>`
	}
	return sheetXML + `<cols>` + columns.String() + `</cols><sheetData>`
}

type entry struct {
	name string
	body io.Reader
}

func writeArchive(out io.Writer, entries []entry) error {
	archive := zip.NewWriter(out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, 3) })
	for _, e := range entries {
		// A fixed date makes the same results give the same bytes.
		w, err := archive.CreateHeader(&zip.FileHeader{Name: e.name, Method: zip.Deflate,
			Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
		if err != nil {
			return err
		}
		if _, err := io.Copy(w, e.body); err != nil {
			return err
		}
	}
	return archive.Close()
}
