package format

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"golang.org/x/text/encoding/charmap"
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

// storable makes text fit for Postgres.
func storable(s string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\ufffd"), "\x00", "\ufffd")
}

// fromWindows1252 decodes the bytes that are not UTF-8, since a file may have been edited in both.
func fromWindows1252(text string) string {
	var decoded strings.Builder
	for len(text) > 0 {
		c, size := utf8.DecodeRuneInString(text)
		if size == 1 {
			c = charmap.Windows1252.DecodeByte(text[0])
		}
		decoded.WriteRune(c)
		text = text[size:]
	}
	return decoded.String()
}

// shorten cuts text to at most limit bytes, and marks the cut.
func shorten(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	cut := limit - len("…")
	for cut > 0 && !utf8.RuneStart(s[cut]) {
		cut--
	}
	return s[:cut] + "…"
}

// quote shows users' text in a message.
func quote(s string) string { return `"` + Printable(shorten(s, 60)) + `"` }

func count[N int | int64](n N) string { return humanize.Comma(int64(n)) }

// Plural counts things for people, as in "1 job" or "2,000 jobs".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return count(n) + " " + noun + "s"
}

func oneOf(words []string) string {
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// nearest returns the known word that word is likely a slip for, if any.
func nearest(word string, known []string) string {
	word = strings.ToLower(shorten(word, 40))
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

// Cost writes a cost as people read it: in its shortest exact form, or, for durations in
// seconds, as h:mm:ss.
func Cost(x float64, durations bool) string {
	switch {
	case math.IsInf(x, 0) || math.IsNaN(x):
		return strconv.FormatFloat(x, 'g', -1, 64)
	case !durations || math.Abs(x) >= 1e15:
		return string(appendNumber(nil, x))
	}
	sign := ""
	if x < 0 {
		sign = "-"
	}
	seconds := int64(math.Abs(x))
	clock := fmt.Sprintf("%s%d:%02d:%02d", sign, seconds/3600, seconds/60%60, seconds%60)
	if _, fraction, found := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), "."); found {
		clock += "." + fraction
	}
	return clock
}
