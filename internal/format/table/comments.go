package table

import (
	"bytes"
	"slices"
	"strings"

	"assignq/internal/format/lexicon"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
)

// cutComment leaves alone a line such as "#1,4,5", whose first cell may be a name.
func cutComment(line []byte) ([]byte, bool) {
	if len(line) == 0 || line[0] != '#' && line[0] != '%' && line[0] != '/' && line[0] != '`' {
		return nil, false
	}
	for _, mark := range []string{"# ", "## ", "% ", "//", "```"} {
		if rest, found := bytes.CutPrefix(line, []byte(mark)); found {
			return rest, true
		}
	}
	return nil, len(bytes.Trim(line, "#")) == 0
}

// uncomment returns the row that a comment holds, or nil if it is only a comment. NumPy writes
// its header as one.
func (s *splitter) uncomment(line, comment []byte) []byte {
	if s.b.rows.Len() == 0 && lexicon.IsLongHeader(comment) {
		return comment
	}
	separator := []byte{s.separator}
	parts := bytes.Count(comment, separator)
	if s.spaced || parts == 0 || line[0] == '/' {
		return nil
	}
	if s.b.rows.Len() > 0 {
		// "# 7" may be the name of a machine as well as the start of a row that was struck out.
		if name, _, _ := bytes.Cut(comment, separator); parts+1 == s.b.table.Widest && len(name) > 0 &&
			len(bytes.Trim(name, "0123456789")) == 0 {
			s.d.WarnOnce("line %d, %s, was left out as a comment; if it is a row, put its name in double quotes",
				s.b.pending.Line, phrase.Quote(string(line)))
		}
		return nil
	}
	if len(comment) > scan.WindowBytes/4 || bytes.Contains(comment, []byte{s.separator, ' '}) ||
		s.separator != ';' && s.separator != '\t' && s.separator != ',' {
		return nil
	}
	comment = bytes.Clone(comment) // looking ahead may move the line
	next := scan.FirstLine(s.in.Ahead(scan.WindowBytes / 2))
	if _, isComment := cutComment(next); isComment || bytes.Count(next, separator) != parts ||
		hasNumber(comment, s.separator) || !hasNumber(next, s.separator) {
		return nil
	}
	return comment
}

func hasNumber(line []byte, separator byte) bool {
	return slices.ContainsFunc(strings.Split(string(line), string(separator)), func(cell string) bool {
		return lexicon.Read(lexicon.Trim(cell)).Class == lexicon.Number
	})
}
