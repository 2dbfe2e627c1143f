// Package model defines the jobs, results and batches that every other package passes around.
package model

import (
	"time"

	"assignq/internal/problem"
)

// Method names the algorithm that solves a job.
// The numbers are stored with inputs, so they never change.
type Method uint8

// The four methods.
const (
	MethodMatrix     Method = 0
	MethodPaper      Method = 1
	MethodExhaustion Method = 2
	MethodMILP       Method = 3
)

// MethodNames lists the methods as users write them, indexed by Method.
var MethodNames = []string{"matrix", "paper", "exhaustion", "milp"}

func (m Method) String() string { return MethodNames[m] }

// Job is one problem as a user submitted it. All its text is valid UTF-8 without NUL,
// since Postgres stores nothing else.
type Job struct {
	// ID is never empty, and at most MaxIDBytes long.
	ID string
	// Error, when set, makes the job invalid. It names the file, line, cell and cause,
	// and the matrix and names are then empty.
	Error string
	// Remedies lists the options that a reader's Error names, or else those that its Warnings do. It is not stored.
	Remedies []string

	problem.Problem
	Method Method
	// TimeLimit is zero for none.
	TimeLimit time.Duration

	// Tags is empty, or a JSON object that jsonb accepts.
	Tags []byte
	// Durations is set when the costs were written as times. They are then in seconds.
	Durations bool
	// Ranked is set when the costs are places in a list of choices: 1 for a first choice, and so on.
	Ranked bool
	// Reading says in one line how a file was understood. It is empty where there was no choice.
	Reading  string
	Warnings []string
}

// MaxIDBytes keeps a job's id within what a Postgres index entry holds.
const MaxIDBytes = 1024
