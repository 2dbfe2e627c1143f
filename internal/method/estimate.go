package method

import (
	"time"

	"assignq/internal/model"
	"assignq/internal/solver"
)

// Work guesses how long a job takes to read, solve and store. It only has to size chunks.
func Work(job *model.Job) time.Duration {
	const perJob, perCell, perLine = 10 * time.Microsecond, 20 * time.Nanosecond, 500 * time.Nanosecond
	return perJob + perCell*time.Duration(len(job.Costs)) + perLine*time.Duration(job.Rows+job.Columns)
}

// Memory is an upper estimate of the bytes a worker needs to hold a job, solve it and store its result.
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
	matrix := 8*len(job.Costs) + 4*len(job.ColumnIndex) + 4*len(job.RowStart)
	return int64(matrix+textCopies*text+perLine*(job.Rows+job.Columns)) + solver.MemoryNeeded(&job.Problem)
}
