// Package check decides whether a solution is what it claims to be, given only its problem.
//
// It imports only the problem's definition, shares no arithmetic with the solver, and trusts nothing in a solution.
// docs/certificates.md states each condition and why it proves the answer. To read the code, start at Check:
//
//	pairs.go       the pairs are allowed, and keep to the loads and pins
//	value.go       the value and the total follow from the pairs (decimal.go adds exactly)
//	blocking.go    a set of lines rules out a better level, more pairs, or any assignment (Hall's condition)
//	duals.go       prices rule out a better total (weak duality)
//	counts.go      whole prices rule out fewer moves, and fewer pairs at any level (complementary slackness)
//	questions.go   alternatives are other assignments, and what_if lists the right pairs
//	shortage.go    what a blocking set shows, for messages
//	cells.go       the loops that read rows of costs
//
// A line is a row or a column, and its load is its number of pairs. Its need and its capacity are its minimum and
// maximum load less its pinned pairs. A pair that is not pinned is free. A rival is any other assignment of the
// same problem. Costs and prices are compared signed: negated when maximising, so that less is always better.
package check

import (
	"context"
	"errors"
	"fmt"
	"math"

	"assignq/internal/problem"
)

// Checker holds the buffers of a check, so that a run of small ones allocates nothing.
// The zero value is ready. It serves one goroutine at a time.
type Checker struct {
	// Threads is how many goroutines a pass over many cells may use. 0 means 1.
	Threads int

	claim
	sides  [2]side
	buffer problem.Buffer
	// firstPair[i] is where row i's pairs start among the solution's.
	firstPair []int32
	// reached counts the cells by which a set reaches each opposite line, and member marks the set.
	reached []int32
	member  []bool
	// prices are the columns' signed prices v[j], and least[i] is the minimum of signed cost − v[j] in row i.
	prices, least []float64
	sum           decimalSum
}

// claim is what is being checked.
type claim struct {
	ctx   context.Context
	p     *problem.Problem
	s     *problem.Solution
	costs problem.Costs
	sign  float64
}

// checkedFields are those whose rules the checker knows. It passes no solution of a problem that uses another.
const checkedFields = problem.CostFields | problem.LoadFields | problem.QuestionFields | problem.PinnedField |
	problem.PreviousField | problem.PartialField | problem.UnassignedCostField

// Check says what is wrong with a solution of a validated problem, or returns nil. A Feasible one
// need not prove its value. If ctx ends first, the error is ctx's.
func (c *Checker) Check(ctx context.Context, p *problem.Problem, s *problem.Solution) error {
	if unknown := p.Uses() &^ checkedFields; unknown != 0 {
		return fmt.Errorf("the checker has no rule for %s", unknown.First())
	}
	c.claim = claim{ctx: ctx, p: p, s: s, costs: p.Costs(), sign: p.Objective.Sign()}
	c.readLoads()
	var err error
	// Build the source's index, such as a k-d tree, here where ctx can stop it. On first use nothing could.
	if p.Source().Prepare(ctx) {
		err = c.outcome()
	}
	c.release()
	// A pass that was cut short proves nothing either way.
	if ended := ctx.Err(); ended != nil {
		return ended
	}
	return err
}

// release lets go of the caller's memory.
func (c *Checker) release() {
	c.claim = claim{}
	c.sides[problem.RowSide].bounds, c.sides[problem.ColumnSide].bounds = problem.Bounds{}, problem.Bounds{}
}

func (c *Checker) outcome() error {
	switch c.s.Outcome {
	case problem.Infeasible:
		return c.noAssignment()
	case problem.Feasible:
		return c.assignment()
	case problem.Optimal:
		if err := c.assignment(); err != nil {
			return err
		}
		return c.best()
	}
	return fmt.Errorf("the outcome %d is unknown", c.s.Outcome)
}

func (c *Checker) noAssignment() error {
	if s := c.s; len(s.Pairs) > 0 || s.Value.Valid || s.Total != 0 {
		return errors.New("an infeasible solution has pairs, a value or a total")
	}
	return c.blocks(c.s.Certificate.Blocking, problem.Forbidden, 0)
}

// assignment checks everything except optimality.
func (c *Checker) assignment() error {
	s := c.s
	if s.Bound.Valid && math.IsNaN(s.Bound.Number) {
		return errors.New("the bound is not a number")
	}
	if err := c.questions(); err != nil {
		return err
	}
	// This must follow the alternatives: it overwrites the loads in sides, and later checks need the solution's own.
	if err := c.plan(s.Pairs, s.Value, s.Total); err != nil {
		return err
	}
	if err := c.moves(); err != nil {
		return err
	}
	if s.Certificate.Shortfall != nil && !c.shortfallFollowsMoves() || c.p.Partial && !c.aSideIsFull() {
		return c.provesMostPairs(s.Certificate.Shortfall)
	}
	return nil
}

// best checks that no assignment is better.
func (c *Checker) best() error {
	if len(c.p.Previous) > 0 && c.p.Prefer == problem.PreferPrevious {
		if err := c.fewestMovesFirst(); err != nil {
			return err
		}
	}
	objective := c.p.Objective
	if objective.Bottleneck() {
		if err := c.bestLevel(); err != nil {
			return err
		}
	}
	if objective.Sums() {
		if err := c.bestTotal(); err != nil {
			return err
		}
	}
	if objective.Lexicographic() || len(c.p.Previous) > 0 {
		return c.leastCounts()
	}
	return nil
}

// pollEvery is how many lines or pairs are handled between two looks at the context.
const pollEvery = 16

// stopped reports, at every few steps of a loop, whether the context has ended.
func (c *claim) stopped(step int) bool { return step%pollEvery == pollEvery-1 && c.ctx.Err() != nil }

// cleared gives a reused buffer a length, and zeros it.
func cleared[T int32 | float64 | bool](buffer *[]T, length int) []T {
	if cap(*buffer) < length {
		*buffer = make([]T, length)
	} else {
		*buffer = (*buffer)[:length]
		clear(*buffer)
	}
	return *buffer
}
