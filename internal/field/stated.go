package field

import (
	"cmp"
	"slices"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// Stated is what a job's JSON, or the options, said of the fields. It is kept apart from the job so that
// a job's own values can be set over the options', and because names wait until the job has its lines.
type Stated struct {
	values []value
	// Metric is nil unless it was stated. Readers need it to choose a table's coordinates.
	Metric *problem.Metric
	// Loads is indexed by roster.Bound.
	Loads       [4]*roster.Load
	pin, forbid namedPairs
}

type value struct {
	name string
	set  func(*model.Job)
}

// namedPairs holds pairs written as ROW=COLUMN, and what messages call the option that gave them.
type namedPairs struct {
	label phrase.Message
	texts []string
}

// state records a field's value. It returns nil, so that Read and Parse can end with it.
func state[T any, In ~func(*model.Job) *T](s *Stated, name string, in In, x T) error {
	s.values = append(s.values, value{name, func(j *model.Job) { *in(j) = x }})
	return nil
}

// Reset forgets all that was stated, and keeps the memory.
func (s *Stated) Reset() { *s = Stated{values: s.values[:0]} }

// Has reports whether a field that holds a single value was stated, even as its default.
func (s *Stated) Has(name string) bool {
	return slices.ContainsFunc(s.values, func(v value) bool { return v.name == name })
}

// SetScalars gives a job the fields that hold a single value.
func (s *Stated) SetScalars(j *model.Job) {
	for _, v := range s.values {
		v.set(j)
	}
	s.setMetric(j)
}

// TakePairs adopts the pinned and forbidden pairs of the options.
func (s *Stated) TakePairs(options *Stated) { s.pin, s.forbid = options.pin, options.forbid }

// SetLists gives a problem the loads and pairs, once it has its lines. Loads by name leave the other lines
// as they were. Pins and forbidden pairs add to the problem's own, and each lifts its opposite.
func (s *Stated) SetLists(p *problem.Problem) error {
	if s.Loads == [4]*roster.Load{} && s.pin.texts == nil && s.forbid.texts == nil {
		return nil
	}
	sides := roster.SidesOf(p)
	badLoad := s.setLoads(p, sides)
	pins, badPin := s.pin.find(sides)
	bans, badBan := s.forbid.find(sides)
	p.Pinned = append(without(p.Pinned, bans), pins...)
	p.ForbiddenPairs = append(without(p.ForbiddenPairs, pins), bans...)
	return cmp.Or(badLoad, badPin, badBan)
}

// CheckLengths refuses a load that has too few or too many numbers. Validate would too, but it cannot
// name the option or alias that gave the load.
func (s *Stated) CheckLengths(p *problem.Problem) error {
	for bound, load := range &s.Loads {
		if load == nil || load.Names != nil {
			continue
		}
		if side := roster.Bound(bound).Side(); len(load.Numbers) != p.Lines(side) {
			return phrase.Compose("%s has %s, but the matrix has %s",
				load.Source, phrase.Plural(len(load.Numbers), "number"), phrase.Plural(p.Lines(side), side.Noun()))
		}
	}
	return nil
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

func (n namedPairs) find(sides [2]*roster.Lines) (cells []problem.Cell, err error) {
	for _, text := range n.texts {
		cell, err := roster.ParseCell(text, sides)
		if err != nil {
			return nil, phrase.Compose("%s: %v", n.label, err)
		}
		cells = append(cells, cell)
	}
	return cells, nil
}

func without(cells, others []problem.Cell) []problem.Cell {
	return slices.DeleteFunc(cells, func(cell problem.Cell) bool { return slices.Contains(others, cell) })
}
