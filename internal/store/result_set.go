package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// resultColumns is the order in which resultSet.Add writes, and scanResult reads, a result.
const resultColumns = `batch_id, position, job_id, status, objective, method, row_count, column_count,
	solve_ms, durations, ranked, reading, tags, error, message, warnings,
	value, total, bound, moves, what_if_count, alternative_count, pair_rows, pair_columns, pair_costs, paired_row_count,
	pair_row_names, unassigned_names, pair_column_names, unassigned_column_names,
	default_loads, row_min, row_max, column_min, column_max,
	certificate, resolved_by, basic_level, final_level, levels, uncovered_basic, uncovered_final,
	circles, forced_steps, choice_steps, modifications, repairs`

// How many of resultColumns there are in all, and in the groups that are null together.
const (
	resultColumnCount     = 47
	assignmentColumnCount = 19
	coveringColumnCount   = 11
)

// resultSet gathers results, to be committed together. Its zero value is empty.
type resultSet struct {
	rows, whatIfs, alternatives copyRows
	names                       nameFilters
}

// Size is the number of bytes gathered.
func (s *resultSet) Size() int { return len(s.rows) + len(s.whatIfs) + len(s.alternatives) }

// Reset empties the set and keeps its buffer.
func (s *resultSet) Reset() {
	*s = resultSet{rows: s.rows[:0], names: nameFilters{rows: s.names.rows[:0], hashes: s.names.hashes[:0]}}
}

// Add copies a result into the set.
func (s *resultSet) Add(batchID int64, r *model.Result) {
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
	c.trueOrNull(r.Ranked)
	c.optionalText(r.Reading)
	c.optionalJSON(r.Tags)
	c.optionalText(r.Error)
	c.optionalText(r.Message)
	c.optionalTexts(r.Warnings)
	if r.Status.Assigned() {
		c.assignment(r)
		s.whatIfs.whatIfBlocks(batchID, r)
		s.alternatives.nextBest(batchID, r)
		s.names.add(batchID, r.Position, r.RowNames, r.ColumnNames)
	} else {
		c.nulls(assignmentColumnCount)
	}
	c.certificate(&r.Certificate)
	c.covering(r.Covering)
}

// copyTo writes the rows to their tables.
func (s *resultSet) copyTo(ctx context.Context, tx pgx.Tx) error {
	for _, table := range [...]struct {
		name, columns string
		rows          copyRows
	}{
		{"results", resultColumns, s.rows},
		{"what_if_blocks", whatIfColumns, s.whatIfs},
		{"next_best", nextBestColumns, s.alternatives},
		{"name_filters", nameFilterColumns, s.names.finish()},
	} {
		if err := copyInto(ctx, tx, table.name, table.columns, table.rows); err != nil {
			return err
		}
	}
	return nil
}

func (c *copyRows) assignment(r *model.Result) {
	c.optionalFloat(r.Value)
	c.float(r.Total)
	c.optionalFloat(r.Bound)
	c.optionalBigint(r.Moves)
	c.optionalInteger(len(r.WhatIf), r.WhatIf != nil)
	c.optionalInteger(len(r.Alternatives), r.Alternatives != nil)
	if rowsCountUp(r.Pairs) {
		c.nulls(1)
	} else {
		c.integers(len(r.Pairs), func(k int) int32 { return r.Pairs[k].Row })
	}
	c.integers(len(r.Pairs), func(k int) int32 { return r.Pairs[k].Column })
	c.floats(len(r.Pairs), func(k int) float64 { return r.Pairs[k].Cost })
	paired := pairedRows(r.Pairs)
	c.optionalInteger(paired, paired != len(r.Pairs))
	for _, side := range problem.Sides {
		c.names(r, side)
	}
	c.loads(r)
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

func pairedRows(pairs []problem.Pair) (count int) {
	for k, pair := range pairs {
		if k == 0 || pair.Row != pairs[k-1].Row {
			count++
		}
	}
	return count
}

// names writes a side's names as two arrays: one beside the pairs, and one for the lines without a pair.
func (c *copyRows) names(r *model.Result, side problem.Side) {
	names := r.NamesOf(side)
	if names == nil {
		c.nulls(2)
		return
	}
	c.texts(len(r.Pairs), func(k int) string { return names[r.Pairs[k].Cell().Line(side)] })
	var unassigned []string
	for _, line := range r.Unassigned(side) {
		unassigned = append(unassigned, names[line])
	}
	c.optionalTexts(unassigned)
}

func (c *copyRows) loads(r *model.Result) {
	rows, columns := &r.Bounds[problem.RowSide], &r.Bounds[problem.ColumnSide]
	if defaults := [...]int32{rows.EachMin, rows.EachMax, columns.EachMin, columns.EachMax}; defaults == plainLoads(r) {
		c.nulls(1)
	} else {
		c.optionalIntegers(defaults[:])
	}
	for _, list := range [...][]int32{rows.Mins, rows.Maxes, columns.Mins, columns.Maxes} {
		c.optionalIntegers(list)
	}
}

// plainLoads returns what a null in default_loads stands for, as row minimum, row maximum, column minimum and
// column maximum: every line takes at most one pair, and each line of the smaller side exactly one.
func plainLoads(r *model.Result) [4]int32 {
	loads := [4]int32{0, 1, 0, 1}
	if r.Rows <= r.Columns {
		loads[0] = 1
	}
	if r.Columns <= r.Rows {
		loads[2] = 1
	}
	return loads
}

func (c *copyRows) certificate(certificate *problem.Certificate) {
	if certificate.Empty() {
		c.nulls(1)
		return
	}
	start := c.openField()
	*c = appendCertificate(*c, certificate)
	c.closeField(start)
}

func (c *copyRows) covering(covering *problem.Covering) {
	if covering == nil {
		c.nulls(coveringColumnCount)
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
