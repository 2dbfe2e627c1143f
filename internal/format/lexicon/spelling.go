// Package lexicon knows how people and spreadsheets write the text of one table cell.
//
// Read gives a cell's number or time. Where a cell has two readings it gives both, and the caller decides
// from the rest of the table. The files named title know what tables call their parts, in the languages
// that spreadsheets are most often written in. A missing word leads to an error or a warning, and no more.
package lexicon

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"assignq/internal/decimal"
)

// Class says what kind of thing a cell holds.
type Class uint8

// The classes.
const (
	Blank  Class = iota
	Number       // with or without a unit
	Mark         // of a forbidden pair, such as x or N/A
	Broken       // meant as a number, such as #DIV/0! or 1e999
	Text
)

// Time is the unit of durations, whose values are in seconds.
const Time = "time"

// Reading is what a cell's text means.
type Reading struct {
	Class Class
	// Doubt is set when there are two readings. It is the point or comma that Value takes as the
	// decimal mark and Other as a thousands separator, or a colon for h:mm in Value and m:ss in Other.
	Doubt byte
	// Shows is the decimal mark that the cell proves its writer to use, if any.
	Shows byte
	// Rounded is set for a whole number that float64 cannot hold.
	Rounded bool
	// Guess says how a cell was taken that people use in more than one sense.
	Guess        Guess
	Value, Other float64
	// Unit is empty, Time, "%", or a currency or measure as written.
	Unit string
}

// Guess names a reading that is not the text's plain sense.
type Guess uint8

// The guesses.
const (
	NoGuess        Guess = iota
	NaNIsForbidden       // NaN
	DashIsZero           // a currency sign and a dash, which is Excel's accounting format for 0
	Scored               // a word to which the user gave a cost
)

// maxLength is far more than any number takes, even the largest float64 written out.
const maxLength = 1024

func set(words string) map[string]bool {
	all := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		all[word] = true
	}
	return all
}

const measureUnits = `km mi m kg`

var (
	marks = set(`x × ✗ ✘ - -- --- – — ― inf +inf -inf infinity +infinity -infinity ∞ +∞ -∞ na n/a n.a. n.a <na> null
		\n none nat`)
	// units are those that are not a currency sign. Words that could be part of a name stay out.
	units = set(`usd eur gbp chf jpy cny inr cad aud nzd sek nok dkk pln czk huf brl mxn zar rub krw kr kr. zł kč ft
		lei fr. rs rs. руб руб. 円 元 r$ us$ c$ ca$ a$ au$ nz$ hk$ s$ mx$ ` + measureUnits)
	measures          = set(measureUnits)
	spreadsheetErrors = set(`#n/a #div/0! #value! #ref! #name? #num! #null! #spill! #calc! #error! #nv #wert!
		#bezug! #zahl! #valeur! #nom? #n/d`)
	lookalikes = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'", "\u200e",
		"", "\u200f", "")
)

// Trim removes the space and invisible characters around a cell's text.
func Trim(text string) string { return strings.TrimFunc(text, isInvisible) }

func isInvisible(c rune) bool {
	return unicode.IsSpace(c) || c == 0 || c == 0x1a || c == '\ufeff' || c == '\u200b'
}

// Read reads a cell's text, which has been trimmed.
func Read(text string) Reading {
	if text == "" {
		return Reading{}
	}
	if len(text) > maxLength {
		return Reading{Class: Text}
	}
	if len(text) != utf8.RuneCountInString(text) {
		text = lookalikes.Replace(width.Fold.String(text))
	}
	text = strings.ToLower(text)
	switch {
	case marks[text]:
		return Reading{Class: Mark}
	case text == "nan" || text == "-nan":
		return Reading{Class: Mark, Guess: NaNIsForbidden}
	case spreadsheetErrors[text], len(text) > 2 && strings.Trim(text, "#") == "", strings.HasPrefix(text, "err:5"):
		return Reading{Class: Broken}
	}
	// Spreadsheets keep a number as text by writing '12 or ="12".
	if inner, found := strings.CutPrefix(text, `="`); found {
		text = strings.TrimSuffix(inner, `"`)
	}
	text = strings.TrimPrefix(text, "'")
	if strings.Contains(text, "d+") ||
		strings.Contains(text, "d-") && strings.Contains(text, ".") { // 1d-2 and 3d4 may be names
		text = string(decimal.FromFortran([]byte(text)))
	}
	if reading, ok := readDuration(text); ok {
		return reading
	}
	return readAmount(text)
}

