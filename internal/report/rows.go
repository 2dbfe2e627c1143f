package report

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/format/xlsx"
	"assignq/internal/phrase"
)

// CellKind says what a cell's text stands for.
type CellKind uint8

// The kinds of cell.
const (
	CellText CellKind = iota
	CellNumber
	CellJSON // also true and false
	CellNull
)

// Cell is one value of a report.
type Cell struct {
	Text string
	Kind CellKind
}

// RowWriter writes the rows of a report as they come.
type RowWriter interface {
	// Write takes one cell for each column, and does not keep them.
	Write([]Cell) error
	// Close writes what is left. It does not close the underlying writer.
	Close() error
}

// NewRowWriter returns a writer for one of OutputFormats. The summary is the same as the table.
func NewRowWriter(w io.Writer, format string, columns []string) (RowWriter, error) {
	rows := &rowWriter{columns: slices.Clone(columns), out: buffered(w)}
	switch format {
	case "table", "summary":
		t := &tableRows{rowWriter: rows, layout: columnLayout{right: make([]bool, len(columns))}}
		rows.write, rows.finish = t.add, t.release
	case "jsonl", "compact":
		rows.write = rows.writeJSON
	case "csv":
		rows.write = rows.writeCSV
		header := make([]Cell, len(columns))
		for k, name := range columns {
			header[k].Text = name
		}
		return rows, rows.writeCSV(header)
	case "xlsx":
		rows.useWorkbook()
	case "geojson":
		return nil, errors.New("geojson draws the pairs of results, and cannot hold a table: use csv or jsonl")
	default:
		return nil, unknownFormat(format)
	}
	return rows, nil
}

type rowWriter struct {
	columns []string
	out     *bufio.Writer
	line    []byte
	write   func([]Cell) error
	finish  func() error
}

func (w *rowWriter) Write(row []Cell) error {
	if len(row) != len(w.columns) {
		return fmt.Errorf("a row of %s does not fit %s", phrase.Plural(len(row), "cell"), phrase.Plural(len(w.columns), "column"))
	}
	return w.write(row)
}

func (w *rowWriter) Close() error {
	if w.finish != nil {
		if err := w.finish(); err != nil {
			return err
		}
	}
	return w.out.Flush()
}

func (w *rowWriter) endLine() error {
	w.line = append(w.line, '\n')
	_, err := w.out.Write(w.line)
	w.line = w.line[:0]
	return err
}

func (w *rowWriter) writeJSON(row []Cell) error {
	w.line = append(w.line, '{')
	for k, cell := range row {
		w.line = append(phrase.AppendJSONString(w.line, w.columns[k]), ':')
		switch {
		case cell.Kind == CellNull:
			w.line = append(w.line, "null"...)
		case cell.Kind != CellText && json.Valid([]byte(cell.Text)): // not so a number such as NaN
			w.line = appendCompact(w.line, []byte(cell.Text))
		default:
			w.line = phrase.AppendJSONString(w.line, cell.Text)
		}
		w.line = append(w.line, ',')
	}
	w.line = closeWith(w.line, '}')
	return w.endLine()
}

func (w *rowWriter) writeCSV(row []Cell) error {
	for k, cell := range row {
		if k > 0 {
			w.line = append(w.line, ',')
		}
		if cell.Kind != CellNull {
			w.line = appendCSVText(w.line, cell.Text)
		}
	}
	return w.endLine()
}

func (w *rowWriter) useWorkbook() {
	book := xlsx.NewWriter(w.out)
	sheet := book.AddSheet("Report", w.columns)
	var values []xlsx.Value
	w.write = func(row []Cell) error {
		values = values[:0]
		for _, cell := range row {
			x, err := strconv.ParseFloat(cell.Text, 64)
			switch {
			case cell.Kind == CellNull:
				values = append(values, xlsx.Value{})
			case cell.Kind == CellNumber && err == nil && !math.IsInf(x, 0) && !math.IsNaN(x):
				values = append(values, xlsx.Number(x))
			default:
				values = append(values, xlsx.Text(cell.Text))
			}
		}
		return sheet.Add(values...)
	}
	w.finish = book.Close
}

// measuredRows is how many rows are held back to size a table's columns.
const measuredRows = 1000

type tableRows struct {
	*rowWriter
	layout   columnLayout
	held     [][]string
	released bool
}

func (t *tableRows) add(row []Cell) error {
	texts := make([]string, len(row))
	for k, cell := range row {
		if cell.Kind != CellNull {
			texts[k] = strings.Clone(phrase.Printable(cell.Text))
		}
		if cell.Kind == CellNumber && !t.released {
			t.layout.right[k] = true
		}
	}
	if t.released {
		t.layout.write(t.out, texts)
		_, err := t.out.Write(nil)
		return err
	}
	if t.held = append(t.held, texts); len(t.held) == measuredRows {
		return t.release()
	}
	return nil
}

func (t *tableRows) release() error {
	if !t.released && len(t.columns) > 0 {
		header := make([]string, len(t.columns))
		for k, name := range t.columns {
			header[k] = phrase.Printable(name)
		}
		t.layout.writeAll(t.out, header, t.held)
	}
	t.held, t.released = nil, true
	return t.out.Flush()
}
