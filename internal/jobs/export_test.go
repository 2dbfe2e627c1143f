package jobs

import (
	"context"
	"sync"
	"time"

	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/solver"
)

var intercepts sync.Map

// Intercept runs before, ahead of each solve of a job with this id. Its error stops the solve.
func Intercept(id string, before func(context.Context) error) { intercepts.Store(id, before) }

func init() {
	solveJob = func(s *method.Solver, ctx context.Context, job *model.Job, options solver.Options) (model.Result, error) { //nolint:revive // a method expression's order
		if before, found := intercepts.Load(job.ID); found {
			if err := before.(func(context.Context) error)(ctx); err != nil {
				return model.Result{}, err
			}
		}
		return s.Solve(ctx, job, options)
	}
}

func (s *Submission) ScheduleFrom(now time.Time, at, due string, zone *time.Location) error {
	return s.scheduleFrom(now, at, due, zone)
}
