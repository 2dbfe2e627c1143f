package report

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

const (
	// A batch of up to detailedJobs is shown pair by pair, and a larger one job by job.
	detailedJobs = 10
	// Past listedJobs, only jobs without an answer are listed, up to listedFailures more.
	listedJobs     = 500
	listedFailures = 50
	// Of more than allPairs, only somePairs and the bottleneck are shown.
	allPairs  = 200
	somePairs = 20
	nameWidth = 48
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
		if err := WriteCounts(w.out, w.counts); err != nil {
			return err
		}
	}
	return w.out.Flush()
}

func listRow(r *model.Result) []string {
	row := []string{fit(r.ID, nameWidth), r.Status.String(), r.Objective.String(), "", "", "", fit(remarks(r), 400)}
	if r.Status.Answered() {
		row[3] = fmt.Sprintf("%d×%d", r.Rows, r.Columns)
	}
	if r.Value.Valid {
		row[4] = phrase.Cost(r.Value.Number, r.Durations)
	}
	if r.Status.Assigned() {
		row[5] = phrase.Cost(r.Total, r.Durations)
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
	if r.Status.Assigned() {
		writePairs(out, r)
		if r.Value.Valid {
			fact("Value", phrase.Cost(r.Value.Number, r.Durations)+", "+valueMeaning(r))
		}
		if !r.Value.Valid || r.Objective.Bottleneck() || r.Value.Number != r.Total {
			fact("Total", phrase.Cost(r.Total, r.Durations))
		}
		fact("Proof", proof(r))
	}
	fact("Why", r.Message)
	fact("Error", r.Error)
	for _, warning := range r.Warnings {
		fact("Warning", warning)
	}
}

func writePairs(out io.Writer, r *model.Result) {
	var rows [][]string
	shown, bottlenecks := 0, 0
	for k, pair := range r.Pairs {
		mark := ""
		if isBottleneck(r, k) {
			mark = "◀ bottleneck"
			bottlenecks++
		}
		if len(r.Pairs) <= allPairs || k < somePairs || mark != "" && bottlenecks <= 3 {
			shown++
			rows = append(rows, []string{fit(r.RowLabel(pair.Row), nameWidth),
				fit(r.ColumnLabel(pair.Column), nameWidth), phrase.Cost(pair.Cost, r.Durations), mark})
		}
	}
	unassigned := r.UnassignedCount(problem.RowSide)
	for k, row := range r.Unassigned(problem.RowSide) {
		if r.Rows > allPairs && k == somePairs {
			break
		}
		unassigned--
		rows = append(rows, []string{fit(r.RowLabel(row), nameWidth), leftOut, "", ""})
	}
	if rows == nil {
		return
	}
	fmt.Fprintln(out)
	layout := columnLayout{indent: "  ", right: []bool{false, false, true, false}}
	layout.writeAll(out, []string{"row", "column", "cost", ""}, rows)
	var more []string
	if shown < len(r.Pairs) {
		more = append(more, phrase.Plural(len(r.Pairs)-shown, "more pair"))
	}
	if unassigned > 0 {
		more = append(more, phrase.Plural(unassigned, "more row")+" left out")
	}
	if more != nil {
		fmt.Fprintf(out, "  … and %s; --format csv, xlsx or jsonl lists all\n", strings.Join(more, " and "))
	}
	fmt.Fprintln(out)
}

func valueMeaning(r *model.Result) string {
	switch {
	case r.Objective == problem.Maximin:
		return "the lowest pair"
	case r.Objective.Bottleneck():
		return "the highest pair"
	case r.Value.Number != r.Total:
		return "the sum of the pairs and of the rows left out"
	}
	return "the sum of the pairs"
}

func proof(r *model.Result) string {
	if r.Status == model.Feasible {
		if r.Bound.Valid {
			return "none: not proven best, and the bound is " + phrase.Cost(r.Bound.Number, r.Durations)
		}
		return "none: not proven best"
	}
	var parts []string
	c := r.Certificate
	// With a cost for staying out, a shortfall counts only the pairs that beat it.
	if c.Shortfall != nil && r.Objective.Bottleneck() {
		parts = append(parts, "no assignment has more than "+phrase.Plural(len(r.Pairs), "pair"))
	} else if c.Shortfall != nil || len(r.Pairs) == 0 {
		parts = append(parts, "no further pair is possible, or worth making")
	}
	better, total := "below", "lower"
	if r.Objective.Maximises() {
		better, total = "above", "higher"
	}
	if c.Blocking != nil && r.Value.Valid {
		parts = append(parts, fmt.Sprintf("with only costs %s %s, %s", better, phrase.Cost(r.Value.Number, r.Durations), blocked(r)))
	}
	if c.Duals != nil && r.Value.Number != r.Total && !r.Objective.Bottleneck() {
		parts = append(parts, "checked prices show that no value is "+total)
	} else if c.Duals != nil && len(r.Pairs) > 0 {
		parts = append(parts, "checked prices show that no total is "+total)
	}
	return strings.Join(parts, "; ")
}

// blocked says what the blocking set shows.
func blocked(r *model.Result) string {
	b := r.Certificate.Blocking
	if r.Certificate.Shortfall != nil || b.Side == problem.RowSide && len(r.Pairs) < r.Rows || len(b.Members) == 0 {
		return "there would be fewer pairs"
	}
	verb := "placed"
	if b.Side == problem.ColumnSide {
		verb = "filled"
	}
	var names []string
	for _, member := range b.Members[:min(len(b.Members), 5)] {
		names = append(names, fit(r.Label(b.Side, member), nameWidth))
	}
	switch last := len(names) - 1; {
	case len(names) != len(b.Members):
		return fmt.Sprintf("%s of the %s cannot all be %s", phrase.Count(len(b.Members)), b.Side, verb)
	case last == 0:
		return fmt.Sprintf("%s cannot be %s", names[0], verb)
	case last == 1:
		return fmt.Sprintf("%s and %s cannot both be %s", names[0], names[1], verb)
	default:
		return fmt.Sprintf("%s and %s cannot all be %s", strings.Join(names[:last], ", "), names[last], verb)
	}
}
