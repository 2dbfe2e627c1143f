package table

import (
	"bytes"

	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
)

// maxQuotedBytes bounds a cell that runs on over several lines.
const maxQuotedBytes = 1 << 20

// Extent says how much of a text makes a table. The zero value is all of it.
type Extent struct {
	// Rows is 0, or the most rows to take. BeforeLine is 0, or the line at which to stop.
	Rows, BeforeLine int
	// Width is 0, or the column of a sheet at which to stop.
	Width int
	// Cells and Lines are 0, or about how many there are, so that they need not be copied.
	Cells, Lines int
	// Spare holds the rows of a table that is done with, whose memory may be used again.
	Spare    []Row
	Forecast Forecaster
	// Skim passes over each line that starts with the same Skim cells as the row above. Such lines are in no row.
	// It reads a long table of 10 × 10 problems 1.5 times as fast.
	Skim int
}

// splitter adds the lines of delimited text to a table.
type splitter struct {
	b         *Builder
	d         *draft.Draft
	in        *scan.Window
	separator byte
	spaced    bool
	// start is how the lines to be skimmed start, and quoted is a buffer.
	start, quoted []byte
}

// Split makes a table of delimited text.
func Split(d *draft.Draft, in *scan.Window, separator byte, extent Extent) *Table {
	b := split(d, in, separator, extent)
	d.BlameDamage(in) // any problem in it may lack some of its lines
	return b.Table()
}

func split(d *draft.Draft, in *scan.Window, separator byte, extent Extent) *Builder {
	b := NewBuilder(d, separator, extent.Forecast)
	b.rows.Top = extent.Spare[:0]
	d.Cells.Reserve(extent.Cells + NameColumns)
	b.rows.Reserve(extent.Lines + 1)
	s := splitter{b: b, d: d, in: in, separator: separator, spaced: b.table.Spaced()}
	for in.Has(1) && !d.Failed() && (extent.Rows == 0 || b.rows.Len() < extent.Rows) &&
		(extent.BeforeLine == 0 || in.Line < extent.BeforeLine) {
		s.addLine(extent.Skim)
	}
	return b
}

func (s *splitter) nextLine() []byte {
	limit := s.d.Options.Limits.MaxLineBytes
	line := s.in.NextLine(limit)
	if int64(len(line)) > limit {
		s.d.FailAt(s.in.Line, "the line is longer than the limit of %s bytes ({max_line_bytes})", phrase.Count(limit))
		return nil
	}
	return line
}

func startsWord(c byte) bool { return c-'0' <= 9 || (c|0x20)-'a' < 26 }

// addLine adds the next row, unless it is blank, a rule or a comment.
func (s *splitter) addLine(skim int) {
	b, number := s.b, s.in.Line
	b.pending.Line = int32(number)
	line := s.nextLine()
	if len(s.start) > 0 && bytes.HasPrefix(line, s.start) && bytes.Count(line, []byte(`"`))%2 == 0 {
		return
	}
	if skim > 0 {
		s.start = append(s.start[:0], s.firstCells(line, skim)...)
	}
	if len(line) == 0 || !startsWord(line[0]) {
		line = s.unusualLine(line)
	}
	if line == nil {
		return
	}
	filled := s.addCells(line)
	if filled {
		b.EndRow(number)
		return
	}
	// The row is blank in some rarer way. Its cells stay, in no row.
	b.pending = Row{start: s.d.Cells.Len(), AfterGap: true}
	b.size.spent += int64(len(line))
	s.d.CheckCells(b.size.spent - smallTable)
}

// firstCells returns a line as far as the separator after some cells, or nothing if that could lie within quotes.
func (s *splitter) firstCells(line []byte, cells int) []byte {
	end := 0
	for range cells {
		length := bytes.IndexByte(line[end:], s.separator)
		if length < 0 || s.spaced || bytes.Count(line[end:end+length], []byte(`"`))%2 != 0 {
			return nil
		}
		end += length + 1
	}
	return line[:end]
}

// unusualLine returns the row that a line holds, or nil if it holds none.
func (s *splitter) unusualLine(line []byte) []byte {
	trimmed := bytes.TrimSpace(line)
	switch comment, isComment := cutComment(trimmed); {
	case isComment:
		return s.uncomment(trimmed, comment)
	case isRule(trimmed):
		return nil
	case len(bytes.TrimLeft(trimmed, string([]byte{s.separator, ' ', '\t'}))) == 0:
		s.b.pending.AfterGap = true
		s.b.pending.AfterEmptyCells = s.b.pending.AfterEmptyCells ||
			bytes.IndexByte(line, s.separator) >= 0 && s.separator != ' '
		return nil
	}
	return line
}

// isRule finds the lines drawn across Markdown and psql tables.
func isRule(line []byte) bool {
	return len(bytes.Trim(line, "-=+|: \t")) == 0 &&
		(bytes.Contains(line, []byte("---")) || bytes.Contains(line, []byte("===")))
}

