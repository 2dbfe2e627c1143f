package cli

import (
	"context"
	"errors"
	"runtime"

	"assignq/internal/format"
	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/solver"
)

type solveCommand struct {
	InputFlags
	OutputFlags
}

func (solveCommand) Help() string {
	return `Examples:
  assignq solve shifts.csv
  assignq solve --objective min_sum --output plan.xlsx costs.xlsx
  echo '{"costs":[[4,1],[2,3]]}' | assignq solve --format jsonl -`
}

func (c *solveCommand) Run(ctx context.Context) error {
	sources, err := c.sources(ctx)
	if err = errors.Join(err, c.spare(c.Files)); err != nil || c.DryRun {
		return err
	}
	return c.writeResults(func(yield func(*model.Result) error) error {
		var engine method.Solver
		position := 0
		err := format.Read(ctx, sources, c.Reading, func(job *model.Job) error {
			result, err := engine.Solve(ctx, job, solver.Options{Threads: runtime.GOMAXPROCS(0)})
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
