package paper

import (
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// modify is the artificial modification. For as long as a dead end follows a choice step, it covers
// the cell of the latest one and deflates again. It reports whether that recorded n cells, and
// if not leaves the covering as it found it.
func (r *run) modify() bool {
	for r.latestChoice != nowhere && !r.stopped && !r.options.SkipModification {
		r.flip(r.latestChoice, -1)
		r.modified, r.recorded = append(r.modified, r.latestChoice), r.recorded[:0]
		r.stats.Modifications++
		r.trace(work.ModificationStep, r.latestChoice, 0)
		if r.deflate() {
			r.stats.ResolvedBy = problem.ByModification
			return true
		}
	}
	for _, c := range r.modified {
		r.flip(c, 1)
	}
	r.modified = r.modified[:0]
	return false
}
