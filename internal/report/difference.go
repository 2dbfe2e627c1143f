package report

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Difference is how one job's result differs between two batches.
type Difference struct {
	// Before or After is nil if that batch has no result for the job.
	Before, After *model.Result
	// Moves is empty unless both results have an assignment.
	Moves []Move
}

// Move is a row whose columns changed. Lines go by their labels.
type Move struct {
	Row string
	// Kind is one of the constants below.
	Kind string
	// From has the columns that the row lost, and To those that it gained.
	From []string
	To   []string
}

// The kinds of move.
const (
	RowMoved   = "moved"
	RowAdded   = "added"
	RowDropped = "dropped"
)

// Compare matches the lines of two results by label. Lines that share one are matched in their order.
func Compare(before, after *model.Result) *Difference {
	d := &Difference{Before: before, After: after, Moves: []Move{}}
	if before == nil || after == nil || !before.Status.Assigned() || !after.Status.Assigned() {
		return d
	}
	oldRows, oldColumns := identities(before, problem.RowSide), identities(before, problem.ColumnSide)
	had := make(map[identity][]identity, before.Rows)
	for row, columns := range columnsByRow(before, oldColumns) {
		had[oldRows[row]] = columns
	}
	newRows := identities(after, problem.RowSide)
	for row, has := range columnsByRow(after, identities(after, problem.ColumnSide)) {
		old, known := had[newRows[row]]
		delete(had, newRows[row])
		move := Move{newRows[row].label, RowMoved, labelsNotIn(old, has), labelsNotIn(has, old)}
		if !known {
			move.Kind = RowAdded
		}
		if !known || len(move.From)+len(move.To) > 0 {
			d.Moves = append(d.Moves, move)
		}
	}
	for _, row := range oldRows {
		if old, gone := had[row]; gone {
			d.Moves = append(d.Moves, Move{row.label, RowDropped, labelsNotIn(old, nil), []string{}})
		}
	}
	return d
}

// identity is a line's label, and how many earlier lines have it too.
type identity struct {
	label  string
	repeat int
}

func identities(r *model.Result, side problem.Side) []identity {
	lines, seen := make([]identity, r.Lines(side)), make(map[string]int, r.Lines(side))
	for line := range lines {
		label := r.Label(side, int32(line))
		lines[line] = identity{label, seen[label]}
		seen[label]++
	}
	return lines
}

func columnsByRow(r *model.Result, columns []identity) [][]identity {
	taken := make([][]identity, r.Rows)
	for _, pair := range r.Pairs {
		taken[pair.Row] = append(taken[pair.Row], columns[pair.Column])
	}
	return taken
}

func labelsNotIn(lines, others []identity) []string {
	labels := []string{}
	for _, line := range lines {
		if !slices.Contains(others, line) {
			labels = append(labels, line.label)
		}
	}
	return labels
}

// ID is the job's id in the later batch, if it is there.
func (d *Difference) ID() string {
	if d.After == nil {
		return d.Before.ID
	}
	return d.After.ID
}

// Changed reports whether anything but the proof and the statistics differs.
func (d *Difference) Changed() bool {
	a, b := d.Before, d.After
	return a == nil || b == nil || len(d.Moves) > 0 ||
		a.Status != b.Status || a.Objective != b.Objective || a.Value != b.Value || a.Total != b.Total
}

// CostWriter words a cost, as phrase.Cost does exactly.
type CostWriter func(x float64, durations bool) string

// Summary says in a sentence or two how many rows moved, and what that did to the value.
func (d *Difference) Summary(cost CostWriter) string {
	a, b := d.Before, d.After
	switch {
	case a == nil:
		return "Only the second batch has a result for it."
	case b == nil:
		return "Only the first batch has a result for it."
	case !a.Status.Assigned() || !b.Status.Assigned():
		return fmt.Sprintf("It was %s, and is now %s.", standing(a, cost), standing(b, cost))
	}
	words := d.tally() + " "
	if a.Objective != b.Objective || a.Durations != b.Durations || !a.Value.Valid || !b.Value.Valid {
		return words + fmt.Sprintf("It was %s under %s, and is now %s under %s.", standing(a, cost), a.Objective,
			standing(b, cost), b.Objective)
	}
	show := func(x float64) string { return cost(x, b.Durations) }
	words += "The value " + course(a.Value.Number, b.Value.Number, show)
	if b.Objective.Bottleneck() && a.Total != b.Total {
		words += ", and the total " + course(a.Total, b.Total, show)
	}
	return words + "."
}

func (d *Difference) tally() string {
	counts := map[string]int{}
	for _, move := range d.Moves {
		counts[move.Kind]++
	}
	parts := []string{"No row moved"}
	if counts[RowMoved] > 0 {
		parts[0] = phrase.Plural(counts[RowMoved], "row") + " moved"
	}
	for _, kind := range []string{RowAdded, RowDropped} {
		if counts[kind] > 0 {
			parts = append(parts, phrase.Count(counts[kind])+" "+kind)
		}
	}
	return strings.Join(parts, ", ") + "."
}

func standing(r *model.Result, cost CostWriter) string {
	if !r.Value.Valid {
		return r.Status.String()
	}
	return r.Status.String() + " at " + cost(r.Value.Number, r.Durations)
}

func course(from, to float64, show func(float64) string) string {
	if from == to {
		return "stays at " + show(to)
	}
	return fmt.Sprintf("went from %s to %s (%s)", show(from), show(to), signedChange(from, to, show))
}

// Words returns what the row lost and what it gained, for people.
func (m Move) Words() (from, to string) {
	from, to = strings.Join(m.From, ", "), strings.Join(m.To, ", ")
	switch m.Kind {
	case RowAdded:
		from = "(added)"
	case RowDropped:
		to = "(dropped)"
	}
	return cmp.Or(from, nothing), cmp.Or(to, nothing)
}

// nothing stands where a row lost no column, or gained none.
const nothing = "(none)"

// signedChange subtracts as decimals, so that from 0.1 to 0.3 is +0.2.
func signedChange(from, to float64, show func(float64) string) string {
	change := to - from
	if !math.IsInf(change, 0) && !math.IsNaN(change) {
		change, _ = new(big.Rat).Sub(asDecimal(to), asDecimal(from)).Float64()
	}
	if change > 0 {
		return "+" + strings.TrimPrefix(show(change), "+")
	}
	return show(change)
}

func asDecimal(x float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return exact
}