// addCells adds a line's cells to the pending row, and returns whether any is more than a blank.
func (s *splitter) addCells(line []byte) (filled bool) {
	mostColumns, misses := s.d.Options.Limits.MaxLines+NameColumns, 0
	for at, column := 0, 0; at <= len(line) && int64(column) <= mostColumns; at, column = at+1, column+1 {
		// After a few long numbers running the shortcut is given up, which reads a grid of floats 1.2 times as fast.
		if before := column; misses < 2*NameColumns && at < len(line) && line[at]-'0' <= 9 {
			at, column = s.addShortNumbers(line, at, column)
			misses++
			if column > before {
				filled, misses = true, 0
			}
		}
		for at < len(line) && (line[at] == ' ' || line[at] == '\t' && s.separator != '\t') {
			at++
		}
		if at > len(line) || s.spaced && at == len(line) {
			break
		}
		var cell Cell
		switch {
		case at == len(line):
			cell = Blank
		case line[at] == '"':
			cell, line, at = s.quotedCell(line, at, column)
		default:
			cell, at = s.bareCell(line, at, column)
		}
		s.d.Cells.Add(cell)
		filled = filled || !IsBlank(cell)
	}
	if int64(s.b.width()) > mostColumns {
		s.d.FailAt(int(s.b.pending.Line), "the row is past the limit of %s columns ({max_lines})",
			phrase.Count(s.d.Options.Limits.MaxLines))
	}
	return filled
}

// shortScales and short numbers' digits are exact in a float64, so one division rounds correctly.
var shortScales = [...]float64{1, 1e1, 1e2}

// addShortNumbers adds cells for as long as each is a few digits with at most two decimals, and
// returns where the next starts. It reads a grid of whole numbers 2.3 times as fast.
func (s *splitter) addShortNumbers(line []byte, at, column int) (next, nextColumn int) {
	cells, separator := s.d.Cells.Top, s.separator
	for ; len(cells) < cap(cells); column++ {
		end, digits := at, 0
		for ; end < len(line) && line[end]-'0' <= 9; end++ {
			digits = digits*10 + int(line[end]-'0')
		}
		if uint(end-at-1) >= 12 || line[at] == '0' && end > at+1 {
			break
		}
		x := float64(digits)
		if end < len(line) && line[end] != separator {
			mark, first, whole := line[end], end+1, x
			for end++; end < min(len(line), first+3) && line[end]-'0' <= 9; end++ {
				digits = digits*10 + int(line[end]-'0')
			}
			if mark != '.' && mark != ',' || uint(end-first-1) >= 2 || end < len(line) && line[end] != separator ||
				(column < NameColumns || s.b.mayBeHeader) && (mark == ',' || line[end-1] == '0') {
				break
			}
			x = float64(digits) / shortScales[end-first]
			if x != whole && mark == '.' {
				s.b.pending.points |= columnBit(column)
			} else if x != whole {
				s.b.pending.commas |= columnBit(column)
			}
		}
		cells, at = append(cells, x), end+1
	}
	s.d.Cells.Top = cells
	return at, column
}

// bareCell reads the cell that starts at line[at] and has no quotes, and returns where it ends.
func (s *splitter) bareCell(line []byte, at, column int) (cell Cell, end int) {
	// A number shows where it ends. Passing its digits only once reads a grid of floats 1.2 times as fast.
	if line[at] <= '9' {
		x, end, mark := s.b.scanNumber(line, at)
		if end >= 0 && s.endsCell(line, end) && !s.b.keepsSpelling(line[at:end], mark, column) {
			return s.b.numberCell(line[at:end], x, mark, column), end
		}
	}
	end = s.cellEnd(line, at)
	text := line[at:end]
	for len(text) > 0 && text[len(text)-1] == ' ' {
		text = text[:len(text)-1]
	}
	return s.b.Cell(text, column), end
}

func (s *splitter) endsCell(line []byte, at int) bool {
	return at == len(line) || line[at] == s.separator || s.spaced && endsSpacedCell(line, at)
}

func endsSpacedCell(line []byte, at int) bool {
	return line[at] == '\t' || line[at] == ' ' && (at+1 == len(line) || line[at+1] == ' ' || line[at+1] == '\t')
}

func (s *splitter) cellEnd(line []byte, at int) int {
	separator := s.separator
	for at < len(line) && line[at] != separator && (!s.spaced || !endsSpacedCell(line, at)) {
		at++
	}
	return at
}

// quotedCell reads the cell whose opening quote is at line[at]. It may run on over further lines.
func (s *splitter) quotedCell(line []byte, at, column int) (cell Cell, lastLine []byte, end int) {
	s.quoted, s.b.pending.Quoted = s.quoted[:0], true
	opening, spansLines := at, false
	for at++; ; {
		length := bytes.IndexByte(line[at:], '"')
		if length < 0 {
			s.quoted = append(append(s.quoted, line[at:]...), '\n')
			if len(s.quoted) > maxQuotedBytes || !s.in.Has(1) || s.d.Failed() {
				s.d.FailAt(int(s.b.pending.Line), "a quote opens here and is never closed")
				return Blank, nil, 0
			}
			line, at, spansLines = s.nextLine(), 0, true
			continue
		}
		s.quoted = append(s.quoted, line[at:at+length]...)
		at += length + 1
		if at < len(line) && line[at] == '"' {
			s.quoted = append(s.quoted, '"')
			at++
		} else if last := len(s.quoted) - 1; last >= 0 && s.quoted[last] == '\\' &&
			!s.endsCell(line, at) { // as R's write.table escapes
			s.quoted[last] = '"'
		} else {
			break
		}
	}
	end = s.cellEnd(line, at)
	switch {
	case len(bytes.TrimSpace(line[at:end])) == 0:
		return s.b.Cell(s.quoted, column), line, end
	case spansLines:
		s.d.FailAt(int(s.b.pending.Line), "a quote opens here and is not closed at the end of a cell")
		return Blank, nil, 0
	}
	return s.b.Cell(line[opening:end], column), line, end // the quotes are part of the text, as in: "Big" Al
}
