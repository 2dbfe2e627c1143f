package option

import (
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

// Say names an option, or sets it to a value, in this wording or else in AsFlag's.
// A limit is always a flag, which at the other doors is the server's.
func (w Wording) Say(option, value string) phrase.Message {
	said := phrase.Message{Options: []string{option}}
	switch {
	case w == nil:
		said.Text = AsFlag(option, value)
	case strings.HasPrefix(option, "max_") && field.ForOption(option) == nil:
		said.Text = "the server's " + AsFlag(option, value)
	default:
		said.Text = w(option, value)
	}
	return said
}

// Offer sets an option to each of some values, and joins those settings into one text.
func (w Wording) Offer(option string, values []string, join func([]string) string) phrase.Message {
	settings := make([]string, len(values))
	for k, value := range values {
		settings[k] = w.Say(option, value).Text
	}
	return phrase.Message{Text: join(settings), Options: []string{option}}
}

var mention = regexp.MustCompile(`\{([a-z_]+)(?: ([^{}]+))?\}`)

// Sprintf formats a message in which {layout} names an option, and {layout long} sets it. Only the
// template is searched for these, so users' text among the arguments stays as it is.
func (w Wording) Sprintf(template string, args ...any) phrase.Message {
	var options []string
	if strings.Contains(template, "{") {
		template = mention.ReplaceAllStringFunc(template, func(found string) string {
			parts := mention.FindStringSubmatch(found)
			options = append(options, parts[1])
			return strings.ReplaceAll(w.Say(parts[1], parts[2]).Text, "%", "%%")
		})
	}
	message := phrase.Compose(template, args...)
	message.Options = append(message.Options, options...)
	return message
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
