package option

import (
	"errors"
	"slices"

	"assignq/internal/field"
	"assignq/internal/model"
	"assignq/internal/problem"
)

// Asks holds the options that give a problem's fields: for each one's name, its texts as they were written.
// Package field lists those options.
type Asks map[string][]string

func (a Asks) parse(w Wording) (s field.Stated, err error) {
	if len(a) == 0 {
		return s, nil
	}
	for _, f := range field.Options {
		for _, text := range a[f.Option()] {
			if err := f.Kind.Parse(&s, f.Name, w.Say(f.Option(), ""), text); err != nil {
				return s, err
			}
		}
		if a.has(f.Option()) && a.has(f.AliasOf) {
			return s, w.Sprintf("{" + f.Option() + "} is another name for {" + f.AliasOf + "}: give only one")
		}
	}
	return s, contradiction(&s, w)
}

func (a Asks) has(option string) bool {
	return slices.ContainsFunc(a[option], func(text string) bool { return text != "" })
}

// contradiction tries the single values on an empty problem: what contradicts itself there does so in every one.
func contradiction(s *field.Stated, w Wording) error {
	trial := model.Job{Problem: problem.Problem{Objective: problem.MinSum}}
	s.SetScalars(&trial)
	err := trial.Validate()
	if invalid, ok := errors.AsType[*problem.InvalidError](err); ok && invalid.Template != "" {
		return w.Sprintf(invalid.Template, invalid.Args...)
	}
	return err
}

// Revise changes a job's fields to those that the asks give, and validates it.
func (a Asks) Revise(job *model.Job, w Wording) error {
	s, err := a.parse(w)
	if err != nil {
		return err
	}
	if s.StrayMetric(job) {
		return w.Sprintf("{metric} applies only to points, and this job has costs")
	}
	s.SetScalars(job)
	if err := s.SetLists(&job.Problem); err != nil {
		return err
	}
	return job.Validate()
}
