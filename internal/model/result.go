package model

import (
	"iter"

	"assignq/internal/problem"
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
	Objective     problem.Objective
	Method        Method
	Rows, Columns int

	// Solution is zero unless the status is Answered. Its Warnings include the job's own.
	problem.Solution

	// Names and Bounds, which is indexed by Side, are the job's own if the status is Assigned.
	// A result of format version 1 has no Bounds, and no names for the columns without a pair.
	problem.Names
	Bounds [2]problem.Bounds
	// Points is the job's own too, but is not stored with a result.
	Points *problem.Points

	// Message explains an infeasible result by name.
	Message string
	// Error says why the job is invalid, failed or canceled.
	Error string
	// Tags, Durations, Ranked and Reading are as in the Job.
	Tags              []byte
	Durations, Ranked bool
	Reading           string
	SolveMS           float64
}

// Lines is the number of rows or of columns.
func (r *Result) Lines(side problem.Side) int { return [...]int{r.Rows, r.Columns}[side] }

// Unassigned yields the lines of a side that an assignment leaves without a pair, numbered from 0.
func (r *Result) Unassigned(side problem.Side) iter.Seq2[int, int32] {
	return func(yield func(int, int32) bool) {
		if !r.Status.Assigned() {
			return
		}
		var few [4]uint64 // spares a small job the allocation
		paired := append(few[:0], make([]uint64, r.Lines(side)/64+1)...)
		for _, pair := range r.Pairs {
			line := pair.Cell().Line(side)
			paired[line/64] |= 1 << (line % 64)
		}
		number := 0
		for line := range int32(r.Lines(side)) {
			if paired[line/64]>>(line%64)&1 != 0 {
				continue
			}
			if !yield(number, line) {
				return
			}
			number++
		}
	}
}

// UnassignedCount is how many lines Unassigned yields.
func (r *Result) UnassignedCount(side problem.Side) (count int) {
	for range r.Unassigned(side) {
		count++
	}
	return count
}

// Counts holds a number of results for each Status.
type Counts [6]int

// Finished is the number of results of any status.
func (c Counts) Finished() int {
	return c[Optimal] + c[Feasible] + c[Infeasible] + c.Unanswered()
}

// Unanswered is the number of invalid, failed and canceled jobs.
func (c Counts) Unanswered() int { return c[Invalid] + c[Failed] + c[Canceled] }
