package assign

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// job copies a problem into the solver's own types, and validates it.
func (p *Problem) job() (*model.Job, error) {
	job := &model.Job{ID: p.ID, Tags: p.Tags, Problem: problem.Problem{
		Names:   problem.Names{RowNames: p.RowNames, ColumnNames: p.ColumnNames},
		Partial: p.Partial, UnassignedCost: p.UnassignedCost, MaxCost: p.MaxCost,
		Explain: p.Explain, Alternatives: p.Alternatives,
		Pinned: cellsOf(p.Pinned), ForbiddenPairs: cellsOf(p.Forbidden), Previous: cellsOf(p.Previous),
	}}
	err := cmp.Or(
		pick(&job.Objective, "objective", string(p.Objective), problem.ObjectiveNames),
		pick(&job.Method, "method", p.Method, model.MethodNames),
		pick(&job.Prefer, "prefer", p.Prefer, problem.PreferenceNames),
		p.readCosts(&job.Problem),
	)
	if err == nil && p.TimeLimit != "" {
		job.TimeLimit, err = time.ParseDuration(p.TimeLimit)
	}
	if err == nil && len(p.Tags) > 0 && !json.Valid(p.Tags) {
		err = errors.New("tags is not JSON")
	}
	if err != nil {
		return nil, err
	}
	job.Loads = problem.Loads{
		RowMin: p.RowMin.each(job.Rows), RowMax: p.RowMax.each(job.Rows),
		ColumnMin: p.ColumnMin.each(job.Columns), ColumnMax: p.ColumnMax.each(job.Columns),
	}
	return job, job.Validate()
}

// pick sets a choice by its name. An empty name is the first.
func pick[T ~uint8](choice *T, field, name string, names []string) error {
	k := slices.Index(names, cmp.Or(name, names[0]))
	if k < 0 {
		return fmt.Errorf("unknown %s %s: use %s", field, phrase.Quote(name), phrase.OneOf(names))
	}
	*choice = T(k)
	return nil
}

// narrow keeps a number that is out of int32's range out of every valid one.
func narrow(n int) int32 { return int32(min(max(n, -1), math.MaxInt32)) }

func cellsOf(cells []Cell) []problem.Cell {
	if cells == nil {
		return nil
	}
	own := make([]problem.Cell, len(cells))
	for k, cell := range cells {
		own[k] = problem.Cell{Row: narrow(cell[0]), Column: narrow(cell[1])}
	}
	return own
}

func (l Load) each(lines int) []int32 {
	if l == nil {
		return nil
	}
	if len(l) == 1 {
		l = slices.Repeat(l, lines)
	}
	loads := make([]int32, len(l))
	for line, load := range l {
		loads[line] = narrow(load)
	}
	return loads
}

func (p *Problem) readCosts(to *problem.Problem) (err error) {
	dense, sparse, points := p.Costs != nil, p.Entries != nil, p.RowPoints != nil || p.ColumnPoints != nil
	switch {
	case dense && !sparse && !points:
		return p.readDense(&to.Matrix)
	case sparse && !dense && !points:
		return p.readSparse(&to.Matrix)
	case points && !dense && !sparse:
		return p.readPoints(to)
	}
	return errors.New("give one of Costs, Entries, or RowPoints with ColumnPoints")
}

// flatten joins rows of one length.
func flatten(field string, rows [][]float64) (numbers []float64, length int, _ error) {
	for k, row := range rows {
		if len(row) != len(rows[0]) {
			return nil, 0, fmt.Errorf("%s[%d] has %s, but %[1]s[0] has %[4]d",
				field, k, phrase.Plural(len(row), "number"), len(rows[0]))
		}
		length = len(row)
	}
	return slices.Concat(rows...), length, nil
}

func (p *Problem) readDense(m *problem.Matrix) (err error) {
	m.Rows = len(p.Costs)
	m.Cells, m.Columns, err = flatten("costs", p.Costs)
	for k, cost := range m.Cells {
		if math.IsNaN(cost) {
			return fmt.Errorf("costs[%d][%d]: %w", k/m.Columns, k%m.Columns, errNaN)
		}
		if cost < -math.MaxFloat64 {
			m.Cells[k] = problem.Forbidden
		}
	}
	return err
}

func (p *Problem) readSparse(m *problem.Matrix) error {
	if min(p.Rows, p.Columns) < 0 || max(p.Rows, p.Columns, len(p.Entries)) >= math.MaxInt32 {
		return fmt.Errorf("a matrix cannot be %d × %d", p.Rows, p.Columns)
	}
	*m = problem.Matrix{Rows: p.Rows, Columns: p.Columns, RowStart: make([]int32, p.Rows+1)}
	order := func(a, b Entry) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column)) }
	entries := slices.SortedFunc(slices.Values(p.Entries), order)
	for k, e := range entries {
		switch {
		case e.Row < 0 || e.Row >= p.Rows || e.Column < 0 || e.Column >= p.Columns:
			return fmt.Errorf("the entry [%d, %d] is outside the %d × %d matrix", e.Row, e.Column, p.Rows, p.Columns)
		case k > 0 && order(e, entries[k-1]) == 0:
			return fmt.Errorf("the entry [%d, %d] is repeated", e.Row, e.Column)
		case math.IsNaN(e.Cost):
			return fmt.Errorf("the entry [%d, %d]: %w", e.Row, e.Column, errNaN)
		case !math.IsInf(e.Cost, 0):
			m.Cells, m.ColumnIndex = append(m.Cells, e.Cost), append(m.ColumnIndex, int32(e.Column))
			m.RowStart[e.Row+1]++
		}
	}
	for row := range p.Rows {
		m.RowStart[row+1] += m.RowStart[row]
	}
	return nil
}

func (p *Problem) readPoints(to *problem.Problem) error {
	to.Rows, to.Columns, to.Points = len(p.RowPoints), len(p.ColumnPoints), new(problem.Points)
	for side, points := range [...][][]float64{p.RowPoints, p.ColumnPoints} {
		coordinates, dimensions, err := flatten(problem.Side(side).Noun()+"_points", points)
		if err != nil {
			return err
		}
		to.Points.Coordinates[side], to.Points.Dimensions = coordinates, cmp.Or(to.Points.Dimensions, dimensions)
	}
	return pick(&to.Points.Metric, "metric", p.Metric, problem.MetricNames)
}
