package narrate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Argument spells out an answer's certificate, with the lines that it speaks of.
type Argument struct {
	job    *model.Job
	result *model.Result
	// Blocking and shortfall are nil if the certificate lacks that part.
	Blocking, shortfall *Neighbourhood
	// read is set once the costs have been.
	read bool
}

// NewArgument takes a job and its answer.
func NewArgument(job *model.Job, result *model.Result) *Argument {
	sign, value, stayingOut := job.Objective.Sign(), math.Inf(1), math.Inf(1)
	if result.Objective.Bottleneck() && result.Value.Valid {
		value = sign * result.Value.Number
	}
	if job.UnassignedCost != nil {
		stayingOut = sign * *job.UnassignedCost
	}
	return &Argument{job: job, result: result,
		Blocking:  newNeighbourhood(job, result.Certificate.Blocking, value),
		shortfall: newNeighbourhood(job, result.Certificate.Shortfall, stayingOut)}
}

// ReadCosts finds the lines that the certificate's sets reach. Without that pass, the argument is only a summary.
func (a *Argument) ReadCosts() {
	a.Blocking.read(a.job)
	a.shortfall.read(a.job)
	a.read = true
}

// Neighbourhood is a set of lines, with the opposite lines that it reaches through cells under a signed cost.
// In Hall's condition those are S and N(S).
type Neighbourhood struct {
	*problem.Blocking
	under           float64
	member, reached []bool
}

func newNeighbourhood(job *model.Job, set *problem.Blocking, under float64) *Neighbourhood {
	if set == nil {
		return nil
	}
	n := &Neighbourhood{set, under, make([]bool, job.Lines(set.Side)), make([]bool, job.Lines(set.Side.Opposite()))}
	for _, line := range set.Members {
		n.member[line] = true
	}
	return n
}

func (n *Neighbourhood) read(job *model.Job) {
	costs, sign, buffer := job.Costs(), job.Objective.Sign(), new(problem.Buffer)
	for row := 0; n != nil && row < job.Rows; row++ {
		if n.Side == problem.RowSide && !n.member[row] {
			continue
		}
		for column, cost := range costs.Row(row, buffer).Allowed() {
			if cell := (problem.Cell{Row: int32(row), Column: column}); sign*cost < n.under && n.member[cell.Line(n.Side)] {
				n.reached[cell.Line(n.Side.Opposite())] = true
			}
		}
	}
}

// Role is "member" for a line in the set, "reached" for one that it reaches, and otherwise empty.
func (n *Neighbourhood) Role(side problem.Side, line int) string {
	switch {
	case n == nil:
	case side == n.Side && n.member[line]:
		return "member"
	case side != n.Side && n.reached[line]:
		return "reached"
	}
	return ""
}

// Paragraphs has one for each part of the certificate. Where it is only a summary, it shows names through name.
func (a *Argument) Paragraphs(name func(string) string) []string {
	r := a.result
	switch {
	case r.Status == model.Infeasible:
		return []string{r.Message}
	case r.Status == model.Feasible && r.Bound.Valid:
		return []string{"This assignment is valid, but is not proven best. " +
			"The optimum, or the best bound known on it, is " + a.cost(r.Bound.Number) + "."}
	case r.Status == model.Feasible:
		return []string{"This assignment is valid, but is not proven best."}
	case r.Rows == 0 || r.Columns == 0:
		return []string{"The matrix has no cells, so there is nothing to pair."}
	case !a.spelledOut():
		return []string{phrase.Capital(cmp.Or(Summary(r, name), "the certificate was checked")) + "."}
	case len(r.Pairs) == 0 && a.job.UnassignedCost != nil:
		return []string{"No pair that can be made is better than staying out, so every row stays out."}
	case len(r.Pairs) == 0:
		return []string{"No row has an allowed column with room, so no pair can be made."}
	}
	var proof []string
	if a.Blocking != nil {
		proof = append(proof, a.whyNoBetterLevel())
	}
	if r.Certificate.Duals != nil {
		proof = append(proof, a.whyNoBetterTotal())
	}
	if a.shortfall != nil {
		proof = append(proof, a.whyNoMorePairs())
	} else if a.job.Partial && len(r.Pairs) < r.Rows && len(r.Pairs) == Places(a.job) {
		proof = append(proof, "No more pairs can be made, as every column is full.")
	}
	return proof
}

// spelledOut reports whether the proof is of a kind that is argued here line by line: one in which
// the costs were read, each row takes one pair at most, and the objective is the only aim.
func (a *Argument) spelledOut() bool {
	const argued = problem.CostFields | problem.QuestionFields | problem.PartialField | problem.UnassignedCostField |
		problem.ColumnMaxField
	j := a.job
	return a.read && j.UsesOnly(argued) && !slices.Contains(j.ColumnMax, problem.NoLimit) && !j.Objective.Lexicographic()
}

// either chooses the words for an objective that minimises, or for one that maximises.
func (a *Argument) either(minimising, maximising string) string {
	return either(a.job.Objective.Maximises(), maximising, minimising)
}

