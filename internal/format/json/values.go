package json

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"assignq/internal/decimal"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// maxStringBytes bounds one string.
const maxStringBytes = 1 << 20

// str reads the string that comes next, which is valid until the next read. If it is not text
// that Postgres can store, flaw says why.
func (p *parser) str() (text []byte, flaw string) {
	in := p.in
	in.At++
	p.text = p.text[:0]
	for start := in.Offset(); in.Has(1) && !p.broken; {
		switch c := in.Buf[in.At]; {
		case len(p.text) > maxStringBytes && in.Offset()-start > p.d.Options.Limits.MaxLineBytes:
			p.abandon("a string")
		case len(p.text) > maxStringBytes:
			p.text, flaw = p.text[:0], "is longer than 1 MiB"
		case c == '"':
			in.At++
			flaw = cmp.Or(flaw, p.checkText())
			return p.text, flaw
		case c == '\n' || c == '\r':
			p.checkText()
			p.fail("broken JSON: the line ends inside a string")
			p.syntax("")
		case c == '\\':
			flaw = cmp.Or(flaw, p.escape())
		default:
			p.text = append(p.text, c)
			in.At++
		}
	}
	p.syntax("")
	return nil, ""
}

// checkText makes a file's string UTF-8 as a table's would be made, or says what is wrong with it.
func (p *parser) checkText() (flaw string) {
	switch {
	case bytes.IndexByte(p.text, 0) >= 0:
		return "holds a NUL character"
	case utf8.Valid(p.text):
	case !p.streaming || p.d.Options.Encoding != "":
		return "is not valid UTF-8"
	default:
		text := scan.FromWindows1252(string(p.text))
		p.d.NoteLegacy(text)
		p.text, p.found.legacy = append(p.text[:0], text...), true
	}
	return ""
}

func (p *parser) escape() (flaw string) {
	if c, isUnit := p.codeUnit(); isUnit {
		p.in.At += codeUnitBytes
		if low, follows := p.codeUnit(); utf16.IsSurrogate(c) && follows && utf16.DecodeRune(c, low) != utf8.RuneError {
			c = utf16.DecodeRune(c, low)
			p.in.At += codeUnitBytes
		}
		if utf16.IsSurrogate(c) {
			return "holds half of a surrogate pair"
		}
		p.text = utf8.AppendRune(p.text, c)
		return ""
	}
	p.in.At++
	k := bytes.IndexByte([]byte(`"\/bfnrt`), p.in.Peek())
	if k < 0 {
		return fmt.Sprintf(`has a backslash before %s; write \\ for a backslash`, phrase.Quote(string(p.in.Ahead(1))))
	}
	p.text = append(p.text, "\"\\/\b\f\n\r\t"[k])
	p.in.At++
	return ""
}

const codeUnitBytes = len(`\u00e9`)

// codeUnit returns the value of the escape such as \u00e9 that comes next, if one does.
func (p *parser) codeUnit() (rune, bool) {
	if !p.in.HasPrefix(`\u`) || !p.in.Has(codeUnitBytes) {
		return 0, false
	}
	unit, err := strconv.ParseUint(string(p.in.Ahead(codeUnitBytes)[2:]), 16, 16)
	return rune(unit), err == nil
}

func startsNumber(c byte) bool { return c-'0' <= 9 || c == '-' }

// Label reads a string, or a number as it is written. It is valid until the next read.
func (p *parser) Label(subject string) []byte {
	switch c := p.peek(); {
	case c == '"':
		text, flaw := p.str()
		if flaw == "" {
			return text
		}
		p.fail("%s %s", subject, flaw)
	case startsNumber(c):
		word := p.in.Word()
		if _, verdict := decimal.Parse(word); verdict != decimal.Missing {
			return word
		}
		p.fail("%s must be a string, not %s", subject, phrase.Quote(string(word)))
	default:
		p.wrong(subject, "a string")
	}
	return nil
}

func (p *parser) Boolean(subject string) bool {
	switch {
	case p.isNext("true"):
		p.in.Skip("true")
		return true
	case p.isNext("false"):
		p.in.Skip("false")
	default:
		p.wrong(subject, "true or false")
	}
	return false
}

// numeral reads a bare word, or a string that should hold a number, as writers of exact decimals make them.
func (p *parser) numeral() []byte {
	if p.peek() != '"' {
		return p.word("a number or null")
	}
	text, flaw := p.str()
	if flaw != "" {
		p.fail("a string in place of a number %s", flaw)
	}
	return bytes.TrimSpace(text)
}

// number reads a finite number that passes a test.
func (p *parser) number(subject, expected string, acceptable func(float64) bool) float64 {
	c := p.peek()
	if c != '"' && !startsNumber(c) {
		p.wrong(subject, expected)
		return 0
	}
	word := p.numeral()
	x, rounded, err := decimal.ParseCost(word)
	if err != nil || x == problem.Forbidden || !acceptable(x) {
		p.fail("%s must be %s, not %s", subject, expected, phrase.Quote(string(word)))
		return 0
	}
	p.noteDoubts(x, word, rounded, c == '"', func() string { return subject })
	return x
}

func (p *parser) Finite(subject string) float64 {
	return p.number(subject, "a finite number", func(float64) bool { return true })
}

func (p *parser) Count(subject string) int64 {
	return int64(min(p.number(subject, "a whole number from 0 up", decimal.IsCount), 1<<62))
}

// cost reads any cell.
func (p *parser) cost(cell func() string) float64 {
	c := p.peek()
	if c == '[' || c == '{' {
		p.wrong(cell(), "a number or null")
		return 0
	}
	word := p.numeral()
	x, rounded, err := decimal.ParseCost(word)
	switch {
	case c != '"' && string(word) == "null", x == problem.Forbidden: // Postgres writes an infinity as a string
		return problem.Forbidden
	case errors.Is(err, decimal.ErrNaN):
		p.fail("%s %v; write null for a forbidden pair", cell(), err)
	case c == '"' && errors.Is(err, decimal.ErrNotNumber):
		p.fail("%s is the text %s, but a cost is a number such as 1234.5, or null for a forbidden pair",
			cell(), phrase.Quote(string(word)))
	case err != nil:
		p.fail("%s, %s, %v", cell(), phrase.Quote(string(word)), err)
	default:
		p.noteDoubts(x, word, rounded, c == '"', cell)
	}
	return x
}

// noteDoubts warns of a number that lost digits, or that is in quotes and may have been written with thousands.
func (p *parser) noteDoubts(x float64, word []byte, rounded, quoted bool, place func() string) {
	if rounded {
		p.d.NoteRounded(x, place)
	}
	if n := len(word); !quoted || n <= 4 || word[n-4] != '.' || p.found.quotedPoint {
		return
	}
	if reading := lexicon.Read(string(word)); reading.Doubt == '.' {
		p.found.quotedPoint = true
		p.d.Warn("%s, %s, was read as %s, not %s; without the quotes there is no doubt",
			place(), phrase.Quote(string(word)), phrase.Cost(reading.Value, false), phrase.Cost(reading.Other, false))
	}
}
