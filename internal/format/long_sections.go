package format

import (
	"io"

	"assignq/internal/format/idset"
)

// sectionRows is about how many entries of a long file of many problems are in memory at once.
const sectionRows = 1 << 15

// section is a stretch of text that starts with a new problem.
type section struct {
	offset int64
	line   int
}

// readManyProblems reads a large file in the long form a section at a time. No problem may be
// emitted before it is known to be complete, so the text goes to disk and is read twice.
func (r *reader) readManyProblems(l longLayout, separator byte) {
	firstLine := r.in.line
	file, size := r.copyToDisk()
	if file == nil {
		return
	}
	defer file.Close()
	open := func(from section, end int64) *window {
		return &window{source: sourceReader{r, io.NewSectionReader(file, from.offset, end-from.offset)}, line: from.line}
	}
	start := section{0, firstLine}
	sections := append(r.findSections(open(start, size), l, separator), section{offset: size})
	for _, next := range sections {
		if t := r.loadText(open(start, next.offset), separator, true); t.failed() {
			r.emit("")
		} else {
			r.readLong(t, l, "")
		}
		if start = next; r.stopped != nil {
			return
		}
	}
}

// findSections returns where the text can be cut. If the entries of any problem lie apart, or
// the text cannot be split, it cannot be cut at all.
func (r *reader) findSections(in *window, l longLayout, separator byte) (cuts []section) {
	var seen idset.Set
	defer seen.Close()
	r.begin(0)
	s := splitter{table: newTable(&r.draft, separator), in: in}
	current, rows := "", 0
	for {
		here := section{in.offset(), in.line}
		if !s.addRow() {
			break
		}
		if s.added.Len() == 0 {
			continue
		}
		s.cells = s.costs.Take()
		row := &s.added.Take()[0]
		if name := s.text(s.at(row, l.problem)); row.line > l.headerLine && name != current && name != "" {
			fresh, err := seen.Add(name)
			if r.stop(err); !fresh {
				return nil
			}
			if current = name; rows >= sectionRows && s.hasCosts(row) {
				cuts, rows = append(cuts, here), 0
			}
		}
		rows++
		s.pending = tableRow{}
		if len(s.words) > sectionRows {
			s.table = newTable(&r.draft, separator)
		}
	}
	if s.failed() {
		return nil
	}
	return cuts
}
