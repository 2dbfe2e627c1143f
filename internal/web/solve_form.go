package web

import (
	"slices"
	"strings"

	"assignq/internal/format"
)

// solveForm is the solve page's form, as it was sent and as it is shown again.
type solveForm struct {
	Values     map[string]string
	Complaints []string
	// Skippable is set if the complaints are of single jobs, which the rest could do without.
	Skippable, HadFiles bool
	Preview             *preview

	sources []format.Source
	size    int64
	pasted  bool
}

// preview is how the first few jobs were read.
type preview struct {
	Jobs []format.JobPreview
	More bool
	// Fault is why nothing could be read.
	Fault string
}

// isShortField reports whether a part of the form is a value, rather than input.
func isShortField(name string) bool {
	return slices.Contains([]string{formTokenField, "objective", "skip_invalid", "preview"}, name) ||
		findOption(optionGroups, name) != nil
}

func (o option) namedIn(messages []string) bool {
	label := byLabel(o.Name, "")
	return slices.ContainsFunc(messages, func(message string) bool { return strings.Contains(message, label) })
}

func namesAnOption(messages []string) bool {
	return slices.ContainsFunc(optionGroups, func(group optionGroup) bool {
		return slices.ContainsFunc(group.options, func(o option) bool { return o.namedIn(messages) })
	})
}

type fieldGroup struct {
	Title  string
	Open   bool
	Fields []formField
}

type formField struct {
	option
	Value string
	// Wanted is set if a complaint names the option.
	Wanted bool
}

// Objectives lists the objectives for the template.
func (*solveForm) Objectives() []objectiveChoice { return objectiveChoices }

// SideFiles lists the further files for the template.
func (*solveForm) SideFiles() []option { return sideFiles }

// Groups lists the options for the template. A group is open if one of them is set, or is named by a message.
func (f *solveForm) Groups() []fieldGroup {
	faults, advice := slices.Clone(f.Complaints), []string(nil)
	if f.Preview != nil {
		faults = append(faults, f.Preview.Fault)
		for _, job := range f.Preview.Jobs {
			faults, advice = append(faults, job.Error), append(advice, job.Warnings...)
		}
	}
	groups := make([]fieldGroup, len(optionGroups))
	for k, group := range optionGroups {
		groups[k].Title = group.title
		for _, o := range group.options {
			shown := formField{o, f.Values[o.Name], o.namedIn(faults)}
			groups[k].Fields = append(groups[k].Fields, shown)
			groups[k].Open = groups[k].Open || shown.Wanted || shown.Value != "" || o.namedIn(advice)
		}
	}
	return groups
}
