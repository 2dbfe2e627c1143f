package web

import (
	"slices"
	"strings"

	"assignq/internal/format"
	"assignq/internal/model"
	"assignq/internal/store"
)

// solveForm is the solve page's form, as it was sent and as it is shown again.
type solveForm struct {
	Values     map[string]string
	Complaints []string
	// Skippable is set if the complaints are of single jobs, which the rest could do without.
	Skippable, HadFiles bool

	sources []format.Source
	size    int64
	pasted  bool
}

// option is a field of the form. Its name is that of a setting of the readers, or of the batch.
type option struct {
	Name, Label, Hint string
	// Choices is nil for free text. Hint then stands in the empty field.
	Choices []string
}

type objectiveChoice struct{ Name, Label, Hint string }

var objectiveChoices = []objectiveChoice{
	{"minimax", "Finish soonest", "The largest cost is as small as it can be"},
	{"minimax_sum", "Soonest, cheaply", "The same, and then the least total"},
	{"min_sum", "Least total", "The costs add up to as little as they can"},
	{"max_sum", "Greatest total", "For profits or scores"},
	{"maximin", "Best weakest pair", "The smallest score is as large as it can be"},
}

var optionGroups = []struct {
	title   string
	options []option
}{
	{"Leaving rows out and sharing columns", []option{
		{"partial", "Place as many as possible", "no", []string{"true"}},
		{"column_capacity", "Rows that a column takes", "1, or a list: 3,2,2", nil},
		{"unassigned_cost", "Cost of leaving a row out", "for totals only", nil},
		{"row_min", "Fewest pairs a row takes", "", nil},
		{"row_max", "Most pairs a row takes", "", nil},
		{"column_min", "Fewest pairs a column takes", "", nil},
		{"column_max", "Most pairs a column takes", "", nil},
		{"pin", "Pinned pair", "", nil},
		{"forbid", "Forbidden pair", "", nil},
		{"max_cost", "Highest cost allowed", "", nil},
		{"prefer", "Prefer", "", nil},
		{"metric", "Distance", "", nil},
		{"explain", "Explain", "", nil},
		{"alternatives", "Alternatives", "", nil},
		{"job_id", "Job id", "", nil},
	}},
	{"Reading the table", []option{
		{"grid_names", "Sides that have names", "detect", []string{"both", "rows", "columns", "none"}},
		{"layout", "Layout", "detect", []string{"grid", "long"}},
		{"blank", "A blank cell is", "forbidden, with a warning", []string{"forbidden", "zero"}},
		{"decimal", "Decimal mark", "detect", []string{"point", "comma"}},
		{"clock", "1:30 means", "detect", []string{"h:mm", "m:ss"}},
		{"totals", "A row or column of totals", "detect", []string{"drop", "keep"}},
		{"ignore", "Rows or columns to ignore", "none; or Age, Hourly rate…", nil},
		{"separator", "Separator", "detect; or comma, tab, space…", nil},
		{"input_format", "Format", "detect", []string{"json", "jsonl", "csv", "tsv", "text", "xlsx", "orlib", "orlib-dense", "orlib-sparse", "mtx", "npy"}},
		{"encoding", "Encoding", "detect; or windows-1250…", nil},
		{"sheet", "Only this sheet", "all sheets", nil},
	}},
	{"Running it", []option{
		{"name", "Name of the batch", "from the file", nil},
		{"priority", "Priority", "high if small", store.Priorities},
		{"method", "Method", model.MethodNames[0], model.MethodNames[1:]},
		{"time_limit", "Time limit for each job", "none; or 90s, 5m…", nil},
	}},
}

// formFields are the names of the form's short fields.
func formFields() map[string]bool {
	names := map[string]bool{formTokenField: true, "objective": true, "skip_invalid": true}
	for _, group := range optionGroups {
		for _, o := range group.options {
			names[o.Name] = true
		}
	}
	return names
}

// Flag is what the command line, and so the readers' messages, call the option.
func (o option) Flag() string { return "--" + strings.ReplaceAll(o.Name, "_", "-") }

func (o option) namedIn(messages []string) bool {
	return slices.ContainsFunc(messages, func(message string) bool { return strings.Contains(message, o.Flag()) })
}

func namesAnOption(messages []string) bool {
	for _, group := range optionGroups {
		if slices.ContainsFunc(group.options, func(o option) bool { return o.namedIn(messages) }) {
			return true
		}
	}
	return false
}

type fieldGroup struct {
	Title  string
	Open   bool
	Fields []field
}

type field struct {
	option
	Value string
	// Wanted is set if a complaint names the option.
	Wanted bool
}

// Objectives lists the objectives for the template.
func (*solveForm) Objectives() []objectiveChoice { return objectiveChoices }

// Groups lists the options for the template. A group is open if one of them is set or asked for.
func (f *solveForm) Groups() []fieldGroup {
	groups := make([]fieldGroup, len(optionGroups))
	for k, group := range optionGroups {
		groups[k].Title = group.title
		for _, o := range group.options {
			shown := field{o, f.Values[o.Name], o.namedIn(f.Complaints)}
			groups[k].Fields = append(groups[k].Fields, shown)
			groups[k].Open = groups[k].Open || shown.Wanted || shown.Value != ""
		}
	}
	return groups
}
