// Package option holds what users can say about their input, at every door: the fields that jobs get
// by default, how files are read, and the limits. Package field describes the flags of the
// first, and struct tags those of the others.
package option

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/unicode/norm"

	"assignq/internal/decimal"
	"assignq/internal/field"
	"assignq/internal/format/lexicon"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// Options says how to read files, and what jobs get when they do not say for themselves.
// The zero value means the defaults.
type Options struct {
	Asks Asks `kong:"-"`

	InputFormat string   `group:"Reading files" placeholder:"FORMAT" help:"Skip detection: json, jsonl, csv, tsv, text, xlsx, orlib, orlib-dense, orlib-sparse, mtx, dimacs, npy or npz."`
	Layout      string   `group:"Reading files" placeholder:"LAYOUT" help:"How a table is laid out: grid, long (row, column, cost) or choices (a name, then first choice, second choice and so on)."`
	Fields      []string `group:"Reading files" placeholder:"NAME" help:"The columns of a long table as ROW,COLUMN,COST, by title or number; or the key of the matrix in a JSON object or .npz file."`
	Score       []string `group:"Reading files" placeholder:"WORD=COST" sep:"none" help:"The cost of a word in a table, such as Preferred=1 or Unavailable=never. May be repeated."`
	GridNames   string   `group:"Reading files" placeholder:"SIDES" help:"Which sides of a grid have names: both, rows, columns or none."`
	Separator   string   `group:"Reading files" placeholder:"CHAR" help:"What parts the cells of a table: comma, semicolon, tab, space, pipe or one character."`
	Decimal     string   `group:"Reading files" placeholder:"MARK" help:"The decimal mark in tables: point or comma."`
	Clock       string   `group:"Reading files" placeholder:"UNITS" help:"What a time such as 1:30 means: h:mm or m:ss."`
	Blank       string   `group:"Reading files" placeholder:"MEANING" help:"What a blank cell means: forbidden (default, with a warning) or zero."`
	Totals      string   `group:"Reading files" placeholder:"ACTION" help:"What to do with a row or column that looks like a total: drop or keep."`
	Ignore      []string `group:"Reading files" placeholder:"NAME" help:"Leave the rows and columns of these names out of a table."`
	Encoding    string   `group:"Reading files" placeholder:"NAME" help:"Encoding of text without a byte-order mark, such as utf-8, windows-1250 or shift_jis."`
	Sheet       string   `group:"Reading files" placeholder:"NAME" help:"Read only this sheet of a workbook."`
	JobID       string   `group:"Reading files" name:"job-id" placeholder:"ID" help:"The id of a file's one job, if it names none. Several jobs get ids that start with it."`

	Limits Limits `embed:""`
	// Wording is how messages name an option. Nil means AsFlag.
	Wording `kong:"-"`
}

// Validate reports the first bad value.
func (o *Options) Validate() error {
	_, err := o.Check()
	return err
}

// Checked is Options that have been found good. Its words are in lower case, and empty for "detect",
// its names are trimmed, and its limits are filled in.
type Checked struct {
	Options
	// Defaults is the Asks.
	Defaults field.Stated
	// SeparatorByte is 0 for "detect".
	SeparatorByte byte
	// Scores gives the cost of each word, in its roster.Fold form, and NumberScores that of each number.
	Scores       map[string]float64
	NumberScores map[float64]float64
	// Rescored lists the words that were given another cost after their first. The last counts.
	Rescored []string
}

var separatorNames = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "space": ' ', "pipe": '|'}

// CanSeparate reports whether a character may part the cells of a table.
func CanSeparate(c byte) bool { return strings.IndexByte(",;\t |:~^!/\\&*@=", c) >= 0 }

// Check converts the options. What it returns beside an error is only fit for wording messages.
func (o *Options) Check() (*Checked, error) {
	c := &Checked{Options: *o}
	var badAsk error
	c.Defaults, badAsk = o.Asks.parse(o.Wording)
	c.Ignore, c.Fields = cleanNames(o.Ignore), cleanNames(o.Fields)
	return c, cmp.Or(c.Limits.check(), badAsk,
		c.choose("input_format", &c.InputFormat), c.choose("layout", &c.Layout), c.choose("grid_names", &c.GridNames),
		c.choose("decimal", &c.Decimal), c.choose("clock", &c.Clock), c.choose("blank", &c.Blank),
		c.choose("totals", &c.Totals),
		c.checkSeparator(), c.checkEncoding(), c.checkScores())
}

func cleanNames(names []string) (clean []string) {
	for _, name := range names {
		name = norm.NFC.String(lexicon.Trim(name))
		if name != "" {
			clean = append(clean, name)
		}
	}
	return clean
}

func (c *Checked) choose(option string, value *string) error {
	word := strings.ToLower(*value)
	if word == "auto" {
		word = ""
	}
	if word != "" && !slices.Contains(choices[option], word) {
		return phrase.Compose("%s must be %s, not %s", c.Say(option, ""), phrase.OneOf(choices[option]), phrase.Quote(*value))
	}
	*value = word
	return nil
}

func (c *Checked) checkSeparator() error {
	c.SeparatorByte = separatorNames[strings.ToLower(c.Separator)]
	if len(c.Separator) == 1 && CanSeparate(c.Separator[0]) {
		c.SeparatorByte = c.Separator[0]
	}
	if c.Separator != "" && c.SeparatorByte == 0 {
		return c.Sprintf("{separator} must be comma, semicolon, tab, space, pipe or one punctuation mark, not %s",
			phrase.Quote(c.Separator))
	}
	return nil
}

func (c *Checked) checkEncoding() error {
	if _, err := htmlindex.Get(c.Encoding); err != nil && c.Encoding != "" {
		return c.Sprintf("{encoding} must be a name such as utf-8, utf-16le or windows-1252, not %s",
			phrase.Quote(c.Encoding))
	}
	return nil
}

func (c *Checked) checkScores() error {
	if len(c.Score) > 0 {
		c.Scores, c.NumberScores = map[string]float64{}, map[float64]float64{}
	}
	for _, score := range c.Score {
		at := strings.LastIndexByte(score, '=')
		word, text := roster.Fold(score[:max(at, 0)]), strings.TrimSpace(score[at+1:])
		cost, _, err := decimal.ParseCost([]byte(text))
		if strings.EqualFold(text, "never") {
			cost, err = problem.Forbidden, nil
		}
		if err != nil || word == "" {
			return c.Sprintf("{score} takes a word and its cost, such as Preferred=1 or Unavailable=never, not %s",
				phrase.Quote(score))
		}
		var changed bool
		if number, verdict := decimal.Parse([]byte(word)); verdict == decimal.Held {
			changed = overwrite(c.NumberScores, number, cost)
		} else {
			changed = overwrite(c.Scores, word, cost)
		}
		if changed {
			c.Rescored = append(c.Rescored, word)
		}
	}
	return nil
}

// overwrite sets a cost, and reports whether that replaced another.
func overwrite[Key comparable](costs map[Key]float64, key Key, cost float64) bool {
	earlier, had := costs[key]
	costs[key] = cost
	return had && earlier != cost
}
