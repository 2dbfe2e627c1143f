package solver

import "context"

var errConstrained = &InvalidError{Reason: "partial, column_capacity and unassigned_cost are not supported"}

// solveConstrained returns the checked solution of a problem that is not Plain.
func solveConstrained(context.Context, *Problem) (Solution, error) { return Solution{}, errConstrained }

// verifyConstrained is Verify for a problem that is not Plain.
func verifyConstrained(context.Context, *Problem, *Solution) error { return errConstrained }
