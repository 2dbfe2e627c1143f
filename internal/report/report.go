// Package report writes results for people and programs: tables, JSON, CSV, xlsx and sentences.
package report

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// OutputFormats lists what NewResultWriter and NewRowWriter take.
var OutputFormats = []string{"table", "summary", "jsonl", "compact", "csv", "xlsx", "geojson"}

// ResultWriter writes results as they come, in memory that does not grow with their number.
type ResultWriter interface {
	// Write does not keep the result.
	Write(*model.Result) error
	// Close writes what is left. It does not close the underlying writer.
	Close() error
}

// NewResultWriter returns a writer for one of OutputFormats.
func NewResultWriter(w io.Writer, format string) (ResultWriter, error) {
	switch format {
	case "table":
		return &tableWriter{out: buffered(w)}, nil
	case "summary":
		return &summaryWriter{out: buffered(w)}, nil
	case "jsonl":
		return &jsonlWriter{out: buffered(w), appendResult: AppendResult}, nil
	case "compact":
		return &jsonlWriter{out: buffered(w), appendResult: AppendCompactResult}, nil
	case "csv":
		return newCSVWriter(w), nil
	case "geojson":
		return newGeoJSONWriter(w), nil
	case "xlsx":
		return newWorkbookWriter(w), nil
	}
	return nil, unknownFormat(format)
}

func unknownFormat(format string) error {
	return fmt.Errorf("unknown output format %s: use %s", phrase.Quote(format), phrase.OneOf(OutputFormats))
}

// buffered returns a writer that keeps its first error, so that only the last of a run of
// writes needs checking.
func buffered(w io.Writer) *bufio.Writer { return bufio.NewWriterSize(w, 64<<10) }

type jsonlWriter struct {
	out          *bufio.Writer
	appendResult func([]byte, *model.Result) []byte
}

func (w *jsonlWriter) Write(r *model.Result) error {
	// No buffer of its own, which would stay as large as the largest result.
	_, err := w.out.Write(append(w.appendResult(w.out.AvailableBuffer(), r), '\n'))
	return err
}

func (w *jsonlWriter) Close() error { return w.out.Flush() }

// WriteCounts writes a line such as "300 jobs: 290 optimal, 10 infeasible".
func WriteCounts(w io.Writer, c model.Counts) error {
	var parts []string
	for status, n := range c {
		if n > 0 {
			parts = append(parts, phrase.Count(n)+" "+model.Status(status).String())
		}
	}
	line := phrase.Plural(c.Finished(), "job")
	if parts != nil {
		line += ": " + strings.Join(parts, ", ")
	}
	_, err := fmt.Fprintln(w, line)
	return err
}

const summaryErrors = 5

type summaryWriter struct {
	out    *bufio.Writer
	counts model.Counts
	errors []string
}

func (w *summaryWriter) Write(r *model.Result) error {
	w.counts[r.Status]++
	if r.Error != "" && len(w.errors) < summaryErrors {
		w.errors = append(w.errors, phrase.Printable(fmt.Sprintf("%s (%s): %s", r.ID, r.Status, r.Error)))
	}
	return nil
}

func (w *summaryWriter) Close() error {
	if err := WriteCounts(w.out, w.counts); err != nil {
		return err
	}
	for _, line := range w.errors {
		fmt.Fprintf(w.out, "  %s\n", line)
	}
	if rest := w.counts.Unanswered() - len(w.errors); rest > 0 && w.errors != nil {
		fmt.Fprintf(w.out, "  … and %s more without an answer\n", phrase.Count(rest))
	}
	return w.out.Flush()
}

// remarks gathers what a result says in words.
func remarks(r *model.Result) string {
	parts := make([]string, 0, 3)
	for _, part := range []string{r.Error, r.Message} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	if r.Status == model.Feasible && r.Bound.Valid {
		parts = append(parts, "not proven best: the bound is "+phrase.Cost(r.Bound.Number, r.Durations))
	}
	return strings.Join(append(parts, r.Warnings...), "; ")
}

// leftOut stands where the column of a row without one would be.
const leftOut = "(left out)"

// isBottleneck reports whether a pair's cost is the value of a bottleneck objective.
func isBottleneck(r *model.Result, pair problem.Pair) bool {
	return r.Objective.Bottleneck() && r.Value.Valid && pair.Cost == r.Value.Number
}

// hasTotal reports whether a result has pairs whose total float64 can hold.
func hasTotal(r *model.Result) bool { return r.Status.Assigned() && !math.IsInf(r.Total, 0) }
