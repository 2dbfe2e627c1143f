package format

import (
	"context"
	"errors"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// previewLines is how many rows, and how many columns, a preview shows.
const previewLines = 8

// JobPreview shows how one job was understood.
type JobPreview struct {
	ID string
	// Error is set if the job is invalid, and the fields below but for Remedies are then empty.
	Error string
	// Remedies is as in model.Job.
	Remedies []string
	// Reading says in one line how the file was read, where there was a choice.
	Reading       string
	Warnings      []string
	Rows, Columns int
	// RowLabels and ColumnLabels name the first few lines, and Cells holds their costs as people
	// read them, with "" for a forbidden pair.
	RowLabels, ColumnLabels []string
	Cells                   [][]string
}

// Preview reads the first jobs of the sources, up to a limit, and reports whether there are more.
func Preview(ctx context.Context, sources []Source, o Options, limit int) (jobs []JobPreview, more bool, err error) {
	enough := errors.New("enough jobs")
	err = Read(ctx, sources, o, func(job *model.Job) error {
		if len(jobs) == limit {
			return enough
		}
		jobs = append(jobs, previewOf(job))
		return nil
	})
	if errors.Is(err, enough) {
		return jobs, true, nil
	}
	return jobs, false, err
}

func previewOf(job *model.Job) JobPreview {
	p := JobPreview{ID: job.ID, Error: job.Error, Remedies: job.Remedies,
		Reading: job.Reading, Warnings: job.Warnings, Rows: job.Rows, Columns: job.Columns}
	for column := range min(job.Columns, previewLines) {
		p.ColumnLabels = append(p.ColumnLabels, job.ColumnLabel(int32(column)))
	}
	costs := job.Costs()
	for row := range min(job.Rows, previewLines) {
		cells := make([]string, len(p.ColumnLabels))
		for column := range cells {
			if cost := costs.At(row, column); cost != problem.Forbidden {
				cells[column] = phrase.Cost(cost, job.Durations)
			}
		}
		p.RowLabels, p.Cells = append(p.RowLabels, job.RowLabel(int32(row))), append(p.Cells, cells)
	}
	return p
}
