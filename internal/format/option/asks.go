package option

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"time"

	"assignq/internal/format/decimal"
	"assignq/internal/format/roster"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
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

// asksParser keeps the first error, so that each field takes one line to read.
type asksParser struct {
	wording Wording
	err     error
}

func (a *Asks) parse(w Wording) (Stated, error) {
	p := &asksParser{wording: w}
	s := Stated{
		Objective:      parseWord[problem.Objective](p, "objective", a.Objective),
		Method:         parseWord[model.Method](p, "method", a.Method),
		TimeLimit:      p.timeLimit(a.TimeLimit),
		Partial:        a.Partial,
		UnassignedCost: p.cost("unassigned_cost", a.UnassignedCost),
		MaxCost:        p.cost("max_cost", a.MaxCost),
		Metric:         parseWord[problem.Metric](p, "metric", a.Metric),
		Explain:        a.Explain,
		Alternatives:   a.Alternatives,
		Prefer:         parseWord[problem.Preference](p, "prefer", a.Prefer),
		Pin:            a.Pin,
		Forbid:         a.Forbid,
		Loads: [4]*roster.Load{
			p.load("row_min", roster.RowMin, a.RowMin), p.load("row_max", roster.RowMax, a.RowMax),
			p.load("column_min", roster.ColumnMin, a.ColumnMin),
			cmp.Or(p.load("column_max", roster.ColumnMax, a.ColumnMax), p.load("column_capacity", roster.ColumnMax, a.ColumnCapacity)),
		},
	}
	if a.ColumnCapacity != "" && a.ColumnMax != "" {
		p.fail(w.Errorf("{column_capacity} is another name for {column_max}: give only one"))
	}
	if s.UnassignedCost != nil || s.Alternatives != nil || s.Prefer != nil {
		// What contradicts itself in an empty problem does so in every one.
		trial := model.Job{Problem: problem.Problem{Objective: problem.MinSum}}
		s.SetScalars(&trial)
		p.fail(inWording(trial.Validate(), w))
	}
	return s, p.err
}

var contradictory = regexp.MustCompile(`\b(unassigned_cost|partial|explain|alternatives|prefer)\b`)

// inWording turns the fields in an error that holds no users' text into options.
func inWording(err error, w Wording) error {
	if err == nil {
		return nil
	}
	return errors.New(contradictory.ReplaceAllStringFunc(err.Error(), func(field string) string { return w.Say(field, "") }))
}

func (p *asksParser) fail(err error) { p.err = cmp.Or(p.err, err) }

func parseWord[T ~uint8](p *asksParser, option, word string) *T {
	if word == "" {
		return nil
	}
	value, err := Word[T](option, []byte(word), choices[option])
	p.fail(err)
	return value
}

func (p *asksParser) timeLimit(limit time.Duration) *time.Duration {
	if limit < 0 {
		p.fail(p.wording.Errorf("{time_limit} cannot be negative"))
	}
	if limit <= 0 {
		return nil
	}
	return new(limit)
}

func (p *asksParser) cost(option, text string) *float64 {
	if text == "" || text == none {
		return nil
	}
	x, verdict := decimal.Parse([]byte(text))
	if verdict > decimal.Rounded {
		p.fail(fmt.Errorf("%s must be a finite number, not %s", p.wording.Say(option, ""), phrase.Quote(text)))
	}
	return &x
}

func (p *asksParser) load(option string, bound roster.Bound, text string) *roster.Load {
	if text == "" {
		return nil
	}
	load, err := roster.ParseLoad(p.wording.Say(option, ""), bound, splitList(text))
	p.fail(err)
	return load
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
