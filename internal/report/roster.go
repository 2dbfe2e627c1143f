package report

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Roster is an assignment as people read one in which lines take several pairs: by column.
type Roster struct {
	// Groups has one for each column, in order, empty ones included.
	Groups []Group
	// Choices[k] counts the pairs that are someone's choice number k+1. It is nil unless costs are ranks.
	Choices []int
}

// Group is a column with its pairs.
type Group struct {
	Column int32
	// Members is sorted by row.
	Members []problem.Pair
	// Min and Max bound the number of members. Max may be problem.NoLimit.
	Min, Max int32
}

// IsRoster reports whether a result is of a job with loads or ranked choices.
func IsRoster(r *model.Result) bool {
	rows, columns := &r.Bounds[problem.RowSide], &r.Bounds[problem.ColumnSide]
	return r.Status.Assigned() && (r.Ranked || rows.Mins != nil || rows.Maxes != nil || columns.Mins != nil ||
		columns.Maxes != nil)
}

// NewRoster groups a result's pairs by column.
func NewRoster(r *model.Result) Roster {
	roster, bounds := Roster{Groups: make([]Group, r.Columns)}, &r.Bounds[problem.ColumnSide]
	for column := range roster.Groups {
		roster.Groups[column] = Group{Column: int32(column), Min: bounds.Min(column), Max: bounds.Max(column)}
	}
	for _, pair := range r.Pairs {
		group := &roster.Groups[pair.Column]
		group.Members = append(group.Members, pair)
		if len(group.Members) > int(group.Max) {
			group.Max = problem.NoLimit // A result of format version 1 does not have its bounds.
		}
		if rank := int(pair.Cost); r.Ranked && pair.Cost == math.Trunc(pair.Cost) && rank >= 1 && rank <= r.Columns {
			roster.Choices = append(roster.Choices, make([]int, max(0, rank-len(roster.Choices)))...)
			roster.Choices[rank-1]++
		}
	}
	return roster
}

// Takes words a group's bounds, as in "4 to 6" or "up to 3".
func (g *Group) Takes() string {
	switch least, most := phrase.Count(int(g.Min)), phrase.Count(int(g.Max)); {
	case g.Min == g.Max:
		return least
	case g.Max == problem.NoLimit && g.Min == 0:
		return "any"
	case g.Max == problem.NoLimit:
		return least + " or more"
	case g.Min == 0:
		return "up to " + most
	default:
		return least + " to " + most
	}
}

// ChoiceCounts words Choices, as in "14 got their 1st choice, 6 their 2nd, 2 their 3rd".
func (r *Roster) ChoiceCounts() (words string) {
	for k, count := range r.Choices {
		if k == 0 {
			words = phrase.Count(count) + " got their 1st choice"
		} else if count > 0 {
			words += fmt.Sprintf(", %s their %s", phrase.Count(count), humanize.Ordinal(k+1))
		}
	}
	return words
}
