package report

import (
	"bufio"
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

// FitName is fit for the name of a line or a job.
func FitName(name string) string { return fit(name, nameWidth) }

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

// measuredRows is how many rows are held back to size a table's columns.
const measuredRows = 1000

// tableRows writes a table of any length.
type tableRows struct {
	out      *bufio.Writer
	columns  []string
	layout   columnLayout
	held     [][]string
	released bool
}

func (t *tableRows) Write(row []Cell) error {
	texts := make([]string, len(row))
	for k, cell := range row {
		if cell.Kind != CellNull {
			texts[k] = strings.Clone(phrase.Printable(cell.Text))
		}
		if cell.Kind == CellNumber && !t.released {
			t.layout.right[k] = true
		}
	}
	if t.released {
		t.layout.write(t.out, texts)
		_, err := t.out.Write(nil)
		return err
	}
	if t.held = append(t.held, texts); len(t.held) == measuredRows {
		return t.Close()
	}
	return nil
}

// Close writes the rows held back.
func (t *tableRows) Close() error {
	if !t.released && len(t.columns) > 0 {
		header := make([]string, len(t.columns))
		for k, name := range t.columns {
			header[k] = phrase.Printable(name)
		}
		t.layout.writeAll(t.out, header, t.held)
	}
	t.held, t.released = nil, true
	return t.out.Flush()
}
