package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"assignq/internal/generate"
	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/report"
)

type generateCommand struct {
	Family    string `arg:"" help:"The kind of problem, from the list above."`
	Size      int    `short:"n" default:"10" placeholder:"N" help:"Rows of each matrix (default 10)."`
	Columns   int    `placeholder:"N" help:"Columns of each matrix (default: as many as rows)."`
	Count     int    `default:"1" placeholder:"N" help:"How many problems to write (default 1)."`
	Seed      uint64 `default:"1" placeholder:"N" help:"The same seed gives the same bytes on every machine (default 1)."`
	Objective string `placeholder:"NAME" help:"Write this objective into each problem. Without it, the command that solves them may choose."`
	Method    string `placeholder:"NAME" help:"Write this method into each problem."`
	Output    string `short:"o" placeholder:"FILE" help:"Write to this file rather than to standard output."`
}

func (generateCommand) Help() string {
	var help strings.Builder
	help.WriteString("Families:\n")
	for _, family := range generate.Families {
		fmt.Fprintf(&help, "  %-11s %s\n", family.Name, family.Description)
	}
	return help.String() + `
Examples:
  assignq generate example1 -n 6 | assignq solve --method paper --trace -
  assignq generate distances -n 50 --count 200 --seed 7 --objective min_sum -o trips.jsonl
  assignq generate mixed --count 1000000 | enqueue -`
}

func (c *generateCommand) Run(ctx context.Context) error {
	objective, err := choice("--objective", c.Objective, problem.ObjectiveNames)
	if err != nil {
		return err
	}
	method, err := choice("--method", c.Method, model.MethodNames)
	if err != nil {
		return err
	}
	family := strings.ToLower(c.Family)
	jobs, err := generate.Jobs(generate.Spec{
		Family: family, Size: c.Size, Columns: c.Columns, Count: c.Count, Seed: c.Seed,
		Objective: problem.Objective(objective), Method: model.Method(method),
	})
	if err != nil {
		return usageError{err}
	}
	// An objective that nobody asked for would overrule the --objective of whoever solves the job.
	var unasked []byte
	if c.Objective == "" && family != "mixed" {
		unasked = []byte(`,"objective":"minimax"`)
	}
	return (&OutputFlags{Output: c.Output}).write(func(out io.Writer) error {
		writer := bufio.NewWriterSize(out, 64<<10)
		var line []byte
		for job := range jobs {
			if c.Objective != "" {
				job.Objective = problem.Objective(objective)
			}
			line = append(report.AppendProblem(line[:0], job), '\n')
			before, after, _ := bytes.Cut(line, unasked)
			_, _ = writer.Write(before) // the writer keeps its first error
			if _, err := writer.Write(after); err != nil || ctx.Err() != nil {
				return cmp.Or(err, ctx.Err())
			}
		}
		return writer.Flush()
	})
}

// choice returns the index of a flag's value among names, or 0 if the flag was not given.
func choice(flag, value string, names []string) (int, error) {
	index := slices.Index(names, cmp.Or(strings.ToLower(value), names[0]))
	if index < 0 {
		return 0, usagef("%s must be one of %s, not %q", flag, strings.Join(names, ", "), value)
	}
	return index, nil
}
