package web

import (
	"slices"

	"assignq/internal/format"
	"assignq/internal/jobs"
)

// solveForm is the solve page's form, as it was sent and as it is shown again.
type solveForm struct {
	Values     map[string]string
	Complaints []string
	// Skippable is set if the complaints are of single jobs, which the rest could do without.
	Skippable, HadFiles bool
	Preview             *preview

	// wanted lists the options that the complaints, or the preview's fault, name.
	wanted  []string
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

// complainOf shows the faults of single jobs. Pasted cells are one job, whose name would tell nothing.
func (f *solveForm) complainOf(faults []jobs.Fault) {
	for _, fault := range faults {
		complaint := fault.String()
		if fault.JobID == pastedName {
			complaint = fault.Reason
		}
		f.Complaints, f.wanted = append(f.Complaints, complaint), append(f.wanted, fault.Remedies...)
	}
}

func hasRemedyOnForm(fault jobs.Fault) bool {
	return slices.ContainsFunc(fault.Remedies, func(name string) bool { return findOption(optionGroups, name) != nil })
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
	wanted, advised := slices.Clone(f.wanted), []string(nil)
	if f.Preview != nil {
		for _, job := range f.Preview.Jobs {
			if job.Error != "" {
				wanted = append(wanted, job.Remedies...)
			} else {
				advised = append(advised, job.Remedies...)
			}
		}
	}
	groups := make([]fieldGroup, len(optionGroups))
	for k, group := range optionGroups {
		groups[k].Title = group.title
		for _, o := range group.options {
			shown := formField{o, f.Values[o.Name], slices.Contains(wanted, o.Name)}
			groups[k].Fields = append(groups[k].Fields, shown)
			groups[k].Open = groups[k].Open || shown.Wanted || shown.Value != "" || slices.Contains(advised, o.Name)
		}
	}
	return groups
}
