package store

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// MalformedResultError names a stored result that no release could have written.
type MalformedResultError struct {
	Position int
	ID       string
	Reason   string
}

func (e *MalformedResultError) Error() string {
	return fmt.Sprintf("the stored result of job %q is malformed: %s", e.ID, e.Reason)
}

// scanResult reads a row of resultColumns in binary format. It leaves the answers that it counts to readAnswers.
func scanResult(fields [][]byte, r *model.Result) (counts answerCounts, err error) {
	f := fieldReader{fields: fields[1:]}
	r.Position, r.ID = f.integer(), string(f.next())
	r.Status = model.Status(f.name(model.StatusNames))
	r.Objective = problem.Objective(f.name(problem.ObjectiveNames))
	r.Method = model.Method(f.name(model.MethodNames))
	r.Rows, r.Columns, r.SolveMS, r.Durations = f.integer(), f.integer(), f.float().Number, f.boolean()
	r.Ranked, r.Reading = f.boolean(), string(f.next())
	if tags := f.next(); tags != nil {
		r.Tags = slices.Clone(tags[1:])
	}
	r.Error, r.Message, r.Warnings = string(f.next()), string(f.next()), f.texts()
	if r.Status.Answered() {
		r.Outcome = [...]problem.Outcome{problem.Optimal, problem.Feasible, problem.Infeasible}[r.Status]
	}
	r.Value, r.Total, r.Bound, r.Moves = f.float(), f.float().Number, f.float(), f.bigint()
	if field := f.next(); field != nil {
		counts.whatIfs, r.WhatIf = int(int32Of(field)), []problem.WhatIf{}
	}
	if field := f.next(); field != nil {
		counts.alternatives, r.Alternatives = int(int32Of(field)), []problem.Alternative{}
	}
	r.Pairs = f.pairs(r)
	f.next() // paired_row_count is for the views
	r.RowNames, r.ColumnNames = f.names(r, problem.RowSide), f.names(r, problem.ColumnSide)
	r.Bounds = f.loads(r)
	if certificate := f.next(); certificate != nil && !readCertificate(certificate, &r.Certificate) {
		f.fault = "its certificate is unreadable"
	}
	r.Covering = f.covering()
	return counts, f.malformed(r)
}

// fieldReader takes a row's fields in order, and notes what is wrong with them.
type fieldReader struct {
	fields [][]byte
	fault  string
}

func (f *fieldReader) malformed(r *model.Result) error {
	if f.fault == "" {
		return nil
	}
	return &MalformedResultError{Position: r.Position, ID: r.ID, Reason: f.fault}
}

func (f *fieldReader) next() []byte {
	field := f.fields[0]
	f.fields = f.fields[1:]
	return field
}

func (f *fieldReader) integer() int { return int(int32Of(f.next())) }

func (f *fieldReader) boolean() bool {
	field := f.next()
	return field != nil && field[0] != 0
}

func (f *fieldReader) bigint() problem.Optional[int64] {
	if field := f.next(); field != nil {
		return problem.Some(int64(binary.BigEndian.Uint64(field)))
	}
	return problem.Optional[int64]{}
}

func (f *fieldReader) float() problem.Optional[float64] {
	bits := f.bigint()
	return problem.Optional[float64]{Number: math.Float64frombits(uint64(bits.Number)), Valid: bits.Valid}
}

func (f *fieldReader) name(names []string) int {
	field := f.next()
	for k, name := range names {
		if name == string(field) {
			return k
		}
	}
	if field != nil {
		f.fault = fmt.Sprintf("%q is not one of %v", field, names)
	}
	return 0
}

func int32Of(data []byte) int32   { return int32(binary.BigEndian.Uint32(data)) }
func floatOf(data []byte) float64 { return math.Float64frombits(binary.BigEndian.Uint64(data)) }

func (f *fieldReader) texts() []string {
	return arrayOf(f, func(data []byte) string { return string(data) })
}

