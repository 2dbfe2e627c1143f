// Package layout says what the rows and columns of a table mean.
//
// A layout looks at a table and says how well it fits. Pick takes the one that the user named, or else
// the one with the best evidence, and refuses a table that two fit equally. To add a layout, write
// its fit function in a file of its own, and list it below.
//
//	grid*.go     a matrix: a line for each row, and a column for each column
//	long*.go     a line for each pair, with its row, its column and its cost
//	choices*.go  a form: a line for each person, with the options that they ranked
//	places.go    tables of coordinates, and ratings.go of ratings, which are recognised only to be refused
//	loads.go     a further table, of each line's fewest and most pairs
//	points*.go   a further table, of one side's points, and the job that two of those make
package layout

import (
	"assignq/internal/format/draft"
	"assignq/internal/format/option"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
)

var layouts = []layout{
	{"grid", fitGrid},
	{"long", fitLong},
	{"choices", fitChoices},
	{"", fitPlaces},
	{"", fitRatings},
}

type layout struct {
	// name is its value of the option layout. One that only knows a table in order to refuse it has none.
	name string
	// fit gets a copy of the table with its own diagnostics. Its warnings and errors count only if it is picked.
	// If it is forced, the user has named it, and it must give a reading or fail.
	fit func(t *table.Table, top table.Top, forced bool) Fit
}

func init() {
	for _, l := range layouts {
		if l.name != "" {
			option.RegisterLayout(l.name)
		}
	}
}

// Fit is a layout's claim on a table. The zero value is no claim.
type Fit struct {
	Evidence Evidence
	// Read fills in the draft of the table's job. If there are several, it emits all but the last.
	// It is not called if the fit has failed.
	Read func(t *table.Table)
	// Long is set for the long form, which can be read a part at a time.
	Long *LongForm
}

// Evidence says what speaks for a layout.
type Evidence uint8

// The kinds of evidence, from the weakest.
const (
	none Evidence = iota
	byDefault
	byHint
	byPattern
	byContent
	byTitles
)

// Pick finds a table's layout, and tells the table's draft what that layout had to say.
func Pick(t *table.Table) Fit {
	top, named := t.FindTop(), namedLayout(t.Draft.Options)
	var best Fit
	var said *table.Table
	var name, rival string
	var doubt phrase.Message
	for _, l := range layouts {
		if named != "" && l.name != named {
			continue
		}
		aside := t.Aside()
		fit := l.fit(aside, top, named != "")
		doubt = doubt.Or(aside.Draft.Remarks.Rival)
		switch {
		case said == nil || fit.Evidence > best.Evidence:
			best, said, name, rival = fit, aside, l.name, ""
		case fit.Evidence == best.Evidence && name != "":
			rival = l.name
		}
	}
	if rival != "" {
		t.Draft.Fail("the table could be laid out in two ways: say %s",
			t.Draft.Options.Offer("layout", []string{name, rival}, phrase.OneOf))
	}
	t.Draft.Adopt(said.Draft)
	if doubt.Text != "" && best.Evidence == byDefault {
		t.Draft.Warn("%s", doubt)
	}
	return best
}

// namedLayout returns the layout that the options name, or that one of them can only be meant for.
func namedLayout(o *option.Checked) string {
	switch {
	case o.Layout != "":
		return o.Layout
	case o.Fields != nil:
		return "long"
	case o.GridNames != "":
		return "grid"
	}
	return ""
}

// Read emits the jobs of a table.
func Read(t *table.Table) {
	if len(t.Rows) == 0 {
		t.Draft.Fail("the file is empty")
	} else if fit := Pick(t); !t.Draft.Failed() {
		fit.Read(t)
	}
	t.Draft.Emit(t.Suffix)
}

// Forecast is the table.Forecaster for a table of any layout.
func Forecast(top *table.Table) (table.Forecast, bool) {
	d, rows := top.Draft, len(top.Rows)
	if rows == 0 {
		return table.Forecast{}, false
	}
	fit := Pick(top)
	if !d.Failed() && fit.Long != nil {
		return fit.Long.Forecast(top)
	}
	if !d.Failed() {
		fit.Read(top)
	}
	return table.Forecast{TopRows: rows - d.Job.Rows, CostColumns: min(d.Job.Columns, top.Widest)}, !d.Failed()
}

// ManyProblems returns the form of a table that names a problem in each entry, as its first rows show.
// It then tells the draft what that layout had to say. For any other table it returns nil.
func ManyProblems(d *draft.Draft, top *table.Table) *LongForm {
	if len(top.Rows) == 0 {
		return nil
	}
	form := Pick(top).Long
	if form == nil || top.Draft.Failed() || form.Problem < 0 {
		return nil
	}
	d.Adopt(top.Draft)
	return form
}

// IsJob reports whether a table without numbers is a job all the same, by its titles.
func IsJob(t *table.Table) bool { return len(t.Rows) > 0 && Pick(t.Aside()).Evidence >= byPattern }

// fitGrid takes any table that no other layout does.
func fitGrid(t *table.Table, top table.Top, _ bool) Fit {
	if t.Draft.Options.Fields != nil {
		t.Draft.Fail("{fields} names the columns of a long table, so it does not go with {layout grid}; " +
			"{ignore} leaves out columns of a grid")
	}
	return Fit{Evidence: byDefault, Read: func(t *table.Table) { readGrid(t, top) }}
}

func fitLong(t *table.Table, top table.Top, forced bool) Fit {
	switch form := findLong(t, top, forced); {
	case form == nil:
		return Fit{}
	case form.Titled:
		return Fit{byTitles, form.Read, form}
	default:
		return Fit{byContent, form.Read, form}
	}
}
