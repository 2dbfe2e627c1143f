package format

import (
	"bytes"
	"fmt"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"assignq/internal/phrase"
)

// maxStringBytes bounds one JSON string.
const maxStringBytes = 1 << 20

// jsonParser reads JSON problems straight into a draft.
//
// A value that makes no sense fails the draft, and the parse goes on so as to find the id and
// the problem's end. Only bad syntax sets broken, after which every loop unwinds.
type jsonParser struct {
	*draft
	*window
	// streaming is set when other problems may follow this one.
	streaming bool
	broken    bool
	// cutShort is set when a broken problem ended with its line, so that the next starts here.
	cutShort bool
	// opensAlone is set when the problem's first line holds only its brace, as when pretty-printed.
	opensAlone bool
	// lineStartAt is the offset of the latest token that came first on its line, and
	// previousLine the line of the token before it.
	lineStartAt  int64
	previousLine int
	text, tags   []byte
	badTags      bool
	// replyQueue is nil unless that field is taken.
	replyQueue *string
}

// peek returns the next byte that is not white space, or 0 at the end or once broken.
func (p *jsonParser) peek() byte {
	if p.at < len(p.buf) && p.buf[p.at] > ' ' && !p.broken {
		return p.buf[p.at]
	}
	return p.peekPastSpace()
}

func (p *jsonParser) peekPastSpace() byte {
	if p.broken {
		return 0
	}
	line := p.window.line
	c, _ := p.skipSpace()
	if p.window.line > line {
		p.lineStartAt, p.previousLine = p.offset(), line
		if c == '{' && p.streaming && line == p.draft.line && p.startsNextProblem() {
			p.syntax("")
			return 0
		}
	}
	return c
}

// startsNextProblem reports whether the object here stands alone, rather than inside the
// problem whose first line has just ended.
func (p *jsonParser) startsNextProblem() bool {
	text := p.ahead(windowBytes)
	end := lineEnd(text)
	if end < 0 {
		end = len(text)
	}
	line, after := text[:end], bytes.TrimSpace(text[end:])
	if bytes.Contains(line, []byte(`"costs"`)) || bytes.Contains(line, []byte(`"entries"`)) {
		return true
	}
	closesMore := bytes.Count(line, []byte("}")) > bytes.Count(line, []byte("{"))
	return !closesMore && (len(after) == 0 || after[0] == '{')
}

// take consumes c if it comes next.
func (p *jsonParser) take(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.at++
	return true
}

// another is the condition of a loop over the items of an array or object that has been
// opened, given how many have been read. It forgives a comma after the last.
func (p *jsonParser) another(read int, closer byte) bool {
	if read > 0 && !p.take(',') && p.peek() != closer {
		p.syntax("a comma or " + string(closer))
	}
	return !p.take(closer) && !p.broken
}

// syntax breaks off the problem, saying what should have come next.
func (p *jsonParser) syntax(expected string) {
	if p.broken {
		return
	}
	p.broken = true
	next := p.ahead(1)
	startsLine := p.offset() == p.lineStartAt && p.previousLine >= max(p.draft.line, 1)
	p.cutShort = p.streaming && startsLine && len(next) > 0 && (next[0] == '{' || p.previousLine == p.draft.line && next[0] != '"' && !p.opensAlone)
	switch {
	case len(next) == 0:
		p.fail("broken JSON: the text ends before the problem does")
	case p.cutShort:
		p.failAt(p.previousLine, "broken JSON: the line ends before the problem does")
	default:
		found := p.ahead(16)
		if end := lineEnd(found); end >= 0 {
			found = found[:end]
		}
		p.failAt(p.window.line, "broken JSON: expected %s, but found %s", expected, phrase.Quote(string(found)))
	}
}

// wrong fails the job over the value that comes next, and skips that value.
func (p *jsonParser) wrong(subject, expected string) {
	line, found := p.window.line, ""
	switch p.peek() {
	case '"':
		text, _ := p.str()
		found = "the text " + phrase.Quote(string(text))
	case '[':
		found = "an array"
		p.skipValue()
	case '{':
		found = "an object"
		p.skipValue()
	default:
		word := p.word()
		if len(word) == 0 {
			p.syntax(expected)
		}
		found = phrase.Shorten(phrase.Printable(string(word)), 40)
	}
	p.failAt(line, "%s must be %s, not %s", subject, expected, found)
}

