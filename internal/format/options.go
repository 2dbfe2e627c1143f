package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Options says how to read files, and what jobs get when they do not say for themselves.
// The zero value means the defaults. The command line embeds it, so each field is a flag.
type Options struct {
	Asks `embed:""`

	JobID       string   `group:"Reading files" name:"job-id" placeholder:"ID" help:"The id of a file's one job, if it names none. Several jobs get ids that start with it."`
	InputFormat string   `group:"Reading files" placeholder:"FORMAT" help:"Skip detection: json, jsonl, csv, tsv, text, xlsx, orlib, orlib-dense, orlib-sparse, mtx or npy."`
	Layout      string   `group:"Reading files" placeholder:"LAYOUT" help:"How a table is laid out: grid, or long (row, column, cost)."`
	GridNames   string   `group:"Reading files" placeholder:"SIDES" help:"Which sides of a grid have names: both, rows, columns or none."`
	Separator   string   `group:"Reading files" placeholder:"CHAR" help:"What parts the cells of a table: comma, semicolon, tab, space, pipe or one character."`
	Decimal     string   `group:"Reading files" placeholder:"MARK" help:"The decimal mark in tables: point or comma."`
	Clock       string   `group:"Reading files" placeholder:"UNITS" help:"What a time such as 1:30 means: h:mm or m:ss."`
	Blank       string   `group:"Reading files" placeholder:"MEANING" help:"What a blank cell means: forbidden (default, with a warning) or zero."`
	Totals      string   `group:"Reading files" placeholder:"ACTION" help:"What to do with a row or column that looks like a total: drop or keep."`
	Ignore      []string `group:"Reading files" placeholder:"NAME" help:"Leave the rows and columns of these names out of a table."`
	Encoding    string   `group:"Reading files" placeholder:"NAME" help:"Encoding of text without a byte-order mark, such as utf-8, windows-1250 or shift_jis."`
	Sheet       string   `group:"Reading files" placeholder:"NAME" help:"Read only this sheet of a workbook."`

	Limits Limits `embed:""`
	// Wording is how messages name an option. Nil means AsFlag.
	Wording Wording `kong:"-"`
}

// Limits bounds what is read. A zero field means its default.
type Limits struct {
	MaxCells      int64 `group:"Limits" env:"ASSIGNQ_MAX_CELLS" placeholder:"N" help:"Most cells in a dense matrix (default 200000000)."`
	MaxLines      int64 `group:"Limits" env:"ASSIGNQ_MAX_LINES" placeholder:"N" help:"Most rows, or columns, of a sparse matrix or a table (default 10000000)."`
	MaxEntries    int64 `group:"Limits" env:"ASSIGNQ_MAX_ENTRIES" placeholder:"N" help:"Most entries in a sparse matrix (default 100000000)."`
	MaxPoints     int64 `group:"Limits" env:"ASSIGNQ_MAX_POINTS" placeholder:"N" help:"Most points a side (default 10000000)."`
	MaxDimensions int64 `group:"Limits" env:"ASSIGNQ_MAX_DIMENSIONS" placeholder:"N" help:"Most coordinates of a point (default 4096)."`
	MaxJobs       int64 `group:"Limits" env:"ASSIGNQ_MAX_JOBS" placeholder:"N" help:"Most jobs in a batch (default 10000000)."`
	MaxUnpacked   int64 `group:"Limits" env:"ASSIGNQ_MAX_UNPACKED" placeholder:"BYTES" help:"Most bytes that a gzip, zstd or xlsx file may unpack to (default 16 GiB, and past 64 MiB at most 500 times its size)."`
	MaxLineBytes  int64 `group:"Limits" env:"ASSIGNQ_MAX_LINE_BYTES" placeholder:"BYTES" help:"Longest line of a table, and most text in one job's names (default 64 MiB)."`
}

func (l Limits) withDefaults() Limits {
	// Indices are int32.
	l.MaxCells = cmp.Or(l.MaxCells, 200_000_000)
	l.MaxLines = min(cmp.Or(l.MaxLines, 10_000_000), math.MaxInt32-1)
	l.MaxEntries = min(cmp.Or(l.MaxEntries, 100_000_000), math.MaxInt32-1)
	l.MaxPoints = min(cmp.Or(l.MaxPoints, problem.MaxPoints), problem.MaxPoints)
	l.MaxDimensions = min(cmp.Or(l.MaxDimensions, problem.MaxDimensions), problem.MaxDimensions)
	l.MaxJobs = cmp.Or(l.MaxJobs, 10_000_000)
	l.MaxLineBytes = cmp.Or(l.MaxLineBytes, 64<<20)
	return l
}

// Validate reports the first bad value.
func (o *Options) Validate() error {
	_, err := o.resolve()
	return err
}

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
	"input_format": inputFormats, "layout": {"grid", "long"}, "grid_names": {"both", "rows", "columns", "none"},
	"decimal": {"point", "comma"}, "clock": {"h:mm", "m:ss"}, "blank": {"forbidden", "zero"}, "totals": {"drop", "keep"},
}

// Settings lists what Options.Set takes.
func Settings() []Setting {
	var all []Setting
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Options]()) {
		if help := field.Tag.Get("help"); help != "" {
			all = append(all, Setting{settingName(field.Name), field.Tag.Get("group"), help, choices[settingName(field.Name)], field.Type.Kind() == reflect.Slice})
		}
	}
	return all
}

// ErrUnknownSetting is what Options.Set wraps when it is given a name that it does not take.
var ErrUnknownSetting = errors.New("unknown setting")

// Set sets an option by its flag's name, with _ for -. The limits cannot be set this way.
// If the value is bad, or contradicts an earlier one, the options stay as they were.
func (o *Options) Set(name, value string) error {
	changed := *o
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Options]()) {
		if field.Tag.Get("help") == "" || settingName(field.Name) != name {
			continue
		}
		var err error
		switch target := reflect.ValueOf(&changed).Elem().FieldByIndex(field.Index).Addr().Interface().(type) {
		case *string:
			*target = value
		case *[]string:
			items := splitList(value)
			if field.Tag.Get("sep") == "none" {
				items = strings.FieldsFunc(value, func(c rune) bool { return c == '\n' || c == '\r' })
			}
			*target = slices.Concat(*target, items)
		case **int:
			*target = new(int)
			if **target, err = strconv.Atoi(value); err != nil {
				return fmt.Errorf("%s must be a whole number, not %s", name, phrase.Quote(value))
			}
		case **bool:
			*target = new(bool)
			if **target, err = strconv.ParseBool(cmp.Or(value, "true")); err != nil {
				return fmt.Errorf("%s must be true or false, not %s", name, phrase.Quote(value))
			}
		case *time.Duration:
			if *target, err = parseTimeLimit(value); err != nil {
				return err
			}
		}
		if err := changed.Validate(); err != nil {
			return err
		}
		*o = changed
		return nil
	}
	return fmt.Errorf("%w %s", ErrUnknownSetting, phrase.Quote(name))
}

func settingName(field string) string {
	var name strings.Builder
	for i, c := range field {
		if i > 0 && unicode.IsUpper(c) && unicode.IsLower(rune(field[i-1])) {
			name.WriteByte('_')
		}
		name.WriteRune(unicode.ToLower(c))
	}
	return name.String()
}