// arrayOf reads a one-dimensional array, which is nil when null.
func arrayOf[T int32 | float64 | string](f *fieldReader, item func([]byte) T) []T {
	const headerBytes = 20
	field := f.next()
	if field == nil {
		return nil
	}
	dimensions, hasNulls := int32Of(field), int32Of(field[4:])
	if dimensions > 1 || hasNulls != 0 {
		f.fault = "an array is nested or holds a null"
	}
	if dimensions != 1 || hasNulls != 0 {
		return []T{}
	}
	items := make([]T, int32Of(field[12:]))
	field = field[headerBytes:]
	for k := range items {
		end := 4 + int32Of(field)
		items[k], field = item(field[4:end]), field[end:]
	}
	return items
}

// pairs reads the arrays of rows, columns and costs. Null for the rows stands for 0, 1, 2 and so on.
func (f *fieldReader) pairs(r *model.Result) []problem.Pair {
	rows, columns, costs := arrayOf(f, int32Of), arrayOf(f, int32Of), arrayOf(f, floatOf)
	if rows != nil && len(rows) != len(columns) || len(costs) != len(columns) {
		f.fault = "the arrays of its pairs differ in length"
		return nil
	}
	pairs := make([]problem.Pair, len(columns))
	for k, column := range columns {
		row := int32(k)
		if rows != nil {
			row = rows[k]
		}
		pairs[k] = problem.Pair{Row: row, Column: column, Cost: costs[k]}
		if row < 0 || int(row) >= r.Rows || column < 0 || int(column) >= r.Columns ||
			k > 0 && pairs[k].Cell().Compare(pairs[k-1].Cell()) <= 0 {
			f.fault = "its pairs are repeated, out of order or out of range"
			return nil
		}
	}
	return pairs
}

// names puts together a side's names from those stored for its pairs and for its lines without one.
func (f *fieldReader) names(r *model.Result, side problem.Side) []string {
	paired, unassigned := f.texts(), f.texts()
	if paired == nil && unassigned == nil || f.fault != "" {
		return nil
	}
	if len(paired) != len(r.Pairs) || unassigned != nil && len(unassigned) != r.UnassignedCount(side) {
		f.fault = "the arrays of its pairs differ in length"
		return nil
	}
	names := make([]string, r.Lines(side))
	for k, pair := range r.Pairs {
		names[pair.Cell().Line(side)] = paired[k]
	}
	for k, pair := range r.Pairs {
		if names[pair.Cell().Line(side)] != paired[k] {
			f.fault = "its pairs give one line two names"
		}
	}
	if unassigned != nil {
		for k, line := range r.Unassigned(side) {
			names[line] = unassigned[k]
		}
	}
	return names
}

// loads leaves the bounds zero for a result without an assignment, or whose loads were not recorded.
func (f *fieldReader) loads(r *model.Result) (bounds [2]problem.Bounds) {
	var defaults [4]int32
	if stored := arrayOf(f, int32Of); stored != nil {
		copy(defaults[:], stored)
	} else if r.Status.Assigned() {
		defaults = plainLoads(r)
	}
	for _, side := range problem.Sides {
		b := problem.Bounds{EachMin: defaults[2*side], EachMax: defaults[2*side+1]}
		b.Mins, b.Maxes = arrayOf(f, int32Of), arrayOf(f, int32Of)
		if b.Mins != nil && len(b.Mins) != r.Lines(side) || b.Maxes != nil && len(b.Maxes) != r.Lines(side) {
			f.fault = "its loads do not fit its lines"
		}
		bounds[side] = b
	}
	return bounds
}

func (f *fieldReader) covering() *problem.Covering {
	if f.fields[0] == nil {
		return nil
	}
	return &problem.Covering{
		ResolvedBy: problem.Stage(f.name(problem.StageNames)), BasicLevel: f.float(), FinalLevel: f.float(),
		Levels: f.bigint(), UncoveredBasic: f.bigint(), UncoveredFinal: f.bigint(),
		Circles: f.bigint().Number, ForcedSteps: f.bigint().Number, ChoiceSteps: f.bigint().Number,
		Modifications: f.bigint().Number, Repairs: f.bigint().Number,
	}
}
