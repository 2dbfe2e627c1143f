package solver

import (
	"errors"
	"math"
	"slices"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/bigm"
	"assignq/internal/solver/flow"
)

const doubtfulRoster = "float64 cannot weigh costs of such different sizes together, and the problem is too large " +
	"for exact arithmetic; the assignment may not be the best one"

// fewCells is the size up to which exact arithmetic takes no time to speak of.
const fewCells = 1 << 10

// solveRosterCarefully solves a sum again, when its costs differ so much in size that rounding may have
// decided the first answer.
func (e *engines) solveRosterCarefully(p *problem.Problem, first flow.Answer) (problem.Solution, error) {
	small := *p
	var others []float64
	if p.UnassignedCost != nil {
		others = []float64{*p.UnassignedCost}
	}
	shrunk := bigm.Shrink(&e.meter, p.Costs(), p.Objective.Sign(), problem.Optional[float64]{}, int(p.MostPairs()), others...)
	if p.UnassignedCost != nil {
		small.UnassignedCost = new(shrunk.Of(*p.UnassignedCost))
	}
	answer, best, exact, units := first, false, false, []bigm.Unit(nil)
	switch cells := p.Rows * p.Columns; {
	case (cells > fewCells || p.MovesLast()) && shrunk.Changed() && shrunk.Precise() && p.Points == nil:
		answer, best, units = flow.SolveFinely(&e.meter, &small, shrunk), true, shrunk.Units()
	case cells <= exactCells || p.Sparse() && len(p.Cells) <= exactCells:
		answer, best, exact = flow.SolveExactly(&e.meter, p), true, true
	case p.MovesLast():
		answer = flow.SolveFinely(&e.meter, p, p.Costs())
	}
	s, err := e.proveRoster(p, answer, first, units)
	if errors.Is(err, check.ErrCounts) && exact && p.MovesLast() && !shrunk.HasStandIns() {
		// Some totals are too close for any certificate to tell apart, so they have to tie.
		if tied, failure := e.proveRoster(p, flow.SolveFinely(&e.meter, p, p.Costs()), first, nil); failure == nil {
			s, err = tied, nil
		}
	}
	s.Warnings = append(s.Warnings, shrunk.Warnings(p, s.Pairs)...)
	if _, invalid := errors.AsType[*problem.InvalidError](err); err == nil || invalid {
		return s, err
	}
	if errors.Is(err, check.ErrDuals) || errors.Is(err, check.ErrCounts) {
		s.Outcome, s.Certificate.Duals, s.Certificate.Levels, s.Certificate.Moves = problem.Feasible, nil, nil, nil
		if best {
			s.Bound, s.Warnings = s.Value, append(s.Warnings, unprovenWarning)
		} else {
			s.Warnings = append(s.Warnings, doubtfulRoster)
		}
	}
	return e.checked(p, s)
}

// proveRoster returns an answer with the first certificate that passes the checker, or with the last refusal.
// The first answer's duals may prove a later one, since that is no worse. units are those of shrunk costs.
func (e *engines) proveRoster(p *problem.Problem, answer, first flow.Answer, units []bigm.Unit) (problem.Solution, error) {
	s, err := rosterSolution(p, answer)
	if err != nil {
		return s, err
	}
	if err = e.verify(p, &s); errors.Is(err, check.ErrDuals) {
		s.Certificate.Duals = first.Certificate.Duals
		err = e.verify(p, &s)
	}
	if errors.Is(err, check.ErrDuals) && len(p.Previous) > 0 && p.UnassignedCost != nil {
		other := s
		other.Certificate = flow.ProveByShortfall(&e.meter, p)
		if p.MovesLast() {
			other.Certificate.Moves = s.Certificate.Moves
		}
		if failure := e.verify(p, &other); failure == nil || p.MovesLast() && errors.Is(failure, check.ErrCounts) {
			s, err = other, failure
		}
	}
	if errors.Is(err, check.ErrCounts) && answer.Ties != nil {
		s.Certificate.Levels = pricesInUnits(answer.Ties, units)
		err = e.verify(p, &s)
	}
	return s, err
}

// pricesInUnits writes prices as whole amounts of each big-M unit, and then of two small units that hold the rest.
// The checker's slack is 1,024 times the last.
func pricesInUnits(ties *flow.Ties, units []bigm.Unit) (levels []problem.LevelPrices) {
	for _, size := range [...]float64{ties.Slack * 0x1p18, ties.Slack * 0x1p-10} {
		units = append(units, bigm.Unit{True: size, Shrunk: size})
	}
	rests, bases := [2][]float64{slices.Clone(ties.Lines[0]), slices.Clone(ties.Lines[1])}, ties.Base
	for _, unit := range units {
		take := func(rest *float64) int32 {
			amount := math.RoundToEven(*rest / unit.Shrunk)
			*rest = math.FMA(-amount, unit.Shrunk, *rest)
			return int32(amount)
		}
		level := problem.LevelPrices{Level: unit.True}
		for _, side := range problem.Sides {
			level.Base[side] = take(&bases[side])
			for line := range rests[side] {
				if amount := take(&rests[side][line]); amount != 0 {
					level.Lines[side] = append(level.Lines[side], problem.Price{Line: int32(line), Amount: amount})
				}
			}
		}
		levels = append(levels, level)
	}
	return levels
}
