package option

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/unicode/norm"

	"assignq/internal/format/decimal"
	"assignq/internal/format/roster"
	"assignq/internal/format/spelling"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Checked is Options that have been found good. Its words are in lower case, and empty for "detect",
// its names are trimmed, and its limits are filled in.
type Checked struct {
	Options
	// Defaults is the Asks.
	Defaults Stated
	// SeparatorByte is 0 for "detect".
	SeparatorByte byte
	// Scores gives the cost of each word, in its roster.Fold form, and NumberScores that of each number.
	Scores       map[string]float64
	NumberScores map[float64]float64
}

var separatorNames = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "space": ' ', "pipe": '|'}

// CanSeparate reports whether a character may part the cells of a table.
func CanSeparate(c byte) bool { return strings.IndexByte(",;\t |:~^!/\\&*@=", c) >= 0 }

// Check converts the options. What it returns beside an error is only fit for wording messages.
func (o *Options) Check() (*Checked, error) {
	c := &Checked{Options: *o}
	var badLimit, badAsk error
	c.Limits, badLimit = o.Limits.check()
	c.Defaults, badAsk = o.Asks.parse(o.Wording)
	c.Ignore, c.Fields = cleanNames(o.Ignore), cleanNames(o.Fields)
	return c, cmp.Or(badLimit, badAsk,
		c.choose("input_format", &c.InputFormat), c.choose("layout", &c.Layout), c.choose("grid_names", &c.GridNames),
		c.choose("decimal", &c.Decimal), c.choose("clock", &c.Clock), c.choose("blank", &c.Blank), c.choose("totals", &c.Totals),
		c.checkSeparator(), c.checkEncoding(), c.checkScores())
}

// Say writes an option with a value, as the users of this door would.
func (c *Checked) Say(option, value string) string { return c.Wording.Say(option, value) }

// Errorf is Wording.Errorf.
func (c *Checked) Errorf(message string, args ...any) error {
	return c.Wording.Errorf(message, args...)
}

func cleanNames(names []string) (clean []string) {
	for _, name := range names {
		name = norm.NFC.String(spelling.Trim(name))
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
		return fmt.Errorf("%s must be %s, not %s", c.Say(option, ""), phrase.OneOf(choices[option]), phrase.Quote(*value))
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
		return c.Errorf("{separator} must be comma, semicolon, tab, space, pipe or one punctuation mark, not %s", phrase.Quote(c.Separator))
	}
	return nil
}

func (c *Checked) checkEncoding() error {
	if _, err := htmlindex.Get(c.Encoding); err != nil && c.Encoding != "" {
		return c.Errorf("{encoding} must be a name such as utf-8, utf-16le or windows-1252, not %s", phrase.Quote(c.Encoding))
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
			return c.Errorf("{score} takes a word and its cost, such as Preferred=1 or Unavailable=never, not %s", phrase.Quote(score))
		}
		if number, verdict := decimal.Parse([]byte(word)); verdict == decimal.Held {
			c.NumberScores[number] = cost
		} else {
			c.Scores[word] = cost
		}
	}
	return nil
}

// Word finds a word among names, in any letter case and with - or a space for _, and returns its index.
func Word[T ~uint8](what string, word []byte, names []string) (*T, error) {
	k := slices.IndexFunc(names, func(name string) bool { return name == string(word) })
	if k < 0 {
		k = slices.Index(names, strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(strings.TrimSpace(string(word)))))
	}
	if k < 0 {
		return nil, fmt.Errorf("unknown %s %s: use %s", what, phrase.Quote(string(word)), phrase.OneOf(names))
	}
	return new(T(k)), nil
}

// ParseDuration reads a duration such as 1m30s, or a number of seconds.
func ParseDuration(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(strings.ReplaceAll(strings.ToLower(text), " ", ""))
	if seconds, notNumber := strconv.ParseFloat(text, 64); notNumber == nil && seconds >= 0 && seconds < 9e9 {
		limit, err = time.Duration(math.Ceil(seconds*float64(time.Second))), nil
	}
	if err != nil || limit < 0 {
		return 0, fmt.Errorf(`must be a duration such as "90s" or "1h30m", not %s`, phrase.Quote(text))
	}
	return limit, nil
}
