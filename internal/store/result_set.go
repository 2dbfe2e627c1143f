package store

import (
	"encoding/binary"

	"github.com/jackc/pgx/v5/pgtype"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// resultColumns is the order in which ResultSet.Add writes, and scanResult reads, a result.
const (
	resultColumns = `batch_id, position, job_id, status, objective, method, row_count, column_count,
		solve_ms, durations, tags, error, message, warnings,
		value, total, bound, pair_rows, pair_columns, pair_costs, pair_row_names, pair_column_names, unassigned_names,
		certificate, resolved_by, basic_level, final_level, levels, uncovered_basic, uncovered_final,
		circles, forced_steps, choice_steps, modifications, repairs`
	resultColumnCount = 35
)

// ResultSet gathers results of one chunk, to be committed together. Its zero value is empty.
type ResultSet struct {
	Counts  model.Counts
	solveMS float64
	rows    copyRows
}

// Size is the number of bytes gathered.
func (s *ResultSet) Size() int { return len(s.rows) }

// Reset empties the set and keeps its buffer.
func (s *ResultSet) Reset() { *s = ResultSet{rows: s.rows[:0]} }

// Add copies a result into the set.
func (s *ResultSet) Add(batchID int64, r *model.Result) {
	s.Counts[r.Status]++
	s.solveMS += r.SolveMS

	c := &s.rows
	c.begin(resultColumnCount)
	c.bigint(batchID)
	c.integer(r.Position)
	c.text(r.ID)
	c.text(r.Status.String())
	c.text(r.Objective.String())
	c.text(r.Method.String())
	c.integer(r.Rows)
	c.integer(r.Columns)
	c.float(r.SolveMS)
	c.boolean(r.Durations)
	c.optionalJSON(r.Tags)
	c.optionalText(r.Error)
	c.optionalText(r.Message)
	c.optionalTexts(r.Warnings)
	c.assignment(r)
	c.certificate(&r.Certificate)
	c.covering(r.Covering)
}

func (c *copyRows) assignment(r *model.Result) {
	if !r.Status.Assigned() {
		c.nulls(9)
		return
	}
	c.optionalFloat(r.Value)
	c.float(r.Total)
	c.optionalFloat(r.Bound)
	count := len(r.Pairs)
	if rowsCountUp(r.Pairs) {
		c.nulls(1)
	} else {
		c.array(pgtype.Int4OID, count, 4*count)
		for _, pair := range r.Pairs {
			c.integer(int(pair.Row))
		}
	}
	c.array(pgtype.Int4OID, count, 4*count)
	for _, pair := range r.Pairs {
		c.integer(int(pair.Column))
	}
	c.array(pgtype.Float8OID, count, 8*count)
	for _, pair := range r.Pairs {
		c.float(pair.Cost)
	}
	c.optionalTexts(pairedNames(r, problem.RowSide))
	c.optionalTexts(pairedNames(r, problem.ColumnSide))
	c.optionalTexts(unassignedNames(r, problem.RowSide))
}

// pairedNames runs parallel to the pairs, or is nil if the side has no names.
func pairedNames(r *model.Result, side problem.Side) (picked []string) {
	if names := r.NamesOf(side); names != nil {
		for _, pair := range r.Pairs {
			picked = append(picked, names[pair.Cell().Line(side)])
		}
	}
	return picked
}

func unassignedNames(r *model.Result, side problem.Side) (picked []string) {
	if names := r.NamesOf(side); names != nil {
		for _, line := range r.Unassigned(side) {
			picked = append(picked, names[line])
		}
	}
	return picked
}

// rowsCountUp reports whether the pairs' rows are 0, 1, 2 and so on, and so need not be stored.
func rowsCountUp(pairs []problem.Pair) bool {
	for k, pair := range pairs {
		if int(pair.Row) != k {
			return false
		}
	}
	return true
}

func (c *copyRows) certificate(certificate *problem.Certificate) {
	if certificate.Empty() {
		c.nulls(1)
		return
	}
	c.word(0)
	start := len(*c)
	*c = appendCertificate(*c, certificate)
	binary.BigEndian.PutUint32((*c)[start-4:], uint32(len(*c)-start))
}

func (c *copyRows) covering(covering *problem.Covering) {
	if covering == nil {
		c.nulls(11)
		return
	}
	c.text(covering.ResolvedBy.String())
	c.optionalFloat(covering.BasicLevel)
	c.optionalFloat(covering.FinalLevel)
	c.optionalBigint(covering.Levels)
	c.optionalBigint(covering.UncoveredBasic)
	c.optionalBigint(covering.UncoveredFinal)
	c.bigint(covering.Circles)
	c.bigint(covering.ForcedSteps)
	c.bigint(covering.ChoiceSteps)
	c.bigint(covering.Modifications)
	c.bigint(covering.Repairs)
}
