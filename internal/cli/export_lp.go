package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"assignq/internal/format"
	"assignq/internal/method/milp"
	"assignq/internal/model"
)

type exportLPCommand struct {
	InputFlags
	Model  int    `placeholder:"N" help:"The paper's model: 1, 3, 4 or 5. The default is 1 for the sums, and otherwise 3."`
	Job    string `placeholder:"ID" help:"The job to export, if the input holds several."`
	Output string `short:"o" placeholder:"FILE" help:"Write to this file rather than to standard output."`
}

func (exportLPCommand) Help() string {
	return `Models:
  1  ` + milp.Titles[milp.Sum] + `
  3  ` + milp.Titles[milp.Minimax] + `
  4  ` + milp.Titles[milp.Canonical] + `
  5  ` + milp.Titles[milp.Relaxation] + `

The file is in the LP format of CPLEX. The variable x_i_j is 1 when row i takes column j, counting from 1. The objectives max_sum and maximin turn a model round.

Examples:
  assignq export-lp shifts.csv -o shifts.lp && cbc shifts.lp solve
  assignq export-lp --model 1 --objective max_sum --job night-7 jobs.jsonl
  assignq generate example1 -n 5 | assignq export-lp --model 5 - | glpsol --lp /dev/stdin`
}

// errJobFound ends the reading early.
var errJobFound = errors.New("the job was found")

func (c *exportLPCommand) Run(ctx context.Context) error {
	if _, known := milp.Titles[milp.Model(c.Model)]; !known && c.Model != 0 {
		return usagef("--model must be 1, 3, 4 or 5, not %d", c.Model)
	}
	output := OutputFlags{Output: c.Output}
	sources, err := c.sources(ctx)
	if err = errors.Join(err, output.spare(c.paths())); err != nil || c.DryRun {
		return err
	}
	var program *milp.Program
	var firstID string
	err = format.Read(ctx, sources, c.Reading, func(job *model.Job) (err error) {
		switch {
		case c.Job != "" && job.ID != c.Job:
			return nil
		case program != nil:
			return usagef("an LP file holds one problem, but the input has several: pick one, as with --job %q", firstID)
		case job.Error != "":
			return errors.New(job.Error)
		}
		firstID = job.ID
		if program, err = milp.NewProgram(&job.Problem, cmp.Or(milp.Model(c.Model), milp.ModelFor(job.Objective))); err != nil {
			return fmt.Errorf("job %s: %w", job.ID, err)
		}
		for _, warning := range job.Warnings {
			say("warning: %s", warning)
		}
		if c.Job != "" {
			return errJobFound
		}
		return nil
	})
	switch {
	case err != nil && !errors.Is(err, errJobFound):
		return err
	case program == nil && c.Job != "":
		return fmt.Errorf("the input holds no job with the id %q", c.Job)
	case program == nil:
		return errors.New("the input holds no jobs")
	}
	return output.write(program.Write)
}
