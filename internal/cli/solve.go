package cli

import (
	"context"
	"errors"
	"os"
	"runtime"

	"assignq/internal/format"
	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/report"
	"assignq/internal/solver"
	"assignq/internal/trace"
)

type solveCommand struct {
	InputFlags
	OutputFlags
	Trace bool `group:"Output" help:"Show each step of the method: above the table, or on standard error with any other format."`
}

func (solveCommand) Help() string {
	return `Examples:
  assignq solve shifts.csv
  assignq solve --objective min_sum --output plan.xlsx costs.xlsx
  assignq solve --method paper --trace shifts.csv
  echo '{"costs":[[4,1],[2,3]]}' | assignq solve --format jsonl -`
}

func (c *solveCommand) Run(ctx context.Context) error {
	sources, err := c.sources(ctx)
	if err = errors.Join(err, c.spare(c.paths())); err != nil || c.DryRun {
		return err
	}
	return c.writeResults(func(yield func(*model.Result) error) error {
		var engine method.Solver
		position := 0
		err := format.Read(ctx, sources, c.Reading, func(job *model.Job) error {
			result, err := c.solve(ctx, &engine, job)
			if err != nil {
				return err
			}
			result.Position = position
			position++
			return yield(&result)
		})
		if err == nil && position == 0 {
			return errors.New("the input holds no jobs")
		}
		return err
	})
}

func (c *solveCommand) solve(ctx context.Context, engine *method.Solver, job *model.Job) (model.Result, error) {
	options := solver.Options{Threads: runtime.GOMAXPROCS(0)}
	if !c.Trace || job.Error != "" {
		return engine.Solve(ctx, job, options)
	}
	// The table is for people too, and is written only after the last job.
	out := os.Stderr
	if c.format.View == report.InWords {
		out = os.Stdout
	}
	tracer := trace.New(out, job)
	options.Trace = tracer.Listener()
	result, err := engine.Solve(ctx, job, options)
	if err != nil {
		return result, err
	}
	return result, tracer.Close(&result)
}
