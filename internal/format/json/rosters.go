package json

import (
	"fmt"
	"slices"

	"assignq/internal/field"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// Load reads one number for all lines, an array, or an object by name.
func (p *parser) Load(field string, bound roster.Bound) {
	if earlier := p.d.Own.Loads[bound]; earlier != nil {
		p.fail("column_capacity is another name for column_max: give only one")
	}
	load, subject := &roster.Load{Source: phrase.Message{Text: field}}, "a number in "+field
	p.d.Own.Loads[bound] = load
	number := func() int32 {
		if p.isNext("null") {
			p.skipValue()
			return bound.Open()
		}
		return int32(min(p.Count(subject), problem.NoLimit))
	}
	if opener := p.peek(); opener != '[' && opener != '{' {
		subject = field
		load.Set(roster.Others, number())
		return
	}
	l := p.newList(field)
	p.found.loads[bound] = l
	p.gather(l, func(int) {
		name := ""
		if l.byName {
			name, _ = p.key()
		}
		l.add([]byte(name), number())
	})
}

func (p *parser) takeLoads() {
	for _, bound := range roster.Bounds {
		l, load := p.found.loads[bound], p.d.Own.Loads[bound]
		if l == nil || !l.byName && !p.fits(l, "number", bound.Side()) {
			continue
		}
		if l.byName {
			load.Names = []string{}
		}
		// Among more names than the lines and "*", one is unknown or repeated, which Resolve will report.
		enough := p.d.Job.Lines(bound.Side()) + 2
		for name, number := range p.each(l) {
			if l.byName {
				load.Names = append(load.Names, string(name))
			}
			if load.Numbers = append(load.Numbers, number); len(load.Numbers) == enough {
				break
			}
		}
	}
}

type pairList struct {
	*list
	kind *field.Pairs
}

// Pairs reads a list of [row, column], or of objects as results have them. A pair makes two items.
func (p *parser) Pairs(name string, kind *field.Pairs) {
	if p.peek() != '[' {
		p.wrong(name, "an array of [row, column] pairs")
		return
	}
	l := p.newList(name)
	p.found.pairs = append(p.found.pairs, pairList{l, kind})
	p.gather(l, func(n int) {
		for _, line := range p.pair(func() string { return fmt.Sprintf("%s[%d]", name, n) }) {
			l.add([]byte(line.Name), line.Index)
		}
	})
}

func (p *parser) takePairs() {
	if p.found.pairs == nil {
		return
	}
	sides := roster.SidesOf(&p.d.Job.Problem)
	// In the table's order, so that the first error does not depend on the order of the keys.
	slices.SortFunc(p.found.pairs, func(a, b pairList) int {
		return fieldIndex([]byte(a.field)) - fieldIndex([]byte(b.field))
	})
	for _, l := range p.found.pairs {
		*l.kind.In(&p.d.Job) = p.findCells(l.list, sides, l.kind.Outdated)
	}
}

// findCells finds a list's pairs in the matrix. If they are outdated, it drops those whose names are gone.
func (p *parser) findCells(l *list, sides [2]*roster.Lines, outdated bool) []problem.Cell {
	cells := make([]problem.Cell, 0, min(l.items.Len()/2, 1<<16))
	var pair roster.Pair
	lines := 0
	for name, index := range p.each(l) {
		pair[lines%2] = roster.Line{Name: string(name), Index: index}
		if lines++; lines%2 == 1 || outdated && !pair.Survives(sides) {
			continue
		}
		cell, err := pair.Find(sides)
		if err != nil {
			p.d.Fail("%s: %v", l.field, err)
		}
		cells = appendCell(cells, cell)
		if int(cell.Row) >= p.d.Job.Rows || int(cell.Column) >= p.d.Job.Columns {
			break // Validate reports it
		}
	}
	return cells
}

// appendCell drops repeats before it asks for more memory.
func appendCell(cells []problem.Cell, cell problem.Cell) []problem.Cell {
	if len(cells) == cap(cells) {
		slices.SortFunc(cells, problem.Cell.Compare)
		cells = slices.Compact(cells)
		cells = slices.Grow(cells, len(cells))
	}
	return append(cells, cell)
}

var pairKeys = map[string]problem.Side{
	"row": problem.RowSide, "row_name": problem.RowSide,
	"column": problem.ColumnSide, "column_name": problem.ColumnSide,
}

func (p *parser) pair(subject func() string) roster.Pair {
	none := roster.Line{Index: roster.NoIndex}
	pair := roster.Pair{none, none}
	switch p.peek() {
	case '[':
		values := 0
		for n := range p.items() {
			p.line(subject, &pair[n%2])
			values++
		}
		if values != 2 {
			p.fail("%s has %s, but needs 2: row and column", subject(), phrase.Plural(values, "value"))
		}
	case '{':
		for range p.items() {
			key, _ := p.key()
			if side, isLine := pairKeys[key]; isLine && !p.isNext("null") {
				p.line(subject, &pair[side])
			} else {
				p.skipValue()
			}
		}
		if pair[0] == none || pair[1] == none {
			p.fail(`%s needs "row" and "column", or "row_name" and "column_name"`, subject())
		}
	default:
		p.wrong(subject(), "a pair: [row, column]")
	}
	return pair
}

func (p *parser) line(pair func() string, line *roster.Line) {
	if p.peek() == '"' {
		line.Name = string(p.Label("a name in a pair"))
	} else {
		line.Index = p.index(func() string { return "a line in " + pair() }, "a name, or an index from 0")
	}
}
