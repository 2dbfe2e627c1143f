package report

import (
	"fmt"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Proof says in one line what a result's certificate shows.
func Proof(r *model.Result) string {
	if r.Status == model.Feasible {
		if r.Bound.Valid {
			return "none: not proven best, and the bound is " + phrase.Cost(r.Bound.Number, r.Durations)
		}
		return "none: not proven best"
	}
	var parts []string
	c := r.Certificate
	// With a cost for staying out, a shortfall counts only the pairs that beat it.
	if c.Shortfall != nil && r.Objective.Bottleneck() {
		parts = append(parts, "no assignment has more than "+phrase.Plural(len(r.Pairs), "pair"))
	} else if c.Shortfall != nil || len(r.Pairs) == 0 {
		parts = append(parts, "no further pair is possible, or worth making")
	}
	better, total := "below", "lower"
	if r.Objective.Maximises() {
		better, total = "above", "higher"
	}
	if c.Blocking != nil && r.Value.Valid {
		parts = append(parts, fmt.Sprintf("with only costs %s %s, %s", better, phrase.Cost(r.Value.Number, r.Durations), blocked(r)))
	}
	if c.Blocking == nil && r.Value.Valid && r.Objective.Bottleneck() && !r.Moves.Valid {
		parts = append(parts, "a pinned pair sets the value")
	}
	if c.Duals != nil && r.Value.Number != r.Total && !r.Objective.Bottleneck() {
		parts = append(parts, "checked prices show that no value is "+total)
	} else if c.Duals != nil && len(r.Pairs) > 0 {
		parts = append(parts, "checked prices show that no total is "+total)
	}
	if r.Objective.Lexicographic() && len(r.Pairs) > 0 {
		parts = append(parts, "each level, from the worst on, is checked to have as few pairs as it can")
	}
	if r.Moves.Valid {
		parts = append(parts, "the value and the moves are checked in the order preferred")
	}
	return strings.Join(parts, "; ")
}

// blocked says what the blocking set shows.
func blocked(r *model.Result) string {
	b := r.Certificate.Blocking
	if r.Certificate.Shortfall != nil || b.Side == problem.RowSide && r.UnassignedCount(problem.RowSide) > 0 && r.Bounds[b.Side].Mins == nil || len(b.Members) == 0 {
		return "there would be fewer pairs"
	}
	verb := "placed"
	if b.Side == problem.ColumnSide {
		verb = "filled"
	}
	if r.Bounds[b.Side].Mins != nil {
		verb = "given enough pairs"
	}
	var names []string
	for _, member := range b.Members[:min(len(b.Members), 5)] {
		names = append(names, fit(r.Label(b.Side, member), nameWidth))
	}
	switch last := len(names) - 1; {
	case len(names) != len(b.Members):
		return fmt.Sprintf("%s of the %s cannot all be %s", phrase.Count(len(b.Members)), b.Side, verb)
	case last == 0:
		return fmt.Sprintf("%s cannot be %s", names[0], verb)
	case last == 1:
		return fmt.Sprintf("%s and %s cannot both be %s", names[0], names[1], verb)
	default:
		return fmt.Sprintf("%s and %s cannot all be %s", strings.Join(names[:last], ", "), names[last], verb)
	}
}
