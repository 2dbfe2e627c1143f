package report

import (
	"fmt"
	"io"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
)

// Digest gathers what someone who does not see the results should know of them.
type Digest struct {
	Counts            model.Counts
	reasons, warnings firstLines
}

// summaryErrors is how many jobs' errors, or warnings, a summary gives.
const summaryErrors = 5

// firstLines keeps the first few lines about jobs, and counts the rest.
type firstLines struct {
	lines []string
	rest  int
}

func (f *firstLines) add(id, kind, text string) {
	if len(f.lines) == summaryErrors {
		f.rest++
		return
	}
	f.lines = append(f.lines, phrase.Printable(fmt.Sprintf("%s (%s): %s", id, kind, text)))
}

func (f *firstLines) write(out io.Writer, noun string) {
	for _, line := range f.lines {
		fmt.Fprintf(out, "  %s\n", line)
	}
	if f.rest > 0 {
		fmt.Fprintf(out, "  … and %s\n", phrase.Plural(f.rest, "more "+noun))
	}
}

// Add does not keep the result.
func (d *Digest) Add(r *model.Result) {
	d.Counts[r.Status]++
	if r.Error != "" {
		d.reasons.add(r.ID, r.Status.String(), r.Error)
	} else if r.Status == model.Infeasible {
		d.reasons.add(r.ID, r.Status.String(), r.Message)
	}
	for _, warning := range r.Warnings {
		d.warnings.add(r.ID, "warning", warning)
	}
}

// Tell writes the counts and the first reasons and warnings, or nothing if every job is optimal without a warning.
func (d *Digest) Tell(out io.Writer) {
	if d.Counts[model.Optimal] == d.Counts.Finished() && d.warnings.lines == nil {
		return
	}
	_ = WriteCounts(out, d.Counts)
	d.reasons.write(out, "reason")
	d.warnings.write(out, "warning")
}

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
