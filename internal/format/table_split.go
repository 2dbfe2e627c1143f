package format

import (
	"bytes"
	"math"

	"assignq/internal/format/decimal"
	"assignq/internal/phrase"
)

// wideSpace is the separator of aligned text whose names have single spaces in them.
const wideSpace = 1

// splitter adds the lines of delimited text to a table.
type splitter struct {
	*table
	in *window
	// filled is set once the pending row has a cell that is not blank.
	filled bool
	// mayBeHeader is set while the pending row's numbers could be names, whose spelling counts.
	mayBeHeader bool
	quoted      []byte
	narrow      *narrowSplitter

	warnedOfComment bool
}

// nextLine consumes a line, which is valid until the next read.
func (s *splitter) nextLine() ([]byte, bool) {
	w := s.in
	for searched := 0; ; {
		end := lineEnd(w.rest()[searched:])
		length := searched + end
		if end < 0 {
			length = len(w.rest())
		}
		if int64(length) > s.Limits.MaxLineBytes {
			s.failAt(w.line, "the line is longer than the limit of %s bytes (--max-line-bytes)", phrase.Count(s.Limits.MaxLineBytes))
			return nil, false
		}
		if end >= 0 {
			if w.buf[w.at+length] == '\r' {
				w.ahead(length + 2) // so that newline need not move the line
			}
			line := w.rest()[:length]
			w.at += length
			w.newline()
			return line, true
		}
		if length >= windowBytes && length == cap(w.buf) { // doubling could take twice the limit
			w.grow(int(min(4*int64(length), s.Limits.MaxLineBytes)) + windowBytes)
		}
		if searched = length; !w.more() {
			line := w.rest()
			w.at = len(w.buf)
			return line, len(line) > 0
		}
	}
}

// addRows adds rows until the text ends, or there are as many as asked for.
func (s *splitter) addRows(most int) {
	for more := true; more && s.added.Len() < most; {
		if more = s.addRow(); more {
			s.addNarrowRows(most)
			more = !s.failed()
		}
	}
}

// addRow adds the next row, if it is not blank or a comment, and reports whether there may be more.
func (s *splitter) addRow() bool {
	s.pending.line = s.in.lineNumber()
	line, ok := s.nextLine()
	if !ok {
		return false
	}
	trimmed := bytes.TrimSpace(line)
	if comment, found := cutComment(trimmed); found {
		if line = s.uncomment(trimmed, comment); line == nil {
			return true
		}
		trimmed = line
	} else if isRule(trimmed) {
		return true
	}
	if s.isEmpty(trimmed) {
		s.pending.afterGap = true
		s.pending.afterEmptyCells = s.pending.afterEmptyCells || bytes.IndexByte(line, s.separator) >= 0 && s.separator != ' '
		return true
	}
	// Rows of costs that leave many words behind show that a wide table's header has passed.
	s.filled, s.mayBeHeader = false, s.added.Len() < maxTopRows && (s.added.Len() < 4 || len(s.words) < 1<<13)
	if s.split(line); s.filled {
		s.endRow()
	} else { // blank in some rarer way: its cells stay, in no row
		s.pending = tableRow{start: s.costs.Len(), afterGap: true}
		if s.spent += int64(len(line)); s.spent-smallTable > s.Limits.MaxCells {
			s.failTooManyCells()
		}
	}
	return !s.failed()
}

func (s *splitter) isEmpty(line []byte) bool {
	for _, c := range line {
		if c != s.separator && c != ' ' && c != '\t' {
			return false
		}
	}
	return true
}

// isRule finds the lines drawn across Markdown and psql tables.
func isRule(line []byte) bool {
	return len(bytes.Trim(line, "-=+|: \t")) == 0 && (bytes.Contains(line, []byte("---")) || bytes.Contains(line, []byte("===")))
}

func (t *table) spaced() bool { return t.separator == ' ' || t.separator == wideSpace }

func (s *splitter) split(line []byte) {
	spaced, separator := s.spaced(), s.separator
	// misses keeps a row of long numbers from paying for the shortcut at every cell.
	misses := 0
	for at, column := 0, 0; ; column++ {
		if column >= maxLongWidth && misses < 8 && separator != wideSpace && !s.mayBeHeader {
			before := column
			if at, column = s.addShortNumbers(line, at, column); column == before {
				misses++
			} else {
				misses = 0
			}
		}
		for at < len(line) && (line[at] == ' ' || line[at] == '\t' && separator != '\t') {
			at++
		}
		if spaced && at == len(line) || int64(column) > s.Limits.MaxLines && !s.fitsRow(column) {
			return
		}
		if end, ok := s.addPlain(line, at, column); ok {
			at = end
		} else if at < len(line) && line[at] == '"' {
			s.pending.quoted = true
			if line, at = s.addQuoted(line, at); s.failed() {
				return
			}
		} else {
			end := s.cellEnd(line, at)
			s.add(line[at:end])
			at = end
		}
		if at++; at > len(line) {
			s.fitsRow(column + 1)
			return
		}
	}
}

// shortScales and short numbers' digits are exact in a float64, so one division rounds correctly.
var shortScales = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6}

