package web

import (
	"slices"
	"testing"

	"assignq/internal/format"
	"assignq/internal/problem"
)

func TestTheFormOffersEverySettingAndOnlyValidChoices(t *testing.T) {
	for _, setting := range format.Settings() {
		if !isShortField(optionNamed(setting.Name).Name) {
			t.Errorf("the form lacks %s", setting.Name)
		}
	}
	for _, group := range optionGroups {
		for _, o := range group.options {
			for _, choice := range o.Choices {
				if err := new(format.Options).Set(o.Name, choice); err != nil && o.Name != "priority" {
					t.Error(err)
				}
			}
		}
	}
	for _, name := range problem.ObjectiveNames {
		if !slices.ContainsFunc(objectiveChoices, func(c objectiveChoice) bool { return c.Name == name }) {
			t.Errorf("the form lacks %s", name)
		}
	}
}
