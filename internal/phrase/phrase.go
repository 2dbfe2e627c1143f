// Package phrase holds the small pieces that messages for people are made of.
package phrase

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
)

// Printable makes users' text safe for a terminal. Control characters, marks that reorder text
// and bytes that are not UTF-8 are written as escapes.
func Printable(s string) string {
	if !strings.ContainsFunc(s, func(c rune) bool { return c == utf8.RuneError || unprintable(c) }) {
		return s
	}
	var safe strings.Builder
	for len(s) > 0 {
		c, size := utf8.DecodeRuneInString(s)
		if unprintable(c) || c == utf8.RuneError && size == 1 {
			safe.WriteString(strings.Trim(strconv.QuoteToASCII(s[:size]), `"`))
		} else {
			safe.WriteString(s[:size])
		}
		s = s[size:]
	}
	return safe.String()
}

func unprintable(c rune) bool {
	return unicode.IsControl(c) || c >= 0x2028 && c <= 0x202e || c >= 0x2066 && c <= 0x2069
}

// Shorten cuts text to at most limit bytes, and marks the cut.
func Shorten(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	cut := limit - len("…")
	for cut > 0 && !utf8.RuneStart(s[cut]) {
		cut--
	}
	return s[:cut] + "…"
}

// Quote shows users' text in a message.
func Quote(s string) string { return `"` + Printable(Shorten(s, 60)) + `"` }

// Count writes a whole number with its thousands parted.
func Count[N int | int64](n N) string { return humanize.Comma(int64(n)) }

// Plural counts things for people, as in "1 job" or "2,000 jobs".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}

// OneOf lists choices, as in "grid, long or choices".
func OneOf(words []string) string { return list(words, " or ") }

// AllOf lists things, as in "Ana, Bo and Cy".
func AllOf(words []string) string { return list(words, " and ") }

func list(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + conjunction + words[last]
}

// Nearest returns the known word that word is likely a slip for, if any.
func Nearest(word string, known []string) string {
	word = strings.ToLower(Shorten(word, 40))
	best, least := "", min(3, (len(word)+1)/3+1)
	for _, candidate := range known {
		if d := editDistance(word, candidate); d < least {
			best, least = candidate, d
		}
	}
	return best
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// Capital makes text start as a sentence does.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
