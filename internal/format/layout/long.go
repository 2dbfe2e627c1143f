package layout

import (
	"slices"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
)

// The long form is a table with a line for each allowed pair: its row, its column, its cost, and
// perhaps the problem that it belongs to.

// maxGuessed is the most columns, with indices and notes, among which the roles are guessed.
// A table with up to maxSurveyed may still be known for the long form, and refused.
const (
	maxGuessed  = table.NameColumns
	maxSurveyed = 16 * maxGuessed
)

// LongForm says where a table has its entries.
type LongForm struct {
	lexicon.Roles
	// Titled is set if the titles give the roles.
	Titled bool
	// headerLine is the last line before the entries, or 0.
	headerLine int32
}

// longFinder works out a table's LongForm.
type longFinder struct {
	t      *table.Table
	d      *draft.Draft
	forced bool
	roles  lexicon.Roles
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

// findLong returns nil if a table is not in the long form. If it is, but its columns cannot be told apart, Find fails the job.
func findLong(t *table.Table, top table.Top, forced bool) *LongForm {
	f := longFinder{t: t, d: t.Draft, forced: forced, header: top.Header, body: top.Body}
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
		return &LongForm{}
	case f.titles != nil && f.roles.Complete():
		return f.form(top.Above)
	case forced:
		f.d.Fail("the long form needs three columns, of row, column and cost, "+
			"and may have a fourth that names the problem; {fields} names them among others: %s",
			table.ListTitles(t.Titles(top.Header)))
		return &LongForm{}
	}
	return nil
}

func (f *longFinder) form(above []table.Row) *LongForm {
	t, r := f.t, f.roles
	if f.overlong && t.Profile(f.header).Texts >= 3 {
		t.FailWidth(&f.body[0], f.header)
	}
	// A first entry without a cost is all text, like a header.
	if f.header != nil && t.Class(t.At(f.header, r.Cost)) != lexicon.Text && lexicon.RolesOf(f.titles).Row < 0 && !f.titled {
		above = above[:len(above)-1]
		clear(f.titles)
	}
	form := &LongForm{Roles: r, Titled: f.titled}
	if len(above) > 0 {
		form.headerLine = above[len(above)-1].Line
	}
	t.ReportTitles(above, f.header)
	f.describe()
	return form
}

func (f *longFinder) name(column int) string { return f.t.NameColumn(column, f.titles[column]) }

func (f *longFinder) describe() {
	r, jobs := f.roles, ""
	if r.Problem >= 0 {
		jobs = ", a job for each " + f.name(r.Problem)
	}
	f.d.Describe("a long table: rows from %s, columns from %s, costs from %s%s",
		f.name(r.Row), f.name(r.Column), f.name(r.Cost), jobs)
	for column, p := range f.profiles {
		if p.Filled() > 0 && !r.Uses(column) && !table.IsIgnored(f.d, f.titles[column]) {
			f.d.LeaveOut(f.t.ShowColumn(column, f.titles[column]))
		}
	}
	if r.Row > r.Column && f.d.Options.Fields == nil {
		_, turned := f.advice(lexicon.Roles{Row: r.Column, Column: r.Row, Cost: r.Cost, Problem: r.Problem})
		f.d.Remarks.Sided = f.d.Sprintf("by their titles, the rows are %s and the columns are %s, "+
			"and the loads or the unassigned cost follow that; %s takes them the other way round",
			f.name(r.Row), f.name(r.Column), turned)
	}
}

// advice lists the table's columns, and gives the option that would set some roles.
func (f *longFinder) advice(r lexicon.Roles) (columns string, pick phrase.Message) {
	picked := []int{r.Row, r.Column, r.Cost}
	if r.Problem >= 0 {
		picked = append(picked, r.Problem)
	}
	return table.FieldsAdvice(f.d, f.titles, picked...)
}

