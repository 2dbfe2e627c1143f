package assign

import (
	"encoding/json"
	"math"
)

// Problem is a set of costs and what is asked of them. Give one of Costs, Entries, or RowPoints with
// ColumnPoints. Everything else may be left out. Indices count from 0.
type Problem struct {
	ID string `json:"id,omitempty"`
	// Objective is Minimax if empty.
	Objective Objective `json:"objective,omitempty"`

	// Costs has a row of equal length for each row of the matrix.
	Costs Matrix `json:"costs,omitzero"`

	// Entries lists the allowed pairs of a matrix of Rows by Columns, in any order.
	Entries []Entry `json:"entries,omitzero"`
	Rows    int     `json:"rows,omitempty"`
	Columns int     `json:"columns,omitempty"`

	// RowPoints and ColumnPoints make each pair cost the distance between its points.
	RowPoints    [][]float64 `json:"row_points,omitzero"`
	ColumnPoints [][]float64 `json:"column_points,omitzero"`
	// Metric is "euclidean" if empty, or "squared_euclidean", "manhattan", "mahalanobis", or "haversine"
	// for km between [latitude, longitude] in degrees.
	Metric string `json:"metric,omitempty"`

	RowNames    []string `json:"row_names,omitzero"`
	ColumnNames []string `json:"column_names,omitzero"`
	// Tags is a JSON object, which comes back in the result.
	Tags json.RawMessage `json:"tags,omitempty"`

	// The loads say how many pairs each line takes. With none, every line of the smaller side takes one.
	// With any, a side that has neither bound takes one a line, and a side with one bound has no other.
	RowMin    Load `json:"row_min,omitzero"`
	RowMax    Load `json:"row_max,omitzero"`
	ColumnMin Load `json:"column_min,omitzero"`
	ColumnMax Load `json:"column_max,omitzero"`
	// Partial makes as many pairs as possible, where not every line can have one.
	Partial bool `json:"partial,omitempty"`
	// UnassignedCost lets any row stay out of a sum, at this cost.
	UnassignedCost *float64 `json:"unassigned_cost,omitempty"`

	// Pinned pairs must be made. Forbidden ones must not, nor any that costs more than MaxCost.
	Pinned    []Cell   `json:"pinned,omitzero"`
	Forbidden []Cell   `json:"forbidden,omitzero"`
	MaxCost   *float64 `json:"max_cost,omitempty"`
	// Previous is an earlier answer's pairs, of which as many are kept as the best value allows.
	Previous []Cell `json:"previous,omitzero"`
	// Prefer is "previous" to put keeping them before the value.
	Prefer string `json:"prefer,omitempty"`

	// Explain asks for Result.WhatIf, and Alternatives for that many next best assignments.
	Explain      bool `json:"explain,omitempty"`
	Alternatives int  `json:"alternatives,omitempty"`

	// Method is "matrix" if empty, or "paper", "exhaustion" or "milp".
	Method string `json:"method,omitempty"`
	// TimeLimit is empty for none, or a duration such as "90s".
	TimeLimit string `json:"time_limit,omitempty"`
}

// Objective says what makes one assignment better than another.
type Objective string

// The objectives.
const (
	Minimax    Objective = "minimax"     // least worst pair
	Maximin    Objective = "maximin"     // greatest worst pair
	MinSum     Objective = "min_sum"     // least total
	MaxSum     Objective = "max_sum"     // greatest total
	MinimaxSum Objective = "minimax_sum" // least total among minimax optima
	LexMinimax Objective = "lex_minimax" // fewest pairs at the highest cost, then at the next, and so on
	LexMaximin Objective = "lex_maximin" // fewest pairs at the lowest cost, then at the next, and so on
)

// Matrix holds dense costs. An infinity of either sign, such as Never, forbids its pair, and is null in JSON.
type Matrix [][]float64

// Never is the cost of a pair that may not be made, under every objective.
var Never = math.Inf(1)

// Entry is an allowed pair of a sparse matrix. In JSON it is [row, column, cost].
type Entry struct {
	Row, Column int
	Cost        float64
}

// Cell is a row and a column.
type Cell [2]int

// Load is a number of pairs: one for all the lines of a side, or one for each.
type Load []int

// NoLimit is the maximum of a line that takes any number of pairs.
const NoLimit = math.MaxInt32