// readAmount reads digits with at most one sign and one unit around them, in any usual order.
func readAmount(text string) Reading {
	first, last := strings.IndexAny(text, "0123456789"), strings.LastIndexAny(text, "0123456789")
	if first < 0 {
		if unit := strings.Trim(text, "- "); strings.Count(text, "-") == 1 && isCurrencySign(unit) {
			return Reading{Class: Number, Unit: unit, Guess: DashIsZero}
		}
		return Reading{Class: Text}
	}
	if first > 0 && (text[first-1] == '.' || text[first-1] == ',') && !units[text[:first]] {
		first--
	}
	before, digits, after := text[:first], text[first:last+1], text[last+1:]
	if after == "." { // as NumPy prints a whole float
		after = ""
	}

	signs, negative := 0, false
	if strings.Count(before, "(") == 1 && strings.Count(after, ")") == 1 {
		signs, negative = 1, true
		before, after = strings.Replace(before, "(", "", 1), strings.Replace(after, ")", "", 1)
	}
	for _, sign := range []string{"-", "–", "+"} {
		if n := strings.Count(before, sign); n > 0 {
			if at := strings.Index(before, sign); at > 0 && unicode.IsLetter(rune(before[0])) &&
				!units[strings.TrimSpace(before[:at])] {
				return Reading{Class: Text}
			}
			signs, negative = signs+n, sign != "+"
			before = strings.ReplaceAll(before, sign, "")
		}
	}
	before, after = strings.TrimSpace(before), strings.TrimSpace(after)
	unit := before + after
	// In front of a number, a short word is more likely part of a name, as in M1.
	known := unit == "" || unit == "%" || isCurrencySign(unit) ||
		units[unit] && (before == "" || len(unit) > 2 || unit == "r$" || strings.Contains(text, unit+" ") && unit != "m")
	if signs > 1 || before != "" && after != "" || !known {
		return Reading{Class: Text}
	}

	reading := readDigits(digits, unit == "%")
	if reading.Unit = unit; negative {
		reading.Value, reading.Other = 0-reading.Value, 0-reading.Other
	}
	return reading
}

// IsMeasure reports whether a reading has a unit other than a currency.
func IsMeasure(unit string) bool {
	return unit == Time || unit == "%" || measures[unit]
}

func isCurrencySign(s string) bool {
	c, size := utf8.DecodeRuneInString(s)
	return size == len(s) && unicode.Is(unicode.Sc, c)
}

// readDigits tries the point and the comma as the decimal mark.
func readDigits(digits string, percent bool) Reading {
	withPoint, pointVerdict := convert(digits, '.', percent)
	withComma, commaVerdict := convert(digits, ',', percent)
	reading := Reading{Class: Number, Value: withPoint}
	verdict := pointVerdict
	switch {
	case pointVerdict == decimal.Missing && commaVerdict == decimal.Missing:
		return Reading{Class: Text}
	case commaVerdict == decimal.Missing:
		reading.Shows = '.'
	case pointVerdict == decimal.Missing:
		reading.Value, reading.Shows, verdict = withComma, ',', commaVerdict
	case strings.Contains(digits, "."):
		reading.Doubt, reading.Other = '.', withComma
	case strings.Contains(digits, ","):
		reading.Doubt, reading.Value, reading.Other = ',', withComma, withPoint
	}
	if verdict == decimal.TooLarge {
		return Reading{Class: Broken}
	}
	reading.Rounded = verdict == decimal.Rounded
	return reading
}

func convert(digits string, point byte, percent bool) (float64, decimal.Verdict) {
	whole, fraction, hasFraction := strings.Cut(digits, string(point))
	if at := strings.IndexAny(whole, ".,' "); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		if !wellGrouped(groups, whole[at]) || strings.Contains(digits, "e") {
			return 0, decimal.Missing
		}
		whole = strings.Join(groups, "")
	}
	if hasFraction {
		whole += "." + fraction
	}
	if percent {
		whole += "e-2"
	}
	return decimal.Parse([]byte(whole))
}

// wellGrouped accepts thousands, and India's lakhs and crores.
func wellGrouped(groups []string, separator byte) bool {
	first, middle, last := groups[0], groups[1:len(groups)-1], groups[len(groups)-1]
	size := 3
	if separator == ',' && len(middle) > 0 && len(middle[0]) == 2 {
		size = 2
	}
	for _, group := range middle {
		if len(group) != size {
			return false
		}
	}
	return first != "" && first[0] != '0' && len(first) <= size && len(last) == 3 &&
		!strings.ContainsAny(strings.Join(groups, ""), ".,' ")
}
