package store

import (
	"bufio"
	"encoding/binary"
	"math"
	"slices"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// How a chunk's input is written. Released encodings are read for ever.
const (
	// encodingJSON is the text of one problem, as assignq.submit stores it.
	encodingJSON = 0

	// encodingBinary is the chunk's jobs one after another. Counts are uvarints, text is a count
	// and its bytes, lists are a count and their items, and fixed-size numbers are little-endian:
	//
	//	id, error, tags: text      warnings: list of text
	//	objective, method, flags: a byte each
	//	rows, columns, time limit in nanoseconds: counts
	//	row names, column names: lists of text
	//	with flagUnassignedCost: a float64      with flagCapacity: a count for each column
	//	with flagSparse: each row's number of entries, then each entry's column
	//	a packing, then the costs in it
	encodingBinary = 1

	// encodingExtended is encodingBinary with more objectives and with flagExtras, which puts the
	// job's extras before its sparse entries. A job with points has their coordinates for costs.
	// Only a chunk that needs it is marked so, and workers of any release can solve the others.
	encodingExtended = 2

	// encodingJSONLines has a line for each job, as assignq.submit_batch stores it: the number of
	// an earlier job with the same id or else 0, a space, and the problem's text.
	encodingJSONLines = 3
)

const (
	flagSparse = 1 << iota
	flagPartial
	flagCapacity
	flagUnassignedCost
	flagDurations
	flagExtras
)

// costsPerBlock costs fit in the decoder's buffer, and end on a whole byte in any packing.
const costsPerBlock = 4096

// jobEncoder writes the binary encodings. Its writer keeps the first error, so encode looks only once.
// It is a field.Encoder.
type jobEncoder struct {
	out   *bufio.Writer
	block []byte
}

// encode writes a job, and returns the oldest encoding that reads it.
func (e *jobEncoder) encode(job *model.Job) (encoding int16, err error) {
	if job.Error != "" {
		job = invalidJob(job, job.Error)
	}
	extras := givenExtras(job)
	e.text(job.ID)
	e.text(job.Error)
	e.text(string(job.Tags))
	e.texts(job.Warnings)
	_, _ = e.out.Write(append(e.out.AvailableBuffer(), byte(job.Objective), byte(job.Method), flagsOf(job, extras != 0)))
	e.Count(job.Rows)
	e.Count(job.Columns)
	e.Count(int(job.TimeLimit))
	e.texts(job.RowNames)
	e.texts(job.ColumnNames)
	if job.UnassignedCost != nil {
		e.Float(*job.UnassignedCost)
	}
	e.indices(job.ColumnMax)
	if extras != 0 {
		e.extras(job, extras)
	}
	if job.Sparse() {
		for row := range job.Rows {
			e.Count(int(job.RowStart[row+1] - job.RowStart[row]))
		}
		e.indices(job.ColumnIndex)
	}
	encoding = encodingBinary
	if extras != 0 || job.Objective > problem.MinimaxSum {
		encoding = encodingExtended
	}
	source, packed := job.Source(), packing{bits: floatBits}
	if source.Stored() {
		packed = packingFor(job.Cells)
	}
	return encoding, e.numbers(packed, source.Numbers()...)
}

// invalidJob keeps of a job only what its invalid result shows.
func invalidJob(job *model.Job, reason string) *model.Job {
	kept := problem.Problem{Objective: job.Objective}
	return &model.Job{ID: job.ID, Error: reason, Tags: job.Tags, Method: job.Method, Problem: kept}
}

func flagsOf(job *model.Job, extras bool) (flags byte) {
	bits := [...]bool{job.Sparse(), job.Partial, job.ColumnMax != nil, job.UnassignedCost != nil, job.Durations, extras}
	for bit, set := range bits {
		if set {
			flags |= 1 << bit
		}
	}
	return flags
}

func (e *jobEncoder) Count(n int) {
	_, _ = e.out.Write(binary.AppendUvarint(e.out.AvailableBuffer(), uint64(n)))
}

func (e *jobEncoder) text(text string) {
	e.Count(len(text))
	_, _ = e.out.WriteString(text)
}

func (e *jobEncoder) texts(texts []string) {
	e.Count(len(texts))
	for _, text := range texts {
		e.text(text)
	}
}

func (e *jobEncoder) indices(indices []int32) {
	for _, index := range indices {
		e.Count(int(index))
	}
}

func (e *jobEncoder) Float(x float64) {
	_, _ = e.out.Write(binary.LittleEndian.AppendUint64(e.out.AvailableBuffer(), math.Float64bits(x)))
}

// numbers writes runs under one packing. Every run but the last must end on a whole byte.
func (e *jobEncoder) numbers(packing packing, runs ...[]float64) error {
	_, err := e.out.Write(packing.appendHeader(e.out.AvailableBuffer()))
	for _, run := range runs {
		for block := range slices.Chunk(run, costsPerBlock) {
			e.block = packing.append(e.block[:0], block)
			_, err = e.out.Write(e.block)
		}
	}
	return err
}