func (a *Argument) cost(x float64) string { return phrase.Cost(x, a.job.Durations) }

// price hides the last digits, which hold only the rounding of the sums that made it.
func (a *Argument) price(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return a.cost(x + 0)
}

func (a *Argument) whyNoBetterLevel() string {
	goal := fmt.Sprintf("To keep every pair %s %s", a.either("under", "above"), a.cost(a.result.Value.Number))
	crowd, limit, side := a.crowding(a.Blocking, "would have", "would have")
	pairs := len(a.result.Pairs)
	switch {
	case side > pairs:
		return fmt.Sprintf("%s, %s. That allows at most %s in all, and this answer makes %s.",
			goal, crowd, phrase.Plural(limit, "pair"), phrase.Count(pairs))
	case len(a.Blocking.Members) > 1 && limit > side-a.room(a.Blocking.Side, a.Blocking.Members):
		return fmt.Sprintf("%s, %s. That is too few to go round.", goal, crowd)
	}
	return fmt.Sprintf("%s, %s.", goal, crowd)
}

func (a *Argument) whyNoMorePairs() string {
	crowd, limit, _ := a.crowding(a.shortfall, "has", "have")
	if a.job.UnassignedCost != nil {
		return fmt.Sprintf("Counting only the cells that are better than staying out, %s. That allows at most %s in all.",
			crowd, phrase.Plural(limit, "such pair"))
	}
	return fmt.Sprintf("No more pairs can be made: %s. That allows at most %s in all.", crowd, phrase.Plural(limit, "pair"))
}

// crowding words how little a set of lines reaches. It also returns the most pairs that this allows,
// and the most that the set's side could take otherwise.
func (a *Argument) crowding(set *Neighbourhood, has, have string) (words string, limit, side int) {
	opposite := set.Side.Opposite()
	var reached []int32
	for line, isReached := range set.reached {
		if isReached {
			reached = append(reached, int32(line))
		}
	}
	if side = a.job.Rows; set.Side == problem.ColumnSide {
		side = Places(a.job)
	}
	limit = side - a.room(set.Side, set.Members) + a.room(opposite, reached)
	switch len(set.Members) {
	case 0:
		return fmt.Sprintf("the %s %s room for only %s", set.Side, have, phrase.Plural(side, "pair")), limit, side
	case 1:
		have = has
	}
	words = a.lines(set.Side, set.Members) + " " + have
	switch {
	case len(reached) == 0:
		words += " no " + opposite.Noun() + " at all"
	case len(set.Members) == 1:
		words += " only " + a.lines(opposite, reached)
	default:
		words += " between them only " + a.lines(opposite, reached)
	}
	return words, limit, side
}

func (a *Argument) lines(side problem.Side, lines []int32) string {
	words := listLines(a.job, side, lines)
	if side == problem.ColumnSide && a.job.ColumnMax != nil {
		words += " (with room for " + phrase.Count(a.room(side, lines)) + ")"
	}
	return words
}

// room is how many pairs some lines can be part of.
func (a *Argument) room(side problem.Side, lines []int32) int {
	if side == problem.RowSide || a.job.ColumnMax == nil {
		return len(lines)
	}
	room := 0
	for _, column := range lines {
		room += int(a.job.ColumnMax[column])
	}
	return room
}

// Places is how many rows all the columns take.
func Places(job *model.Job) int {
	if job.ColumnMax == nil {
		return job.Columns
	}
	places := 0
	for _, capacity := range job.ColumnMax {
		places += int(capacity)
	}
	return places
}

func (a *Argument) whyNoBetterTotal() string {
	r, perPair := a.result, a.result.Certificate.Duals.PerPair
	cells, rivals := "usable cell", "no assignment"
	switch {
	case r.Objective.TwoStage():
		cells += a.either(" up to ", " down to ") + a.cost(r.Value.Number)
		rivals = "no assignment within that level"
	case a.job.UnassignedCost != nil:
		cells = "usable cell that beats staying out"
	}
	if a.job.Partial || a.job.UnassignedCost != nil {
		rivals += " of as many pairs"
	}
	prices := "the prices of its row and its column together"
	if perPair > 0 {
		prices += ", plus " + a.price(perPair)
	} else if perPair < 0 {
		prices += ", minus " + a.price(-perPair)
	}
	words := fmt.Sprintf("Every row and column has been given a price, such that no %s is %s than %s.",
		cells, a.either("less", "more"), prices)
	if pairs := len(r.Pairs); pairs < r.Rows || pairs < Places(a.job) {
		words += fmt.Sprintf(" Whatever is left out or has room to spare is priced at 0, the %s on its side.",
			a.either("highest", "lowest"))
	}
	words += fmt.Sprintf(" The chosen pairs meet that bound, up to rounding, so %s totals %s than their %s.",
		rivals, a.either("less", "more"), a.cost(r.Total))
	if a.job.UnassignedCost != nil {
		words += fmt.Sprintf(" With each row left out adding %s, no other number of pairs does better than %s.",
			a.cost(*a.job.UnassignedCost), a.cost(r.Value.Number))
	}
	return words
}
