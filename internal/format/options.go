package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode"

	"assignq/internal/phrase"

	"github.com/alecthomas/kong"
)

// Options says how to read files, and what jobs get when they do not say for themselves.
// The zero value means the defaults. The command line embeds it, so each field is a flag.
type Options struct {
	Objective      string        `group:"Problem" placeholder:"NAME" help:"Objective of jobs that name none: minimax (default), maximin, min_sum, max_sum or minimax_sum."`
	Method         string        `group:"Problem" placeholder:"NAME" help:"Method of jobs that name none: matrix (default), paper, exhaustion or milp."`
	TimeLimit      time.Duration `group:"Problem" placeholder:"DURATION" help:"Time limit of jobs that set none, such as 90s."`
	Partial        bool          `group:"Problem" help:"Make as many pairs as possible when not everyone can be placed."`
	ColumnCapacity string        `group:"Problem" placeholder:"N[,N...]" help:"How many rows a column takes: one number for all, or one for each."`
	UnassignedCost string        `group:"Problem" placeholder:"COST" help:"Under min_sum and max_sum, let a row stay out at this cost. Write a negative one as --unassigned-cost=-5."`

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
}

// Limits bounds what is read. A zero field means its default.
type Limits struct {
	MaxCells     int64 `group:"Limits" env:"ASSIGNQ_MAX_CELLS" placeholder:"N" help:"Most cells in a dense matrix (default 200000000)."`
	MaxLines     int64 `group:"Limits" env:"ASSIGNQ_MAX_LINES" placeholder:"N" help:"Most rows, or columns, of a sparse matrix or a table (default 10000000)."`
	MaxEntries   int64 `group:"Limits" env:"ASSIGNQ_MAX_ENTRIES" placeholder:"N" help:"Most entries in a sparse matrix (default 100000000)."`
	MaxJobs      int64 `group:"Limits" env:"ASSIGNQ_MAX_JOBS" placeholder:"N" help:"Most jobs in a batch (default 10000000)."`
	MaxUnpacked  int64 `group:"Limits" env:"ASSIGNQ_MAX_UNPACKED" placeholder:"BYTES" help:"Most bytes that a gzip, zstd or xlsx file may unpack to (default 16 GiB, and past 64 MiB at most 500 times its size)."`
	MaxLineBytes int64 `group:"Limits" env:"ASSIGNQ_MAX_LINE_BYTES" placeholder:"BYTES" help:"Longest line of a table, and most text in one job's names (default 64 MiB)."`
}

func (l Limits) withDefaults() Limits {
	// Indices are int32.
	l.MaxCells = cmp.Or(l.MaxCells, 200_000_000)
	l.MaxLines = min(cmp.Or(l.MaxLines, 10_000_000), math.MaxInt32-1)
	l.MaxEntries = min(cmp.Or(l.MaxEntries, 100_000_000), math.MaxInt32-1)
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
type Setting struct{ Name, Help string }

// Settings lists what Options.Set takes.
func Settings() []Setting {
	var all []Setting
	for field := range reflect.TypeFor[Options]().Fields() {
		if help := field.Tag.Get("help"); help != "" {
			all = append(all, Setting{settingName(field.Name), help})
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
	for field, target := range reflect.ValueOf(&changed).Elem().Fields() {
		if field.Tag.Get("help") == "" || settingName(field.Name) != name {
			continue
		}
		var err error
		switch target := target.Addr().Interface().(type) {
		case *string:
			*target = value
		case *[]string:
			*target = kong.SplitEscaped(value, ',')
		case *bool:
			if *target, err = strconv.ParseBool(cmp.Or(value, "true")); err != nil {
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
		if i > 0 && unicode.IsUpper(c) {
			name.WriteByte('_')
		}
		name.WriteRune(unicode.ToLower(c))
	}
	return name.String()
}
