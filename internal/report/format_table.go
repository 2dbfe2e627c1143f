package report

import (
	"bufio"
	"bytes"
	"fmt"
	"io"

	"assignq/internal/model"
	"assignq/internal/narrate"
	"assignq/internal/phrase"
)

var tableFormat = &Format{
	Name: "table", MediaType: "text/plain; charset=utf-8", Extension: ".txt", View: InWords,
	results: func(out *bufio.Writer) ResultWriter { return &tableWriter{out: out} },
	rows: func(out *bufio.Writer, columns []string) (RowWriter, error) {
		return &tableRows{out: out, columns: columns, layout: columnLayout{right: make([]bool, len(columns))}}, nil
	},
}

const (
	// A batch of up to detailedJobs is shown pair by pair, and a larger one job by job.
	detailedJobs = 10
	// Past listedJobs, only jobs without an answer are listed, up to listedFailures more.
	listedJobs     = 500
	listedFailures = 50
	nameWidth      = 48
)

type tableWriter struct {
	out     *bufio.Writer
	counts  model.Counts
	details bytes.Buffer
	list    [][]string
}

func (w *tableWriter) Write(r *model.Result) error {
	w.counts[r.Status]++
	if n := w.counts.Finished(); n <= detailedJobs {
		if n > 1 {
			w.details.WriteByte('\n')
		}
		writeDetail(&w.details, r)
	}
	if len(w.list) < listedJobs || !r.Status.Answered() && len(w.list) < listedJobs+listedFailures {
		w.list = append(w.list, listRow(r))
	}
	return nil
}

func (w *tableWriter) Close() error {
	jobs := w.counts.Finished()
	if jobs <= detailedJobs {
		_, _ = w.details.WriteTo(w.out) // Flush reports any error
	} else {
		layout := columnLayout{right: []bool{false, false, false, true, true, true, false}}
		layout.writeAll(w.out, []string{"job", "status", "objective", "size", "value", "total", "note"}, w.list)
		if rest := jobs - len(w.list); rest > 0 {
			fmt.Fprintf(w.out, "… and %s\n", phrase.Plural(rest, "more job"))
		}
		fmt.Fprintln(w.out, "\nFor every job's pairs, use --format csv, xlsx or jsonl.")
	}
	if jobs > 1 && jobs <= detailedJobs {
		fmt.Fprintln(w.out)
	}
	if jobs != 1 {
		return WriteCounts(w.out, w.counts)
	}
	return nil
}

func listRow(r *model.Result) []string {
	row := []string{FitName(r.ID), r.Status.String(), r.Objective.String(), "", "", "", fit(remarks(r), 400)}
	if r.Status.Answered() {
		row[3] = fmt.Sprintf("%d×%d", r.Rows, r.Columns)
	}
	if r.Value.Valid {
		row[4] = phrase.Cost(r.Value.Number, r.Durations)
	}
	if r.Status.Assigned() {
		row[5] = total(r)
	}
	return row
}

func writeDetail(out io.Writer, r *model.Result) {
	fmt.Fprintf(out, "%s: %s", phrase.Printable(r.ID), r.Status)
	if r.Status.Answered() {
		fmt.Fprintf(out, " (%s, %d × %d", r.Objective, r.Rows, r.Columns)
		if r.Method != model.MethodMatrix {
			fmt.Fprintf(out, ", method %s", r.Method)
		}
		fmt.Fprint(out, ")")
	}
	fmt.Fprintln(out)
	fact := func(label, text string) {
		if text != "" {
			fmt.Fprintf(out, "  %-8s %s\n", label, phrase.Printable(text))
		}
	}
	fact("Read as", r.Reading)
	if r.Status.Assigned() {
		if IsRoster(r) {
			roster := NewRoster(r)
			writeGroups(out, r, &roster)
			fact("Choices", roster.ChoiceCounts())
		} else {
			writePairs(out, r)
		}
		if r.Value.Valid {
			fact("Value", phrase.Cost(r.Value.Number, r.Durations)+", "+valueMeaning(r))
		}
		if !r.Value.Valid || r.Objective.Bottleneck() || r.Value.Number != r.Total {
			fact("Total", total(r))
		}
		if r.Moves.Valid {
			fact("Moves", phrase.Plural(int(r.Moves.Number), "previous pair")+" not kept")
		}
		fact("Proof", narrate.Summary(r, FitName))
		writeAlternatives(out, r)
	}
	fact("Why", r.Message)
	fact("Error", r.Error)
	for _, warning := range r.Warnings {
		fact("Warning", warning)
	}
}

func total(r *model.Result) string {
	if !hasTotal(r) {
		return "past float64"
	}
	return phrase.Cost(r.Total, r.Durations)
}

func valueMeaning(r *model.Result) string {
	switch {
	case r.Objective.Bottleneck() && r.Objective.Maximises():
		return "the lowest pair"
	case r.Objective.Bottleneck():
		return "the highest pair"
	case r.Value.Number != r.Total:
		return "the sum of the pairs and of the rows left out"
	}
	return "the sum of the pairs"
}
