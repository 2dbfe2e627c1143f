package method

import (
	"time"

	"assignq/internal/method/milp"
	"assignq/internal/method/paper"
	"assignq/internal/model"
	"assignq/internal/solver"
)

// Work guesses how long a job takes to read, solve and store. It only has to size chunks.
// The job's costs need not be loaded.
func Work(job *model.Job) time.Duration {
	const perJob, perLine = 10 * time.Microsecond, 500 * time.Nanosecond
	if job.Error != "" {
		return perJob
	}
	work := perJob + perLine*time.Duration(job.Rows+job.Columns) + job.Source().Work()
	if job.Method == model.MethodMatrix || Refusal(job) != "" {
		return work
	}
	var nanoseconds float64
	switch n := float64(job.Rows); job.Method {
	case model.MethodPaper:
		// On distances, circles and modifications grow like n² together, and each costs n².
		nanoseconds = 200*n*n + 5*n*n*n*n
	case model.MethodExhaustion:
		nanoseconds = 20 * assignments(job.Rows, job.Columns)
	default:
		// Starting a solver takes milliseconds, and its search can take any time at all.
		nanoseconds = float64(time.Second)
	}
	return work + time.Duration(min(nanoseconds, float64(time.Hour)))
}

// Memory is an upper estimate of the bytes a worker needs to hold a job, solve it and store its result.
// The job's costs need not be loaded.
func Memory(job *model.Job) int64 {
	// Text is held in the job, the result and the row sent to Postgres, whose buffer grows by copying.
	const textCopies, perName, perLine = 4, 48, 96
	text := len(job.ID) + len(job.Error) + len(job.Tags)
	for _, texts := range [...][]string{job.RowNames, job.ColumnNames, job.Warnings} {
		for _, name := range texts {
			text += len(name) + perName
		}
	}
	if job.Error != "" {
		return int64(textCopies * text)
	}
	return int64(textCopies*text+perLine*(job.Rows+job.Columns)) + costsAndEngineMemory(job) + methodMemory(job)
}

// LeastMemory is what a job takes that watching the heap could not keep in bounds: its costs, and another
// process's memory. The costs need not be loaded.
func LeastMemory(job *model.Job) int64 {
	switch {
	case job.Error != "":
		return 0
	case job.Method == model.MethodMILP:
		return Memory(job)
	}
	return job.Source().Memory()
}

func costsAndEngineMemory(job *model.Job) int64 {
	// The engine's estimate counts loaded cells. It gives none of them more than this, and most far less.
	const perUnloadedCell = 96
	source := job.Source()
	return source.Memory() + solver.MemoryNeeded(&job.Problem) + perUnloadedCell*source.UnloadedCells()
}

// methodMemory is what a method other than matrix needs beside the engine that grades it.
func methodMemory(job *model.Job) int64 {
	switch {
	case job.Method == model.MethodMatrix || Refusal(job) != "":
		return 0
	case job.Method == model.MethodPaper:
		return paper.BytesPerCell * job.CellCount()
	case job.Method == model.MethodExhaustion:
		return 12 * int64(job.Rows) * int64(job.Columns)
	}
	return milp.BytesToStart + milp.BytesPerCell*job.CellCount()
}
