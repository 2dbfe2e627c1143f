package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"assignq/internal/phrase"

	"github.com/mattn/go-runewidth"
)

// terminal measures text the same way in every locale.
var terminal = &runewidth.Condition{StrictEmojiNeutral: true}

// maxPadding keeps one long cell from pushing a whole column off the screen.
const maxPadding = 80

// fit makes users' text safe for a terminal, and at most width wide.
func fit(s string, width int) string {
	return terminal.Truncate(phrase.Printable(phrase.Shorten(s, 16*width)), width, "…")
}

// columnLayout lines up cells for a terminal.
type columnLayout struct {
	indent string
	right  []bool
	widths []int
}

// writeAll sizes the columns to the rows given, and writes those under the header.
func (l *columnLayout) writeAll(out io.Writer, header []string, rows [][]string) {
	l.widths = make([]int, len(header))
	for _, row := range append(slices.Clip(rows), header) {
		for k, cell := range row {
			l.widths[k] = max(l.widths[k], min(terminal.StringWidth(cell), maxPadding))
		}
	}
	rules := make([]string, len(header))
	for k, title := range header {
		if title != "" {
			rules[k] = strings.Repeat("─", l.widths[k])
		}
	}
	l.write(out, header)
	l.write(out, rules)
	for _, row := range rows {
		l.write(out, row)
	}
}

func (l *columnLayout) write(out io.Writer, row []string) {
	padded := make([]string, len(row))
	for k, cell := range row {
		if l.right[k] {
			padded[k] = terminal.FillLeft(cell, l.widths[k])
		} else {
			padded[k] = terminal.FillRight(cell, l.widths[k])
		}
	}
	fmt.Fprintln(out, strings.TrimRight(l.indent+strings.Join(padded, "  "), " "))
}
