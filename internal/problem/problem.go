// Package problem says what an assignment problem and its solution are. It imports nothing of ours.
//
// A Problem is built by a reader or a program, passes Validate, and is then never changed. Engines and
// the checker read its cells through Costs, and its loads through Bounds.
package problem

// Problem is a set of costs and what is asked of them. Each optional field has a constant of type Fields.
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

// Source returns where the problem's cells come from.
func (p *Problem) Source() Source {
	if p.Points != nil {
		return computed{p}
	}
	return stored{&p.Matrix}
}

// Fields is a set of a problem's optional fields. Each engine and method lists those that it supports, and is given
// no problem that uses another. So a new field is refused until some engine says that it takes it.
type Fields uint32

// The optional fields. Prefer goes with Previous.
const (
	PartialField Fields = 1 << iota
	UnassignedCostField
	PreviousField
	ExplainField
	AlternativesField
	RowMinField
	RowMaxField
	ColumnMinField
	ColumnMaxField
	PinnedField
	PointsField
	ForbiddenField
	MaxCostField

	// RestrictionFields only forbid cells, so whatever reads cells through Costs supports them all.
	RestrictionFields = ForbiddenField | MaxCostField
	// CostFields are all those that Costs applies.
	CostFields     = PointsField | RestrictionFields
	LoadFields     = RowMinField | RowMaxField | ColumnMinField | ColumnMaxField
	QuestionFields = ExplainField | AlternativesField
)

// Uses returns the optional fields that the problem sets.
func (p *Problem) Uses() Fields {
	when := func(set bool, field Fields) Fields {
		if set {
			return field
		}
		return 0
	}
	return when(p.Partial, PartialField) |
		when(p.UnassignedCost != nil, UnassignedCostField) |
		when(len(p.Previous) > 0, PreviousField) |
		when(p.Explain, ExplainField) |
		when(p.Alternatives > 0, AlternativesField) |
		when(p.RowMin != nil, RowMinField) |
		when(p.RowMax != nil, RowMaxField) |
		when(p.ColumnMin != nil, ColumnMinField) |
		when(p.ColumnMax != nil, ColumnMaxField) |
		when(len(p.Pinned) > 0, PinnedField) |
		when(p.Points != nil, PointsField) |
		when(len(p.ForbiddenPairs) > 0, ForbiddenField) |
		when(p.MaxCost != nil, MaxCostField)
}

// fieldNames is what a refusal calls the fields, in the order in which it looks for one.
var fieldNames = []struct {
	fields Fields
	name   string
}{
	{PartialField, "partial"},
	{UnassignedCostField, "unassigned_cost"},
	{PreviousField, "previous"},
	{QuestionFields, "explain or alternatives"},
	{LoadFields, "loads (row_min, row_max, column_min, and column_max or column_capacity)"},
	{PinnedField, "pinned pairs"},
	{PointsField, "points"},
	{RestrictionFields, "forbidden pairs"},
}

// First names the first field in the set, for a refusal. It is empty only if the set is.
func (f Fields) First() string {
	for _, entry := range fieldNames {
		if f&entry.fields != 0 {
			return entry.name
		}
	}
	if f != 0 {
		return "one of this problem's fields"
	}
	return ""
}

// UsesOnly reports whether the problem sets no optional field but the given ones.
func (p *Problem) UsesOnly(supported Fields) bool { return p.Uses()&^supported == 0 }

// Plain reports whether the problem is the classical one: every line of the smaller side gets one pair, no line
// gets two, and the objective is the only aim.
func (p *Problem) Plain() bool { return p.UsesOnly(CostFields | QuestionFields) }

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
