package store

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"time"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// ErrUnreadableInput means that a stored input is damaged, or was written by a later release.
var ErrUnreadableInput = errors.New("the stored input is damaged, or was written by a newer assignq")

// jobDecoder reads the binary encodings, reusing its job's slices. After an error it reads only zeros.
// It is a field.Decoder.
type jobDecoder struct {
	in *bufio.Reader
	// limit bounds every count, so that damage cannot ask for more memory than the chunk was given.
	limit int64
	err   error

	job model.Job
	// The current job's unread costs come next in the input.
	unread  int
	packing packing
}

// next decodes a job up to its costs, skipping any that the job before left unread.
func (d *jobDecoder) next() (*model.Job, error) {
	if _, err := d.in.Discard(d.packing.size(d.unread)); err != nil {
		return nil, d.fail(err)
	}
	job := &d.job
	*job = model.Job{Problem: problem.Problem{Matrix: problem.Matrix{Cells: job.Cells[:0]}}}
	job.ID, job.Error = d.text(), d.text()
	if tags := d.text(); tags != "" {
		job.Tags = []byte(tags)
	}
	job.Warnings = d.texts()
	job.Objective = problem.Objective(d.Below(len(problem.ObjectiveNames)))
	job.Method = model.Method(d.Below(len(model.MethodNames)))
	flags := d.Below(flagExtras << 1)
	job.Partial, job.Durations = flags&flagPartial != 0, flags&flagDurations != 0
	job.Rows, job.Columns = d.Below(math.MaxInt32), d.Below(math.MaxInt32)
	job.TimeLimit = time.Duration(d.Below(math.MaxInt))
	job.RowNames, job.ColumnNames = d.texts(), d.texts()
	if job.RowNames != nil && len(job.RowNames) != job.Rows || job.ColumnNames != nil && len(job.ColumnNames) != job.Columns {
		return nil, d.fail(ErrUnreadableInput)
	}
	if flags&flagUnassignedCost != 0 {
		job.UnassignedCost = new(d.Float())
	}
	if flags&flagCapacity != 0 {
		job.ColumnMax = d.indices(job.Columns, problem.NoLimit+1)
	}
	if flags&flagExtras != 0 {
		d.extras(job)
	}
	if flags&flagSparse != 0 {
		job.RowStart = make([]int32, d.Bounded(job.Rows)+1)
		for row := range len(job.RowStart) - 1 {
			job.RowStart[row+1] = job.RowStart[row] + int32(d.Below(job.Columns+1))
		}
		job.ColumnIndex = d.indices(int(job.RowStart[len(job.RowStart)-1]), job.Columns)
	}
	d.unread = d.Bounded(job.Source().NumberCount())
	header, err := d.in.Peek(maxPackingSize)
	var size int
	if d.packing, size = readPacking(header); size == 0 {
		return nil, d.fail(cmp.Or(err, ErrUnreadableInput))
	}
	_, _ = d.in.Discard(size)
	return job, d.err
}

// loadCosts completes the job that next returned, with its cells or its coordinates.
func (d *jobDecoder) loadCosts() error {
	if cap(d.job.Cells) < d.unread {
		d.job.Cells = make([]float64, d.unread)
	}
	d.job.Cells, d.unread = d.job.Cells[:d.unread], 0
	for block := range slices.Chunk(d.job.Cells, costsPerBlock) {
		data := d.take(d.packing.size(len(block)))
		if d.err != nil {
			break
		}
		d.packing.read(block, data)
	}
	if d.err == nil {
		d.job.Source().Load(d.job.Cells)
	}
	return d.err
}

func (d *jobDecoder) fail(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, bufio.ErrBufferFull) {
		err = ErrUnreadableInput
	}
	if d.err == nil {
		d.err = err
	}
	return d.err
}

// take returns the next size bytes, valid until the next read. They must fit in the buffer.
func (d *jobDecoder) take(size int) []byte {
	data, err := d.in.Peek(size)
	if err != nil {
		_ = d.fail(err)
		return make([]byte, size)
	}
	_, _ = d.in.Discard(size)
	return data
}

func (d *jobDecoder) Below(bound int) int {
	data, err := d.in.Peek(binary.MaxVarintLen64)
	n, size := binary.Uvarint(data)
	if size == 0 && err != nil {
		_ = d.fail(err)
	} else if size <= 0 || n >= uint64(bound) {
		_ = d.fail(ErrUnreadableInput)
	}
	if d.err != nil {
		return 0
	}
	_, _ = d.in.Discard(size)
	return int(n)
}

func (d *jobDecoder) Bounded(count int) int {
	if count < 0 || int64(count) > d.limit {
		_ = d.fail(ErrUnreadableInput)
		return 0
	}
	return count
}

func (d *jobDecoder) Float() float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(d.take(8)))
}

func (d *jobDecoder) text() string {
	size := d.Bounded(d.Below(math.MaxInt))
	if size <= d.in.Size() {
		return string(d.take(size))
	}
	data := make([]byte, size)
	if _, err := io.ReadFull(d.in, data); err != nil {
		_ = d.fail(err)
	}
	return string(data)
}

func (d *jobDecoder) texts() (texts []string) {
	for left := d.Bounded(d.Below(math.MaxInt)); left > 0 && d.err == nil; left-- {
		texts = append(texts, d.text())
	}
	return texts
}

func (d *jobDecoder) indices(count, bound int) []int32 {
	indices := make([]int32, d.Bounded(count))
	for k := range indices {
		indices[k] = int32(d.Below(bound))
	}
	return indices
}
