package solver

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

// Solution is a problem's answer with its proof. Every number is in the matrix's own terms,
// whichever way the objective points.
type Solution struct {
	Outcome Outcome
	// Pairs is sorted by row.
	Pairs []Pair
	// Value is the objective's value, if it has one.
	Value Optional[float64]
	// Total is the float64 nearest to the decimal sum of the pairs' costs.
	Total float64
	// Bound is the true optimum, or the best bound known, of a Feasible solution.
	Bound       Optional[float64]
	Certificate Certificate
	// Covering is nil for methods and outcomes that have no covering.
	Covering *Covering
	Warnings []string
}

// Optional is a number that may be null.
type Optional[T float64 | int64] struct {
	Number T
	Valid  bool
}

// Some returns an Optional that holds number.
func Some[T float64 | int64](number T) Optional[T] { return Optional[T]{Number: number, Valid: true} }

// Certificate proves an outcome to someone who has only the problem. Parts that do not apply are nil.
type Certificate struct {
	// Blocking shows that cells strictly better than the value cannot give as many pairs,
	// or, when infeasible, that the allowed cells cannot give a full assignment.
	Blocking *Blocking
	// Shortfall shows that no more pairs can be made: from the allowed cells of a partial problem,
	// or, with an unassigned cost, from the cells that beat it.
	Shortfall *Blocking
	// Duals show that no total is better.
	Duals *Duals
}

// Side names the rows or the columns.
type Side uint8

// The two sides.
const (
	RowSide Side = iota
	ColumnSide
)

func (s Side) String() string {
	if s == RowSide {
		return "rows"
	}
	return "columns"
}

// Blocking is a set of lines that together reach too few opposite lines.
type Blocking struct {
	Side Side
	// Members is sorted.
	Members []int32
}

// Duals are prices for the lines, whose sum bounds every total.
type Duals struct {
	Rows, Columns []float64
	// PerPair is the price of each pair made. Plain problems do not use it.
	PerPair float64
}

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

// InvalidError says why a problem has no usable answer, as when its total overflows.
type InvalidError struct{ Reason string }

func (e *InvalidError) Error() string { return e.Reason }
