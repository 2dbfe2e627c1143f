package method

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"assignq/internal/check"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// namesInMessage is how many lines a message names before it counts the rest.
const namesInMessage = 8

// whyInfeasible says by name who is short, by how many, and what would mend it.
func whyInfeasible(ctx context.Context, job *model.Job, blocking *problem.Blocking) string {
	short := check.ShortageOf(ctx, &job.Problem, blocking)
	either := func(one, several string) string {
		if len(short.Members) == 1 {
			return one
		}
		return several
	}
	why := "No full assignment exists: " + ListLines(job, short.Side, short.Members)
	further := ""
	if len(job.Pinned) > 0 {
		further = " beyond the pinned pairs"
	}
	if len(short.Reached) == 0 {
		why += either(" has", " have") + " no allowed pair" + further
	} else {
		why += " can only be paired with " + ListLines(job, short.Side.Opposite(), short.Reached) + room(job, &short)
	}
	if job.HasLoads() || len(job.Pinned) > 0 {
		why += fmt.Sprintf(". %s %s%s, and %s %s short", either("It needs", "They need"), phrase.Plural(int(short.Need), "pair"), further,
			either("is", "are"), phrase.Count(short.Need-short.Have))
	}
	if mends := mends(job, &short); mends != nil {
		why += ". To mend that, " + strings.Join(mends, ", or ")
	}
	if bounds := job.Bounds(short.Side); bounds.Mins == nil {
		why += `. To place as many as possible, set "partial": true or pass --partial`
	}
	return why + "."
}

func room(job *model.Job, short *check.Shortage) string {
	switch {
	case !job.HasLoads() && len(job.Pinned) == 0 || len(short.Full) == 0:
		return ""
	case short.Have == 0:
		return ", with no room at all"
	}
	return ", with room for " + phrase.Count(short.Have)
}

// mends lists the changes to the problem's fields that would ease a shortage.
func mends(job *model.Job, short *check.Shortage) (mends []string) {
	own, opposite := short.Side, short.Side.Opposite()
	if job.HasLoads() && len(short.Full) > 0 {
		mend := fmt.Sprintf("raise %s_max", opposite.Noun())
		if len(short.Full) < len(short.Reached) {
			mend += " for " + ListLines(job, opposite, short.Full)
		}
		mends = append(mends, mend)
	}
	if bounds := job.Bounds(own); bounds.Mins != nil {
		mends = append(mends, fmt.Sprintf("lower %s_min", own.Noun()))
	}
	if job.MaxCost != nil {
		mends = append(mends, "raise max_cost")
	}
	isMember := func(cell problem.Cell) bool {
		_, found := slices.BinarySearch(short.Members, cell.Line(own))
		return found
	}
	if slices.ContainsFunc(job.ForbiddenPairs, isMember) {
		mends = append(mends, "take a pair out of forbidden")
	}
	takesRoom := func(cell problem.Cell) bool {
		_, found := slices.BinarySearch(short.Full, cell.Line(opposite))
		return found && !isMember(cell)
	}
	if slices.ContainsFunc(job.Pinned, takesRoom) {
		mends = append(mends, "take a pair out of pinned")
	}
	return mends
}

// ListLines words a set of lines, as in "the 2 rows Ana and Bo" or "column weld".
func ListLines(job *model.Job, side problem.Side, lines []int32) string {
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
	last := len(names) - 1
	return fmt.Sprintf("the %d %s %s and %s", len(lines), side, strings.Join(names[:last], ", "), names[last])
}
