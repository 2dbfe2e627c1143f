// Package narrate puts certificates into words. No other package does, so a new kind of proof is worded here.
//
//	summary.go     what each part of a certificate shows, in one line, from the result alone
//	argument.go    the same step by step, naming the lines, from the job's costs
//	infeasible.go  who is short, by how many, and which fields would mend it
package narrate

import (
	"fmt"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Door says how the users of one door name a field, such as "column_max". Given a value too, it says how they set it.
type Door func(field, value string) string

// AnyDoor is for a message that is stored, and so may be read through any door.
func AnyDoor(field, value string) string {
	if value == "" {
		return field
	}
	flag := "--" + strings.ReplaceAll(field, "_", "-")
	if value != "true" {
		flag += " " + value
	}
	return fmt.Sprintf("set %q: %s or pass %s", field, value, flag)
}

// either chooses between two wordings.
func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// namesInMessage is how many lines a message names before it counts the rest.
const namesInMessage = 8

// listLines words a set of lines, as in "the 2 rows Ana and Bo" or "column weld".
func listLines(job *model.Job, side problem.Side, lines []int32) string {
	var names []string
	for _, line := range lines[:min(len(lines), namesInMessage)] {
		names = append(names, job.Label(side, line))
	}
	switch rest := len(lines) - len(names); {
	case len(lines) == 0:
		return "no " + side.Noun()
	case len(lines) == 1:
		return side.Noun() + " " + names[0]
	case rest > 0:
		names = append(names, fmt.Sprintf("%d more", rest))
	}
	return fmt.Sprintf("the %d %s %s", len(lines), side, phrase.AllOf(names))
}
