package store

import (
	"assignq/internal/field"
	"assignq/internal/model"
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
