package json

import (
	"bytes"
	"strconv"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
)

// stream finds the problems of a source, and its footing again after a broken one.
type stream struct {
	p *parser
	// oneALine is set while the source looks like JSON Lines.
	oneALine        bool
	count, lastLine int
}

// Read emits the problems of a source: one, an array of them, or several in a row.
func Read(d *draft.Draft, in *scan.Window, oneALine bool) {
	d.Format = "JSON"
	s := stream{p: &parser{d: d, in: in, streaming: true}, oneALine: oneALine}
	sawArray := false
	for in.SkipSpace(); in.Has(1) && !d.Stopped(); in.SkipSpace() {
		switch c := in.Peek(); {
		case in.HasPrefix(scan.UTF8Mark): // of a file that was appended to another
			in.Skip(scan.UTF8Mark)
		case c == 0x1e || c == 0x1a || c == ',' && s.count > 0: // a record separator, DOS's end mark, an array's comma
			in.At++
		case c == '#' || in.HasPrefix("//") || in.HasPrefix("```"):
			in.SkipLine()
		case c == '[':
			s.array()
			sawArray = true
		default:
			s.job(false)
		}
	}
	if s.count == 0 && !sawArray {
		d.Begin(0)
		d.Fail("the file is empty")
		d.BlameDamage(in)
		d.Emit("")
	}
}

func (s *stream) begin() {
	s.p.d.Begin(s.p.in.Line)
	s.p.broken, s.p.found = false, found{}
}

func (s *stream) job(inArray bool) {
	s.begin()
	if s.p.d.Options.Fields != nil {
		s.p.foreignMatrix()
	} else {
		s.p.problem()
	}
	s.end(inArray)
}

// array reads an array of problems, or a bare matrix.
func (s *stream) array() {
	p, in, line := s.p, s.p.in, s.p.in.Line
	s.begin()
	if p.startsMatrix() {
		p.costs("costs")
		s.end(false)
		return
	}
	in.At++
	if c := in.SkipSpace(); c != '{' && c != ']' && s.oneALine {
		p.syntax("a problem, which starts with {")
		s.end(false)
		return
	}
	for ; !p.d.Stopped() && (in.Has(1) || !p.broken); in.SkipSpace() {
		switch {
		case !in.Has(1):
			s.begin()
			p.d.Fail("the array of problems that opens on line %d is never closed, so the file may be cut short", line)
			s.end(true)
			return
		case in.Peek() == ']':
			in.At++
			return
		case in.Peek() == ',':
			in.At++
		default:
			s.job(true)
		}
	}
}

// end emits the job, and moves on to where the next may start.
func (s *stream) end(inArray bool) {
	p, d := s.p, s.p.d
	s.count++
	switch {
	case !p.broken && !inArray:
		s.oneALine = p.in.Line == d.Line && (s.oneALine || !d.Failed())
	case !p.broken || p.cutShort:
	case inArray:
		s.findNextElement()
	default:
		s.findNextLine()
	}
	if p.broken { // damage that comes after a whole job is not that job's
		d.BlameDamage(p.in)
	}
	suffix := ""
	switch {
	case d.Job.ID != "":
	case inArray:
		suffix = "#" + strconv.Itoa(s.count)
	case d.Line == s.lastLine:
		suffix = ":" + strconv.Itoa(d.Line) + "#" + strconv.Itoa(s.count)
	case s.count == 1:
		p.in.SkipSpace()
		if p.in.Has(1) {
			suffix = ":" + strconv.Itoa(d.Line)
		}
	default:
		suffix = ":" + strconv.Itoa(d.Line)
	}
	s.lastLine = d.Line
	d.Emit(suffix)
}

// findNextLine skips the lines that belong to a broken problem.
func (s *stream) findNextLine() {
	in, first := s.p.in, s.p.d.Line
	mayBeIndented := s.oneALine || in.Line == first
	for in.SkipLine(); in.Has(1) && (!s.oneALine || in.Line > first+1); in.SkipLine() {
		if mayBeIndented && bytes.HasPrefix(bytes.TrimLeft(in.Ahead(64), " \t"), []byte("{")) ||
			!strings.ContainsRune(" \t\r\n\"[]},-0123456789", rune(in.Peek())) {
			return
		}
	}
}

// findNextElement moves to the next { that follows a comma or starts a line, other than as a field's value.
func (s *stream) findNextElement() {
	in := s.p.in
	var previous byte
	for ; ; in.At++ {
		line := in.Line
		c := in.SkipSpace()
		if !in.Has(1) || c == '{' && (previous == ',' || previous != ':' && in.Line > line) {
			return
		}
		previous = c
	}
}
