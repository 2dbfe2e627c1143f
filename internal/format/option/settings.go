package option

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Setting describes one name that Options.Set takes.
type Setting struct {
	Name, Group, Help string
	// Choices is nil, or lists the values taken.
	Choices []string
	// Repeats is set if each call of Set adds to the earlier ones.
	Repeats bool
}

var choices = map[string][]string{
	"objective": problem.ObjectiveNames, "method": model.MethodNames, "metric": problem.MetricNames, "prefer": problem.PreferenceNames,
	"input_format": {"json", "jsonl", "csv", "tsv", "text", "xlsx", "orlib", "orlib-dense", "orlib-sparse", "mtx", "dimacs", "npy", "npz"},
	"grid_names":   {"both", "rows", "columns", "none"},
	"decimal":      {"point", "comma"}, "clock": {"h:mm", "m:ss"}, "blank": {"forbidden", "zero"}, "totals": {"drop", "keep"},
}

// RegisterLayout adds a value to those that the option layout takes. Package layout calls it as it starts.
func RegisterLayout(name string) { choices["layout"] = append(choices["layout"], name) }

type field struct {
	Setting
	// index leads to it from Options.
	index []int
	// whole is set if a list's items may hold commas.
	whole bool
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

var fields = slices.Concat(fieldsOf(reflect.TypeFor[Asks](), 0), fieldsOf(reflect.TypeFor[Options]()))

func fieldsOf(structure reflect.Type, within ...int) (all []field) {
	for f := range structure.Fields() {
		name := strings.ToLower(wordStart.ReplaceAllString(f.Name, "${1}_$2"))
		setting := Setting{Name: name, Group: f.Tag.Get("group"), Help: f.Tag.Get("help"), Repeats: f.Type.Kind() == reflect.Slice}
		if setting.Help != "" {
			all = append(all, field{setting, slices.Concat(within, f.Index), f.Tag.Get("sep") == "none"})
		}
	}
	return all
}

// Settings lists what Options.Set takes.
func Settings() []Setting {
	all := make([]Setting, len(fields))
	for k, f := range fields {
		all[k] = f.Setting
		all[k].Choices = choices[f.Name]
	}
	return all
}

// ErrUnknownSetting is what Options.Set wraps when it is given a name that it does not take.
var ErrUnknownSetting = errors.New("unknown setting")

// Set sets an option by its flag's name, with _ for -. The limits cannot be set this way.
// If the value is bad, or contradicts an earlier one, the options stay as they were.
func (o *Options) Set(name, value string) error {
	k := slices.IndexFunc(fields, func(f field) bool { return f.Name == name })
	if k < 0 {
		return fmt.Errorf("%w %s", ErrUnknownSetting, phrase.Quote(name))
	}
	changed := *o
	if err := fields[k].set(&changed, value); err != nil {
		return fmt.Errorf("%s %w", o.Say(name, ""), err)
	}
	if err := changed.Validate(); err != nil {
		return err
	}
	*o = changed
	return nil
}

func (f field) set(o *Options, value string) (err error) {
	switch target := reflect.ValueOf(o).Elem().FieldByIndex(f.index).Addr().Interface().(type) {
	case *string:
		*target = value
	case *[]string:
		items := splitList(value)
		if f.whole {
			items = strings.FieldsFunc(value, func(c rune) bool { return c == '\n' || c == '\r' })
		}
		*target = slices.Concat(*target, items)
	case *time.Duration:
		*target, err = ParseDuration(value)
	case **int:
		number, err := strconv.Atoi(value)
		if err != nil {
			return fmt.Errorf("must be a whole number, not %s", phrase.Quote(value))
		}
		*target = &number
	case **bool:
		on, err := strconv.ParseBool(cmp.Or(value, "true"))
		if err != nil {
			return fmt.Errorf("must be true or false, not %s", phrase.Quote(value))
		}
		*target = &on
	}
	return err
}

// splitList parts text at each comma that has no backslash before it.
func splitList(text string) []string {
	items := strings.Split(strings.ReplaceAll(text, `\,`, "\x00"), ",")
	for k, item := range items {
		items[k] = strings.ReplaceAll(item, "\x00", ",")
	}
	return items
}

// JoinList writes items as the value of an option that takes several.
func JoinList(items ...string) string {
	return strings.NewReplacer(",", `\,`, "\x00", ",").Replace(strings.Join(items, "\x00"))
}
