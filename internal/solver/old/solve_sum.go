package old

import (
	"context"
	"errors"
)

const unprovenWarning = "float64 prices cannot carry the proof for costs of such different sizes; " +
	"the assignment is the best one in exact arithmetic, but has no certificate"

// shrink scales costs on the second attempt. It is a power of two, so that it rounds nothing,
// and small enough that sums of the largest floats stay finite.
const shrink = 0x1p-32

// solveSum tries ever more careful arithmetic until a certificate passes its check: float64,
// float64 with shrunken costs and no starting prices, and then whole numbers of any size.
func (w *Workspace) solveSum(ctx context.Context, p *Problem) (Solution, error) {
	e := &w.engine
	for _, careful := range [...]bool{false, true} {
		unit := 1.0
		if careful {
			unit = shrink
			e.scale(shrink)
		}
		if !e.minimiseSum(!careful) {
			// Overflow can hide a path, so only the allowed cells themselves can show that there is none.
			if !e.assignable() {
				return w.infeasible(ctx, p)
			}
			continue
		}
		s, err := w.assignment(p)
		if err == nil && w.proves(ctx, p, &s, e.rowPrice, e.price, unit) == nil {
			return s, nil
		}
		if e.poll(); err != nil && careful {
			return s, err
		}
	}
	return w.solveExactly(ctx, p)
}

func (w *Workspace) solveExactly(ctx context.Context, p *Problem) (Solution, error) {
	e := &w.engine
	e.orient(p)
	if p.Objective == MinimaxSum {
		e.forbidAbove(e.levels.high)
	}
	exact := e.minimiseExactly()
	s, err := w.assignment(p)
	if err != nil {
		return s, err
	}
	for _, shift := range exact.shifts() {
		rows, columns := exact.floatPrices(shift)
		if err := w.proves(ctx, p, &s, rows, columns, 1); !errors.Is(err, errDuals) {
			return s, fault(ctx, err)
		}
	}
	s.Outcome, s.Bound, s.Certificate.Duals = Feasible, s.Value, nil
	s.Warnings = []string{unprovenWarning}
	return s, fault(ctx, w.checker.verify(ctx, p, &s))
}

// proves gives s the engine's prices, which count in the given unit, as its duals, and checks it.
func (w *Workspace) proves(ctx context.Context, p *Problem, s *Solution, rows, columns []float64, unit float64) error {
	w.duals.Rows, w.duals.Columns = w.engine.callersPrices(w.duals.Rows, w.duals.Columns, rows, columns, unit)
	s.Certificate.Duals = &w.duals
	return w.checker.verify(ctx, p, s)
}
