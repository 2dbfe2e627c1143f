package option

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"time"

	"assignq/internal/decimal"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// Asks are the fields of a problem that options can give. An empty one is not given.
type Asks struct {
	Objective      string        `group:"Problem" placeholder:"NAME" help:"Objective of jobs that name none: minimax (default), maximin, min_sum, max_sum, minimax_sum, lex_minimax or lex_maximin."`
	Method         string        `group:"Problem" placeholder:"NAME" help:"Method of jobs that name none: matrix (default), paper, exhaustion or milp."`
	TimeLimit      time.Duration `group:"Problem" placeholder:"DURATION" help:"Time limit of jobs that set none, such as 90s."`
	Partial        *bool         `group:"Problem" help:"Make as many pairs as possible when not everyone can be placed."`
	UnassignedCost string        `group:"Problem" placeholder:"COST" help:"Under min_sum and max_sum, let a row stay out at this cost. Write a negative one as --unassigned-cost=-5."`
	MaxCost        string        `group:"Problem" placeholder:"COST" help:"Forbid every pair that costs more."`
	Metric         string        `group:"Problem" placeholder:"NAME" help:"Distance between points: euclidean (default), squared_euclidean, manhattan, haversine or mahalanobis."`
	Explain        *bool         `group:"Problem" help:"Also find what forcing or forbidding each pair would do to the value."`
	Alternatives   *int          `group:"Problem" placeholder:"K" help:"Also find the next K best assignments."`

	RowMin         string   `group:"Rosters" placeholder:"LOADS" help:"Fewest pairs that a row takes: one number for all, one for each, or NAME=N,... with * for the others."`
	RowMax         string   `group:"Rosters" placeholder:"LOADS" help:"Most pairs that a row takes, written the same way. The word none is no limit."`
	ColumnMin      string   `group:"Rosters" placeholder:"LOADS" help:"Fewest pairs that a column takes."`
	ColumnMax      string   `group:"Rosters" placeholder:"LOADS" help:"Most pairs that a column takes."`
	ColumnCapacity string   `group:"Rosters" placeholder:"LOADS" help:"Another name for the most pairs that a column takes."`
	Pin            []string `group:"Rosters" placeholder:"ROW=COLUMN" sep:"none" help:"A pair that must be made, by name. May be repeated."`
	Forbid         []string `group:"Rosters" placeholder:"ROW=COLUMN" sep:"none" help:"A pair that must not be made, by name. May be repeated."`
	Prefer         string   `group:"Rosters" placeholder:"AIM" help:"What comes first when there are previous pairs: value (default), or previous for the fewest moves."`
}

func (a *Asks) parse(w Wording) (Stated, error) {
	s := Stated{Partial: a.Partial, Explain: a.Explain, Alternatives: a.Alternatives, Pin: a.Pin, Forbid: a.Forbid}
	var badLimit error
	if a.TimeLimit > 0 {
		s.TimeLimit = new(a.TimeLimit)
	} else if a.TimeLimit < 0 {
		badLimit = w.Errorf("{time_limit} cannot be negative")
	}
	err := cmp.Or(
		parseWord(&s.Objective, "objective", a.Objective),
		parseWord(&s.Method, "method", a.Method),
		badLimit,
		parseCost(&s.UnassignedCost, w, "unassigned_cost", a.UnassignedCost),
		parseCost(&s.MaxCost, w, "max_cost", a.MaxCost),
		parseWord(&s.Metric, "metric", a.Metric),
		parseWord(&s.Prefer, "prefer", a.Prefer),
		s.parseLoad(roster.RowMin, w, "row_min", a.RowMin),
		s.parseLoad(roster.RowMax, w, "row_max", a.RowMax),
		s.parseLoad(roster.ColumnMin, w, "column_min", a.ColumnMin),
		s.parseLoad(roster.ColumnMax, w, "column_max", a.ColumnMax),
		s.parseLoad(roster.ColumnMax, w, "column_capacity", a.ColumnCapacity),
	)
	if a.ColumnCapacity != "" && a.ColumnMax != "" {
		err = cmp.Or(err, w.Errorf("{column_capacity} is another name for {column_max}: give only one"))
	}
	return s, cmp.Or(err, s.contradiction(w))
}

var contradictory = regexp.MustCompile(`\b(unassigned_cost|partial|explain|alternatives|prefer)\b`)

// contradiction tries the fields on an empty problem: what contradicts itself there does so in every one.
func (s *Stated) contradiction(w Wording) error {
	if s.UnassignedCost == nil && s.Alternatives == nil && s.Prefer == nil {
		return nil
	}
	trial := model.Job{Problem: problem.Problem{Objective: problem.MinSum}}
	s.SetScalars(&trial)
	if err := trial.Validate(); err != nil {
		return errors.New(contradictory.ReplaceAllStringFunc(err.Error(), func(field string) string { return w.Say(field, "") }))
	}
	return nil
}

func parseWord[T ~uint8](field **T, option, word string) (err error) {
	if word != "" {
		*field, err = Word[T](option, []byte(word))
	}
	return err
}

func parseCost(field **float64, w Wording, option, text string) error {
	if text == "" || text == none {
		return nil
	}
	x, verdict := decimal.Parse([]byte(text))
	if verdict > decimal.Rounded {
		return fmt.Errorf("%s must be a finite number, not %s", w.Say(option, ""), phrase.Quote(text))
	}
	*field = &x
	return nil
}

func (s *Stated) parseLoad(bound roster.Bound, w Wording, option, text string) (err error) {
	if text != "" {
		s.Loads[bound], err = roster.ParseLoad(w.Say(option, ""), bound, splitList(text))
	}
	return err
}

// none is the value that removes a cost.
const none = "none"

// Revise changes a job's fields to those that the asks give, and validates it. Loads by name leave
// the other lines as they were. Pins and forbidden pairs add to the job's, and each lifts its opposite.
// The word none removes a max_cost or an unassigned_cost.
func (a *Asks) Revise(job *model.Job, w Wording) error {
	s, err := a.parse(w)
	if err != nil {
		return err
	}
	if s.Metric != nil && job.Points == nil {
		return w.Errorf("{metric} applies only to points, and this job has costs")
	}
	if a.MaxCost == none {
		job.MaxCost = nil
	}
	if a.UnassignedCost == none {
		job.UnassignedCost = nil
	}
	s.SetScalars(job)
	if err := s.SetLists(&job.Problem, w); err != nil {
		return err
	}
	return job.Validate()
}
