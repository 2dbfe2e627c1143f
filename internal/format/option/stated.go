package option

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// Stated is what a job, or the options, said of the fields that both can give. Nil is nothing.
type Stated struct {
	Objective               *problem.Objective
	Method                  *model.Method
	TimeLimit               *time.Duration
	Partial, Explain        *bool
	Alternatives            *int
	UnassignedCost, MaxCost *float64
	Metric                  *problem.Metric
	Prefer                  *problem.Preference

	// Loads is indexed by roster.Bound.
	Loads [4]*roster.Load
	// Pin and Forbid hold pairs written as ROW=COLUMN. They add to the job's own, and each lifts its opposite.
	Pin, Forbid []string
}

func set[T any](field, value *T) {
	if value != nil {
		*field = *value
	}
}

// SetScalars gives a job the fields that hold a single value.
func (s *Stated) SetScalars(j *model.Job) {
	set(&j.Objective, s.Objective)
	set(&j.Method, s.Method)
	set(&j.TimeLimit, s.TimeLimit)
	set(&j.Partial, s.Partial)
	set(&j.Explain, s.Explain)
	set(&j.Alternatives, s.Alternatives)
	set(&j.Prefer, s.Prefer)
	if s.Metric != nil && j.Points != nil { // Points are never changed once they have been used
		j.Points = &problem.Points{Metric: *s.Metric, Dimensions: j.Points.Dimensions, Coordinates: j.Points.Coordinates}
	}
	if s.UnassignedCost != nil {
		j.UnassignedCost = s.UnassignedCost
	}
	if s.MaxCost != nil {
		j.MaxCost = s.MaxCost
	}
}

// SetLists gives a problem the loads and pairs, once it has its lines.
func (s *Stated) SetLists(p *problem.Problem, w Wording) error {
	if s.Loads == [4]*roster.Load{} && s.Pin == nil && s.Forbid == nil {
		return nil
	}
	sides := roster.SidesOf(p)
	var pins, bans []problem.Cell
	err := cmp.Or(
		s.setLoads(p, sides),
		parsePairs(&pins, w.Say("pin", ""), s.Pin, sides),
		parsePairs(&bans, w.Say("forbid", ""), s.Forbid, sides),
	)
	p.Pinned, p.ForbiddenPairs = append(without(p.Pinned, bans), pins...), append(without(p.ForbiddenPairs, pins), bans...)
	return err
}

func (s *Stated) setLoads(p *problem.Problem, sides [2]*roster.Lines) error {
	for _, bound := range roster.Bounds {
		if s.Loads[bound] == nil {
			continue
		}
		list := bound.In(&p.Loads)
		numbers, err := s.Loads[bound].Resolve(sides[bound.Side()], *list)
		if err != nil {
			return err
		}
		*list = numbers
	}
	return nil
}

func parsePairs(cells *[]problem.Cell, option string, texts []string, sides [2]*roster.Lines) error {
	for _, text := range texts {
		cell, err := roster.ParseCell(text, sides)
		if err != nil {
			return fmt.Errorf("%s: %w", option, err)
		}
		*cells = append(*cells, cell)
	}
	return nil
}

func without(cells, others []problem.Cell) []problem.Cell {
	return slices.DeleteFunc(cells, func(cell problem.Cell) bool { return slices.Contains(others, cell) })
}
