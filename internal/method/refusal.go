package method

import (
	"cmp"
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

// support lists what a method takes. It refuses anything else.
type support struct {
	fields     problem.Fields
	objectives []problem.Objective
	// misfit words what is wrong with a job's matrix, or is empty.
	misfit func(*model.Job) string
}

var supports = map[model.Method]support{
	model.MethodPaper: {
		objectives: []problem.Objective{problem.Minimax, problem.MinSum, problem.MaxSum},
		misfit:     paperMisfit,
	},
	model.MethodExhaustion: {
		fields: problem.CostFields,
		objectives: []problem.Objective{
			problem.Minimax, problem.Maximin, problem.MinSum, problem.MaxSum, problem.MinimaxSum,
		},
		misfit: exhaustionMisfit,
	},
	model.MethodMILP: {
		fields:     milp.Fields,
		objectives: []problem.Objective{problem.Minimax, problem.Maximin, problem.MinSum, problem.MaxSum},
		misfit:     milpMisfit,
	},
}

// unsupported words the first thing about a job that its method cannot take. What the job asks for comes first,
// then its objective, and then its costs.
func unsupported(job *model.Job) string {
	method := supports[job.Method]
	extra := job.Uses() &^ method.fields
	switch {
	case extra&^problem.CostFields != 0:
		return (extra &^ problem.CostFields).First()
	case !slices.Contains(method.objectives, job.Objective):
		return "the objective " + job.Objective.String()
	}
	return cmp.Or((extra &^ problem.RestrictionFields).First(), method.misfit(job), extra.First())
}

func paperMisfit(job *model.Job) string {
	switch {
	case job.Rows != job.Columns:
		return fmt.Sprintf("a matrix that is not square (this one is %d×%d)", job.Rows, job.Columns)
	case job.CellCount() < int64(job.Rows)*int64(job.Columns) || slices.Contains(job.Cells, problem.Forbidden),
		job.Uses()&problem.RestrictionFields != 0:
		return "forbidden pairs"
	case job.Rows > paper.MaxSize:
		return fmt.Sprintf("more than %d rows", paper.MaxSize)
	}
	return ""
}

func exhaustionMisfit(job *model.Job) string {
	if assignments(job.Rows, job.Columns) <= exhaustionAssignments {
		return ""
	}
	return fmt.Sprintf("a %d×%d matrix (its limit is %d×%[3]d, or another shape with at most %d assignments)",
		job.Rows, job.Columns, exhaustionSize, exhaustionAssignments)
}

func milpMisfit(job *model.Job) string {
	if job.CellCount() <= milp.MaxCells {
		return ""
	}
	return fmt.Sprintf("a matrix of %d cells (its limit is %d)", job.CellCount(), milp.MaxCells)
}
