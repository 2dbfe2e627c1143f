// Package report writes results, query rows, explanations and differences, in every output format.
//
// A format is one file, format_NAME.go, and one entry in Formats. It must be able to write a table of typed
// rows. All else has a view as such a table, which the format gets unless it has a better way of its own.
//
//	format.go       what a format is, and the writers that any of them gives
//	format_*.go     the formats
//	plan.go         a result as rows, and what the formats share about it
//	difference.go   two results compared; difference_views.go has it as rows, JSON and words
//	explanation.go  one row's choices; explanation_views.go likewise
//	json_*.go       the JSON of a result and its certificate
//	table_*.go      text for a terminal: columns, and a job's plan
//	roster.go       a plan grouped by column
//	digest.go       a few lines about results that go unseen
package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"

	"assignq/internal/model"
	"assignq/internal/phrase"
)

// Formats lists the output formats.
var Formats = []*Format{tableFormat, summaryFormat, jsonlFormat, compactFormat, csvFormat, xlsxFormat, geoJSONFormat}

// Format is one way to write.
type Format struct {
	// Name is what users give as the format. A file with that ending gets it too, as does one with OtherEnding.
	Name, OtherEnding string
	// MediaType and Extension describe a download.
	MediaType, Extension string
	View                 View
	// Binary is empty for text. Otherwise it says what such a file is, as "a workbook". Those suit neither a
	// terminal nor gzip.
	Binary string
	// NeedsPoints is set if it draws on Result.Points, which stored results lack.
	NeedsPoints bool

	// rows begins a table. The caller checks that each row has a cell for each column.
	rows func(out *bufio.Writer, columns []string) (RowWriter, error)
	// results is nil for a format that takes them as rows of planColumns.
	results func(out *bufio.Writer) ResultWriter
}

// View is the form in which a format takes explanations and differences.
type View uint8

// The views.
const (
	AsRows    View = iota
	AsJSON         // a line of JSON for each
	InWords        // sentences and tables, for people
	InSummary      // the sentences alone
)

// ForPeople reports whether the format is text to be read, rather than data.
func (f *Format) ForPeople() bool { return f.View == InWords || f.View == InSummary }

// FormatNames lists the names of Formats.
func FormatNames() (names []string) {
	for _, f := range Formats {
		names = append(names, f.Name)
	}
	return names
}

// FormatNamed finds a format.
func FormatNamed(name string) (*Format, error) {
	if at := slices.Index(FormatNames(), name); at >= 0 {
		return Formats[at], nil
	}
	return nil, fmt.Errorf("unknown output format %s: use %s", phrase.Quote(name), phrase.OneOf(FormatNames()))
}

// Writer writes items as they come, in memory that does not grow with their number.
type Writer[T *model.Result | *Difference | []Cell] interface {
	// Write does not keep the item.
	Write(T) error
	// Close writes what is left. It does not close the underlying writer.
	Close() error
}

// The writers of results, and of a table's rows.
type (
	ResultWriter = Writer[*model.Result]
	RowWriter    = Writer[[]Cell]
)

// Cell is one value of a table. A number is exact as text, whatever its size.
type Cell struct {
	Text string
	Kind CellKind
}

// CellKind says what a cell's text stands for.
type CellKind uint8

// The kinds of cell.
const (
	CellText CellKind = iota
	CellNumber
	CellJSON // also true and false
	CellNull
)

// writer makes a Writer of two functions, of which finish may be nil.
type writer[T *model.Result | *Difference | []Cell] struct {
	write  func(T) error
	finish func() error
}

func (w writer[T]) Write(item T) error { return w.write(item) }

func (w writer[T]) Close() error {
	if w.finish == nil {
		return nil
	}
	return w.finish()
}

// buffered returns a writer that keeps its first error, so that only the last of a run of writes needs checking.
func buffered(w io.Writer) *bufio.Writer { return bufio.NewWriterSize(w, 64<<10) }

// flushing flushes the buffer of a writer after closing it, so that no format need do so.
func flushing[T *model.Result | *Difference | []Cell](w Writer[T], out *bufio.Writer) Writer[T] {
	return writer[T]{w.Write, func() error { return cmp.Or(w.Close(), out.Flush()) }}
}

// Results returns a writer of results.
func (f *Format) Results(w io.Writer) (ResultWriter, error) {
	if f.results != nil {
		out := buffered(w)
		return flushing(f.results(out), out), nil
	}
	rows, err := f.Rows(w, planColumns)
	if err != nil {
		return nil, err
	}
	return planWriter(rows), nil
}

// Rows returns a writer of a table with the given columns.
func (f *Format) Rows(w io.Writer, columns []string) (RowWriter, error) {
	out := buffered(w)
	rows, err := f.rows(out, slices.Clone(columns))
	if err != nil {
		return nil, err
	}
	write := func(row []Cell) error {
		if len(row) != len(columns) {
			return fmt.Errorf("a row of %s does not fit %s", phrase.Plural(len(row), "cell"),
				phrase.Plural(len(columns), "column"))
		}
		return rows.Write(row)
	}
	return flushing[[]Cell](writer[[]Cell]{write, rows.Close}, out), nil
}
