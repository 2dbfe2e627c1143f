package problem

// Outcome says what is known about a problem once it is solved.
type Outcome uint8

// The three outcomes.
const (
	Optimal    Outcome = iota + 1 // the certificate was checked
	Feasible                      // an assignment that is not proven best
	Infeasible                    // the certificate shows that no full assignment exists
)

// Pair gives one row one column.
type Pair struct {
	Row, Column int32
	Cost        float64
}

// Cell is the pair's place in the matrix.
func (p Pair) Cell() Cell { return Cell{p.Row, p.Column} }

// Solution is a problem's answer with its proof. Every number is in the matrix's own terms,
// whichever way the objective points.
type Solution struct {
	Outcome Outcome
	// Pairs is sorted by row, then by column.
	Pairs []Pair
	// Value is the objective's value, if it has one.
	Value Optional[float64]
	// Total is the float64 nearest to the decimal sum of the pairs' costs. Under a bottleneck objective
	// it is infinite if that is past float64, and users then see null.
	Total float64
	// Moves counts the previous pairs that were not kept, if the problem gave any.
	Moves Optional[int64]
	// Bound is the true optimum, or the best bound known, of a Feasible solution.
	Bound       Optional[float64]
	Certificate Certificate
	// Covering is nil for methods and outcomes that have no covering.
	Covering *Covering
	Warnings []string

	// WhatIf is nil unless the problem asks to explain. It then has every allowed pair, in order.
	WhatIf []WhatIf
	// Alternatives is nil unless the problem asks for them. They are the next best, in order.
	Alternatives []Alternative
}

// Optional is a number that may be null.
type Optional[T float64 | int64] struct {
	Number T
	Valid  bool
}

// Some returns an Optional that holds number.
func Some[T float64 | int64](number T) Optional[T] { return Optional[T]{Number: number, Valid: true} }

// Stage names what completed an assignment.
type Stage uint8

// The stages, in the order they are tried.
const (
	ByDeflation Stage = iota
	ByModification
	ByRepair
)

// StageNames lists the stages as results show them, indexed by Stage.
var StageNames = []string{"deflation", "modification", "repair"}

func (s Stage) String() string { return StageNames[s] }

// Covering holds the covering statistics of one solve.
type Covering struct {
	BasicLevel, FinalLevel         Optional[float64]
	Levels                         Optional[int64]
	UncoveredBasic, UncoveredFinal Optional[int64]

	Circles, ForcedSteps, ChoiceSteps, Modifications, Repairs int64
	ResolvedBy                                                Stage
}
