package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"assignq/internal/problem"

	"assignq/internal/model"
	"assignq/internal/phrase"
)

// Explanation says what one row's choices would do. It keeps nothing of the job's costs.
type Explanation struct {
	Result *model.Result
	Row    int32
	// Made has the row's pairs, each valued without it. Others has its other allowed pairs, the best first.
	Made, Others []Choice

	partial bool
	// only is the one other column that was asked about, or problem.Nowhere.
	only int32
}

// Choice is a pair of the row, and what flipping it takes.
type Choice struct {
	problem.Choice
	Pinned bool
}

// NewExplanation sorts a row's choices.
func NewExplanation(job *model.Job, result *model.Result, row, only int32, choices []problem.Choice) *Explanation {
	e := &Explanation{Result: result, Row: row, partial: job.Partial, only: only}
	for _, choice := range choices {
		list := &e.Others
		if choice.Assigned {
			list = &e.Made
		}
		*list = append(*list, Choice{choice, problem.Holds(job.Pinned, choice.Cell())})
	}
	sign := result.Objective.Sign()
	rank := func(c Choice) float64 {
		if !c.Value.Valid {
			return math.Inf(1)
		}
		return sign * c.Value.Number
	}
	slices.SortStableFunc(e.Others, func(a, b Choice) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(sign*a.Cost, sign*b.Cost))
	})
	return e
}

// Forced reports whether every plan of the best value has a pair that was made.
func (e *Explanation) Forced(c *Choice) bool { return c.Assigned && c.Value != e.Result.Value }

// pairsInWords is how many of a row's pairs get a sentence.
const pairsInWords = 100

// Sentences say whether the row's pairs are forced, and which is the runner-up.
func (e *Explanation) Sentences(cost CostWriter) []string {
	r := e.Result
	row := r.RowLabel(e.Row)
	var sentences []string
	if len(e.Made) == 0 {
		sentences = []string{row + " is left out."}
	}
	for _, c := range e.Made[:min(len(e.Made), pairsInWords)] {
		has := fmt.Sprintf("%s has %s, at %s. ", row, r.ColumnLabel(c.Column), cost(c.Cost, r.Durations))
		sentences = append(sentences, has+e.necessity(&c, cost))
	}
	if rest := len(e.Made) - pairsInWords; rest > 0 {
		sentences = append(sentences, row+" has "+phrase.Plural(rest, "more pair")+".")
	}
	switch {
	case e.only != problem.Nowhere:
		return append(sentences, e.onlyChoice(cost)...)
	case len(e.Others) == 0:
		return append(sentences, "No other column is allowed.")
	case !e.Others[0].Value.Valid && len(e.Made) > 0 && e.Made[0].Pinned:
		return append(sentences, "No other column is possible while the pin holds.")
	case !e.Others[0].Value.Valid:
		return append(sentences, "No other column is possible in "+e.anyPlan()+".")
	}
	best, title := &e.Others[0], "The runner-up"
	if len(e.Made) == 0 {
		title = "The best way in"
	}
	return append(sentences, fmt.Sprintf("%s is %s, at %s: %s.", title, r.ColumnLabel(best.Column),
		cost(best.Cost, r.Durations), e.effect(best, cost)))
}

// onlyChoice words the one column that was asked about, unless the row has it.
func (e *Explanation) onlyChoice(cost CostWriter) []string {
	column := e.Result.ColumnLabel(e.only)
	switch {
	case slices.ContainsFunc(e.Made, func(c Choice) bool { return c.Column == e.only }):
		return nil
	case len(e.Others) == 0:
		return []string{column + " is not allowed."}
	case !e.Others[0].Value.Valid:
		return []string{column + " is not possible in " + e.anyPlan() + "."}
	}
	c := &e.Others[0]
	return []string{fmt.Sprintf("With %s, at %s, %s.", column, cost(c.Cost, e.Result.Durations), e.effect(c, cost))}
}

func (e *Explanation) necessity(c *Choice, cost CostWriter) string {
	switch {
	case c.Pinned:
		return "That pair is pinned."
	case !c.Value.Valid:
		return "That pair is forced: it is in " + strings.Replace(e.anyPlan(), "any", "every", 1) + "."
	case e.Forced(c):
		return "That pair is forced if the value is to stay best: without it " + e.effect(c, cost) + "."
	}
	return "That pair is not forced: without it " + e.effect(c, cost) + "."
}

func (e *Explanation) anyPlan() string {
	if e.partial {
		return "any plan with as many pairs"
	}
	return "any full plan"
}

func (e *Explanation) effect(c *Choice, cost CostWriter) string {
	value, change := e.Outcome(c, cost)
	switch {
	case c.Value == e.Result.Value:
		return "the value would still be " + value
	case change == "":
		return "the value would be " + value
	}
	return fmt.Sprintf("the value would be %s (%s)", value, change)
}

// Outcome words the best value with the pair flipped, and how far that is from the plan's.
func (e *Explanation) Outcome(c *Choice, cost CostWriter) (value, change string) {
	if !c.Value.Valid {
		return "no plan", ""
	}
	show := func(x float64) string { return cost(x, e.Result.Durations) }
	if e.Result.Value.Valid {
		change = signedChange(e.Result.Value.Number, c.Value.Number, show)
	}
	return show(c.Value.Number), change
}

// Moves returns who would have to move, the row itself first.
func (e *Explanation) Moves(c *Choice) []Move {
	labels := func(column int32) []string {
		if column == problem.Nowhere {
			return nil
		}
		return []string{e.Result.ColumnLabel(column)}
	}
	moves := make([]Move, len(c.Moves))
	for k, move := range c.Moves {
		moves[k] = Move{e.Result.RowLabel(move.Row), RowMoved, labels(move.From), labels(move.To)}
	}
	return moves
}

// movesInWords is how many moves Movers spells out.
const movesInWords = 4

// Movers words the moves that flipping the pair takes, but for the making of the pair itself.
func (e *Explanation) Movers(c *Choice) string {
	moves := e.Moves(c)
	if !c.Assigned && len(moves) > 0 {
		moves = moves[1:]
	}
	var parts []string
	for _, move := range moves[:min(len(moves), movesInWords)] {
		switch {
		case move.To == nil:
			parts = append(parts, move.Row+" loses "+move.From[0])
		case move.From == nil:
			parts = append(parts, move.Row+" gets "+move.To[0])
		default:
			parts = append(parts, move.Row+": "+move.From[0]+" → "+move.To[0])
		}
	}
	if rest := len(moves) + c.Unlisted - len(parts); rest > 0 {
		parts = append(parts, "and "+phrase.Count(rest)+" more")
	}
	if parts == nil && c.Value.Valid {
		return "nobody else"
	}
	return strings.Join(parts, "; ")
}
