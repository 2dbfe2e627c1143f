package format

import (
	"bytes"
	"fmt"
	"io"

	"assignq/internal/format/idset"
)

// sectionRows is about how many entries of a long file of many problems are in memory at once.
const sectionRows = 1 << 14

// section is a stretch of text that starts with a new problem.
type section struct {
	offset int64
	line   int
}

// readManyProblems reads a large file in the long form a section at a time. No problem may be
// emitted before it is known to be complete, so the text is read twice.
func (r *reader) readManyProblems(l longLayout, separator byte) {
	firstLine := r.in.line
	file, done := r.randomAccess()
	if file == nil {
		return
	}
	defer done()
	size := file.Size()
	open := func(from section, end int64) *window {
		return &window{source: sourceReader{r, io.NewSectionReader(file, from.offset, end-from.offset)}, line: from.line}
	}
	start := section{0, firstLine}
	sections := append(r.findSections(open(start, size), l, separator), section{offset: size})
	for _, next := range sections {
		r.begin(0)
		t := newTable(&r.draft, separator)
		t.long = &l
		if t.load(open(start, next.offset)); t.failed() || !r.readLong(t, l, "") {
			if len(sections) > 1 {
				r.job.Error += "; no problem was read from " + describeLines(start.line, next.line)
			}
			r.emit("")
		}
		if start = next; r.stopped != nil {
			return
		}
	}
}

// describeLines names the lines before end, or with 0 all that are left.
func describeLines(first, end int) string {
	if end == 0 {
		return fmt.Sprintf("line %d on", first)
	}
	return fmt.Sprintf("lines %d to %d", first, end-1)
}

// sectionFinder follows the problems of a text.
type sectionFinder struct {
	splitter
	layout longLayout
	seen   idset.Set
	cuts   []section
	// current is the latest problem, and start where it starts, if the text could be cut there.
	current string
	start   section
	// sinceCut and sinceStart count rows.
	sinceCut, sinceStart int
}

// findSections returns where the text can be cut. If the entries of any problem lie apart, or
// the text cannot be split, it cannot be cut at all.
func (r *reader) findSections(in *window, l longLayout, separator byte) []section {
	r.begin(0)
	f := sectionFinder{splitter: splitter{table: newTable(&r.draft, separator), in: in, narrow: newNarrowSplitter(separator)}, layout: l}
	defer f.seen.Close()
	for {
		here := section{in.offset(), in.line}
		name, isEntry := f.skipPlainEntry()
		if !isEntry {
			var more bool
			if name, isEntry, more = f.readEntry(); !more {
				break
			}
		}
		if len(name) > 0 && string(name) != f.current && here.line > int(l.headerLine) {
			first := f.current == ""
			f.current, f.start, f.sinceStart = string(name), section{}, 0
			fresh, err := f.seen.Add(f.current)
			if r.stop(err); !fresh {
				return nil
			}
			if isEntry && !first {
				f.start = here
			}
		}
		// A large problem starts a section, so that the ones before it do not fail if it is too large.
		if f.start.offset > 0 && (f.sinceStart == 0 && f.sinceCut >= sectionRows || f.sinceStart >= sectionRows) {
			f.cuts, f.start, f.sinceCut = append(f.cuts, f.start), section{}, f.sinceStart
		}
		f.sinceCut, f.sinceStart = f.sinceCut+1, f.sinceStart+1
	}
	if f.failed() {
		return nil
	}
	return f.cuts
}

// readEntry consumes the next line, and returns the problem that it names, if any.
func (f *sectionFinder) readEntry() (name []byte, hasCost, more bool) {
	if f.pending = (tableRow{}); len(f.words) > sectionRows/32 {
		f.table = newTable(f.draft, f.separator)
	}
	more = f.addRow()
	if f.seal(); len(f.rows) == 0 {
		return nil, false, more
	}
	return []byte(f.text(f.at(&f.rows[0], f.layout.problem))), f.hasCosts(&f.rows[0]), more
}

// skipPlainEntry is readEntry for a line whose meaning shows without reading its cells: one that
// names the current problem, or that has a plain name and a cost that starts with a digit.
func (f *sectionFinder) skipPlainEntry() (name []byte, ok bool) {
	w, separator := f.in, f.separator
	text := w.rest()
	if f.spaced() || len(text) == 0 || f.narrow.wary[text[0]] {
		return nil, false
	}
	var cost []byte
	at := 0
	for column := 0; ; column++ {
		start, quoted := at, at < len(text) && text[at] == '"'
		for at < len(text) && !f.narrow.stops[text[at]] {
			at++
		}
		cell := text[start:at]
		if quoted {
			if cell = cell[1:]; bytes.IndexByte(cell, '"') != len(cell)-1 || len(cell) == 0 {
				return nil, false
			}
			cell = cell[:len(cell)-1]
		} else if len(cell) > 0 && cell[0] <= ' ' && bytes.IndexByte(cell, '"') >= 0 {
			return nil, false
		}
		switch column {
		case f.layout.problem:
			name = cell
		case f.layout.cost:
			cost = cell
		}
		if at+1 >= len(text) {
			return nil, false
		}
		if at++; text[at-1] != separator {
			break
		}
	}
	if string(name) != f.current && (!isPlainName(name) || len(cost) == 0 || cost[0]-'0' > 9) {
		return nil, false
	}
	if text[at-1] == '\r' && text[at] == '\n' {
		at++
	}
	w.at, w.line = w.at+at, w.line+1
	return name, true
}

// isPlainName reports whether a cell's text is sure to be the cell as written.
func isPlainName(cell []byte) bool {
	digits := 0
	for _, c := range cell {
		if c <= ' ' || c > '~' {
			return false
		}
		if c-'0' <= 9 {
			digits++
		}
	}
	return len(cell) > 0 && (digits == len(cell) || (cell[0]|0x20)-'a' < 26)
}
