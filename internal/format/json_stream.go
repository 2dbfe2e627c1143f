package format

import (
	"bytes"
	"strconv"
	"strings"
)

// jsonStream finds the problems of a JSON source, and its footing again after a broken one.
type jsonStream struct {
	jsonParser
	r *reader
	// oneALine is set while the source looks like JSON Lines.
	oneALine bool
	count    int
	lastLine int
}

func (r *reader) readJSON(oneALine bool) {
	r.describe("JSON")
	s := jsonStream{jsonParser: jsonParser{draft: &r.draft, window: &r.in, streaming: true}, r: r, oneALine: oneALine}
	sawArray := false
	for r.stopped == nil {
		c, ok := s.skipSpace()
		if !ok {
			break
		}
		switch {
		case c == 0xef && s.skip(utf8Mark): // of a file that was appended to another
		case c == 0x1e || c == 0x1a || c == ',' && s.count > 0: // a record separator, DOS's end mark, an array's comma
			s.at++
		case c == '#' || c == '/' && s.skip("//") || c == '`' && s.skip("```"):
			s.skipLine()
		case c == '[':
			s.array()
			sawArray = true
		default:
			s.start()
			s.problem()
			s.end(false)
		}
	}
	if s.count == 0 && !sawArray {
		r.refuse("the file is empty")
	}
}

func (s *jsonStream) start() {
	s.begin(s.window.line)
	s.broken = false
}

// array reads an array of problems, or a bare matrix.
func (s *jsonStream) array() {
	s.start()
	s.at++
	line := s.window.line
	c, _ := s.skipSpace()
	if c == '[' {
		s.costRows()
		s.end(false)
		return
	}
	if c != '{' && c != ']' && s.oneALine {
		s.syntax("a problem, which starts with {")
		s.end(false)
		return
	}
	for s.r.stopped == nil {
		c, ok := s.skipSpace()
		switch {
		case !ok:
			s.start()
			s.fail("the array of problems that opens on line %d is never closed, so the file may be cut short", line)
			s.end(true)
			return
		case c == ']':
			s.at++
			return
		case c == ',':
			s.at++
			continue
		}
		s.start()
		s.problem()
		broken := s.broken
		if s.end(true); broken && s.drained() {
			return
		}
	}
}

// end emits the job, and moves on to where the next may start.
func (s *jsonStream) end(inArray bool) {
	s.count++
	line := s.draft.line
	if !s.broken && !inArray {
		s.oneALine = s.window.line == line && (s.oneALine || s.job.Error == "")
	}
	if s.broken {
		s.recoverFrom(inArray)
	}
	suffix := ""
	switch {
	case s.job.ID != "":
	case inArray:
		suffix = "#" + strconv.Itoa(s.count)
	case line == s.lastLine:
		suffix = ":" + strconv.Itoa(line) + "#" + strconv.Itoa(s.count)
	case s.count > 1 || !s.isLast():
		suffix = ":" + strconv.Itoa(line)
	}
	s.lastLine = line
	// Damage that comes after a whole job is not that job's.
	damage := s.damage
	if !s.broken {
		s.damage = nil
	}
	if s.r.emit(suffix); !s.broken {
		s.damage = damage
	}
}

func (s *jsonStream) isLast() bool {
	_, more := s.skipSpace()
	return !more
}

// recoverFrom skips the rest of a broken problem.
func (s *jsonStream) recoverFrom(inArray bool) {
	if s.cutShort {
		return
	}
	if inArray {
		s.findNextElement()
		return
	}
	onFirstLine := s.window.line == s.draft.line
	for s.skipLine() && (!s.oneALine || s.window.line > s.draft.line+1) {
		next := s.ahead(1)
		if len(next) == 0 || (s.oneALine || onFirstLine) && s.indentedProblem() || !strings.ContainsRune(" \t\r\n\"[]},-0123456789", rune(next[0])) {
			return
		}
	}
}

func (s *jsonStream) indentedProblem() bool {
	return bytes.HasPrefix(bytes.TrimLeft(s.ahead(64), " \t"), []byte("{"))
}

// findNextElement moves to the next { that follows a comma or starts a line, other than as a field's value.
func (s *jsonStream) findNextElement() {
	var previous byte
	for {
		line := s.window.line
		c, ok := s.skipSpace()
		if !ok || c == '{' && (previous == ',' || previous != ':' && s.window.line > line) {
			return
		}
		previous = c
		s.at++
	}
}

// only reads a source that must be one problem.
func (p *jsonParser) only() {
	p.skip(utf8Mark)
	if p.peek() != '[' {
		p.problem()
	} else if p.at++; p.peek() == '[' {
		p.costRows()
	} else {
		p.syntax("one problem or one matrix, and not a list of problems")
	}
	if _, more := p.skipSpace(); more && !p.broken {
		p.syntax("nothing after the problem")
	}
}
