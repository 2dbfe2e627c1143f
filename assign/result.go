package assign

import "encoding/json"

// Result is what became of a problem. Pointers are nil where the JSON has null or nothing.
type Result struct {
	ID        string    `json:"id"`
	Status    Status    `json:"status"`
	Objective Objective `json:"objective"`
	Method    string    `json:"method"`
	Rows      int       `json:"rows"`
	Columns   int       `json:"columns"`

	Assignment
	// UnassignedRows lists the rows without a pair.
	UnassignedRows []Unassigned `json:"unassigned_rows,omitempty"`
	// Moves counts the previous pairs that were not kept, if the problem gave any.
	Moves *int `json:"moves,omitempty"`
	// Bound is the true optimum, or the best bound known, of a Feasible result.
	Bound       *float64     `json:"bound,omitempty"`
	Certificate *Certificate `json:"certificate"`
	Covering    *Covering    `json:"covering"`

	// WhatIf has each allowed pair in order, and Alternatives the next best assignments, if asked for.
	WhatIf       []WhatIf     `json:"what_if,omitzero"`
	Alternatives []Assignment `json:"alternatives,omitzero"`

	// Message says by name why a problem is infeasible, and Error why a job has no answer.
	Message  string          `json:"message,omitempty"`
	Error    string          `json:"error,omitempty"`
	Warnings []string        `json:"warnings"`
	Tags     json.RawMessage `json:"tags,omitempty"`
	// Durations is set if the costs were written as times. They are then in seconds.
	Durations bool    `json:"durations,omitempty"`
	SolveMS   float64 `json:"solve_ms"`
}

// Status says how a job ended.
type Status string

// The statuses. Solve returns an error in place of the last three, which only a server's results have.
const (
	Optimal    Status = "optimal"    // proven best
	Feasible   Status = "feasible"   // an assignment, not proven best
	Infeasible Status = "infeasible" // proven to have no assignment
	Invalid    Status = "invalid"
	Failed     Status = "failed"
	Canceled   Status = "canceled"
)

// Assignment is some pairs and what they come to.
type Assignment struct {
	// Value is the objective's: the worst pair, or the sum. A bottleneck with no pairs has none.
	Value *float64 `json:"value"`
	// Total is the sum of the pairs' costs, unless that is past float64.
	Total *float64 `json:"total"`
	// Pairs is sorted by row, then by column.
	Pairs []Pair `json:"pairs"`
}

// Pair gives a row a column.
type Pair struct {
	Row        int     `json:"row"`
	Column     int     `json:"column"`
	Cost       float64 `json:"cost"`
	RowName    string  `json:"row_name,omitempty"`
	ColumnName string  `json:"column_name,omitempty"`
}

// Unassigned is a row without a pair.
type Unassigned struct {
	Row     int    `json:"row"`
	RowName string `json:"row_name,omitempty"`
}

// WhatIf is the best value without a pair if the result has it, and with it if not. It has none
// where no assignment would exist. In JSON it is [row, column, value].
type WhatIf struct {
	Row, Column int
	Value       *float64
}

// Certificate proves a result to someone who has only the problem. docs/certificates.md says how.
type Certificate struct {
	Blocking  *LineSet `json:"blocking,omitempty"`
	Shortfall *LineSet `json:"shortfall,omitempty"`
	Duals     *Duals   `json:"duals,omitempty"`
	Levels    []Prices `json:"levels,omitzero"`
	Moves     *Prices  `json:"moves,omitempty"`
}

// LineSet is some "rows" or some "columns" that reach too few opposite lines.
type LineSet struct {
	Side    string  `json:"side"`
	Members []int32 `json:"members"`
}

// Duals are prices that bound every total.
type Duals struct {
	Rows    []float64 `json:"rows"`
	Columns []float64 `json:"columns"`
	PerPair float64   `json:"per_pair,omitempty"`
}

// Prices bound a count: of the pairs at one level, or of the moves. Each item is a line and its price.
type Prices struct {
	Level      *float64   `json:"level,omitempty"`
	Rows       [][2]int32 `json:"rows"`
	Columns    [][2]int32 `json:"columns"`
	RowBase    int32      `json:"row_base,omitempty"`
	ColumnBase int32      `json:"column_base,omitempty"`
}

// Covering holds the statistics of the paper's method. docs/method.md says what each means.
type Covering struct {
	BasicLevel     *float64 `json:"basic_level"`
	FinalLevel     *float64 `json:"final_level"`
	Levels         *int64   `json:"levels"`
	UncoveredBasic *int64   `json:"uncovered_basic"`
	UncoveredFinal *int64   `json:"uncovered_final"`
	Circles        int64    `json:"circles"`
	ForcedSteps    int64    `json:"forced_steps"`
	ChoiceSteps    int64    `json:"choice_steps"`
	Modifications  int64    `json:"modifications"`
	Repairs        int64    `json:"repairs"`
	ResolvedBy     string   `json:"resolved_by"`
}
