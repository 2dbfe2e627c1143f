package model

import (
	"errors"

	"assignq/internal/problem"
)

// Validate is the problem's Validate, in the words of choices if the costs are ranks.
func (j *Job) Validate() error {
	err := j.Problem.Validate()
	if invalid, ok := errors.AsType[*problem.InvalidError](err); ok && invalid.PinWithoutCost && j.Ranked {
		invalid.Reason += ": it is not among their choices"
	}
	return err
}