// addShortNumbers is a shortcut through a run of short numbers without signs, far from any names.
// It stops at three decimals, which could be thousands.
func (s *splitter) addShortNumbers(line []byte, at, column int) (end, nextColumn int) {
	cells, separator, first := s.costs.Top, s.separator, column
	for ; len(cells) < cap(cells); column++ {
		i, digits := at, 0
		for ; i < len(line) && line[i]-'0' <= 9; i++ {
			digits = digits*10 + int(line[i]-'0')
		}
		if i == len(line) || uint(i-at-1) >= 15 {
			break
		}
		x := float64(digits)
		if mark := line[i]; mark != separator {
			if mark != '.' && mark != ',' {
				break
			}
			whole, fraction := x, i+1
			for i++; i < len(line) && i-at < 8 && line[i]-'0' <= 9; i++ {
				digits = digits*10 + int(line[i]-'0')
			}
			if i == len(line) || line[i] != separator || i-fraction == 3 || i == fraction {
				break
			}
			if x = float64(digits) / shortScales[i-fraction]; x != whole && mark == '.' {
				s.pending.points |= columnBit(column)
			} else if x != whole {
				s.pending.commas |= columnBit(column)
			}
		}
		cells, at = append(cells, x), i+1
	}
	s.costs.Top, s.filled = cells, s.filled || column > first
	return at, column
}

func (s *splitter) add(raw []byte) { s.filled = s.addText(raw) || s.filled }

func (s *splitter) endsCell(line []byte, at int) bool {
	if at == len(line) || line[at] == s.separator {
		return true
	}
	return s.spaced() && line[at] == '\t' ||
		s.separator == wideSpace && line[at] == ' ' && (at+1 == len(line) || line[at+1] == ' ' || line[at+1] == '\t')
}

func (s *splitter) cellEnd(line []byte, at int) int {
	for !s.endsCell(line, at) {
		at++
	}
	return at
}

// addPlain is the hot path: it adds the cell at line[at] if that is a bare number.
func (s *splitter) addPlain(line []byte, at, column int) (end int, ok bool) {
	x, end, verdict := decimal.Scan(line, at, '.')
	mark, marks, doubtBits := byte('.'), &s.pending.points, pointBits
	if end < len(line) && line[end] == ',' && s.separator != ',' {
		x, end, verdict = decimal.Scan(line, at, ',')
		mark, marks, doubtBits = ',', &s.pending.commas, commaBits
	}
	if verdict != decimal.Held {
		return 0, false
	}
	number := line[at:end]
	if end < len(line) && line[end] != s.separator {
		for !s.spaced() && end < len(line) && line[end] == ' ' {
			end++
		}
		if !s.endsCell(line, end) {
			return 0, false
		}
	}
	if (column < maxLongWidth || s.mayBeHeader) && spelledOddly(number, mark) {
		return 0, false
	}
	if size := math.Abs(x); len(number) >= 5 && number[len(number)-4] == mark && size >= 1 && size < 1000 && max(number[len(number)-2], number[len(number)-3]) <= '9' {
		x = math.Float64frombits(doubtBits | uint64(uint32(int32(math.Round(x*1000)))))
	} else if x != math.Trunc(x) {
		*marks |= columnBit(column)
	}
	s.costs.Add(x)
	s.filled = true
	return end, true
}

// spelledOddly finds short numbers such as 007, 1.10 and 12E3, which would be other names if
// they were written out again from their values.
func spelledOddly(number []byte, mark byte) bool {
	if len(number) > 1 && number[0] == '0' && number[1] != mark || number[0] == '+' {
		return true
	}
	if bytes.IndexByte(number, mark) < 0 {
		return len(number) > 15 || bytes.ContainsAny(number, "eE")
	}
	return len(number) <= 6 && (number[len(number)-1] == '0' || mark == ',')
}

// addQuoted adds the cell whose opening quote is at line[at]. It may run on over further lines.
func (s *splitter) addQuoted(line []byte, at int) (lastLine []byte, end int) {
	s.quoted = s.quoted[:0]
	opening, spansLines := at, false
	for at++; ; {
		length := bytes.IndexByte(line[at:], '"')
		if length < 0 {
			s.quoted = append(append(s.quoted, line[at:]...), '\n')
			var more bool
			if line, more = s.nextLine(); !more || len(s.quoted) > maxStringBytes {
				s.failAt(int(s.pending.line), "a quote opens here and is never closed")
				return nil, 0
			}
			at, spansLines = 0, true
			continue
		}
		s.quoted = append(s.quoted, line[at:at+length]...)
		at += length + 1
		if at < len(line) && line[at] == '"' {
			s.quoted = append(s.quoted, '"')
			at++
		} else if last := len(s.quoted) - 1; last >= 0 && s.quoted[last] == '\\' && !s.endsCell(line, at) { // as R's write.table escapes
			s.quoted[last] = '"'
		} else {
			break
		}
	}
	end = s.cellEnd(line, at)
	switch {
	case len(bytes.TrimSpace(line[at:end])) == 0:
		s.add(s.quoted)
	case spansLines:
		s.failAt(int(s.pending.line), "a quote opens here and is not closed at the end of a cell")
	default: // the quotes are part of the text, as in: "Big" Al
		s.add(line[opening:end])
	}
	return line, end
}
