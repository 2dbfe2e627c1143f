package web

import (
	"cmp"
	"fmt"
	"slices"

	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/report"
)

// proof puts the certificate into words, a paragraph for each part.
func (s *survey) proof() []string {
	r := s.result
	switch {
	case r == nil:
		return nil
	case r.Status == model.Infeasible:
		return []string{r.Message}
	case r.Status == model.Feasible && r.Bound.Valid:
		return []string{"This assignment is valid, but is not proven best. The optimum, or the best bound known on it, is " + s.cost(r.Bound.Number) + "."}
	case r.Status == model.Feasible:
		return []string{"This assignment is valid, but is not proven best."}
	case len(s.blocks) == 0:
		return []string{"The matrix has no cells, so there is nothing to pair."}
	case !s.spelledOut():
		return []string{capital(cmp.Or(report.Proof(r), "the certificate was checked")) + "."}
	case len(r.Pairs) == 0 && s.job.UnassignedCost != nil:
		return []string{"No pair that can be made is better than staying out, so every row stays out."}
	case len(r.Pairs) == 0:
		return []string{"No row has an allowed column with room, so no pair can be made."}
	}
	var proof []string
	if s.blocking != nil {
		proof = append(proof, s.whyNoBetterLevel())
	}
	if r.Certificate.Duals != nil {
		proof = append(proof, s.whyNoBetterTotal())
	}
	if s.shortfall != nil {
		proof = append(proof, s.whyNoMorePairs())
	} else if s.job.Partial && len(r.Pairs) < r.Rows && len(r.Pairs) == places(s.job) {
		proof = append(proof, "No more pairs can be made, as every column is full.")
	}
	return proof
}

// spelledOut reports whether the proof is of a kind that is argued here line by line: one in which
// the costs were surveyed, each row takes one pair at most, and the objective is the only aim.
func (s *survey) spelledOut() bool {
	j := s.job
	return j.Points == nil && j.RowMin == nil && j.RowMax == nil && j.ColumnMin == nil && !slices.Contains(j.ColumnMax, problem.NoLimit) &&
		len(j.Pinned)+len(j.Previous) == 0 && !j.Objective.Lexicographic()
}

// either chooses the words for an objective that minimises, or for one that maximises.
func (s *survey) either(minimising, maximising string) string {
	if s.sign < 0 {
		return maximising
	}
	return minimising
}

func (s *survey) whyNoBetterLevel() string {
	goal := fmt.Sprintf("To keep every pair %s %s", s.either("under", "above"), s.cost(s.result.Value.Number))
	crowd, limit, side := s.crowding(s.blocking, "would have", "would have")
	pairs := len(s.result.Pairs)
	switch {
	case side > pairs:
		return fmt.Sprintf("%s, %s. That allows at most %s in all, and this answer makes %s.", goal, crowd, phrase.Plural(limit, "pair"), count(pairs))
	case len(s.blocking.Members) > 1 && limit > side-s.room(s.blocking.Side, s.blocking.Members):
		return fmt.Sprintf("%s, %s. That is too few to go round.", goal, crowd)
	}
	return fmt.Sprintf("%s, %s.", goal, crowd)
}

func (s *survey) whyNoMorePairs() string {
	crowd, limit, _ := s.crowding(s.shortfall, "has", "have")
	if s.job.UnassignedCost != nil {
		return fmt.Sprintf("Counting only the cells that are better than staying out, %s. That allows at most %s in all.", crowd, phrase.Plural(limit, "such pair"))
	}
	return fmt.Sprintf("No more pairs can be made: %s. That allows at most %s in all.", crowd, phrase.Plural(limit, "pair"))
}

// crowding words how little a set of lines reaches. It also returns the most pairs that this allows,
// and the most that the set's side could take otherwise.
func (s *survey) crowding(set *reach, has, have string) (words string, limit, side int) {
	opposite := problem.ColumnSide - set.Side
	var reached []int32
	for line, isReached := range set.reached {
		if isReached {
			reached = append(reached, int32(line))
		}
	}
	if side = s.job.Rows; set.Side == problem.ColumnSide {
		side = places(s.job)
	}
	limit = side - s.room(set.Side, set.Members) + s.room(opposite, reached)
	switch len(set.Members) {
	case 0:
		return fmt.Sprintf("the %s %s room for only %s", set.Side, have, phrase.Plural(side, "pair")), limit, side
	case 1:
		have = has
	}
	words = s.lines(set.Side, set.Members) + " " + have
	switch {
	case len(reached) == 0:
		words += " no " + [...]string{"row", "column"}[opposite] + " at all"
	case len(set.Members) == 1:
		words += " only " + s.lines(opposite, reached)
	default:
		words += " between them only " + s.lines(opposite, reached)
	}
	return words, limit, side
}

func (s *survey) lines(side problem.Side, lines []int32) string {
	words := method.ListLines(s.job, side, lines)
	if side == problem.ColumnSide && s.job.ColumnMax != nil {
		words += " (with room for " + count(s.room(side, lines)) + ")"
	}
	return words
}

// room is how many pairs some lines can be part of.
func (s *survey) room(side problem.Side, lines []int32) int {
	if side == problem.RowSide || s.job.ColumnMax == nil {
		return len(lines)
	}
	room := 0
	for _, column := range lines {
		room += int(s.job.ColumnMax[column])
	}
	return room
}

// places is how many rows all the columns take.
func places(job *model.Job) int {
	if job.ColumnMax == nil {
		return job.Columns
	}
	places := 0
	for _, capacity := range job.ColumnMax {
		places += int(capacity)
	}
	return places
}

func (s *survey) whyNoBetterTotal() string {
	r, perPair := s.result, s.result.Certificate.Duals.PerPair
	cells, rivals := "usable cell", "no assignment"
	switch {
	case r.Objective.TwoStage():
		cells, rivals = "usable cell "+s.either("up to ", "down to ")+s.cost(r.Value.Number), "no assignment within that level"
	case s.job.UnassignedCost != nil:
		cells = "usable cell that beats staying out"
	}
	if s.job.Partial || s.job.UnassignedCost != nil {
		rivals += " of as many pairs"
	}
	prices := "the prices of its row and its column together"
	if perPair > 0 {
		prices += ", plus " + price(perPair, s.job)
	} else if perPair < 0 {
		prices += ", minus " + price(-perPair, s.job)
	}
	words := fmt.Sprintf("Every row and column has been given a price, such that no %s is %s than %s.", cells, s.either("less", "more"), prices)
	if pairs := len(r.Pairs); pairs < r.Rows || pairs < places(s.job) {
		words += fmt.Sprintf(" Whatever is left out or has room to spare is priced at 0, the %s on its side.", s.either("highest", "lowest"))
	}
	words += fmt.Sprintf(" The chosen pairs meet that bound, up to rounding, so %s totals %s than their %s.", rivals, s.either("less", "more"), s.cost(r.Total))
	if s.job.UnassignedCost != nil {
		words += fmt.Sprintf(" With each row left out adding %s, no other number of pairs does better than %s.", s.cost(*s.job.UnassignedCost), s.cost(r.Value.Number))
	}
	return words
}
