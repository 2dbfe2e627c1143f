package old

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// Verify checks a solution against its problem alone: the pairs, their costs, the value and the
// total, and the certificate unless the solution is only Feasible. It shares no logic with the
// search, and trusts nothing in s. The error is ctx's, or says what is wrong.
func Verify(ctx context.Context, p *Problem, s *Solution) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s == nil {
		return errors.New("there is no solution to check")
	}
	if !p.Plain() {
		return verifyConstrained(ctx, p, s)
	}
	return new(checker).verify(ctx, p, s)
}

// checker holds the buffers of a check.
type checker struct {
	threads int
	// ownTotal says that Total has just made the solution's total, so that calling it again shows nothing.
	ownTotal bool
	// paired marks the columns in use.
	paired []bool
	// perRow and perColumn are scratch for the certificates.
	perRow, perColumn []float64
}

func signOf(o Objective) float64 {
	if o.Maximises() {
		return -1
	}
	return 1
}

func (c *checker) verify(ctx context.Context, p *Problem, s *Solution) error {
	switch s.Outcome {
	case Infeasible:
		if len(s.Pairs) > 0 || s.Value.Valid || s.Total != 0 {
			return errors.New("an infeasible solution has pairs, a value or a total")
		}
		return c.verifyBlocking(ctx, p, s.Certificate.Blocking, math.Inf(1))
	case Optimal, Feasible:
	default:
		return fmt.Errorf("the outcome %d is unknown", s.Outcome)
	}
	if err := c.verifyPairs(ctx, p, s.Pairs); err != nil {
		return err
	}
	if err := c.verifyValue(ctx, p, s); err != nil || s.Outcome == Feasible || len(s.Pairs) == 0 {
		return err
	}
	limit := math.MaxFloat64
	if p.Objective.Bottleneck() {
		limit = s.Value.Number
		if err := c.verifyBlocking(ctx, p, s.Certificate.Blocking, signOf(p.Objective)*limit); err != nil || p.Objective != MinimaxSum {
			return err
		}
	}
	return c.verifyDuals(ctx, p, s, limit)
}

func (c *checker) verifyPairs(ctx context.Context, p *Problem, pairs []Pair) error {
	if full := min(p.Rows, p.Columns); len(pairs) != full {
		return fmt.Errorf("there are %d pairs, but a full assignment has %d", len(pairs), full)
	}
	clear(resize(&c.paired, p.Columns))
	for k, pair := range pairs {
		row, column := int(pair.Row), int(pair.Column)
		switch {
		case k%pollPairs == pollPairs-1 && ctx.Err() != nil:
			return ctx.Err()
		case row < 0 || row >= p.Rows || column < 0 || column >= p.Columns:
			return fmt.Errorf("the pair of row %d and column %d is outside the %d×%d matrix", row, column, p.Rows, p.Columns)
		case k > 0 && pair.Row == pairs[k-1].Row:
			return fmt.Errorf("row %d is used twice", row)
		case k > 0 && pair.Row < pairs[k-1].Row:
			return fmt.Errorf("the pairs are not sorted by row at row %d", row)
		case c.paired[column]:
			return fmt.Errorf("column %d is used twice", column)
		}
		c.paired[column] = true
		if cost := p.At(row, column); cost == Forbidden {
			return fmt.Errorf("the pair of row %d and column %d is forbidden", row, column)
		} else if cost != pair.Cost {
			return fmt.Errorf("the pair of row %d and column %d costs %v, not %v", row, column, cost, pair.Cost)
		}
	}
	return nil
}

func (c *checker) verifyValue(ctx context.Context, p *Problem, s *Solution) error {
	if !c.ownTotal {
		if total, err := totalOf(ctx, s.Pairs); err != nil {
			return err
		} else if s.Total != total {
			return fmt.Errorf("the total is %v, but the pairs add up to %v", s.Total, total)
		}
	}
	want, sign := Some(s.Total), signOf(p.Objective)
	if p.Objective.Bottleneck() {
		want = Optional[float64]{}
		for _, pair := range s.Pairs {
			if !want.Valid || sign*pair.Cost > sign*want.Number {
				want = Some(pair.Cost)
			}
		}
	}
	switch {
	case s.Value.Valid && !want.Valid:
		return errors.New("there is a value, but no pair to give it")
	case want.Valid && !s.Value.Valid:
		return errors.New("the value is missing")
	case want.Valid && s.Value.Number != want.Number:
		return fmt.Errorf("the value is %v, but the pairs give %v", s.Value.Number, want.Number)
	case s.Bound.Valid && math.IsNaN(s.Bound.Number):
		return errors.New("the bound is not a number")
	}
	return nil
}
