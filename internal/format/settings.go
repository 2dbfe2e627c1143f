package format

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/unicode/norm"

	"assignq/internal/format/spelling"
	"assignq/internal/phrase"
)

// settings is Options, checked and converted. Its words are in lower case, and empty for "detect".
type settings struct {
	Options
	defaults  stated
	separator byte
	encoding  encoding.Encoding
}

var inputFormats = []string{"json", "jsonl", "csv", "tsv", "text", "xlsx", "orlib", "orlib-dense", "orlib-sparse", "mtx", "npy"}

var separatorNames = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "space": ' ', "pipe": '|'}

func (o *Options) resolve() (settings, error) {
	s := settings{Options: *o}
	l := o.Limits
	if min(l.MaxCells, l.MaxLines, l.MaxEntries, l.MaxJobs, l.MaxUnpacked, l.MaxLineBytes, l.MaxPoints, l.MaxDimensions) < 0 {
		return s, errors.New("a limit cannot be negative")
	}
	s.Limits = l.withDefaults()
	var err error
	if s.defaults, err = s.Asks.parse(); err != nil {
		return s, err
	}
	err = s.resolveReading()
	return s, err
}

func (s *settings) resolveReading() (err error) {
	for _, choice := range []struct {
		flag  string
		value *string
		words []string
	}{
		{"input-format", &s.InputFormat, inputFormats},
		{"layout", &s.Layout, []string{"grid", "long"}},
		{"grid-names", &s.GridNames, []string{"both", "rows", "columns", "none"}},
		{"decimal", &s.Decimal, []string{"point", "comma"}},
		{"clock", &s.Clock, []string{"h:mm", "m:ss"}},
		{"blank", &s.Blank, []string{"forbidden", "zero"}},
		{"totals", &s.Totals, []string{"drop", "keep"}},
	} {
		word := strings.ToLower(*choice.value)
		if word == "auto" {
			word = ""
		}
		if word != "" && !slices.Contains(choice.words, word) {
			return fmt.Errorf("--%s must be %s, not %s", choice.flag, phrase.OneOf(choice.words), phrase.Quote(*choice.value))
		}
		*choice.value = word
	}
	names := s.Ignore
	s.Ignore = nil
	for _, name := range names {
		if name = norm.NFC.String(spelling.Trim(name)); name != "" {
			s.Ignore = append(s.Ignore, name)
		}
	}
	if s.Separator != "" {
		s.separator = separatorNames[strings.ToLower(s.Separator)]
		if len(s.Separator) == 1 && canSeparate(s.Separator[0]) {
			s.separator = s.Separator[0]
		}
		if s.separator == 0 {
			return fmt.Errorf("--separator must be comma, semicolon, tab, space, pipe or one punctuation mark, not %s", phrase.Quote(s.Separator))
		}
	}
	if s.Encoding != "" {
		if s.encoding, err = htmlindex.Get(s.Encoding); err != nil {
			return fmt.Errorf("--encoding must be a name such as utf-8, utf-16le or windows-1252, not %s", phrase.Quote(s.Encoding))
		}
	}
	return nil
}

func canSeparate(c byte) bool { return strings.IndexByte(",;\t |:~^!/\\&*@=", c) >= 0 }

// pick finds a word among names, in any letter case and with - or a space for _.
func pick(what string, word []byte, names []string) (int, error) {
	for k, name := range names {
		if string(word) == name {
			return k, nil
		}
	}
	plain := strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(strings.TrimSpace(string(word))), "-", "_"), " ", "_")
	if k := slices.Index(names, plain); k >= 0 {
		return k, nil
	}
	return 0, fmt.Errorf("unknown %s %s: use %s", what, phrase.Quote(string(word)), phrase.OneOf(names))
}

func parseTimeLimit(text string) (time.Duration, error) {
	limit, err := ParseDuration(text)
	if err != nil {
		return 0, fmt.Errorf("time_limit %w", err)
	}
	return limit, nil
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
