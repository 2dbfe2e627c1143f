package store

import (
	"assignq/internal/field"
	"assignq/internal/model"
	"assignq/internal/problem"
)

// A job's extras are what the first encoding has no place for. They are stored as a count with a bit for
// each one that is given, and then those in the order of their bits. Bit 0 is the job's Reading, and bit k
// the field whose tag is k.
const readingBit = 1

func givenExtras(job *model.Job) (given int) {
	if job.Reading != "" {
		given = readingBit
	}
	for _, f := range field.Tagged {
		if f.Kind.Given(job) {
			given |= 1 << f.Tag
		}
	}
	return given
}

func (e *jobEncoder) extras(job *model.Job, given int) {
	e.Count(given)
	if given&readingBit != 0 {
		e.text(job.Reading)
	}
	for _, f := range field.Tagged {
		if given>>f.Tag&1 != 0 {
			f.Kind.Encode(e, job)
		}
	}
}

func (d *jobDecoder) extras(job *model.Job) {
	given := d.Below(2 << len(field.Tagged))
	if given&readingBit != 0 {
		job.Reading = d.text()
	}
	for _, f := range field.Tagged {
		if given>>f.Tag&1 != 0 {
			f.Kind.Decode(d, job)
		}
	}
}

// costs writes the numbers that end a job: its cells, or else its rows' and its columns' coordinates.
func (e *jobEncoder) costs(job *model.Job) error {
	if job.Points != nil {
		return e.numbers(packing{bits: floatBits}, job.Points.Coordinates[:]...)
	}
	return e.numbers(packingFor(job.Cells), job.Cells)
}

// costCount is how many numbers costs wrote.
func costCount(job *model.Job) int {
	switch {
	case job.Points != nil:
		return (job.Rows + job.Columns) * job.Points.Dimensions
	case job.Sparse():
		return len(job.ColumnIndex)
	}
	return job.Rows * job.Columns
}

// placeCoordinates moves those numbers, which were read as cells, to the job's points if it has any.
func placeCoordinates(job *model.Job) {
	if points := job.Points; points != nil {
		split := job.Rows * points.Dimensions
		coordinates := [2][]float64{job.Cells[:split:split], job.Cells[split:]}
		job.Points = &problem.Points{Metric: points.Metric, Dimensions: points.Dimensions, Coordinates: coordinates}
		job.Cells = nil
	}
}
