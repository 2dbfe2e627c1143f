package format

import (
	"encoding/csv"
	"os"
	"strings"

	"assignq/internal/solver"
)

func (r *reader) readWorkbook(*os.File) {
	r.refuse("workbooks cannot be read yet: save the sheet as CSV")
}

// readDelimited reads a plain CSV grid, with names on both sides or on neither.
func (r *reader) readDelimited(string) {
	r.describe("CSV")
	records, err := csv.NewReader(&r.in).ReadAll()
	if err != nil || len(records) == 0 {
		r.refuse("this is not a CSV grid: %v", err)
		return
	}
	r.begin(0)
	skip := 0
	if _, _, err := parseCost([]byte(records[0][0])); err != nil {
		skip, r.job.ColumnNames = 1, strings.Split(storable(strings.Join(records[0][1:], "\n")), "\n")
	}
	for row, record := range records[skip:] {
		if skip > 0 {
			r.job.RowNames = append(r.job.RowNames, storable(record[0]))
		}
		for _, cell := range record[skip:] {
			x, _, err := parseCost([]byte(cell))
			if cell == "" {
				x = forbidden
			} else if err != nil {
				r.failAt(row+skip+1, "%s %v", quote(cell), err)
			}
			r.costs.Add(x)
		}
	}
	r.job.Matrix = solver.Matrix{Rows: len(records) - skip, Columns: len(records[0]) - skip, Costs: r.costs.Take()}
	r.emit("")
}
