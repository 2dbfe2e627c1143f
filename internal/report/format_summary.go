package report

import (
	"bufio"
	"fmt"

	"assignq/internal/model"
	"assignq/internal/phrase"
)

// summaryFormat counts results by status, and gives the first errors. A table of rows it writes in full.
var summaryFormat = &Format{
	Name: "summary", MediaType: tableFormat.MediaType, Extension: ".txt", View: InSummary,
	rows: tableFormat.rows, results: summaryResults,
}

func summaryResults(out *bufio.Writer) ResultWriter {
	var counts model.Counts
	var errors firstLines
	write := func(r *model.Result) error {
		if counts[r.Status]++; r.Error != "" {
			errors.add(r.ID, r.Status.String(), r.Error)
		}
		return nil
	}
	return writer[*model.Result]{write, func() error {
		err := WriteCounts(out, counts)
		for _, line := range errors.lines {
			fmt.Fprintf(out, "  %s\n", line)
		}
		if rest := counts.Unanswered() - len(errors.lines); rest > 0 && errors.lines != nil {
			fmt.Fprintf(out, "  … and %s more without an answer\n", phrase.Count(rest))
		}
		return err
	}}
}