// followFields takes the roles from the option fields.
func (f *longFinder) followFields(top table.Top) table.Top {
	columns, top := f.t.Fields(top)
	f.header, f.body, f.titles = top.Header, top.Body, f.t.Titles(top.Header)
	if len(columns) < 3 || len(columns) > 4 {
		f.d.Overrule(0, "for a table, {fields} names three columns, as ROW,COLUMN,COST, "+
			"and perhaps a fourth for the problem: %s", table.ListTitles(f.titles))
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
	f.roles = lexicon.Roles{Row: columns[0], Column: columns[1], Cost: columns[2], Problem: columns[3]}
	f.titled = f.header != nil && f.t.Class(f.t.At(f.header, f.roles.Cost)) != lexicon.Mark
	return top
}

// isStacked reports whether the first row is a header such as "worker,task,0" or ",,0": pandas
// titles the values of a stacked frame 0, which makes the header look like an entry.
func (f *longFinder) isStacked() bool {
	t := f.t
	if f.header != nil || t.Widest != 3 || len(f.body) < 2 || len(f.body) != len(t.Rows) || t.At(&f.body[0], 2) != 0 {
		return false
	}
	entries := f.body[1:]
	for column := range 2 {
		cell := t.At(&f.body[0], column)
		if class := t.Class(cell); class != lexicon.Text && class != lexicon.Blank ||
			slices.ContainsFunc(entries,
				func(row table.Row) bool { return table.Key(t.At(&row, column)) == table.Key(cell) }) {
			return false
		}
	}
	return f.hasStackedTitles() || t.Repeats(entries, 0) && t.Repeats(entries, 1) && !t.Repeats(entries, 0, 1)
}

func (f *longFinder) hasStackedTitles() bool {
	return !slices.ContainsFunc(f.t.Titles(&f.body[0])[:2], func(name string) bool {
		return !lexicon.IsCorner(name) && !strings.HasPrefix(name, "level_")
	})
}

func (f *longFinder) stackedForm() *LongForm {
	header := &f.body[0]
	if !f.hasStackedTitles() && f.t.Profile(header).Texts > 0 {
		f.d.Warn("%s was read as a header; if it is an entry, put the header row,column,cost above it", f.t.ShowRow(header))
	}
	f.roles, f.titles = lexicon.Roles{Row: 0, Column: 1, Cost: 2, Problem: -1}, f.t.Titles(header)
	f.describe()
	return &LongForm{Roles: f.roles, headerLine: header.Line}
}

func (f *longFinder) lacksCorner() bool {
	return f.header != nil && f.t.IsText() && f.header.Width == f.body[0].Width-1 &&
		!table.IsBlank(f.t.At(&f.body[0], int(f.header.Width)))
}

// shiftTitles allows for R's write.table, which numbers its rows and gives that column no title.
func (f *longFinder) shiftTitles() {
	f.overlong = !f.allWhole(0) || f.repeats(0)
	if !f.overlong {
		f.titles = append([]string{""}, f.titles[:len(f.titles)-1]...)
	}
}

func (f *longFinder) survey() {
	t := f.t
	if f.header != nil && len(f.body) > 1 && !t.HasCosts(&f.body[0]) && t.IsUnits(&f.body[0]) {
		f.body = f.body[1:]
	}
	f.profiles, f.titles = t.ColumnProfiles(f.body), t.Titles(f.header)
	if f.lacksCorner() {
		f.shiftTitles()
	}
	hasNames := slices.ContainsFunc(f.titles, lexicon.IsName)
	for column, p := range f.profiles {
		// A form gives each answer its time and its address.
		ofTheForm := lexicon.IsStamp(f.titles[column]) || hasNames && t.IsEmail(f.body, column)
		if p.Filled() > 0 && (!ofTheForm || f.repeats(column)) {
			f.used = append(f.used, column)
		}
	}
	f.used = table.DropIgnored(f.d, f.used, func(column int) string { return f.titles[column] })
}

func (f *longFinder) holdsNames(column int) bool {
	return f.profiles[column].IsMostlyText() && 2*int(f.profiles[column].Filled()) > len(f.body)
}

func (f *longFinder) repeats(columns ...int) bool { return f.t.Repeats(f.body, columns...) }
func (f *longFinder) allWhole(column int) bool    { return f.t.AllWhole(f.body, column) }
