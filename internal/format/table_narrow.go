package format

import "strings"

// This file is a shortcut through the lines of a narrow table, such as one in the long form, where
// finding and classing each line would cost more than its cells. It gives what addRow would.

// narrowSplitter remembers what helps from one line to the next.
type narrowSplitter struct {
	// stops marks the bytes that end a bare cell, and wary those that may start a comment, a rule or a blank line.
	stops, wary [256]bool
	// latest is the word that each column last held.
	latest [maxLongWidth]uint32
}

func newNarrowSplitter(separator byte) *narrowSplitter {
	n := new(narrowSplitter)
	n.stops[separator], n.stops['\n'], n.stops['\r'] = true, true, true
	n.stops['\t'] = n.stops['\t'] || separator == ' '
	for c := range n.wary {
		// The last four start Unicode's spaces.
		n.wary[c] = c <= ' ' || byte(c) == separator || strings.IndexByte("#%/`-=+|:\xc2\xe1\xe2\xe3", byte(c)) >= 0
	}
	return n
}

// addNarrowRows adds rows for as long as they are ordinary, and whole in the window.
func (s *splitter) addNarrowRows(most int) {
	if s.widest > maxLongWidth || s.separator == wideSpace || s.added.Len() < maxTopRows {
		return
	}
	if s.narrow == nil {
		s.narrow = newNarrowSplitter(s.separator)
	}
	w := s.in
	// Within whole lines, every scan meets a stop before the end.
	text := wholeLines(w.buf, w.at)
	for w.at < len(text) && !s.narrow.wary[text[w.at]] && s.added.Len() < most && !s.failed() && cap(s.costs.Top)-len(s.costs.Top) >= maxLongWidth {
		before, cells := s.pending, len(s.costs.Top)
		s.pending.line = w.lineNumber()
		end, ok := s.addNarrowCells(text, w.at)
		if !ok || int64(end-w.at) > s.Limits.MaxLineBytes {
			s.pending, s.costs.Top = before, s.costs.Top[:cells]
			return
		}
		if text[end] == '\r' && end+1 < len(text) && text[end+1] == '\n' {
			end++
		}
		w.at, w.line = end+1, w.line+1
		s.endRow()
	}
}

// wholeLines cuts text after its last line ending that is known to be complete, or else at from.
func wholeLines(text []byte, from int) []byte {
	end := len(text)
	for end > from && text[end-1] != '\n' && (text[end-1] != '\r' || end == len(text)) {
		end--
	}
	return text[:end]
}

// addNarrowCells adds the cells of the line at text[at], and returns where it ends.
func (s *splitter) addNarrowCells(text []byte, at int) (end int, ok bool) {
	stops, separator := &s.narrow.stops, s.separator
	for column := range maxLongWidth {
		for separator != ' ' && text[at] == ' ' {
			at++
		}
		start, digits := at, 0
		for ; text[at]-'0' <= 9; at++ {
			digits = digits*10 + int(text[at]-'0')
		}
		switch whole := at - start; {
		case uint(whole-1) >= 15 || whole > 1 && text[start] == '0':
			at, ok = s.addNarrowText(text, start, column)
		case stops[text[at]]:
			s.costs.Top, ok = append(s.costs.Top, float64(digits)), true
		case text[at] == '.':
			fraction := at + 1
			for at++; text[at]-'0' <= 9; at++ {
				digits = digits*10 + int(text[at]-'0')
			}
			// Three decimals could be thousands, and a last 0 is part of a name's spelling.
			if places := at - fraction; stops[text[at]] && places != 3 && uint(places-1) < uint(len(shortScales)-1) && whole+places <= 15 && text[at-1] != '0' {
				s.costs.Top, ok = append(s.costs.Top, float64(digits)/shortScales[places]), true
				s.pending.points |= columnBit(column)
				break
			}
			fallthrough
		default:
			at, ok = s.addNarrowText(text, start, column)
		}
		if !ok || text[at] != separator {
			return at, ok && (text[at] == '\n' || text[at] == '\r')
		}
		at++
	}
	return at, false
}

// addNarrowText adds a cell that is not a short number, and returns where it ends.
func (s *splitter) addNarrowText(text []byte, start, column int) (end int, ok bool) {
	n, first := s.narrow, text[start]
	var raw []byte
	if end = start; first == '"' {
		for end++; text[end] != '"' && text[end] != '\n' && text[end] != '\r'; {
			end++
		}
		if text[end] != '"' || !n.stops[text[end+1]] {
			return 0, false
		}
		raw, end, s.pending.quoted = text[start+1:end], end+1, true
	} else {
		for !n.stops[text[end]] {
			end++
		}
		if raw = text[start:end]; len(raw) == 0 && s.separator == ' ' || first == '\t' && len(raw) > 0 {
			return 0, false
		}
		if first <= '9' && len(raw) > 0 {
			if _, ok := s.addPlain(text[:end], start, column); ok {
				return end, true
			}
		}
	}

	cell, ok := s.narrowWord(raw, column)
	s.costs.Top = append(s.costs.Top, cell)
	return end, ok && (column > 0 || !isBlank(cell))
}

// narrowWord is textCell, but for a word that would have to wait, which could not be taken back.
func (s *splitter) narrowWord(raw []byte, column int) (cell float64, ok bool) {
	// In a sorted list, a name is mostly the one above it, or the one that first came after that.
	latest := &s.narrow.latest[column]
	for index := *latest; index <= *latest+1 && int(index) < len(s.spellings); index++ {
		if s.spellings[index] == string(raw) {
			*latest = index
			return s.wordCell(index), true
		}
	}
	index, known := s.wordIndex[string(raw)]
	if !known {
		if len(raw) == 0 || !s.hasRoomFor(raw) {
			return blankCell, len(raw) == 0
		}
		index = s.addWord(raw, column, s.pending.line)
	}
	*latest = index
	return s.wordCell(index), true
}
