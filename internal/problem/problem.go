// Package problem says what an assignment problem and its solution are. It imports nothing of ours.
//
// A Problem is built by a reader or a program, passes Validate, and is then never changed. Engines and
// the checker read its cells through Costs, and its loads through Bounds.
package problem

// Problem is a set of costs and what is asked of them.
type Problem struct {
	// Matrix gives the shape, and the cells as they were written unless there are Points.
	// Read the cells through Costs, which applies the fields below.
	Matrix
	// Points is nil, or makes each pair cost the distance between its two points.
	Points *Points
	Names
	Objective Objective

	Loads
	// Partial makes the number of pairs the first aim.
	Partial bool
	// UnassignedCost is nil, or what each row that stays out adds to a sum.
	UnassignedCost *float64

	// Pinned pairs must be made, and ForbiddenPairs must not. Validate sorts both and drops repeats.
	Pinned, ForbiddenPairs []Cell
	// MaxCost is nil, or forbids every pair that costs more.
	MaxCost *float64

	// Previous is nil, or an earlier answer's pairs, to be kept where Prefer allows. It may be empty.
	// Validate sorts it and drops repeats.
	Previous []Cell
	Prefer   Preference

	// Explain asks for Solution.WhatIf, and Alternatives for that many of Solution.Alternatives.
	Explain      bool
	Alternatives int
}

// Plain reports whether every line of the smaller side gets one pair, and no line two, with no aim
// but the objective.
func (p *Problem) Plain() bool {
	return !p.Partial && p.UnassignedCost == nil && !p.HasLoads() && len(p.Pinned) == 0 && len(p.Previous) == 0
}

// MovesLast reports whether there are previous pairs to keep among the assignments of the best value.
func (p *Problem) MovesLast() bool { return len(p.Previous) > 0 && p.Prefer == PreferValue }

// Lines is the number of rows or of columns.
func (p *Problem) Lines(side Side) int {
	if side == RowSide {
		return p.Rows
	}
	return p.Columns
}

// Preference ranks the objective against keeping the previous pairs.
// The numbers are stored with inputs, so they never change.
type Preference uint8

// The two orders.
const (
	PreferValue    Preference = 0 // the best value, then the fewest moves
	PreferPrevious Preference = 1 // the fewest moves, then the best value
)

// PreferenceNames lists the preferences as users write them, indexed by Preference.
var PreferenceNames = []string{"value", "previous"}

func (p Preference) String() string { return PreferenceNames[p] }
