package narrate

import (
	"fmt"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Summary says in one line what a result's certificate shows. It shows each line's name through name.
func Summary(r *model.Result, name func(string) string) string {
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
	better, total := either(r.Objective.Maximises(), "above", "below"), either(r.Objective.Maximises(), "higher", "lower")
	if c.Blocking != nil && r.Value.Valid {
		value := phrase.Cost(r.Value.Number, r.Durations)
		parts = append(parts, fmt.Sprintf("with only costs %s %s, %s", better, value, blocked(r, name)))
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
func blocked(r *model.Result, name func(string) string) string {
	const mostNames = 5
	b := r.Certificate.Blocking
	hasMinimums := r.Bounds[b.Side].Mins != nil
	rowsStayOut := b.Side == problem.RowSide && r.UnassignedCount(problem.RowSide) > 0 && !hasMinimums
	if r.Certificate.Shortfall != nil || rowsStayOut || len(b.Members) == 0 {
		return "there would be fewer pairs"
	}
	verb := either(hasMinimums, "given enough pairs", either(b.Side == problem.RowSide, "placed", "filled"))
	if len(b.Members) > mostNames {
		return fmt.Sprintf("%s of the %s cannot all be %s", phrase.Count(len(b.Members)), b.Side, verb)
	}
	var names []string
	for _, member := range b.Members {
		names = append(names, name(r.Label(b.Side, member)))
	}
	together := either(len(names) == 1, "", either(len(names) == 2, "both ", "all "))
	return fmt.Sprintf("%s cannot %sbe %s", phrase.AllOf(names), together, verb)
}
