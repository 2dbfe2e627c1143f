package old

import "assignq/internal/problem"

// The shared engine's names for the types of package problem.
type (
	Problem      = problem.Problem
	Matrix       = problem.Matrix
	Objective    = problem.Objective
	Pair         = problem.Pair
	Solution     = problem.Solution
	Outcome      = problem.Outcome
	Covering     = problem.Covering
	Certificate  = problem.Certificate
	Blocking     = problem.Blocking
	Duals        = problem.Duals
	Side         = problem.Side
	Stage        = problem.Stage
	InvalidError = problem.InvalidError

	Optional[T float64 | int64] = problem.Optional[T]
)

// The same for its constants.
const (
	Minimax, Maximin, MinSum, MaxSum, MinimaxSum = problem.Minimax, problem.Maximin, problem.MinSum, problem.MaxSum, problem.MinimaxSum
	Optimal, Feasible, Infeasible                = problem.Optimal, problem.Feasible, problem.Infeasible
	RowSide, ColumnSide                          = problem.RowSide, problem.ColumnSide
	ByDeflation, ByModification, ByRepair        = problem.ByDeflation, problem.ByModification, problem.ByRepair
)

// The same for its variables.
var Forbidden, ObjectiveNames = problem.Forbidden, problem.ObjectiveNames[:problem.LexMinimax]

// Some is problem.Some.
func Some[T float64 | int64](number T) Optional[T] { return problem.Some(number) }
