package format

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
)

const (
	// A dry run describes this many valid jobs of each file, and this many invalid ones.
	dryRunJobs   = 5
	dryRunErrors = 20
)

// DryRun reads the sources, writes how each was understood, and returns how many jobs are invalid.
func DryRun(ctx context.Context, w io.Writer, sources []Source, o Options) (invalid int, err error) {
	out := bufio.NewWriter(w)
	var jobs, sourceValid, sourceInvalid int
	source := -1
	endSource := func() {
		if sourceValid > dryRunJobs {
			fmt.Fprintf(out, "  … and %s\n", phrase.Plural(sourceValid-dryRunJobs, "more valid job"))
		}
		if sourceInvalid > dryRunErrors {
			fmt.Fprintf(out, "  … and %s\n", phrase.Plural(sourceInvalid-dryRunErrors, "more invalid job"))
		}
	}
	err = readBatch(ctx, sources, o, func(r *reader) error {
		if r.sourceIndex != source {
			endSource()
			source, sourceValid, sourceInvalid = r.sourceIndex, 0, 0
			fmt.Fprintln(out, phrase.Printable(strings.TrimSuffix(sources[source].Name+": "+r.kind, ": ")))
		}
		if jobs++; r.failed() {
			invalid++
			if sourceInvalid++; sourceInvalid <= dryRunErrors {
				fmt.Fprintf(out, "  %s: invalid\n    %s\n", phrase.Printable(r.job.ID), phrase.Printable(r.job.Error))
			}
		} else if sourceValid++; sourceValid <= dryRunJobs {
			describeJob(out, &r.job, r.notes)
		}
		return nil
	})
	if endSource(); err == nil {
		fmt.Fprintf(out, "%s, %s invalid. Nothing was stored or solved.\n", phrase.Plural(jobs, "job"), phrase.Count(invalid))
	}
	if flushErr := out.Flush(); err == nil {
		err = flushErr
	}
	return invalid, err
}

func describeJob(out io.Writer, j *model.Job, notes []string) {
	allowed, least, most := 0, forbidden, -forbidden
	for _, x := range j.Cells {
		if x != forbidden {
			allowed, least, most = allowed+1, min(least, x), max(most, x)
		}
	}
	fmt.Fprintf(out, "  %s: %s × %s, %s\n", phrase.Printable(j.ID), phrase.Plural(j.Rows, "row"), phrase.Plural(j.Columns, "column"), strings.Join(describeAsk(j), ", "))
	detail := func(label, text string) { fmt.Fprintf(out, "    %-9s %s\n", label+":", phrase.Printable(text)) }
	detail("rows", listNames(j.RowNames))
	detail("columns", listNames(j.ColumnNames))
	costs := phrase.Plural(j.Rows*j.Columns-allowed, "forbidden pair")
	if allowed > 0 {
		costs = fmt.Sprintf("%s to %s, %s", phrase.Cost(least, j.Durations), phrase.Cost(most, j.Durations), costs)
	}
	detail("costs", costs)
	for _, note := range notes {
		detail("note", note)
	}
	for _, warning := range j.Warnings {
		detail("warning", warning)
	}
}

func describeAsk(j *model.Job) []string {
	ask := []string{j.Objective.String()}
	if j.Method != model.MethodMatrix {
		ask = append(ask, "method "+j.Method.String())
	}
	if j.Partial {
		ask = append(ask, "partial")
	}
	if j.ColumnMax != nil {
		ask = append(ask, "with column capacities")
	}
	if j.UnassignedCost != nil {
		ask = append(ask, "unassigned cost "+phrase.Cost(*j.UnassignedCost, j.Durations))
	}
	if j.TimeLimit > 0 {
		ask = append(ask, "time limit "+j.TimeLimit.String())
	}
	return ask
}

// listNames shows the first names and the last, where a stray header or total would be.
func listNames(names []string) string {
	if len(names) == 0 {
		return "no names"
	}
	if len(names) > 6 {
		names = append(names[:4:4], "…", names[len(names)-1])
	}
	shown := make([]string, len(names))
	for k, name := range names {
		shown[k] = phrase.Shorten(name, 40)
	}
	return strings.Join(shown, ", ")
}
