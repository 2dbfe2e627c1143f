package option

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"assignq/internal/field"
	"assignq/internal/phrase"
)

// Setting describes one name that Options.Set takes.
type Setting struct {
	Name, Group, Help string
	// Choices is nil, or lists the values taken.
	Choices []string
	// Repeats is set if each call of Set adds to the earlier ones.
	Repeats bool

	// whole is set if an item of a list may hold commas, and line breaks separate the items instead.
	whole bool
	// member is the name of the setting's member of Options. It is empty for one of the Asks.
	member string
}

var choices = map[string][]string{
	"input_format": strings.Fields("json jsonl csv tsv text xlsx orlib orlib-dense orlib-sparse mtx dimacs npy npz"),
	"grid_names":   {"both", "rows", "columns", "none"},
	"decimal":      {"point", "comma"},
	"clock":        {"h:mm", "m:ss"},
	"blank":        {"forbidden", "zero"},
	"totals":       {"drop", "keep"},
}

// RegisterLayout adds a value to those that the option layout takes. Package layout calls it as it starts.
func RegisterLayout(name string) { choices["layout"] = append(choices["layout"], name) }

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

// Settings lists what Options.Set takes: a problem's fields, and then the ways of reading files.
func Settings() (all []Setting) {
	for _, f := range field.Options {
		all = append(all, Setting{Name: f.Option(), Group: f.Flag.Group, Help: f.Flag.Help, Choices: f.Choices(),
			Repeats: f.Flag.Repeats, whole: true})
	}
	for member := range reflect.TypeFor[Options]().Fields() {
		if tag := member.Tag; tag.Get("help") != "" {
			name := strings.ToLower(wordStart.ReplaceAllString(member.Name, "${1}_$2"))
			all = append(all, Setting{Name: name, Group: tag.Get("group"), Help: tag.Get("help"), Choices: choices[name],
				Repeats: member.Type.Kind() == reflect.Slice, whole: tag.Get("sep") == "none", member: member.Name})
		}
	}
	return all
}

// settings may lack the choices of layout, which are registered later.
var settings = Settings()

// ErrUnknownSetting is what Options.Set wraps when it is given a name that it does not take.
var ErrUnknownSetting = errors.New("unknown setting")

// Set sets an option by its flag's name, with _ for -. The limits cannot be set this way.
// If the value is bad, or contradicts an earlier one, the options stay as they were.
func (o *Options) Set(name, value string) error {
	k := slices.IndexFunc(settings, func(s Setting) bool { return s.Name == name })
	if k < 0 {
		return fmt.Errorf("%w %s", ErrUnknownSetting, phrase.Quote(name))
	}
	changed := *o
	settings[k].set(&changed, value)
	if err := changed.Validate(); err != nil {
		return err
	}
	*o = changed
	return nil
}

// set changes no list or map in place, as other copies of the options may share it.
func (s Setting) set(o *Options, value string) {
	if s.member == "" {
		asks := Asks{}
		maps.Copy(asks, o.Asks)
		asks[s.Name], o.Asks = s.items(asks[s.Name], value), asks
		return
	}
	switch target := reflect.ValueOf(o).Elem().FieldByName(s.member).Addr().Interface().(type) {
	case *string:
		*target = value
	case *[]string:
		*target = s.items(*target, value)
	}
}

// items returns what a setting holds once it is given a value.
func (s Setting) items(earlier []string, value string) []string {
	switch {
	case !s.Repeats:
		return []string{value}
	case s.whole:
		return slices.Concat(earlier, strings.FieldsFunc(value, func(c rune) bool { return c == '\n' || c == '\r' }))
	}
	return slices.Concat(earlier, field.SplitList(value))
}

// OfferKeys offers the settings of the option fields that would each pick one key.
func (w Wording) OfferKeys(keys []string) phrase.Message {
	values := make([]string, len(keys))
	for k, key := range keys {
		values[k] = JoinList(key)
	}
	return w.Offer("fields", values, phrase.OneOf)
}

// JoinList writes items as the value of an option that takes several.
func JoinList(items ...string) string {
	return strings.NewReplacer(",", `\,`, "\x00", ",").Replace(strings.Join(items, "\x00"))
}
