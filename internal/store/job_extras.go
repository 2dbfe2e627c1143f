package store

import (
	"math"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// extrasOf lists the fields that most jobs leave out. They are stored as a count whose bit k says
// that field k is given, and then the given ones in order. So a new field goes at the end.
func extrasOf(job *model.Job) [extraCount]extra {
	return [...]extra{
		textExtra{&job.Reading},
		flagExtra{&job.Ranked},
		rowLoadExtra{&job.RowMin},
		rowLoadExtra{&job.RowMax},
		columnLoadExtra{rowLoadExtra{&job.ColumnMin}},
		cellsExtra{&job.Pinned},
		cellsExtra{&job.ForbiddenPairs},
		numberExtra{&job.MaxCost},
		cellsExtra{&job.Previous},
		preferenceExtra{&job.Prefer},
		pointsExtra{&job.Points},
		flagExtra{&job.Explain},
		countExtra{&job.Alternatives},
	}
}

const extraCount = 13

// An extra points at one field of a job. Each kind is a lone pointer, so that listing them allocates nothing.
type extra interface {
	given() bool
	write(*jobEncoder)
	read(*jobDecoder)
}

func givenExtras(job *model.Job) (given int) {
	for k, field := range extrasOf(job) {
		if field.given() {
			given |= 1 << k
		}
	}
	return given
}

func (e *jobEncoder) extras(job *model.Job, given int) {
	e.count(given)
	for k, field := range extrasOf(job) {
		if given>>k&1 != 0 {
			field.write(e)
		}
	}
}

func (d *jobDecoder) extras(job *model.Job) {
	given := d.below(1 << extraCount)
	for k, field := range extrasOf(job) {
		if given>>k&1 != 0 {
			field.read(d)
		}
	}
}

type flagExtra struct{ field *bool }

func (x flagExtra) given() bool      { return *x.field }
func (flagExtra) write(*jobEncoder)  {}
func (x flagExtra) read(*jobDecoder) { *x.field = true }

type textExtra struct{ field *string }

func (x textExtra) given() bool         { return *x.field != "" }
func (x textExtra) write(e *jobEncoder) { e.text(*x.field) }
func (x textExtra) read(d *jobDecoder)  { *x.field = d.text() }

type countExtra struct{ field *int }

func (x countExtra) given() bool         { return *x.field != 0 }
func (x countExtra) write(e *jobEncoder) { e.count(*x.field) }
func (x countExtra) read(d *jobDecoder)  { *x.field = d.below(math.MaxInt32) }

type numberExtra struct{ field **float64 }

func (x numberExtra) given() bool         { return *x.field != nil }
func (x numberExtra) write(e *jobEncoder) { e.float(**x.field) }
func (x numberExtra) read(d *jobDecoder)  { *x.field = new(d.float()) }

type preferenceExtra struct{ field *problem.Preference }

func (x preferenceExtra) given() bool         { return *x.field != problem.PreferValue }
func (x preferenceExtra) write(e *jobEncoder) { e.count(int(*x.field)) }
func (x preferenceExtra) read(d *jobDecoder) {
	*x.field = problem.Preference(d.below(len(problem.PreferenceNames)))
}

// A rowLoadExtra is a count for each row, and a columnLoadExtra one for each column.
type (
	rowLoadExtra    struct{ field *[]int32 }
	columnLoadExtra struct{ rowLoadExtra }
)

func (x rowLoadExtra) given() bool           { return *x.field != nil }
func (x rowLoadExtra) write(e *jobEncoder)   { e.indices(*x.field) }
func (x rowLoadExtra) read(d *jobDecoder)    { *x.field = d.indices(d.job.Rows, problem.NoLimit+1) }
func (x columnLoadExtra) read(d *jobDecoder) { *x.field = d.indices(d.job.Columns, problem.NoLimit+1) }

// A cellsExtra is a list of rows and columns. An empty list is not the same as none.
type cellsExtra struct{ field *[]problem.Cell }

func (x cellsExtra) given() bool { return *x.field != nil }

func (x cellsExtra) write(e *jobEncoder) {
	e.count(len(*x.field))
	for _, cell := range *x.field {
		e.count(int(cell.Row))
		e.count(int(cell.Column))
	}
}

func (x cellsExtra) read(d *jobDecoder) {
	cells := make([]problem.Cell, d.bounded(d.below(math.MaxInt)))
	for k := range cells {
		cells[k] = problem.Cell{Row: int32(d.below(d.job.Rows)), Column: int32(d.below(d.job.Columns))}
	}
	*x.field = cells
}

// A pointsExtra is the metric and the dimensions. The coordinates take the place of the job's costs.
type pointsExtra struct{ field **problem.Points }

func (x pointsExtra) given() bool { return *x.field != nil }

func (x pointsExtra) write(e *jobEncoder) {
	e.count(int((*x.field).Metric))
	e.count((*x.field).Dimensions)
}

func (x pointsExtra) read(d *jobDecoder) {
	*x.field = &problem.Points{Metric: problem.Metric(d.below(len(problem.MetricNames))), Dimensions: d.below(math.MaxInt32)}
}
