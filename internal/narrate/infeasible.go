package narrate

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

// Infeasible says by name who is short, by how many, and what would mend it. The set must have been checked.
func Infeasible(ctx context.Context, job *model.Job, blocking *problem.Blocking, door Door) string {
	short := check.ShortageOf(ctx, &job.Problem, blocking)
	one := len(short.Members) == 1
	why := "No full assignment exists: " + listLines(job, short.Side, short.Members)
	further := either(len(job.Pinned) > 0, " beyond the pinned pairs", "")
	if len(short.Reached) == 0 {
		why += either(one, " has", " have") + " no allowed pair" + further
	} else {
		why += " can only be paired with " + listLines(job, short.Side.Opposite(), short.Reached) + room(job, &short)
	}
	if job.HasLoads() || len(job.Pinned) > 0 {
		why += fmt.Sprintf(". %s %s%s, and %s %s short", either(one, "It needs", "They need"),
			phrase.Plural(int(short.Need), "pair"), further, either(one, "is", "are"), phrase.Count(short.Need-short.Have))
	}
	if mends := mends(job, &short, door); mends != nil {
		why += ". To mend that, " + strings.Join(mends, ", or ")
	}
	if bounds := job.Bounds(short.Side); bounds.Mins == nil {
		why += ". To place as many as possible, " + door("partial", "true")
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
func mends(job *model.Job, short *check.Shortage, door Door) (mends []string) {
	own, opposite := short.Side, short.Side.Opposite()
	if job.HasLoads() && len(short.Full) > 0 {
		mend := "raise " + door(opposite.Noun()+"_max", "")
		if len(short.Full) < len(short.Reached) {
			mend += " for " + listLines(job, opposite, short.Full)
		}
		mends = append(mends, mend)
	}
	if bounds := job.Bounds(own); bounds.Mins != nil {
		mends = append(mends, "lower "+door(own.Noun()+"_min", ""))
	}
	if job.MaxCost != nil {
		mends = append(mends, "raise "+door("max_cost", ""))
	}
	isMember := func(cell problem.Cell) bool {
		_, found := slices.BinarySearch(short.Members, cell.Line(own))
		return found
	}
	if slices.ContainsFunc(job.ForbiddenPairs, isMember) {
		mends = append(mends, "take a pair out of "+door("forbidden", ""))
	}
	takesRoom := func(cell problem.Cell) bool {
		_, found := slices.BinarySearch(short.Full, cell.Line(opposite))
		return found && !isMember(cell)
	}
	if slices.ContainsFunc(job.Pinned, takesRoom) {
		mends = append(mends, "take a pair out of "+door("pinned", ""))
	}
	return mends
}
