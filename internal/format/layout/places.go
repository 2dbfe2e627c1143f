package layout

import (
	"slices"

	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
)

// fitPlaces refuses a list of places, whose coordinates would otherwise be solved as costs.
func fitPlaces(t *table.Table, top table.Top, _ bool) Fit {
	titles := t.Titles(top.Header)
	latitude, longitude, found := lexicon.Degrees(titles)
	if !found || !areDegrees(t, top.Body, latitude, 90) || !areDegrees(t, top.Body, longitude, 360) {
		return Fit{}
	}
	t.Draft.Fail("this is a table of places, with latitudes in %s and longitudes in %s, and holds no costs: "+
		"give it as {row_points}, and the places to pair them with as {column_points}; "+
		"or say {layout grid} if the numbers are costs",
		t.NameColumn(latitude, titles[latitude]), t.NameColumn(longitude, titles[longitude]))
	// A long table that repeats its places beside their costs is the better reading.
	if t.Distinct(table.Head(top.Body), latitude) <= len(table.Head(top.Body))/2 {
		return Fit{Evidence: byPattern}
	}
	return Fit{Evidence: byTitles}
}

func areDegrees(t *table.Table, rows []table.Row, column int, most float64) bool {
	return !slices.ContainsFunc(table.Head(rows), func(row table.Row) bool {
		x := t.Read(t.At(&row, column)).Value
		return x < -most || x > most
	})
}
