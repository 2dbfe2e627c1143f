package model

import (
	"iter"
	"strconv"

	"assignq/internal/solver"
)

// Status says how a job ended.
type Status uint8

// The six statuses.
const (
	Optimal Status = iota
	Feasible
	Infeasible
	Invalid
	Failed
	Canceled
)

// StatusNames lists the statuses as results show them, indexed by Status.
var StatusNames = []string{"optimal", "feasible", "infeasible", "invalid", "failed", "canceled"}

func (s Status) String() string { return StatusNames[s] }

// Assigned reports whether results of this status carry pairs.
func (s Status) Assigned() bool { return s == Optimal || s == Feasible }

// Answered reports whether the job got an answer. That there is no assignment is one.
func (s Status) Answered() bool { return s <= Infeasible }

// Result is what became of one job.
type Result struct {
	// Position is the job's place in its batch, from 0.
	Position      int
	ID            string
	Status        Status
	Objective     solver.Objective
	Method        Method
	Rows, Columns int

	// Solution is zero unless the status is Answered. Its Warnings include the job's own.
	solver.Solution

	// PairRowNames and PairColumnNames run parallel to Pairs, and UnassignedNames to
	// Unassigned. Each is nil when its side has no names.
	PairRowNames, PairColumnNames, UnassignedNames []string

	// Message explains an infeasible result by name.
	Message string
	// Error says why the job is invalid, failed or canceled.
	Error     string
	Tags      []byte
	Durations bool
	SolveMS   float64
}

// Unassigned yields each row that the pairs leave out, after its index in UnassignedNames.
func (r *Result) Unassigned() iter.Seq2[int, int32] {
	return func(yield func(int, int32) bool) {
		if !r.Status.Assigned() || len(r.Pairs) == r.Rows {
			return
		}
		paired := 0
		for row := range int32(r.Rows) {
			if paired < len(r.Pairs) && r.Pairs[paired].Row == row {
				paired++
			} else if !yield(int(row)-paired, row) {
				return
			}
		}
	}
}

// RowLabel is what people call a row: names[k] if it has a name, or else R1, R2 and so on.
func RowLabel(names []string, k int, row int32) string { return label("R", names, k, row) }

// ColumnLabel is what people call a column: names[k] if it has a name, or else C1, C2 and so on.
func ColumnLabel(names []string, k int, column int32) string { return label("C", names, k, column) }

func label(prefix string, names []string, k int, index int32) string {
	if names != nil && names[k] != "" {
		return names[k]
	}
	return prefix + strconv.Itoa(int(index)+1)
}

// Counts holds a number of results for each Status.
type Counts [6]int

// Finished is the number of results of any status.
func (c Counts) Finished() int {
	return c[Optimal] + c[Feasible] + c[Infeasible] + c.Unanswered()
}

// Unanswered is the number of invalid, failed and canceled jobs.
func (c Counts) Unanswered() int { return c[Invalid] + c[Failed] + c[Canceled] }
