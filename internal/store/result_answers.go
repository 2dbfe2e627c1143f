package store

import (
	"context"
	"math"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// A result's answers are its what-ifs and alternatives. They can be far larger than the rest, so they have tables
// of their own.
const (
	whatIfColumns   = "batch_id, position, block, pair_rows, pair_columns, pair_costs, flipped_values, assigned"
	nextBestColumns = "batch_id, position, rank, pair_rows, pair_columns, pair_costs, value, total"
	answerColumns   = 8

	whatIfsPerBlock = 1 << 16
)

// answerCounts is how many what-ifs and alternatives a result's row says that it has.
type answerCounts struct{ whatIfs, alternatives int }

// size is about the bytes that they take in memory.
func (n answerCounts) size(r *model.Result) int { return 32*n.whatIfs + 16*n.alternatives*len(r.Pairs) }

func (c *copyRows) whatIfBlocks(batchID int64, r *model.Result) {
	assigned := r.Pairs // the pairs not yet passed: both lists are sorted, so this is a merge
	for start := 0; start < len(r.WhatIf); start += whatIfsPerBlock {
		block := r.WhatIf[start:min(start+whatIfsPerBlock, len(r.WhatIf))]
		c.beginAnswer(batchID, r, start/whatIfsPerBlock, len(block), func(k int) problem.Pair { return block[k].Pair })
		c.floats(len(block), func(k int) float64 {
			if !block[k].Value.Valid {
				return math.NaN()
			}
			return block[k].Value.Number
		})
		c.array(pgtype.BoolOID, len(block), func(k int) {
			met := len(assigned) > 0 && assigned[0].Cell() == block[k].Cell()
			if met {
				assigned = assigned[1:]
			}
			c.boolean(met)
		})
	}
}

func (c *copyRows) nextBest(batchID int64, r *model.Result) {
	for rank, alternative := range r.Alternatives {
		c.beginAnswer(batchID, r, rank, len(alternative.Pairs), func(k int) problem.Pair { return alternative.Pairs[k] })
		c.optionalFloat(alternative.Value)
		c.float(alternative.Total)
	}
}

// beginAnswer writes the columns that both tables start with.
func (c *copyRows) beginAnswer(batchID int64, r *model.Result, number, pairs int, pair func(int) problem.Pair) {
	c.begin(answerColumns)
	c.bigint(batchID)
	c.integer(r.Position)
	c.integer(number)
	c.integers(pairs, func(k int) int32 { return pair(k).Row })
	c.integers(pairs, func(k int) int32 { return pair(k).Column })
	c.floats(pairs, func(k int) float64 { return pair(k).Cost })
}

// readAnswers gives a result the what-ifs and alternatives that its row counts.
func readAnswers(ctx context.Context, db DBTX, batchID int64, r *model.Result, counts answerCounts) error {
	if counts == (answerCounts{}) {
		return nil
	}
	var f fieldReader
	read := func(count int, query string, add func([]problem.Pair)) error {
		if count == 0 {
			return nil
		}
		rows, err := db.Query(ctx, query, pgx.QueryResultFormats{pgx.BinaryFormatCode}, batchID, r.Position)
		if err != nil {
			return err
		}
		defer rows.Close()
		for rows.Next() {
			f.fields = rows.RawValues()[3:] // past the key
			add(f.pairs(r))
		}
		return rows.Err()
	}
	const ofResult = " WHERE batch_id = $1 AND position = $2 ORDER BY 3"
	err := read(counts.whatIfs, "SELECT "+whatIfColumns+" FROM assignq.what_if_blocks"+ofResult, func(pairs []problem.Pair) {
		flipped := arrayOf(&f, floatOf)
		for k := range min(len(pairs), len(flipped)) {
			whatIf := problem.WhatIf{Pair: pairs[k]}
			if !math.IsNaN(flipped[k]) {
				whatIf.Value = problem.Some(flipped[k])
			}
			r.WhatIf = append(r.WhatIf, whatIf)
		}
	})
	if err != nil {
		return err
	}
	err = read(counts.alternatives, "SELECT "+nextBestColumns+" FROM assignq.next_best"+ofResult, func(pairs []problem.Pair) {
		r.Alternatives = append(r.Alternatives, problem.Alternative{Pairs: pairs, Value: f.float(), Total: f.float().Number})
	})
	if err != nil {
		return err
	}
	if counts != (answerCounts{len(r.WhatIf), len(r.Alternatives)}) {
		f.fault = "its what-ifs or alternatives are not all there"
	}
	return f.malformed(r)
}
