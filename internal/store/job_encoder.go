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
)

const (
	flagSparse = 1 << iota
	flagPartial
	flagCapacity
	flagUnassignedCost
	flagDurations
)

// costsPerBlock costs fit in the decoder's buffer, and end on a whole byte in any packing.
const costsPerBlock = 4096

// jobEncoder writes encodingBinary. Its writer keeps the first error, so encode looks only once.
type jobEncoder struct {
	out   *bufio.Writer
	block []byte
}

func (e *jobEncoder) encode(job *model.Job) error {
	if job.Error != "" {
		job = &model.Job{ID: job.ID, Error: job.Error, Tags: job.Tags, Method: job.Method, Problem: problem.Problem{Objective: job.Objective}}
	}
	e.text(job.ID)
	e.text(job.Error)
	e.text(string(job.Tags))
	e.texts(job.Warnings)
	_, _ = e.out.Write(append(e.out.AvailableBuffer(), byte(job.Objective), byte(job.Method), flagsOf(job)))
	e.count(job.Rows)
	e.count(job.Columns)
	e.count(int(job.TimeLimit))
	e.texts(job.RowNames)
	e.texts(job.ColumnNames)
	if job.UnassignedCost != nil {
		_, _ = e.out.Write(binary.LittleEndian.AppendUint64(e.out.AvailableBuffer(), math.Float64bits(*job.UnassignedCost)))
	}
	for _, capacity := range job.ColumnMax {
		e.count(int(capacity))
	}
	if job.Sparse() {
		for row := range job.Rows {
			e.count(int(job.RowStart[row+1] - job.RowStart[row]))
		}
		for _, column := range job.ColumnIndex {
			e.count(int(column))
		}
	}
	return e.costs(job.Cells)
}

func flagsOf(job *model.Job) (flags byte) {
	for bit, set := range [...]bool{job.Sparse(), job.Partial, job.ColumnMax != nil, job.UnassignedCost != nil, job.Durations} {
		if set {
			flags |= 1 << bit
		}
	}
	return flags
}

func (e *jobEncoder) count(n int) {
	_, _ = e.out.Write(binary.AppendUvarint(e.out.AvailableBuffer(), uint64(n)))
}

func (e *jobEncoder) text(text string) {
	e.count(len(text))
	_, _ = e.out.WriteString(text)
}

func (e *jobEncoder) texts(texts []string) {
	e.count(len(texts))
	for _, text := range texts {
		e.text(text)
	}
}

func (e *jobEncoder) costs(costs []float64) error {
	packing := packingFor(costs)
	if _, err := e.out.Write(packing.appendHeader(e.out.AvailableBuffer())); err != nil {
		return err
	}
	for block := range slices.Chunk(costs, costsPerBlock) {
		e.block = packing.append(e.block[:0], block)
		if _, err := e.out.Write(e.block); err != nil {
			return err
		}
	}
	return nil
}
