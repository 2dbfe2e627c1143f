package store

import (
	"bufio"
	"encoding/binary"
	"math"
	"slices"

	"assignq/internal/model"
	"assignq/internal/solver"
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
	//	the bytes in a cost (2, 4 or 8), then the costs: int16 or int32, whose
	//	largest value stands for forbidden, or float64
	encodingBinary = 1
)

const (
	flagSparse = 1 << iota
	flagPartial
	flagCapacity
	flagUnassignedCost
	flagDurations
)

// costsPerBlock costs fit in the buffers of both the encoder and the decoder.
const costsPerBlock = 4096

// jobEncoder writes encodingBinary. Its writer keeps the first error, so encode looks only once.
type jobEncoder struct {
	out   *bufio.Writer
	block []byte
}

func (e *jobEncoder) encode(job *model.Job) error {
	if job.Error != "" {
		job = &model.Job{ID: job.ID, Error: job.Error, Tags: job.Tags, Method: job.Method, Problem: solver.Problem{Objective: job.Objective}}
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
	for _, capacity := range job.ColumnCapacity {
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
	return e.costs(job.Costs)
}

func flagsOf(job *model.Job) (flags byte) {
	for bit, set := range [...]bool{job.Sparse(), job.Partial, job.ColumnCapacity != nil, job.UnassignedCost != nil, job.Durations} {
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
	width := costWidth(costs)
	if err := e.out.WriteByte(byte(width)); err != nil {
		return err
	}
	for block := range slices.Chunk(costs, costsPerBlock) {
		e.block = slices.Grow(e.block[:0], len(block)*width)[:len(block)*width]
		switch width {
		case 2:
			for k, cost := range block {
				binary.LittleEndian.PutUint16(e.block[2*k:], uint16(wholeOr(math.MaxInt16, cost)))
			}
		case 4:
			for k, cost := range block {
				binary.LittleEndian.PutUint32(e.block[4*k:], uint32(wholeOr(math.MaxInt32, cost)))
			}
		default:
			for k, cost := range block {
				binary.LittleEndian.PutUint64(e.block[8*k:], math.Float64bits(cost))
			}
		}
		if _, err := e.out.Write(e.block); err != nil {
			return err
		}
	}
	return nil
}

func wholeOr(forbidden int32, cost float64) int32 {
	if cost > math.MaxFloat64 {
		return forbidden
	}
	return int32(cost)
}

// costWidth is the fewest bytes that hold every cost bit for bit.
func costWidth(costs []float64) int {
	width := 2
	for _, cost := range costs {
		size := math.Abs(cost)
		if size >= math.MaxInt16 {
			if size > math.MaxFloat64 {
				continue
			}
			if size >= math.MaxInt32 {
				return 8
			}
			width = 4
		}
		if math.Float64bits(float64(int32(cost))) != math.Float64bits(cost) {
			return 8
		}
	}
	return width
}
