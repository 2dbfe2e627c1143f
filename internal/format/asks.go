package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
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

// stated is what a job, or the options, said of the fields that both can give. Nil is nothing.
type stated struct {
	objective               *problem.Objective
	method                  *model.Method
	timeLimit               *time.Duration
	partial, explain        *bool
	alternatives            *int
	unassignedCost, maxCost *float64
	metric                  *problem.Metric
	prefer                  *problem.Preference
	loads                   [4]*roster.Load

	pinned, forbidden, previous []roster.Pair
}

func (a *Asks) parse() (s stated, err error) {
	s = stated{partial: a.Partial, explain: a.Explain, alternatives: a.Alternatives}
	if a.TimeLimit < 0 {
		return s, errors.New("--time-limit cannot be negative")
	} else if a.TimeLimit > 0 {
		s.timeLimit = &a.TimeLimit
	}
	var errs [11]error
	s.objective, errs[0] = optionalWord[problem.Objective]("objective", a.Objective, problem.ObjectiveNames)
	s.method, errs[1] = optionalWord[model.Method]("method", a.Method, model.MethodNames)
	s.metric, errs[2] = optionalWord[problem.Metric]("metric", a.Metric, problem.MetricNames)
	s.prefer, errs[3] = optionalWord[problem.Preference]("prefer", a.Prefer, problem.PreferenceNames)
	s.unassignedCost, errs[4] = optionalCost("--unassigned-cost", a.UnassignedCost)
	s.maxCost, errs[5] = optionalCost("--max-cost", a.MaxCost)
	for bound, text := range []string{a.RowMin, a.RowMax, a.ColumnMin, a.ColumnMax} {
		if text != "" {
			s.loads[bound], errs[6+bound] = roster.ParseLoad(AsFlag(roster.Bound(bound).String(), ""), roster.Bound(bound), splitList(text))
		}
	}
	if a.ColumnCapacity != "" {
		s.loads[roster.ColumnMax], errs[10] = roster.ParseLoad("--column-capacity", roster.ColumnMax, splitList(a.ColumnCapacity))
	}
	if err := errors.Join(errs[:]...); err != nil {
		return s, err
	}
	if a.ColumnCapacity != "" && a.ColumnMax != "" {
		return s, errors.New("--column-capacity is another name for --column-max: give only one")
	}
	// What contradicts itself in an empty problem does so in every one.
	trial := model.Job{Problem: problem.Problem{Objective: problem.MinSum}}
	s.setScalars(&trial)
	return s, trial.Validate()
}

func optionalWord[T ~uint8](what, word string, names []string) (*T, error) {
	if word == "" {
		return nil, nil
	}
	k, err := pick(what, []byte(word), names)
	if err != nil {
		return nil, err
	}
	return new(T(k)), nil
}

func optionalCost(option, text string) (*float64, error) {
	if text == "" || text == "none" {
		return nil, nil
	}
	x, verdict := decimal.Parse([]byte(text))
	if verdict > decimal.Rounded {
		return nil, fmt.Errorf("%s must be a finite number, not %s", option, phrase.Quote(text))
	}
	return &x, nil
}

// splitList parts text at each comma that has no backslash before it.
func splitList(text string) []string {
	items := strings.Split(strings.ReplaceAll(text, `\,`, "\x00"), ",")
	for k, item := range items {
		items[k] = strings.ReplaceAll(item, "\x00", ",")
	}
	return items
}

func set[T any](field, value *T) {
	if value != nil {
		*field = *value
	}
}

func (s *stated) setScalars(j *model.Job) {
	set(&j.Objective, s.objective)
	set(&j.Method, s.method)
	set(&j.TimeLimit, s.timeLimit)
	set(&j.Partial, s.partial)
	set(&j.Explain, s.explain)
	set(&j.Alternatives, s.alternatives)
	set(&j.Prefer, s.prefer)
	if j.Points != nil {
		set(&j.Points.Metric, s.metric)
	}
	if s.unassignedCost != nil {
		j.UnassignedCost = s.unassignedCost
	}
	if s.maxCost != nil {
		j.MaxCost = s.maxCost
	}
}

// setLists finds the lines that loads and pairs name.
func (s *stated) setLists(j *model.Job, a *Asks) (err error) {
	if s.loads == [4]*roster.Load{} && s.pinned == nil && s.forbidden == nil && s.previous == nil && len(a.Pin)+len(a.Forbid) == 0 {
		return nil
	}
	sides := [2]*roster.Lines{roster.LinesOf(&j.Problem, problem.RowSide), roster.LinesOf(&j.Problem, problem.ColumnSide)}
	for _, bound := range roster.Bounds {
		if load, list := s.loads[bound], bound.In(&j.Loads); load != nil {
			if *list, err = load.Resolve(sides[bound.Side()], *list); err != nil {
				return err
			}
		}
	}
	for _, list := range []struct {
		field string
		pairs []roster.Pair
		cells *[]problem.Cell
	}{{"pinned", s.pinned, &j.Pinned}, {"forbidden", s.forbidden, &j.ForbiddenPairs}, {"previous", roster.Surviving(s.previous, sides), &j.Previous}} {
		if list.pairs == nil {
			continue
		}
		if *list.cells, err = roster.Cells(list.pairs, sides); err != nil {
			return fmt.Errorf("%s: %w", list.field, err)
		}
	}
	pins, err := parseCells("--pin", a.Pin, sides)
	if err != nil {
		return err
	}
	bans, err := parseCells("--forbid", a.Forbid, sides)
	j.Pinned, j.ForbiddenPairs = append(cellsWithout(j.Pinned, bans), pins...), append(cellsWithout(j.ForbiddenPairs, pins), bans...)
	return err
}

func cellsWithout(cells, others []problem.Cell) []problem.Cell {
	return slices.DeleteFunc(cells, func(cell problem.Cell) bool { return slices.Contains(others, cell) })
}

func parseCells(option string, texts []string, sides [2]*roster.Lines) (cells []problem.Cell, err error) {
	for _, text := range texts {
		cell, err := roster.ParseCell(text, sides)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", option, err)
		}
		cells = append(cells, cell)
	}
	return cells, nil
}

// Revise changes a job's fields to those that the asks give, and validates it. Loads by name leave
// the other lines as they were. Pins and forbidden pairs add to the job's, and each lifts its opposite.
// The word none removes a max_cost or an unassigned_cost.
func Revise(job *model.Job, asks Asks) error {
	s, err := asks.parse()
	if err != nil {
		return err
	}
	if s.metric != nil && job.Points == nil {
		return errors.New("--metric applies only to points, and this job has costs")
	}
	if asks.MaxCost == "none" {
		job.MaxCost = nil
	}
	if asks.UnassignedCost == "none" {
		job.UnassignedCost = nil
	}
	s.setScalars(job)
	if err := s.setLists(job, &asks); err != nil {
		return err
	}
	return job.Validate()
}
