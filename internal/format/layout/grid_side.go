package layout

import (
	"assignq/internal/format/draft"
	"assignq/internal/format/table"
)

// side lets one piece of code look among the rows and among the columns.
type side struct {
	g             *grid
	name          string
	isRows, named bool
	lines, length int
}

func (g *grid) sides() [2]side {
	return [2]side{
		{g, "row", true, g.nameColumns != nil, len(g.body), len(g.columns)},
		{g, "column", false, g.header != nil, len(g.columns), len(g.body)},
	}
}

func (s side) label(line int) string {
	switch g := s.g; {
	case !s.isRows:
		return g.title(g.columns[line])
	case s.named:
		return g.rowName(&g.body[line])
	default:
		return g.t.FirstText(&g.body[line])
	}
}

func (s side) place(line int) string {
	if s.isRows {
		return s.g.t.RowPlace(&s.g.body[line])
	}
	return s.g.t.ColumnPlace(s.g.columns[line])
}

func (s side) show(line int) draft.Part { return draft.Titled(s.place(line), s.label(line)) }

// cell returns the kth cell of a line.
func (s side) cell(line, k int) table.Cell {
	if !s.isRows {
		line, k = k, line
	}
	return s.g.t.At(&s.g.body[line], s.g.columns[k])
}

func (s side) number(line, k int) (x float64, isNumber bool) {
	return s.g.costs.Number(s.cell(line, k))
}
