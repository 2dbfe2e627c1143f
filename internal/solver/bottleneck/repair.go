package bottleneck

import (
	"assignq/internal/solver/matching"
	"assignq/internal/solver/step"
)

// repair is the operation that the paper lacks. It extends the recorded pairs along augmenting paths over the
// uncovered cells, and reports whether every row is then assigned. If not, the pairs are as many as can be
// (Berge, 1957), which proves that the covering holds no full assignment.
// Package matching has the searches, with their complexities.
func repair(graph matching.Graph, r *Record) bool {
	var placed func(row, column int32)
	if r.trace != nil {
		placed = func(row, column int32) { r.Trace(step.Repair, row, column, 0) }
	}
	before := r.Unassigned
	graph.Augment(&r.Matching, placed)
	r.Stats.Repairs += int64(before - r.Unassigned)
	return r.Unassigned == 0
}
