package store

import (
	"assignq/internal/model"
	"assignq/internal/problem"
)

// costsPerRun is how many costs EachCell holds at once.
const costsPerRun = 1 << 15

// EachCell visits, row by row, the allowed cells of the job that was read last. Unlike LoadCosts it
// never holds the matrix, and it leaves the job's Costs meaningless.
func (in *Input) EachCell(job *model.Job, visit func(row, column int, cost float64)) error {
	row, column, entry := 0, 0, int32(0)
	walk := func(costs []float64) {
		for _, cost := range costs {
			if job.Sparse() {
				for entry == job.RowStart[row+1] {
					row++
				}
				visit(row, int(job.ColumnIndex[entry]), cost)
				entry++
				continue
			}
			if cost != problem.Forbidden {
				visit(row, column, cost)
			}
			if column++; column == job.Columns {
				row, column = row+1, 0
			}
		}
	}
	if in.chunk.Guessed() || job.Points != nil {
		walk(job.Cells)
		return nil
	}
	for left := in.decoder.unread; left > 0; left -= costsPerRun {
		in.decoder.unread = min(left, costsPerRun)
		if err := in.decoder.loadCosts(); err != nil {
			return err
		}
		walk(in.decoder.job.Cells)
	}
	return nil
}
