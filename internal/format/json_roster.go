package format

import (
	"fmt"
	"math"

	"assignq/internal/format/roster"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// load reads one number for all lines, an array, or an object by name.
func (p *jsonParser) load(field string, bound roster.Bound) {
	if earlier := p.own.loads[bound]; earlier != nil {
		p.failAt(p.window.line, "%s is another name for %s: give only one", field, earlier.Source)
	}
	load := &roster.Load{Source: field}
	p.own.loads[bound] = load
	number := func() int32 {
		if p.peek() == 'n' && p.skip("null") {
			return bound.Open()
		}
		count, _ := roster.Count(p.number("a number in "+field, "a whole number from 0 up", isCount))
		return count
	}
	var size int64
	switch {
	case p.take('['):
		for n := 0; p.another(n, ']'); n++ {
			if count := number(); p.fitsList(field, n, 0) {
				load.Numbers = append(load.Numbers, count)
			}
		}
	case p.take('{'):
		load.Names = []string{}
		for n := 0; p.another(n, '}'); n++ {
			key, _ := p.key()
			name := string(key)
			size += int64(len(name))
			p.colon()
			if count := number(); p.fitsList(field, n, size) {
				load.Set(name, count)
			}
		}
	default:
		load.Set(roster.Others, number())
	}
}

// fitsList reports whether a field with a value for each line may have another.
func (p *jsonParser) fitsList(field string, items int, textBytes int64) bool {
	if textBytes > p.Limits.MaxLineBytes {
		p.fail("%s is past the limit of %s bytes (--max-line-bytes)", field, phrase.Count(p.Limits.MaxLineBytes))
	} else if int64(items) >= p.Limits.MaxLines {
		p.fail("%s is past the limit of %s lines a side (--max-lines)", field, phrase.Count(p.Limits.MaxLines))
	}
	return !p.failed()
}

// pairs reads a list of [row, column], or of objects as results have them.
func (p *jsonParser) pairs(field string) []roster.Pair {
	pairs := []roster.Pair{}
	if !p.take('[') {
		p.wrong(field, "an array of [row, column] pairs")
		return nil
	}
	var size int64
	for n := 0; p.another(n, ']'); n++ {
		pair := p.pair(fmt.Sprintf("%s[%d]", field, n))
		size += int64(len(pair[0].Name) + len(pair[1].Name))
		if p.fitsList(field, n, size) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

func (p *jsonParser) pair(subject string) roster.Pair {
	pair := roster.Pair{{Index: roster.NoIndex}, {Index: roster.NoIndex}}
	switch {
	case p.take('['):
		n := 0
		for ; p.another(n, ']'); n++ {
			p.pairLine(subject, &pair[n%2])
		}
		if n != 2 {
			p.failAt(p.window.line, "%s has %s, but needs 2: row and column", subject, phrase.Plural(n, "value"))
		}
	case p.take('{'):
		for n := 0; p.another(n, '}'); n++ {
			key, _ := p.key()
			side, isLine := pairKeys[string(key)]
			p.colon()
			if isLine && p.peek() != 'n' {
				p.pairLine(subject, &pair[side])
			} else {
				p.skipValue()
			}
		}
		if none := (roster.Line{Index: roster.NoIndex}); pair[0] == none || pair[1] == none {
			p.failAt(p.window.line, `%s needs "row" and "column", or "row_name" and "column_name"`, subject)
		}
	default:
		p.wrong(subject, "a pair: [row, column]")
	}
	return pair
}

var pairKeys = map[string]problem.Side{"row": problem.RowSide, "row_name": problem.RowSide, "column": problem.ColumnSide, "column_name": problem.ColumnSide}

func (p *jsonParser) pairLine(subject string, line *roster.Line) {
	if p.peek() == '"' {
		line.Name = string(p.label("a name in " + subject))
		return
	}
	line.Index = int32(p.number("a line in "+subject, "a name, or an index from 0", func(x float64) bool { return isCount(x) && x < math.MaxInt32 }))
}

// points reads one side's points, each an array of coordinates.
func (p *jsonParser) points(field string, side problem.Side, s *shape) {
	if !p.take('[') {
		p.wrong(field, "an array of points")
		return
	}
	p.costs.Reset()
	n := 0
	for ; p.another(n, ']'); n++ {
		if p.failed() {
			p.skipValue()
			continue
		}
		if !p.take('[') {
			p.wrong(fmt.Sprintf("%s[%d]", field, n), "an array of coordinates")
			continue
		}
		dimensions := 0
		for ; p.another(dimensions, ']'); dimensions++ {
			x := p.cost(func() string { return fmt.Sprintf("%s[%d][%d]", field, n, dimensions) })
			if x == forbidden {
				p.failAt(p.window.line, "%s[%d][%d] must be a finite number: a point needs every coordinate", field, n, dimensions)
			}
			if p.fitsPoints(int64(n+1), int64(dimensions+1)) {
				p.costs.Add(x)
			}
		}
		if s.firstPoint == "" {
			s.firstPoint, s.points.Dimensions = field+"[0]", dimensions
		}
		if dimensions == 0 {
			p.failAt(p.window.line, "%s[%d] has no coordinates", field, n)
		} else if dimensions != s.points.Dimensions {
			p.failAt(p.window.line, "%s[%d] has %s, but %s has %d", field, n, phrase.Plural(dimensions, "coordinate"), s.firstPoint, s.points.Dimensions)
		}
	}
	s.pointCounts[side], s.points.Coordinates[side] = n, take(p.draft, &p.costs)
	p.costs.Top = nil
}

func (d *draft) fitsPoints(points, dimensions int64) bool {
	switch {
	case points > d.Limits.MaxPoints:
		d.fail("the points are past the limit of %s a side (--max-points)", phrase.Count(d.Limits.MaxPoints))
	case dimensions > d.Limits.MaxDimensions:
		d.fail("a point is past the limit of %s coordinates (--max-dimensions)", phrase.Count(d.Limits.MaxDimensions))
	case points*dimensions > d.Limits.MaxCells:
		d.fail("the points' coordinates are past the limit of %s cells (--max-cells)", phrase.Count(d.Limits.MaxCells))
	}
	return !d.failed()
}

func (p *jsonParser) finishPoints(s *shape) {
	j := &p.job
	switch {
	case s.given.has(fieldCosts) || s.given.has(fieldEntries):
		p.fail("points take the place of costs: give one or the other")
	case !s.given.has(fieldRowPoints) || !s.given.has(fieldColumnPoints):
		p.fail(`"row_points" and "column_points" go together: give both`)
	case s.given.has(fieldRows) && s.rows != int64(s.pointCounts[0]) || s.given.has(fieldColumns) && s.columns != int64(s.pointCounts[1]):
		p.fail("rows and columns do not match the points, which are %d and %d", s.pointCounts[0], s.pointCounts[1])
	default:
		j.Rows, j.Columns, j.Points = s.pointCounts[0], s.pointCounts[1], new(s.points)
	}
}
