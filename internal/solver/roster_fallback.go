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

// fewCells is the size up to which exact arithmetic takes no time to speak of.
const fewCells = 1 << 10

// rosterFallback is the fallback of package flow.
type rosterFallback struct {
	e     *engines
	p     *problem.Problem
	first flow.Answer
}

func (f *rosterFallback) inFloats(shrunk *bigm.Shrunk) (_ attempt, enough bool) {
	p := f.p
	// Shrunk costs have no index, so computed ones would have to be read in whole rows.
	shrinks := shrunk.Changed() && shrunk.Precise() && p.Source().Stored()
	switch cells := p.Rows * p.Columns; {
	case shrinks && (cells > fewCells || p.MovesLast()):
		small := *p
		if p.UnassignedCost != nil {
			small.UnassignedCost = new(shrunk.Of(*p.UnassignedCost))
		}
		s, err := f.prove(flow.SolveFinely(&f.e.meter, &small, shrunk), shrunk.Units())
		return attempt{s, err, true}, true
	case cells <= exactCells || p.Sparse() && len(p.Cells) <= exactCells:
		return attempt{}, false
	}
	answer := f.first
	if p.MovesLast() {
		answer = flow.SolveFinely(&f.e.meter, p, p.Costs())
	}
	s, err := f.prove(answer, nil)
	return attempt{s, err, false}, true
}

func (f *rosterFallback) exactly(shrunk *bigm.Shrunk) attempt {
	p := f.p
	s, err := f.prove(flow.SolveExactly(&f.e.meter, p), nil)
	if errors.Is(err, check.ErrCounts) && p.MovesLast() && !shrunk.HasBigM() {
		// Some totals are too close for any certificate to tell apart, so they have to tie.
		if tied, failure := f.prove(flow.SolveFinely(&f.e.meter, p, p.Costs()), nil); failure == nil {
			s, err = tied, nil
		}
	}
	return attempt{s, err, true}
}

// prove returns an answer with the first certificate that passes the checker, or with the last refusal.
// The first answer's duals may prove a later one, since that is no worse. units are those of shrunk costs.
func (f *rosterFallback) prove(answer flow.Answer, units []bigm.Unit) (problem.Solution, error) {
	e, p := f.e, f.p
	s, err := rosterSolution(p, answer)
	if err != nil {
		return s, err
	}
	if err = e.verify(p, &s); errors.Is(err, check.ErrDuals) {
		s.Certificate.Duals = f.first.Certificate.Duals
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
