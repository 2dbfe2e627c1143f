package layout

import (
	"slices"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// The titles that latitudes and longitudes go by, whatever their own were.
const (
	latitude  = "latitude"
	longitude = "longitude"
)

// Points is one side's points.
type Points struct {
	Source string
	// Names is nil, or has one for each point. NamedBy says where they came from.
	Names   []string
	NamedBy string
	// Titles has one for each coordinate. They are empty if the source has none.
	Titles []string
	// Coordinates holds the points one after another.
	Coordinates []float64
}

// PointsOf reads a table with a point in each row. It fails the table's draft if it cannot.
func PointsOf(t *table.Table) Points {
	d := t.Draft
	if len(t.Rows) == 0 {
		d.Fail("the file is empty")
		return Points{}
	}
	top := t.FindTop()
	var axes []int
	if d.Options.Fields != nil {
		axes, top = t.Fields(top)
	}
	top, titles := alignTitles(t, top)
	t.ReportTitles(top.Above, top.Header)
	rows := t.DropRemarks(top.Body)
	if d.Failed() {
		return Points{}
	}
	if axes == nil {
		axes = findAxes(t, rows, titles)
	}
	var p Points
	rows = p.takeNames(t, rows, titles, axes)
	for _, column := range axes {
		p.Titles = append(p.Titles, titles[column])
	}
	if north, east, found := lexicon.Degrees(p.Titles); found {
		p.Titles[north], p.Titles[east] = latitude, longitude
	}
	if len(axes) == 0 || len(rows) == 0 {
		d.Fail("no coordinates were found: %s", table.ListTitles(titles))
	}
	d.CheckPoints(len(rows), len(axes))
	if !d.Failed() {
		p.takeCoordinates(t, rows, axes)
	}
	return p
}

// alignTitles allows for a title x, which is no forbidden mark here, for pandas's 0, 1, 2, and for
// R's header, which lacks the corner.
func alignTitles(t *table.Table, top table.Top) (table.Top, []string) {
	if len(top.Body) > 1 && top.Header == nil && t.Profile(&top.Body[0]).Numbers == 0 {
		top = t.Under(len(top.Above))
	}
	if first := &top.Body[0]; top.Header == nil && len(top.Body) > 1 {
		cells := t.Cells(first)
		if table.IsBlank(cells[0]) {
			cells = cells[1:]
		}
		counts := len(cells) > 1
		for k, cell := range cells {
			counts = counts && table.IsPlain(cell) && cell == float64(k)
		}
		if counts && (len(cells) < int(first.Width) || !t.AllWhole(table.Head(top.Body), 0)) {
			t.Draft.Warn("%s was read as the titles of the coordinates", t.ShowRow(first))
			top = t.Under(len(top.Above))
		}
	}
	titles := t.Titles(top.Header)
	if top.Header != nil && t.IsText() && int(top.Header.Width) == t.Widest-1 && top.Body[0].Width > top.Header.Width &&
		t.Separator != ',' {
		titles = append([]string{""}, titles[:t.Widest-1]...)
	}
	return top, titles
}

// findAxes takes latitude and longitude alone if they are there, and otherwise every column of numbers but ids.
func findAxes(t *table.Table, rows []table.Row, titles []string) (axes []int) {
	metric := t.Draft.Options.Defaults.Metric
	if north, east, found := lexicon.Degrees(titles); found && (metric == nil || *metric == problem.Haversine) {
		return []int{north, east}
	}
	first := true
	for column, p := range t.ColumnProfiles(rows) {
		name := titles[column]
		if p.Filled() > 0 && !p.IsMostlyText() && !table.IsIgnored(t.Draft, name) && !lexicon.IsStamp(name) &&
			!isID(t, rows, titles, column, first) {
			axes = append(axes, column)
		}
		first = first && p.Filled() == 0
	}
	return axes
}

func isID(t *table.Table, rows []table.Row, titles []string, column int, first bool) bool {
	name := titles[column]
	if lexicon.IsID(name) || lexicon.IsName(name) || lexicon.EndsInID(name) && !t.Repeats(rows, column) {
		return true
	}
	if !first || len(name) == 1 || slices.Max(titles) == "" || !t.AllWhole(rows, column) || t.Repeats(rows, column) {
		return false
	}
	counts := len(rows) > 2
	for k := 1; k < len(rows) && counts; k++ {
		counts = t.Read(t.At(&rows[k], column)).Value == t.Read(t.At(&rows[k-1], column)).Value+1
	}
	return name == "" || lexicon.IsCorner(name) || lexicon.IsSubject(name) || counts
}

// takeNames names the points after the column that best tells them apart, and returns the rows that are not ignored.
func (p *Points) takeNames(t *table.Table, rows []table.Row, titles []string, axes []int) []table.Row {
	var others []int
	head := table.Head(rows)
	for column, tally := range t.ColumnProfiles(head) {
		if tally.Filled() > 0 && !slices.Contains(axes, column) {
			others = append(others, column)
		}
	}
	others = table.DropIgnored(t.Draft, others, func(column int) string { return titles[column] })
	merit := func(column int) int {
		name, isText := titles[column], t.ColumnProfile(head, column).IsMostlyText()
		switch distinct := !t.Repeats(head, column); {
		case distinct && lexicon.IsName(name):
			return 4
		case distinct && (isText || name != "" && isID(t, head, titles, column, true)):
			return 3
		case lexicon.IsName(name), lexicon.IsID(name), lexicon.IsCorner(name) && isText:
			return 2
		case distinct && name == "":
			return 1
		}
		return 0
	}
	named := -1
	for _, column := range others {
		if merit(column) > 0 && (named < 0 || merit(column) > merit(named)) {
			named = column
		}
	}
	for _, column := range others {
		if column != named {
			t.Draft.LeaveOut(t.ShowColumn(column, titles[column]))
		}
	}
	if named < 0 {
		return rows
	}
	rows = table.DropIgnored(t.Draft, rows, func(row table.Row) string { return t.TextAt(&row, named) })
	p.Names, p.NamedBy = make([]string, len(rows)), t.NameColumn(named, titles[named])
	for k := range rows {
		p.Names[k] = t.TextAt(&rows[k], named)
	}
	return rows
}

const notCoordinate = "%s is not a coordinate: a point needs a number for each, and {ignore} leaves out a column or a point"

// takeCoordinates reads a column at a time, since each may have a unit of its own.
func (p *Points) takeCoordinates(t *table.Table, rows []table.Row, axes []int) {
	d := t.Draft
	for k := range rows {
		if t.IsText() && rows[k].Width != rows[0].Width && int(t.Profile(&rows[k]).Last) >= int(rows[0].Width) {
			t.FailWidth(&rows[k], &rows[0])
		}
	}
	p.Coordinates = make([]float64, len(rows)*len(axes))
	costs := t.Costs(rows, slices.Sorted(slices.Values(axes)))
	for axis, column := range axes {
		inDegrees := p.Titles[axis] == latitude || p.Titles[axis] == longitude
		for k := 0; k < len(rows) && !d.Failed(); k++ {
			cell := t.At(&rows[k], column)
			reading := t.Read(cell)
			switch {
			case table.IsBlank(cell):
				d.FailIn(t.CellPlace(&rows[k], column), notCoordinate, "a blank")
			case reading.Class != lexicon.Number:
				d.FailIn(t.CellPlace(&rows[k], column), notCoordinate, phrase.Quote(t.Text(cell)))
			case inDegrees: // 52.509 is never thousands of them
				p.Coordinates[k*len(axes)+axis] = reading.Value
			default:
				p.Coordinates[k*len(axes)+axis] = costs.Cost(&rows[k], column)
			}
		}
		costs.FinishJob()
	}
}

// PointsIn takes the rows of a job's dense matrix for points.
func PointsIn(d *draft.Draft) Points {
	j := &d.Job
	d.CheckPoints(j.Rows, j.Columns)
	switch k := slices.Index(j.Cells, problem.Forbidden); {
	case d.Failed():
		return Points{}
	case j.Sparse() || len(j.Cells) == 0:
		d.Fail("points are a dense array with a row for each")
	case k >= 0:
		d.Fail("coordinate %d of point %d, counting from 0, is not a finite number", k%j.Columns, k/j.Columns)
	}
	return Points{Names: j.RowNames, Titles: make([]string, j.Columns), Coordinates: slices.Clone(j.Cells)}
}
