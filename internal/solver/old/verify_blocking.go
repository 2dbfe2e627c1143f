package old

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// verifyBlocking checks that a set of lines, all of which must be assigned, reaches fewer opposite
// lines than its size through cells whose signed cost is under below.
func (c *checker) verifyBlocking(ctx context.Context, p *Problem, b *Blocking, below float64) error {
	if b == nil {
		return errors.New("the certificate has no blocking set")
	}
	if b.Side > ColumnSide {
		return fmt.Errorf("the blocking set's side %d is unknown", b.Side)
	}
	lines := [2]int{p.Rows, p.Columns}[b.Side]
	if lines > min(p.Rows, p.Columns) {
		return fmt.Errorf("the blocking set is of %v, which need not all be assigned", b.Side)
	}
	for k, line := range b.Members {
		if line < 0 || int(line) >= lines {
			return fmt.Errorf("the blocking set's member %d is not one of the %d %v", line, lines, b.Side)
		}
		if k > 0 && line <= b.Members[k-1] {
			return fmt.Errorf("the blocking set repeats a member or is not sorted at %d", line)
		}
	}
	var best []float64
	if b.Side == RowSide {
		best = c.bestFromRows(ctx, p, b.Members)
	} else {
		best = c.bestFromColumns(ctx, p, b.Members)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	reached := 0
	for _, cost := range best {
		if cost < below {
			reached++
		}
	}
	if reached >= len(b.Members) {
		return fmt.Errorf("the blocking set does not block: its %d %v reach %d opposite lines", len(b.Members), b.Side, reached)
	}
	return nil
}

// bestFromRows returns each column's least signed cost in the given rows.
func (c *checker) bestFromRows(ctx context.Context, p *Problem, rows []int32) []float64 {
	best, sign := resize(&c.perColumn, p.Columns), signOf(p.Objective)
	fill(best, math.Inf(1))
	for k, row := range rows {
		if k%16 == 15 && ctx.Err() != nil {
			break
		}
		if !p.Sparse() {
			foldBest(best, p.Cells[int(row)*p.Columns:][:p.Columns], sign)
			continue
		}
		for at := p.RowStart[row]; at < p.RowStart[row+1]; at++ {
			best[p.ColumnIndex[at]] = min(best[p.ColumnIndex[at]], sign*p.Cells[at])
		}
	}
	return best
}

// bestFromColumns returns each row's least signed cost in the given columns.
func (c *checker) bestFromColumns(ctx context.Context, p *Problem, columns []int32) []float64 {
	// Reading a few columns cell by cell beats reading every row in full.
	const fewColumns = 4
	sign := signOf(p.Objective)
	if len(columns) <= fewColumns && !p.Sparse() {
		fill(resize(&c.perRow, p.Rows), math.Inf(1))
		for row := range p.Rows {
			for _, column := range columns {
				if cost := p.At(row, int(column)); cost != Forbidden {
					c.perRow[row] = min(c.perRow[row], sign*cost)
				}
			}
		}
		return c.perRow
	}
	fill(resize(&c.perColumn, p.Columns), math.Inf(-1))
	for _, column := range columns {
		c.perColumn[column] = 0
	}
	return c.slackOfRows(ctx, p, math.MaxFloat64)
}

// slackOfRows returns each row's least signed cost less perColumn, over costs up to limit.
// The answer is incomplete if ctx ends.
func (c *checker) slackOfRows(ctx context.Context, p *Problem, limit float64) []float64 {
	resize(&c.perRow, p.Rows)
	if cells := len(p.Cells); cells < cellsPerLane {
		c.slackOfRun(p, limit, 0, p.Rows)
	} else {
		shareRows(ctx, lanesFor(c.threads, p.Rows, cells), p.Rows, cells, func(_, from, to int) { c.slackOfRun(p, limit, from, to) })
	}
	return c.perRow
}

func (c *checker) slackOfRun(p *Problem, limit float64, from, to int) {
	sign := signOf(p.Objective)
	for row := from; row < to; row++ {
		if !p.Sparse() {
			c.perRow[row] = leastSlack(p.Cells[row*p.Columns:][:p.Columns], c.perColumn, sign, limit)
			continue
		}
		least := math.Inf(1)
		for at := p.RowStart[row]; at < p.RowStart[row+1]; at++ {
			if slack := sign*p.Cells[at] - c.perColumn[p.ColumnIndex[at]]; slack < least && p.Cells[at] <= limit {
				least = slack
			}
		}
		c.perRow[row] = least
	}
}
