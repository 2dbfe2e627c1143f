package option

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"assignq/internal/field"
	"assignq/internal/phrase"
)

// Wording says how a door's users would set an option, such as "grid_names", to a value, such as
// "rows". With an empty value it only names the option. Messages use it wherever they give advice.
type Wording func(option, value string) string

// Say is the wording's, or AsFlag's if there is none. A limit is always a flag, which at the other doors is the server's.
func (w Wording) Say(option, value string) string {
	switch {
	case w == nil:
		return AsFlag(option, value)
	case strings.HasPrefix(option, "max_") && field.ForOption(option) == nil:
		return "the server's " + AsFlag(option, value)
	}
	return w(option, value)
}

var mention = regexp.MustCompile(`\{([a-z_]+)(?: ([^{}]+))?\}`)

// Sprintf formats a message in which {layout} names an option, and {layout long} sets it. Only the
// message is searched for these, so users' text among the arguments stays as it is.
func (w Wording) Sprintf(message string, args ...any) string {
	if strings.Contains(message, "{") {
		message = mention.ReplaceAllStringFunc(message, func(found string) string {
			parts := mention.FindStringSubmatch(found)
			return strings.ReplaceAll(w.Say(parts[1], parts[2]), "%", "%%")
		})
	}
	return fmt.Sprintf(message, args...)
}

// Errorf is Sprintf for an error.
func (w Wording) Errorf(message string, args ...any) error {
	return errors.New(w.Sprintf(message, args...))
}

// AsFlag is the wording of the command line, and the default: --grid-names rows.
func AsFlag(option, value string) string {
	flag := "--" + strings.ReplaceAll(option, "_", "-")
	if value == "" {
		return flag
	}
	joint := " "
	if value[0] == '-' {
		joint = "="
	}
	if strings.ContainsFunc(value, func(c rune) bool { return c < utf8.RuneSelf && !strings.ContainsRune(safeInShell, c) }) {
		value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
	}
	return flag + joint + phrase.Printable(value)
}

const safeInShell = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=,.:/@%"

// AsQuery is the wording of HTTP: grid_names=rows.
func AsQuery(option, value string) string {
	if value == "" {
		return "the option " + option
	}
	return option + "=" + strings.NewReplacer("%2C", ",", "%3A", ":", "%3D", "=").Replace(url.QueryEscape(value))
}

// AsField is the wording of doors that take only JSON: "objective": "min_sum".
func AsField(option, value string) string {
	if value == "" {
		return strconv.Quote(option)
	}
	return fmt.Sprintf("%q: %q", option, value)
}
