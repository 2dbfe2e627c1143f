package web

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"assignq/internal/field"
	"assignq/internal/format"
	"assignq/internal/phrase"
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

// optionGroups is the form's sections: the fields of a problem, the settings of the readers, and those of the batch.
var optionGroups = withSettings([]optionGroup{
	{field.Sharing, nil},
	{field.Rules, nil},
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
	{field.Running, []option{
		{Name: "name", Label: "Name of the batch", Hint: "from the file"},
		{Name: "job_id", Label: "Name of the job", Hint: "from the file"},
		{Name: "priority", Label: "Priority", Hint: "high if small", Choices: store.Priorities},
		{Name: "at", Label: "Start at", Hint: "now; or 90m, 22:00 Europe/Berlin"},
		{Name: "due", Label: "Due by", Hint: "written the same way"},
	}},
})

// withSettings adds the problem's fields to their sections, and gives the readers' settings their choices.
// A setting that is not worded above goes by its name.
func withSettings(groups []optionGroup) []optionGroup {
	for k, group := range groups {
		for _, f := range fieldsByPlace(func(form field.Form) int { return form.Place }) {
			if f.Form.Section == group.title {
				groups[k].options = append(groups[k].options, optionOf(f))
			}
		}
	}
	for _, setting := range format.Settings() {
		o := findOption(groups, setting.Name)
		switch {
		case field.ForOption(setting.Name) != nil:
			continue
		case o == nil:
			last := &groups[len(groups)-1].options
			*last = append(*last, option{Name: setting.Name, Label: phrase.Capital(strings.ReplaceAll(setting.Name, "_", " "))})
			o = &(*last)[len(*last)-1]
		}
		if setting.Choices != nil {
			o.Choices = setting.Choices
		}
		o.Lines = setting.Repeats && setting.Name != "ignore"
	}
	return groups
}

// fieldsByPlace lists in order the fields that have a place on a form.
func fieldsByPlace(place func(field.Form) int) []*field.Field {
	placed := slices.DeleteFunc(slices.Clone(field.Options), func(f *field.Field) bool { return place(f.Form) == 0 })
	slices.SortStableFunc(placed, func(a, b *field.Field) int { return place(a.Form) - place(b.Form) })
	return placed
}

func optionOf(f *field.Field) option {
	o := option{Name: f.Option(), Label: f.Form.Label, Hint: f.Form.Hint, Choices: f.Choices(), Lines: f.Flag.Repeats}
	if f.Flag.Placeholder == "" { // a switch
		o.Choices = []string{"true", "false"}
	}
	return o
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
	if f := field.ForOption(name); f != nil {
		return optionOf(cmp.Or(field.ForOption(f.AliasOf), f))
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
	switch err := options.Set(name, value); {
	case err == nil:
		return nil
	case slices.Contains(phrase.OptionsIn(err), name):
		return refuseOption(phrase.Compose("%v", err))
	default:
		return refuseValue(name, err)
	}
}

// refuseValue puts an option's label before an error that does not name it.
func refuseValue(name string, err error) error {
	return refuseOption(phrase.Compose("%s: %v", format.Wording(byLabel).Say(name, ""), err))
}

// refuseOption returns a refusal in which phrase.OptionsIn finds the message's options.
func refuseOption(message phrase.Message) error {
	return errors.Join(refusal(http.StatusUnprocessableEntity, "%s", message), message)
}
