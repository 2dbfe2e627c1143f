package json

import (
	"fmt"

	"assignq/internal/format/roster"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// load reads one number for all lines, an array, or an object by name.
func (p *parser) load(field string, bound roster.Bound) {
	if earlier := p.d.Own.Loads[bound]; earlier != nil {
		p.fail("column_capacity is another name for column_max: give only one")
	}
	load, subject := &roster.Load{Source: field}, "a number in "+field
	p.d.Own.Loads[bound] = load
	number := func() int32 {
		if p.isNext("null") {
			p.skipValue()
			return bound.Open()
		}
		return int32(min(p.count(subject), problem.NoLimit))
	}
	opener, size := p.peek(), int64(0)
	if opener != '[' && opener != '{' {
		subject = field
		load.Set(roster.Others, number())
		return
	}
	if opener == '{' {
		load.Names = []string{}
	}
	for n := range p.items() {
		if opener == '{' {
			name, _ := p.key()
			load.Names, size = append(load.Names, name), size+int64(len(name))
		}
		load.Numbers = append(load.Numbers, number())
		p.d.CheckList(field, n+1, size)
		if p.d.Failed() {
			load.Names, load.Numbers = load.Names[:0], load.Numbers[:0]
		}
	}
}

// pairs reads a list of [row, column], or of objects as results have them.
func (p *parser) pairs(field string) []roster.Pair {
	if p.peek() != '[' {
		p.wrong(field, "an array of [row, column] pairs")
		return nil
	}
	pairs, size := []roster.Pair{}, int64(0)
	for n := range p.items() {
		pair := p.pair(func() string { return fmt.Sprintf("%s[%d]", field, n) })
		size += int64(len(pair[0].Name) + len(pair[1].Name))
		p.d.CheckList(field, n+1, size)
		if !p.d.Failed() {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

var pairKeys = map[string]problem.Side{"row": problem.RowSide, "row_name": problem.RowSide, "column": problem.ColumnSide, "column_name": problem.ColumnSide}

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
		line.Name = string(p.label("a name in a pair"))
	} else {
		line.Index = p.index(func() string { return "a line in " + pair() }, "a name, or an index from 0")
	}
}
