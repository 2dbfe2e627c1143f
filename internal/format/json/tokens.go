// Package json reads problems in JSON straight into a draft, and the matrices and tables of other programs' JSON.
//
// It has a parser of its own because a matrix must stream at the speed of the disk, and because a broken
// problem must cost one job: a value that makes no sense fails the draft, and the parse goes on to find
// the id and the problem's end. Only bad syntax breaks it off.
package json

import (
	"bytes"
	"iter"

	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
)

type parser struct {
	d  *draft.Draft
	in *scan.Window
	// streaming is set when other problems may follow this one.
	streaming bool
	// broken is set by bad syntax, after which every loop unwinds.
	broken bool
	// cutShort is set when a broken problem ended with its line, so that the next starts here.
	cutShort bool
	// opensAlone is set when the problem's first line holds only its brace, as when pretty-printed.
	opensAlone bool
	// lineStartAt is the offset of the latest token that came first on its line, and
	// previousLine the line of the token before it.
	lineStartAt  int64
	previousLine int

	found found
	// replyQueue is nil unless that field is taken.
	replyQueue *string
	// The rest are buffers.
	lists      []*list
	text, tags []byte
	badTags    bool
}

// fail makes the job invalid at the line being read.
func (p *parser) fail(message string, args ...any) { p.d.FailAt(p.in.Line, message, args...) }

// peek returns the next byte that is not white space, or 0 at the end or once broken.
func (p *parser) peek() byte {
	if in := p.in; in.At < len(in.Buf) && in.Buf[in.At] > ' ' && !p.broken { // reads a sparse matrix 1.3 times as fast
		return in.Buf[in.At]
	}
	return p.peekPastSpace()
}

func (p *parser) peekPastSpace() byte {
	if p.broken {
		return 0
	}
	line := p.in.Line
	c := p.in.SkipSpace()
	if p.in.Line > line {
		p.lineStartAt, p.previousLine = p.in.Offset(), line
		if c == '{' && p.streaming && line == p.d.Line && p.startsNextProblem() {
			p.syntax("")
			return 0
		}
	}
	return c
}

// startsNextProblem reports whether the object here stands alone, rather than inside the
// problem whose first line has just ended.
func (p *parser) startsNextProblem() bool {
	text, _ := p.in.Sample()
	line := scan.FirstLine(text)
	after := bytes.TrimSpace(text[len(line):])
	closesMore := bytes.Count(line, []byte("}")) > bytes.Count(line, []byte("{"))
	return hasMatrixField(line) || !closesMore && (len(after) == 0 || after[0] == '{')
}

// isNext reports whether a word such as null comes next.
func (p *parser) isNext(word string) bool { return p.peek() == word[0] && p.in.HasPrefix(word) }

// items steps through the array or object whose opening bracket comes next, and yields each item's
// index for the caller to read it. It forgives a comma after the last.
func (p *parser) items() iter.Seq[int] {
	return func(yield func(int) bool) {
		closer := p.peek() + 2 // in ASCII, for both kinds
		p.in.At++
		for n := 0; p.peek() != closer && !p.broken; n++ {
			if !yield(n) {
				return
			}
			p.endItem(closer)
		}
		if !p.broken {
			p.in.At++
		}
	}
}

func (p *parser) endItem(closer byte) {
	if c := p.peek(); c == ',' {
		p.in.At++
	} else if c != closer {
		p.syntax("a comma or " + string(closer))
	}
}

// key reads the name of an object's member, and the colon after it.
func (p *parser) key() (name, flaw string) {
	text, flaw := p.keyText()
	name = string(text)
	p.colon()
	return name, flaw
}

func (p *parser) keyText() (text []byte, flaw string) {
	if p.peek() != '"' {
		p.syntax("a field name in double quotes")
		return nil, ""
	}
	return p.str()
}

func (p *parser) colon() {
	if p.peek() == ':' {
		p.in.At++
	} else {
		p.syntax("a colon")
	}
}

// syntax breaks off the problem, saying what should have come next.
func (p *parser) syntax(expected string) {
	if p.broken {
		return
	}
	p.broken = true
	next, first := p.in.Peek(), p.d.Line
	startsLine := p.in.Offset() == p.lineStartAt && p.previousLine >= max(first, 1)
	p.cutShort = p.streaming && startsLine && p.in.Has(1) &&
		(next == '{' || p.previousLine == first && next != '"' && !p.opensAlone)
	switch {
	case !p.in.Has(1):
		p.d.Fail("broken JSON: the text ends before the problem does")
	case p.cutShort:
		p.d.FailAt(p.previousLine, "broken JSON: the line ends before the problem does")
	default:
		p.fail("broken JSON: expected %s, but found %s", expected, phrase.Quote(string(scan.FirstLine(p.in.Ahead(16)))))
	}
}

// wrong fails the job over the value that comes next, and skips that value.
func (p *parser) wrong(subject, expected string) {
	line, found := p.in.Line, ""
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
		found = phrase.Shorten(phrase.Printable(string(p.word(expected))), 40)
	}
	p.d.FailAt(line, "%s must be %s, not %s", subject, expected, found)
}

// word reads a number or bare word, which must come next.
func (p *parser) word(expected string) []byte {
	if p.broken {
		return nil
	}
	word := p.in.Word()
	if len(word) == 0 {
		p.syntax(expected)
	}
	return word
}

// skipValue passes over one value, at any depth, without checking its grammar.
func (p *parser) skipValue() {
	for depth := int64(0); !p.broken; {
		switch c := p.peek(); {
		case c == '"':
			p.str()
		case c == 0, c == '{' && depth > 0 && p.streaming && p.in.Offset() == p.lineStartAt && p.previousLine == p.d.Line:
			p.syntax("a value")
		case depth > p.d.Options.Limits.MaxLineBytes:
			p.abandon("nesting")
		case c == '[' || c == '{':
			depth++
			p.in.At++
		case depth > 0 && (c == ']' || c == '}'):
			depth--
			p.in.At++
		case depth > 0 && (c == ',' || c == ':'):
			p.in.At++
		default:
			p.word("a value")
		}
		if depth == 0 {
			return
		}
	}
}

// abandon gives up the rest of the source, because what is being skipped is too long to wait for its end.
func (p *parser) abandon(what string) {
	p.d.Overrule(p.in.Line, "%s goes on past the limit of %s bytes ({max_line_bytes}), "+
		"so the rest of the file was not read", what, phrase.Count(p.d.Options.Limits.MaxLineBytes))
	p.broken = true
	p.in.Abandon()
}