// skipValue passes over one value, at any depth, without checking its grammar.
func (p *jsonParser) skipValue() {
	for depth := 0; !p.broken; {
		switch c := p.peek(); {
		case c == '"':
			p.str()
		case c == '{' && depth > 0 && p.streaming && p.offset() == p.lineStartAt && p.previousLine == p.draft.line:
			p.syntax("a value")
		case c == '[' || c == '{':
			depth++
			p.at++
			p.abandonPast(int64(depth), "nesting")
		case depth > 0 && (c == ']' || c == '}'):
			depth--
			p.at++
		case depth > 0 && (c == ',' || c == ':'):
			p.at++
		case c == 0 || len(p.word()) == 0:
			p.syntax("a value")
		}
		if depth == 0 {
			return
		}
	}
}

// abandonPast gives up the rest of the source once what is being skipped is too long to wait for its end.
func (p *jsonParser) abandonPast(length int64, what string) bool {
	if length <= p.Limits.MaxLineBytes {
		return false
	}
	p.job.Error = "" // the loss of the rest matters more than any earlier fault
	p.failAt(p.window.line, "%s goes on past the limit of %s bytes (--max-line-bytes), so the rest of the file was not read", what, phrase.Count(p.Limits.MaxLineBytes))
	p.broken, p.ended, p.at = true, true, len(p.buf)
	return true
}

// str reads the string that comes next, which is valid until the next read. If it is not text
// that Postgres can store, flaw says why.
func (p *jsonParser) str() (text []byte, flaw string) {
	p.at++
	rest := p.rest()
	for n, c := range rest {
		if c == '"' && n <= maxStringBytes {
			p.at += n + 1
			return rest[:n], ""
		}
		if c == '\\' || c < ' ' || c >= utf8.RuneSelf {
			break
		}
	}

	p.text = p.text[:0]
	for start := p.offset(); p.at < len(p.buf) || p.more(); {
		if len(p.text) > maxStringBytes {
			p.text, flaw = p.text[:0], "is longer than 1 MiB"
			if p.abandonPast(p.offset()-start, "a string") {
				return nil, ""
			}
		}
		switch c := p.buf[p.at]; c {
		case '"':
			p.at++
			if flaw == "" {
				flaw = p.checkText()
			}
			return p.text, flaw
		case '\n', '\r':
			p.failAt(p.window.line, "broken JSON: the line ends inside a string")
			p.syntax("")
			return nil, ""
		case '\\':
			if bad := p.escape(); flaw == "" {
				flaw = bad
			}
		default:
			p.text = append(p.text, c)
			p.at++
		}
	}
	p.syntax("")
	return nil, ""
}

// checkText makes a file's string UTF-8 as a table's would be made, or says what is wrong with it.
func (p *jsonParser) checkText() (flaw string) {
	switch {
	case bytes.IndexByte(p.text, 0) >= 0:
		return "holds a NUL character"
	case utf8.Valid(p.text):
	case !p.streaming || p.encoding != nil:
		return "is not valid UTF-8"
	default:
		text := fromWindows1252(string(p.text))
		p.noteLegacy(text)
		p.text = append(p.text[:0], text...)
	}
	return ""
}

func (p *jsonParser) escape() (flaw string) {
	if c, ok := p.codeUnit(); ok {
		if utf16.IsSurrogate(c) {
			low, _ := p.codeUnit()
			if c = utf16.DecodeRune(c, low); c == utf8.RuneError {
				return "holds half of a surrogate pair"
			}
		}
		p.text = utf8.AppendRune(p.text, c)
		return ""
	}
	p.at++
	next := p.ahead(1)
	if k := bytes.Index([]byte(`"\/bfnrt`), next); k >= 0 && len(next) == 1 {
		p.text = append(p.text, "\"\\/\b\f\n\r\t"[k])
		p.at++
		return ""
	}
	return fmt.Sprintf(`has a backslash before %s; write \\ for a backslash`, phrase.Quote(string(next)))
}

// codeUnit consumes an escape such as \u00e9, if one comes next.
func (p *jsonParser) codeUnit() (rune, bool) {
	if string(p.ahead(2)) != `\u` || len(p.ahead(6)) < 6 {
		return 0, false
	}
	unit, err := strconv.ParseUint(string(p.ahead(6)[2:]), 16, 16)
	if err != nil {
		return 0, false
	}
	p.at += 6
	return rune(unit), true
}

// key reads a field's name, which is valid until the next read. The caller then calls colon.
func (p *jsonParser) key() (name []byte, flaw string) {
	if p.peek() != '"' {
		p.syntax("a field name in double quotes")
		return nil, ""
	}
	return p.str()
}

func (p *jsonParser) colon() {
	if !p.take(':') {
		p.syntax("a colon")
	}
}
