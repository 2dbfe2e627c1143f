package format

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"assignq/internal/field"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// described is how many valid jobs of each file a dry run describes, and how many invalid ones.
var described = [2]int{5, 20}

// DryRun reads the sources, writes how each was understood, and returns how many jobs are invalid.
func DryRun(ctx context.Context, w io.Writer, sources []Source, o Options) (invalid int, err error) {
	out := bufio.NewWriter(w)
	var current *file
	// The counts are of valid jobs, and then of invalid ones.
	var inFile, inAll [2]int
	endFile := func() {
		for kind, noun := range []string{"more valid job", "more invalid job"} {
			if inFile[kind] > described[kind] {
				fmt.Fprintf(out, "  … and %s\n", phrase.Plural(inFile[kind]-described[kind], noun))
			}
		}
	}
	err = readBatch(ctx, sources, o, func(f *file) error {
		if f != current {
			endFile()
			current, inFile = f, [2]int{}
			fmt.Fprintln(out, phrase.Printable(strings.TrimSuffix(f.source.Name+": "+f.kind(), ": ")))
		}
		kind := min(len(f.d.Job.Error), 1)
		inFile[kind]++
		inAll[kind]++
		if inFile[kind] <= described[kind] {
			describeJob(out, &f.d.Job, f.d.Remarks.Notes)
		}
		return nil
	})
	endFile()
	if err == nil {
		fmt.Fprintf(out, "%s, %s invalid. Nothing was stored or solved.\n",
			phrase.Plural(inAll[0]+inAll[1], "job"), phrase.Count(inAll[1]))
	}
	return inAll[1], cmp.Or(err, out.Flush())
}

func describeJob(out io.Writer, j *model.Job, notes []string) {
	if j.Error != "" {
		fmt.Fprintf(out, "  %s: invalid\n    %s\n", phrase.Printable(j.ID), phrase.Printable(j.Error))
		return
	}
	fmt.Fprintf(out, "  %s: %s × %s, %s\n", phrase.Printable(j.ID), phrase.Plural(j.Rows, "row"),
		phrase.Plural(j.Columns, "column"), strings.Join(describeAsk(j), ", "))
	detail := func(label, text string) { fmt.Fprintf(out, "    %-9s %s\n", label+":", phrase.Printable(text)) }
	if j.Reading != "" {
		detail("read as", j.Reading)
	}
	detail("rows", listNames(j.RowNames))
	detail("columns", listNames(j.ColumnNames))
	detail("costs", describeCosts(j))
	for _, note := range notes {
		detail("note", note)
	}
	for _, warning := range j.Warnings {
		detail("warning", warning)
	}
}

func describeCosts(j *model.Job) string {
	if j.Points != nil {
		return fmt.Sprintf("%s distances over %s", j.Points.Metric, phrase.Plural(j.Points.Dimensions, "coordinate"))
	}
	allowed, least, most := 0, problem.Forbidden, -problem.Forbidden
	for _, x := range j.Cells {
		if x != problem.Forbidden {
			allowed, least, most = allowed+1, min(least, x), max(most, x)
		}
	}
	forbidden := phrase.Plural(j.Rows*j.Columns-allowed, "forbidden pair")
	if allowed == 0 {
		return forbidden
	}
	return fmt.Sprintf("%s to %s, %s", phrase.Cost(least, j.Durations), phrase.Cost(most, j.Durations), forbidden)
}

func describeAsk(j *model.Job) []string {
	ask := []string{j.Objective.String()}
	if j.Method != model.MethodMatrix {
		ask = append(ask, "method "+j.Method.String())
	}
	if j.Partial {
		ask = append(ask, "partial")
	}
	for _, bound := range roster.Bounds {
		if *bound.In(&j.Loads) != nil {
			ask = append(ask, "with "+bound.String())
		}
	}
	if len(j.Pinned) > 0 {
		ask = append(ask, phrase.Plural(len(j.Pinned), "pinned pair"))
	}
	return append(ask, field.Amounts(j)...)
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
