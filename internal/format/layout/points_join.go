package layout

import (
	"slices"

	"assignq/internal/format/draft"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// JoinPoints makes a job of two sides' points, whose coordinates are matched by title.
func JoinPoints(d *draft.Draft, rows, columns Points) {
	metric := problem.Euclidean
	if rows.inDegrees() || columns.inDegrees() {
		metric = problem.Haversine
	}
	if asked := d.Options.Defaults.Metric; asked != nil {
		metric = *asked
	}
	if metric == problem.Haversine {
		rows.northFirst(d)
		columns.northFirst(d)
	}
	matchAxes(d, &rows, &columns)
	if d.Failed() {
		return
	}
	j, dimensions := &d.Job, len(rows.Titles)
	j.Rows, j.Columns = len(rows.Coordinates)/dimensions, len(columns.Coordinates)/dimensions
	j.RowNames, j.ColumnNames = rows.Names, columns.Names
	j.Points = &problem.Points{Metric: metric, Dimensions: dimensions,
		Coordinates: [2][]float64{rows.Coordinates, columns.Coordinates}}
	over := draft.QuotedList(rows.Titles, 6)
	if !rows.isTitled() {
		over = "the coordinates in order"
	}
	d.Describe("points: rows from %s, columns from %s, and each cost is the %s distance over %s",
		rows.origin(), columns.origin(), metric, over)
}

func (p *Points) origin() string {
	if p.NamedBy == "" {
		return p.Source
	}
	return p.NamedBy + " in " + p.Source
}

func (p *Points) isTitled() bool { return !slices.Contains(p.Titles, "") }

func (p *Points) inDegrees() bool { return len(p.Titles) == 2 && slices.Contains(p.Titles, latitude) }

// northFirst puts two coordinates in the order of the haversine metric. As on a map, y is the latitude.
func (p *Points) northFirst(d *draft.Draft) {
	if len(p.Titles) != 2 {
		return
	}
	switch first, second := roster.Fold(p.Titles[0]), roster.Fold(p.Titles[1]); {
	case first == longitude, first == "x" && second == "y":
		p.reorder([]int{1, 0})
	case first != latitude && first != "y":
		d.Warn("the coordinates in %s were read as latitude and then longitude, since no titles say which is which", p.Source)
	}
	p.Titles = []string{latitude, longitude}
}

// reorder gives the points their coordinates in another order.
func (p *Points) reorder(order []int) {
	old := make([]float64, len(order))
	for point := range slices.Chunk(p.Coordinates, len(order)) {
		copy(old, point)
		for axis, from := range order {
			point[axis] = old[from]
		}
	}
}

func matchAxes(d *draft.Draft, rows, columns *Points) {
	var order []int
	for _, name := range rows.Titles {
		axis := slices.IndexFunc(columns.Titles, func(other string) bool {
			return name != "" && roster.Fold(other) == roster.Fold(name)
		})
		if axis >= 0 && !slices.Contains(order, axis) {
			order = append(order, axis)
		}
	}
	switch sameCount := len(rows.Titles) == len(columns.Titles); {
	case sameCount && len(order) == len(rows.Titles):
		columns.reorder(order)
	case sameCount && order == nil && rows.isTitled() && columns.isTitled():
		d.Warn("no titles match, so the coordinates were paired in order: %s with %s",
			draft.QuotedList(rows.Titles, 6), draft.QuotedList(columns.Titles, 6))
	case sameCount && order == nil:
	case rows.isTitled() && columns.isTitled():
		d.Fail("the coordinates differ: %s has %s, but %s has %s; "+
			"{fields} names those to use, or {ignore} those to leave out",
			rows.Source, draft.QuotedList(rows.Titles, 20), columns.Source, draft.QuotedList(columns.Titles, 20))
	default:
		d.Fail("the points of %s have %s, but those of %s have %d",
			rows.Source, phrase.Plural(len(rows.Titles), "coordinate"), columns.Source, len(columns.Titles))
	}
}
