package method

import (
	"fmt"
	"slices"

	"assignq/internal/method/milp"
	"assignq/internal/method/paper"
	"assignq/internal/model"
	"assignq/internal/problem"
)

// Refusal says why a job is invalid before any solving, or is empty if it is not. It is the same on
// every machine. Of a job whose costs are not loaded, it cannot see the forbidden cells of a dense matrix.
func Refusal(job *model.Job) string {
	if job.Error != "" || job.Method == model.MethodMatrix {
		return job.Error
	}
	if what := unsupported(job); what != "" {
		return fmt.Sprintf("the method %s does not take %s: use the method matrix, which does", job.Method, what)
	}
	return ""
}

// unsupported words the first thing about a job that its method cannot take.
func unsupported(job *model.Job) string {
	switch {
	case job.Partial:
		return "partial"
	case job.UnassignedCost != nil:
		return "unassigned_cost"
	case len(job.Previous) > 0:
		return "previous"
	case job.Asks():
		return "explain or alternatives"
	case job.HasLoads() && job.Method != model.MethodMILP:
		return "loads (row_min, row_max, column_min, and column_max or column_capacity)"
	case len(job.Pinned) > 0 && job.Method != model.MethodMILP:
		return "pinned pairs"
	case job.Objective.Lexicographic():
		return "the objective " + job.Objective.String()
	case job.Method == model.MethodExhaustion:
		if assignments(job.Rows, job.Columns) > exhaustionAssignments {
			return fmt.Sprintf("a %d×%d matrix (its limit is %d×%[3]d, or another shape with at most %d assignments)",
				job.Rows, job.Columns, exhaustionSize, exhaustionAssignments)
		}
	case job.Objective.TwoStage(), job.Objective == problem.Maximin && job.Method == model.MethodPaper:
		return "the objective " + job.Objective.String()
	case job.Method == model.MethodMILP:
		if job.CellCount() > milp.MaxCells {
			return fmt.Sprintf("a matrix of %d cells (its limit is %d)", job.CellCount(), milp.MaxCells)
		}
	case job.Points != nil:
		return "points"
	case job.Rows != job.Columns:
		return fmt.Sprintf("a matrix that is not square (this one is %d×%d)", job.Rows, job.Columns)
	case job.CellCount() < int64(job.Rows)*int64(job.Columns) || slices.Contains(job.Cells, problem.Forbidden),
		len(job.ForbiddenPairs) > 0, job.MaxCost != nil:
		return "forbidden pairs"
	case job.Rows > paper.MaxSize:
		return fmt.Sprintf("more than %d rows", paper.MaxSize)
	}
	return ""
}
