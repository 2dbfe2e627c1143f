package json

import (
	"slices"

	"assignq/internal/format/draft"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// points reads one side's points, each an array of coordinates.
func (p *parser) points(field string, side problem.Side) {
	d, f := p.d, &p.found
	f.points[side].Valid = true
	p.checkOneMatrix()
	count := p.arrays(field, "an array of coordinates", func(n int) {
		dimensions := p.numbers(field, n)
		d.CheckPoints(n+1, dimensions)
		if f.firstPoint == "" {
			f.firstPoint, f.dimensions = field+"[0]", dimensions
		}
		if dimensions == 0 {
			p.fail("%s[%d] has no coordinates", field, n)
		} else if dimensions != f.dimensions {
			p.fail("%s[%d] has %s, but %s has %d",
				field, n, phrase.Plural(dimensions, "coordinate"), f.firstPoint, f.dimensions)
		}
	})
	f.points[side].Number, f.coordinates[side] = int64(count), draft.Take(d, &d.Cells)
	d.Cells.Top = nil // the coordinates keep its memory
	if k := slices.Index(f.coordinates[side], problem.Forbidden); k >= 0 {
		d.Fail("%s[%d][%d] must be a finite number: a point needs every coordinate", field, k/f.dimensions, k%f.dimensions)
	}
}

func (p *parser) finishPoints() {
	f, j := &p.found, &p.d.Job
	if !f.points[0].Valid || !f.points[1].Valid {
		p.d.Fail(`"row_points" and "column_points" go together: give both`)
	}
	j.Rows, j.Columns = int(f.points[0].Number), int(f.points[1].Number)
	j.Points = &problem.Points{Dimensions: f.dimensions, Coordinates: f.coordinates}
}
