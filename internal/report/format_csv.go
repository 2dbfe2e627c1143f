package report

import (
	"bufio"
	"strings"

	"assignq/internal/decimal"
	"assignq/internal/phrase"
)

var csvFormat = &Format{
	Name: "csv", MediaType: "text/csv; charset=utf-8", Extension: ".csv",
	rows: func(out *bufio.Writer, columns []string) (RowWriter, error) { return csvRows(out, columns, false), nil },
	results: func(out *bufio.Writer) ResultWriter {
		// Without the mark, Excel reads UTF-8 as a legacy code page.
		_, _ = out.WriteString("\ufeff")
		return planWriter(csvRows(out, planColumns, true))
	},
}

// csvRows begins a table. The lines of a plan end as Excel's do, and its numbers are ours, so they need no guard.
func csvRows(out *bufio.Writer, columns []string, plan bool) RowWriter {
	write := func(row []Cell) error {
		line := out.AvailableBuffer()
		for k, cell := range row {
			if k > 0 {
				line = append(line, ',')
			}
			if cell.Kind == CellNumber && plan {
				line = append(line, cell.Text...)
			} else if cell.Kind != CellNull {
				line = appendCSVText(line, cell.Text)
			}
		}
		if plan {
			line = append(line, '\r')
		}
		_, err := out.Write(append(line, '\n'))
		return err
	}
	header := make([]Cell, len(columns))
	for k, name := range columns {
		header[k].Text = name
	}
	_ = write(header) // the buffer keeps any error
	return writer[[]Cell]{write: write}
}

// appendCSVText writes text so that neither a spreadsheet nor a terminal acts on it.
func appendCSVText(dst []byte, s string) []byte {
	if isPlainWord(s) {
		return append(dst, s...)
	}
	if first := strings.TrimLeft(s, " "); first != "" && strings.IndexByte("=+-@", first[0]) >= 0 {
		if _, verdict := decimal.Parse([]byte(s)); verdict == decimal.Missing {
			s = "'" + s
		}
	}
	// A semicolon is quoted too, since it parts the cells wherever Excel uses decimal commas.
	if s = phrase.Printable(s); !strings.ContainsAny(s, `,;"`) {
		return append(dst, s...)
	}
	return append(append(append(dst, '"'), strings.ReplaceAll(s, `"`, `""`)...), '"')
}

// isPlainWord reports whether text starts with a letter or digit, and is ASCII that needs no quotes, as most is.
func isPlainWord(s string) bool {
	for k := range len(s) {
		if c := s[k]; c < ' ' || c > '~' || c == ',' || c == ';' || c == '"' || k == 0 && (c < '0' || c == '=' || c == '@') {
			return false
		}
	}
	return true
}
