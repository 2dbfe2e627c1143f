// Package long reads a table with a line for each allowed pair: its row, its column, its cost, and
// perhaps the problem that it belongs to.
package long

import (
	"slices"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/spelling"
	"assignq/internal/format/table"
	"assignq/internal/format/title"
)

// maxGuessed is the most columns, with indices and notes, among which the roles are guessed.
// A table with up to maxSurveyed may still be known for the long form, and refused.
const (
	maxGuessed  = table.NameColumns
	maxSurveyed = 16 * maxGuessed
)

// Form says where a table has its entries.
type Form struct {
	title.Roles
	// Titled is set if the titles give the roles.
	Titled bool
	// headerLine is the last line before the entries, or 0.
	headerLine int32
}

// finder works out a table's Form.
type finder struct {
	t      *table.Table
	d      *draft.Draft
	forced bool
	roles  title.Roles
	titled bool

	header   *table.Row
	body     []table.Row
	titles   []string
	profiles []table.Tally
	// used holds the columns that may have a role.
	used []int
	// overlong is set when the entries have more cells than the header.
	overlong bool
}

// Find returns nil if a table is not in the long form. If it is, but its columns cannot be told apart, Find fails the job.
func Find(t *table.Table, top table.Top, forced bool) *Form {
	f := finder{t: t, d: t.Draft, forced: forced, header: top.Header, body: top.Body}
	switch {
	case f.d.Options.Fields != nil:
		top = f.followFields(top)
	case f.isStacked():
		return f.stackedForm()
	case t.Widest <= maxSurveyed:
		f.survey()
		f.guessRoles()
	}
	switch {
	case f.d.Failed():
		return &Form{}
	case f.titles != nil && f.roles.Complete():
		return f.form(top.Above)
	case forced:
		f.d.Fail("the long form needs three columns, of row, column and cost, and may have a fourth that names the problem; {fields} names them among others: %s", table.ListTitles(t.Titles(top.Header)))
		return &Form{}
	}
	return nil
}

func (f *finder) form(above []table.Row) *Form {
	t, r := f.t, f.roles
	if f.overlong && t.Profile(f.header).Texts >= 3 {
		t.FailWidth(&f.body[0], f.header)
	}
	// A first entry without a cost is all text, like a header.
	if f.header != nil && t.Class(t.At(f.header, r.Cost)) != spelling.Text && title.RolesOf(f.titles).Row < 0 && !f.titled {
		above = above[:len(above)-1]
		clear(f.titles)
	}
	form := &Form{Roles: r, Titled: f.titled}
	if len(above) > 0 {
		form.headerLine = above[len(above)-1].Line
	}
	t.ReportTitles(above, f.header)
	f.describe()
	return form
}

func (f *finder) name(column int) string { return f.t.NameColumn(column, f.titles[column]) }

func (f *finder) describe() {
	r, jobs := f.roles, ""
	if r.Problem >= 0 {
		jobs = ", a job for each " + f.name(r.Problem)
	}
	f.d.Describe("a long table: rows from %s, columns from %s, costs from %s%s", f.name(r.Row), f.name(r.Column), f.name(r.Cost), jobs)
	for column, p := range f.profiles {
		if p.Filled() > 0 && !r.Uses(column) && !table.IsIgnored(f.d, f.titles[column]) {
			f.d.LeaveOut(f.t.ShowColumn(column, f.titles[column]))
		}
	}
	if r.Row > r.Column && f.d.Options.Fields == nil {
		_, turned := f.advice(title.Roles{Row: r.Column, Column: r.Row, Cost: r.Cost, Problem: r.Problem})
		f.d.Remarks.Sided = f.d.Sprintf("by their titles, the rows are %s and the columns are %s, and the loads or the unassigned cost follow that; %s takes them the other way round",
			f.name(r.Row), f.name(r.Column), turned)
	}
}

// advice lists the table's columns, and gives the option that would set some roles.
func (f *finder) advice(r title.Roles) (columns, pick string) {
	picked := []int{r.Row, r.Column, r.Cost}
	if r.Problem >= 0 {
		picked = append(picked, r.Problem)
	}
	return table.FieldsAdvice(f.d, f.titles, picked...)
}

