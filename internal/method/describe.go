package method

import (
	"fmt"
	"iter"
	"math"
	"strings"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// namesInMessage is how many lines a message names before it counts the rest.
const namesInMessage = 8

// Describe fills in what a result says in the job's own names: its pairs, the rows left out,
// and why it is infeasible.
func Describe(job *model.Job, result *model.Result) {
	result.Message = ""
	if result.Status == model.Infeasible {
		result.Message = explainInfeasible(job, result.Certificate.Blocking)
		return
	}
	result.Names = job.Names
	result.Bounds = [...]problem.Bounds{job.Bounds(problem.RowSide), job.Bounds(problem.ColumnSide)}
}

func explainInfeasible(job *model.Job, blocking *problem.Blocking) string {
	const advice = `. To place as many as possible, set "partial": true or pass --partial.`
	opposite := problem.ColumnSide - blocking.Side
	members, reached := ListLines(job, blocking.Side, blocking.Members), reach(&job.Problem, blocking)
	switch {
	case len(reached) == 0 && len(blocking.Members) == 1:
		return "No full assignment exists: " + members + " has no allowed pair" + advice
	case len(reached) == 0:
		return "No full assignment exists: " + members + " have no allowed pair" + advice
	}
	room := ""
	if job.ColumnMax != nil && opposite == problem.ColumnSide {
		places := 0
		for _, column := range reached {
			places += int(job.ColumnMax[column])
		}
		if room = fmt.Sprintf(", with room for %d", places); places == 0 {
			room = ", with no room at all"
		}
	}
	return "No full assignment exists: " + members + " can only be paired with " + ListLines(job, opposite, reached) + room + advice
}

// reach lists the opposite lines that a blocking set reaches through allowed cells.
func reach(p *problem.Problem, blocking *problem.Blocking) []int32 {
	member, reached := make([]bool, p.Rows), make([]bool, p.Columns)
	if blocking.Side == problem.ColumnSide {
		member, reached = reached, member
	}
	for _, line := range blocking.Members {
		member[line] = true
	}
	for row := range p.Rows {
		if blocking.Side == problem.RowSide && !member[row] {
			continue
		}
		for column := range AllowedCells(&p.Matrix, row) {
			from, to := row, column
			if blocking.Side == problem.ColumnSide {
				from, to = column, row
			}
			if member[from] {
				reached[to] = true
			}
		}
	}
	var lines []int32
	for line, isReached := range reached {
		if isReached {
			lines = append(lines, int32(line))
		}
	}
	return lines
}

// AllowedCells yields the column and cost of each allowed cell in a row.
func AllowedCells(m *problem.Matrix, row int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		if m.Sparse() {
			for k := m.RowStart[row]; k < m.RowStart[row+1]; k++ {
				if !yield(int(m.ColumnIndex[k]), m.Cells[k]) {
					return
				}
			}
			return
		}
		for column, cost := range m.Cells[row*m.Columns : (row+1)*m.Columns] {
			if !math.IsInf(cost, 1) && !yield(column, cost) {
				return
			}
		}
	}
}

// ListLines words a set of lines, as in "the 2 rows Ana and Bo" or "column weld".
func ListLines(job *model.Job, side problem.Side, lines []int32) string {
	var names []string
	for _, line := range lines[:min(len(lines), namesInMessage)] {
		names = append(names, job.Label(side, line))
	}
	if len(lines) == 1 {
		return strings.TrimSuffix(side.String(), "s") + " " + names[0]
	}
	if rest := len(lines) - len(names); rest > 0 {
		names = append(names, fmt.Sprintf("%d more", rest))
	}
	last := len(names) - 1
	return fmt.Sprintf("the %d %s %s and %s", len(lines), side, strings.Join(names[:last], ", "), names[last])
}
