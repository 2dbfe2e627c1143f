package web

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"assignq/internal/format"
	"assignq/internal/problem"
	"assignq/internal/store"
)

// option is a field of a form. Its name is that of a setting of the readers, or of the batch.
type option struct {
	Name, Label, Hint string
	// Choices is nil for free text, which has an item on each line if Lines is set. Hint stands in the empty field.
	Choices []string
	Lines   bool
}

type objectiveChoice struct{ Name, Label, Hint string }

var objectiveChoices = []objectiveChoice{
	{"minimax", "Finish soonest", "The largest cost is as small as it can be"},
	{"minimax_sum", "Soonest, cheaply", "The same, and then the least total"},
	{"lex_minimax", "Fairest", "As few as possible at the largest cost, then at the next"},
	{"min_sum", "Least total", "The costs add up to as little as they can"},
	{"max_sum", "Greatest total", "For profits or scores"},
	{"maximin", "Best weakest pair", "The smallest score is as large as it can be"},
	{"lex_maximin", "Fairest scores", "As few as possible at the smallest score, then at the next"},
}

// sideFiles are the files that go with the costs, or stand in their place.
var sideFiles = []option{
	{Name: format.ColumnLoads, Label: "Sizes of the columns", Hint: "names with a minimum, a maximum or both"},
	{Name: format.RowLoads, Label: "Loads of the rows", Hint: "the same for rows"},
	{Name: format.RowPoints, Label: "Places of the rows", Hint: "names with coordinates, in place of costs"},
	{Name: format.ColumnPoints, Label: "Places of the columns", Hint: "the same for columns"},
}

type optionGroup struct {
	title   string
	options []option
}

var yesOrNo = []string{"true", "false"}

// optionGroups has every setting of the readers, with their choices. One that is not worded here goes by its name.
var optionGroups = withSettings([]optionGroup{
	{"Sharing and leaving out", []option{
		{Name: "column_max", Label: "Most rows in a column", Hint: "1; or 12, or Art=12,*=20"},
		{Name: "column_min", Label: "Fewest rows in a column", Hint: "written the same way"},
		{Name: "partial", Label: "Place as many as possible", Hint: "only if the file says so", Choices: yesOrNo},
		{Name: "row_max", Label: "Most columns for a row", Hint: "1"},
		{Name: "row_min", Label: "Fewest columns for a row", Hint: "1"},
		{Name: "unassigned_cost", Label: "Cost of leaving a row out", Hint: "for totals only"},
	}},
	{"Rules and questions", []option{
		{Name: "pin", Label: "Pairs that must be made", Hint: "Ana=weld, one on each line"},
		{Name: "forbid", Label: "Pairs that must not", Hint: "Bo=paint, one on each line"},
		{Name: "max_cost", Label: "Highest cost allowed", Hint: "any"},
		{Name: "metric", Label: "Distance between points", Hint: "detect"},
		{Name: "alternatives", Label: "Next best plans to find", Hint: "none"},
		{Name: "explain", Label: "Value every other pair", Hint: "no", Choices: yesOrNo},
		{Name: "prefer", Label: "Keep first", Hint: "the best value"},
	}},
	{"Reading the table", []option{
		{Name: "layout", Label: "Layout", Hint: "detect"},
		{Name: "fields", Label: "Row, column and cost are under", Hint: "detect; or Driver,Route,Minutes"},
		{Name: "score", Label: "Costs of words", Hint: "Preferred=1, one on each line"},
		{Name: "grid_names", Label: "Sides that have names", Hint: "detect"},
		{Name: "blank", Label: "A blank cell is", Hint: "forbidden, with a warning"},
		{Name: "decimal", Label: "Decimal mark", Hint: "detect"},
		{Name: "clock", Label: "1:30 means", Hint: "detect"},
		{Name: "totals", Label: "A row or column of totals", Hint: "detect"},
		{Name: "ignore", Label: "Rows or columns to ignore", Hint: "none; or Age, Hourly rate…"},
		{Name: "separator", Label: "Separator", Hint: "detect; or comma, tab, space…"},
		{Name: "input_format", Label: "Format", Hint: "detect"},
		{Name: "encoding", Label: "Encoding", Hint: "detect; or windows-1250…"},
		{Name: "sheet", Label: "Only this sheet", Hint: "all sheets"},
	}},
	{"Running it", []option{
		{Name: "name", Label: "Name of the batch", Hint: "from the file"},
		{Name: "job_id", Label: "Name of the job", Hint: "from the file"},
		{Name: "priority", Label: "Priority", Hint: "high if small", Choices: store.Priorities},
		{Name: "at", Label: "Start at", Hint: "now; or 90m, 22:00 Europe/Berlin"},
		{Name: "due", Label: "Due by", Hint: "written the same way"},
		{Name: "method", Label: "Method", Hint: "matrix"},
		{Name: "time_limit", Label: "Time limit for each job", Hint: "none; or 90s, 5m…"},
	}},
})

func withSettings(groups []optionGroup) []optionGroup {
	for _, setting := range format.Settings() {
		o := findOption(groups, setting.Name)
		switch {
		case setting.Name == "objective" || setting.Name == "column_capacity": // the cards, and another name for column_max
			continue
		case o == nil:
			last := &groups[len(groups)-1].options
			*last = append(*last, option{Name: setting.Name, Label: capital(strings.ReplaceAll(setting.Name, "_", " "))})
			o = &(*last)[len(*last)-1]
		}
		if setting.Choices != nil {
			o.Choices = setting.Choices
		}
		o.Lines = setting.Repeats && setting.Name != "ignore"
	}
	return groups
}

func findOption(groups []optionGroup, name string) *option {
	for _, group := range groups {
		if k := slices.IndexFunc(group.options, func(o option) bool { return o.Name == name }); k >= 0 {
			return &group.options[k]
		}
	}
	return nil
}

func optionNamed(name string) option {
	switch name {
	case "objective":
		return option{Name: name, Label: "What is best", Choices: problem.ObjectiveNames}
	case "column_capacity":
		name = "column_max"
	}
	if o := cmp.Or(findOption(optionGroups, name), findOption([]optionGroup{{options: sideFiles}}, name)); o != nil {
		return *o
	}
	return option{Name: name, Label: name}
}

// byLabel is the format.Wording of the dashboard.
func byLabel(name, value string) string {
	label := "“" + optionNamed(name).Label + "”"
	if value == "" {
		return label
	}
	return label + " set to " + value
}

// setOption passes over a field that was left empty.
func setOption(options *format.Options, name, value string) error {
	if value == "" {
		return nil
	}
	err := options.Set(name, value)
	switch {
	case err == nil:
		return nil
	case strings.Contains(err.Error(), byLabel(name, "")):
		return refusal(http.StatusUnprocessableEntity, "%v", err)
	}
	return refusal(http.StatusUnprocessableEntity, "%s: %v", byLabel(name, ""), err)
}
