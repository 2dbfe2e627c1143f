package old

import "math"

// blockingTries is how many unassigned lines of each side are tried for the smallest blocking set.
const blockingTries = 8

// blockStuckRow makes the blocking set from the repair that has just stopped: the stuck row and
// the rows of the columns it reached, which are one more than those columns.
func (e *engine) blockStuckRow() {
	rows, columns := e.levels.blockingRows.resetEmpty(e.rows), e.levels.reachedColumns.resetEmpty(e.columns)
	members := e.blocking.Members[:0]
	members = append(members, e.repairer.stuck)
	for _, column := range e.repairer.reached {
		members = append(members, e.mate[ColumnSide][column])
		columns.add(column)
	}
	for _, row := range members {
		rows.add(row)
	}
	e.blocking = Blocking{Side: RowSide, Members: members}
}

// assignableUpTo reports whether the cells up to a level hold a full assignment. It records as many
// pairs as they allow, and leaves no mark on the trace or the statistics.
func (e *engine) assignableUpTo(level float64) bool {
	trace, stats := e.options.Trace, e.stats
	e.options.Trace = nil
	defer func() { e.options.Trace, e.stats = trace, stats }()

	e.coverAbove(level)
	e.clearPairs()
	return e.deflate() || e.repair(placeAllItCan)
}

// assignable reports whether the allowed cells hold a full assignment. If they do not, it leaves
// a small blocking set, since people will read it.
func (e *engine) assignable() bool {
	if e.assignableUpTo(math.MaxFloat64) {
		return true
	}
	e.blocking.Members = e.blocking.Members[:0]
	for side := range e.fullSides() {
		tries := 0
		for line, partner := range e.mate[side] {
			if partner == none && tries < blockingTries {
				tries++
				e.offerBlocking(side, int32(line))
			}
		}
	}
	return false
}

// offerBlocking takes the lines that alternating paths reach from an unassigned one as the
// blocking set, if they are fewer than it has. The pairs must be as many as possible.
func (e *engine) offerBlocking(side Side, root int32) {
	r, other := &e.repairer, side.Opposite()
	unvisited := r.unvisited.resetFull(e.lines(other))
	r.reached = append(r.reached[:0], root)
	for k := 0; k < len(r.reached); k++ {
		line := r.reached[k]
		for crossing, cursor := e.covering.next(side, line, 0, unvisited); crossing != none; {
			unvisited.remove(crossing)
			r.reached = append(r.reached, e.mate[other][crossing])
			crossing, cursor = e.covering.next(side, line, cursor, unvisited)
		}
		e.spend(16 + len(unvisited)/4)
	}
	if members := e.blocking.Members; len(members) == 0 || len(r.reached) < len(members) {
		e.blocking = Blocking{Side: side, Members: append(members[:0], r.reached...)}
	}
}