// followFields takes the roles from the option fields.
func (f *finder) followFields(top table.Top) table.Top {
	columns, top := f.t.Fields(top)
	f.header, f.body, f.titles = top.Header, top.Body, f.t.Titles(top.Header)
	if len(columns) < 3 || len(columns) > 4 {
		f.d.Overrule(0, "for a table, {fields} names three columns, as ROW,COLUMN,COST, and perhaps a fourth for the problem: %s", table.ListTitles(f.titles))
	}
	if f.d.Failed() {
		return top
	}
	f.profiles = f.t.ColumnProfiles(table.Head(f.body))
	columns = append(columns, -1)
	if f.lacksCorner() {
		f.shiftTitles()
		for k, name := range f.d.Options.Fields {
			if f.overlong || f.titles[min(columns[k]+1, len(f.titles)-1)] == "" || strings.Trim(name, "0123456789") == "" {
				continue
			}
			columns[k]++
		}
	}
	f.roles = title.Roles{Row: columns[0], Column: columns[1], Cost: columns[2], Problem: columns[3]}
	f.titled = f.header != nil && f.t.Class(f.t.At(f.header, f.roles.Cost)) != spelling.Mark
	return top
}

// isStacked reports whether the first row is a header such as "worker,task,0" or ",,0": pandas
// titles the values of a stacked frame 0, which makes the header look like an entry.
func (f *finder) isStacked() bool {
	t := f.t
	if f.header != nil || t.Widest != 3 || len(f.body) < 2 || len(f.body) != len(t.Rows) || t.At(&f.body[0], 2) != 0 {
		return false
	}
	entries := f.body[1:]
	for column := range 2 {
		cell := t.At(&f.body[0], column)
		if class := t.Class(cell); class != spelling.Text && class != spelling.Blank ||
			slices.ContainsFunc(entries, func(row table.Row) bool { return table.Key(t.At(&row, column)) == table.Key(cell) }) {
			return false
		}
	}
	return f.hasStackedTitles() || t.Repeats(entries, 0) && t.Repeats(entries, 1) && !t.Repeats(entries, 0, 1)
}

func (f *finder) hasStackedTitles() bool {
	return !slices.ContainsFunc(f.t.Titles(&f.body[0])[:2], func(name string) bool { return !title.IsCorner(name) && !strings.HasPrefix(name, "level_") })
}

func (f *finder) stackedForm() *Form {
	header := &f.body[0]
	if !f.hasStackedTitles() && f.t.Profile(header).Texts > 0 {
		f.d.Warn("%s was read as a header; if it is an entry, put the header row,column,cost above it", f.t.ShowRow(header))
	}
	f.roles, f.titles = title.Roles{Row: 0, Column: 1, Cost: 2, Problem: -1}, f.t.Titles(header)
	f.describe()
	return &Form{Roles: f.roles, headerLine: header.Line}
}

func (f *finder) lacksCorner() bool {
	return f.header != nil && f.t.IsText() && f.header.Width == f.body[0].Width-1 && !table.IsBlank(f.t.At(&f.body[0], int(f.header.Width)))
}

// shiftTitles allows for R's write.table, which numbers its rows and gives that column no title.
func (f *finder) shiftTitles() {
	f.overlong = !f.allWhole(0) || f.repeats(0)
	if !f.overlong {
		f.titles = append([]string{""}, f.titles[:len(f.titles)-1]...)
	}
}

func (f *finder) survey() {
	t := f.t
	if f.header != nil && len(f.body) > 1 && !t.HasCosts(&f.body[0]) && t.IsUnits(&f.body[0]) {
		f.body = f.body[1:]
	}
	f.profiles, f.titles = t.ColumnProfiles(f.body), t.Titles(f.header)
	if f.lacksCorner() {
		f.shiftTitles()
	}
	hasNames := slices.ContainsFunc(f.titles, title.IsName)
	for column, p := range f.profiles {
		// A form gives each answer its time and its address.
		ofTheForm := title.IsStamp(f.titles[column]) || hasNames && t.IsEmail(f.body, column)
		if p.Filled() > 0 && (!ofTheForm || f.repeats(column)) {
			f.used = append(f.used, column)
		}
	}
	f.used = table.DropIgnored(f.d, f.used, func(column int) string { return f.titles[column] })
}

func (f *finder) holdsNames(column int) bool {
	return f.profiles[column].IsMostlyText() && 2*int(f.profiles[column].Filled()) > len(f.body)
}

func (f *finder) repeats(columns ...int) bool { return f.t.Repeats(f.body, columns...) }
func (f *finder) allWhole(column int) bool    { return f.t.AllWhole(f.body, column) }
