package format

import (
	"slices"

	"assignq/internal/format/spelling"
)

// maxLongWidth is the most columns that the long form may have, with indices and notes.
const maxLongWidth = 8

// longLayout says which columns of a table hold what. A role that none has is -1.
type longLayout struct {
	row, column, cost, problem int
	// headerLine is the last line before the entries, or 0.
	headerLine int32
	// warnings and notes belong to every job of the table.
	warnings, notes []string
}

func (l *longLayout) uses(column int) bool {
	return column == l.row || column == l.column || column == l.cost || column == l.problem
}

// rolesByTitle gives each role to the column whose title is the surest word for it.
func rolesByTitle(titles []string) longLayout {
	l := longLayout{row: -1, column: -1, cost: -1, problem: -1}
	claim := func(role *int, words []string) {
		best := len(words)
		for column, title := range titles {
			if rank := slices.Index(words, plainWord(title)); rank >= 0 && rank < best && (!l.uses(column) || column == *role) {
				*role, best = column, rank
			}
		}
	}
	claim(&l.cost, costWords)
	claim(&l.row, rowWords)
	claim(&l.column, columnWords)
	// Two words of one side, as in "job, machine, time", go by their order.
	if l.row < 0 && l.column >= 0 {
		if claim(&l.row, columnWords); l.row > l.column {
			l.row, l.column = l.column, l.row
		}
	}
	claim(&l.problem, problemWords)
	return l
}

// longFinder works out a table's longLayout.
type longFinder struct {
	*table
	longLayout
	header   *tableRow
	body     []tableRow
	titles   []string
	profiles []tally
	used     []int
	// overlong is set when the entries have more cells than the header.
	overlong bool
}

// findLongLayout reports whether the table is in the long form. If so, but its columns cannot be
// told apart, it fails the job.
func (t *table) findLongLayout(top top) (longLayout, bool) {
	if t.Layout == "grid" || t.Layout == "" && t.GridNames != "" {
		return longLayout{}, false
	}
	f := longFinder{table: t, header: top.header, body: top.body}
	ok := f.survey() && f.assign()
	if !ok && t.Layout == "long" {
		t.fail("the long form needs three columns, of row, column and cost, and may have a fourth that names the problem")
		return f.longLayout, true
	}
	if ok && f.overlong && t.profile(f.header).texts >= 3 {
		t.failWidth(&f.body[0], f.header)
	}
	if ok && len(top.above) > 0 {
		// A first entry without a cost is all text, like a header.
		above := top.above
		if f.header != nil && t.class(t.at(f.header, f.cost)) != spelling.Text && rolesByTitle(f.titles).row < 0 {
			above = above[:len(above)-1]
		}
		if len(above) > 0 {
			f.headerLine = above[len(above)-1].line
		}
		t.reportTitles(above, f.header)
	}
	if ok {
		t.note("the long form, with rows in %s, columns in %s and costs in %s", t.columnPlace(f.row), t.columnPlace(f.column), t.columnPlace(f.cost))
		f.longLayout.warnings, f.longLayout.notes = slices.Clone(t.job.Warnings), slices.Clone(t.notes)
	}
	return f.longLayout, ok
}

func (f *longFinder) survey() bool {
	if f.widest > 16*maxLongWidth {
		return false
	}
	if f.header != nil && len(f.body) > 1 && !f.hasCosts(&f.body[0]) && f.isUnits(&f.body[0]) {
		f.body = f.body[1:]
	}
	f.profiles = f.columnProfiles(f.body)
	f.titles = make([]string, f.widest)
	shift := 0
	if f.header != nil && !f.isSheet() && f.header.width == f.body[0].width-1 && !isBlank(f.at(&f.body[0], int(f.header.width))) {
		if shift = 1; !f.allWhole(0) || f.repeats(0) { // R's write.table numbers its rows
			shift, f.overlong = 0, true
		}
	}
	for column, p := range f.profiles {
		if f.header != nil {
			f.titles[column] = f.text(f.at(f.header, column-shift))
		}
		if p.filled() > 0 {
			f.used = append(f.used, column)
		}
	}
	return len(f.used) >= 3 && len(f.used) <= maxLongWidth
}

func (f *longFinder) holdsNames(column int) bool {
	p := f.profiles[column]
	return p.texts > p.numbers+p.broken && 2*int(p.filled()) > len(f.body)
}

// key is a cell as a name. Cells that are written differently but trim to the same are one name.
func (f *longFinder) key(row *tableRow, column int) string { return f.text(f.at(row, column)) }

// repeats reports whether two rows agree in all the columns given.
func (f *longFinder) repeats(columns ...int) bool {
	seen := map[[3]string]bool{}
	for k := range f.body {
		var key [3]string
		for i, column := range columns {
			key[i] = f.key(&f.body[k], column)
		}
		if seen[key] {
			return true
		}
		seen[key] = true
	}
	return false
}

func (f *longFinder) allWhole(column int) bool {
	return !slices.ContainsFunc(f.body, func(row tableRow) bool {
		reading := f.read(f.at(&row, column))
		return reading.Class != spelling.Number || reading.Unit != "" || !isCount(reading.Value)
	})
}

func (f *longFinder) assign() bool {
	// Leave out a running number and any notes.
	if first := f.used[0]; len(f.used) > 3 && len(f.body) > 1 &&
		(f.titles[first] == "" && f.header != nil || idWords[plainWord(f.titles[first])] || f.holdsNames(f.used[1]) && f.holdsNames(f.used[2])) &&
		f.allWhole(first) && !f.repeats(first) {
		f.used = f.used[1:]
	}
	f.used = slices.DeleteFunc(f.used, func(column int) bool { return remarkWords[plainWord(f.titles[column])] })
	titles := make([]string, len(f.titles))
	for _, column := range f.used {
		titles[column] = f.titles[column]
	}
	f.longLayout = rolesByTitle(titles)
	if f.problem >= 0 && plainWord(titles[f.problem]) == "id" && !f.repeats(f.problem) && len(f.used) > 3 {
		f.used = slices.DeleteFunc(f.used, func(column int) bool { return column == f.problem })
		f.problem = -1
	}
	if min(f.row, f.column, f.cost) >= 0 && f.believeTitles() {
		f.placeTheRest()
		return true
	}
	return f.assignByContent()
}

// believeTitles guards against a grid whose columns happen to have such names as "order" and "x".
func (f *longFinder) believeTitles() bool {
	sure := plainWord(f.titles[f.row]) == "row" || f.holdsNames(f.column)
	keyed := (f.holdsNames(f.row) || f.allWhole(f.row)) && (f.holdsNames(f.column) || f.allWhole(f.column))
	return sure || f.Layout == "long" || keyed && (len(f.used) == 3 || f.repeats(f.row)) || f.repeats(f.row) && f.repeats(f.column)
}

func (f *longFinder) assignByContent() bool {
	var named, numeric []int
	for _, column := range f.used {
		if f.holdsNames(column) {
			named = append(named, column)
		} else {
			numeric = append(numeric, column)
		}
	}
	forced := f.Layout == "long"
	if len(numeric) == 0 || len(f.used) < 3 || len(f.used) > 4 {
		if len(named) >= 2 && len(numeric) > 0 && f.repeats(named[0]) && f.repeats(named[1]) && f.Layout == "" {
			f.fail("the names repeat as in the long form, but there are %d columns: title three of them row, column and cost, or say --layout grid", len(f.used))
			return true
		}
		return false
	}
	titledCost := slices.Contains(numeric, f.cost)
	if !titledCost {
		f.cost = numeric[len(numeric)-1]
	}
	keys := slices.DeleteFunc(slices.Clone(f.used), func(column int) bool { return column == f.cost })
	switch {
	case forced:
	case len(numeric) == 1:
		// Costs in a unit that is not known are text too.
		if f.startsWithDigits(f.body, named[1]) && !f.repeats(named[0]) {
			return false
		}
	case len(named) == 2 && (f.repeats(named[0]) && f.repeats(named[1])):
		if !titledCost && numeric[0] > named[0] {
			f.fail("the names repeat as in the long form, but two columns have numbers: title one of them cost, or say --layout grid")
			return true
		}
	case !f.couldBeKeys(keys):
		return false
	case titledCost:
	case len(named) > 0:
		f.failIn(f.rowPlace(&f.body[0]), "the names repeat, so this could be a list of row, column and cost, or a grid: say --layout long or --layout grid")
		return true
	default:
		if len(f.body) > len(f.used) {
			f.warn("the columns were read as a grid of costs; --layout long reads them as row, column and cost")
		}
		return false
	}

	if !slices.Contains(keys, f.problem) || len(keys) == 2 {
		f.problem = -1
	}
	// The fourth column is the one that the titles leave over, or else the one outside the other three.
	if len(keys) == 3 {
		spare := slices.DeleteFunc(slices.Clone(keys), func(column int) bool { return column == f.row || column == f.column })
		fourth := spare[0]
		if f.problem >= 0 {
			fourth = f.problem
		} else if last := spare[len(spare)-1]; last > f.cost {
			fourth = last
		}
		keys = slices.DeleteFunc(keys, func(column int) bool { return column == fourth })
	}
	if f.row == keys[1] || f.column == keys[0] && f.row != keys[0] && plainWord(f.titles[keys[0]]) != "job" {
		slices.Reverse(keys)
	}
	f.row, f.column = keys[0], keys[1]
	f.placeTheRest()
	return true
}

// couldBeKeys reports whether each column repeats itself, while together they never do.
func (f *longFinder) couldBeKeys(keys []int) bool {
	for _, column := range keys {
		if !f.holdsNames(column) && !f.allWhole(column) || !f.repeats(column) {
			return false
		}
	}
	if f.repeats(keys...) {
		return false
	}
	// Small whole costs repeat too, but they do not fill most of a matrix.
	cells := 1
	for _, column := range keys {
		distinct := map[string]bool{}
		for k := range f.body {
			distinct[f.key(&f.body[k], column)] = true
		}
		cells *= len(distinct)
	}
	return f.holdsNames(keys[0]) || f.cost >= 0 && f.titles[f.cost] != "" && slices.Contains(costWords, plainWord(f.titles[f.cost])) || 4*len(f.body) >= 3*cells
}

// placeTheRest decides whether a column without a known title names the problem.
func (f *longFinder) placeTheRest() {
	for _, column := range f.used {
		switch {
		case f.uses(column):
		case f.problem < 0 && int(f.profiles[column].filled()) >= len(f.body)-1 && f.partsProblems(column):
			f.problem = column
			f.note("%s names the problem", f.columnPlace(column))
		default:
			f.warn("%s, %s, was left out; title it problem if it names the problem", f.columnPlace(column), quote(f.titles[column]))
		}
	}
}

// partsProblems reports whether a column tells repeated pairs apart, or parts the rows and
// columns into groups that have nothing to do with each other.
func (f *longFinder) partsProblems(column int) bool {
	if f.repeats(f.row, f.column) {
		return f.repeats(column)
	}
	for _, side := range []int{f.row, f.column} {
		group := map[string]string{}
		for k := range f.body {
			name, problem := f.key(&f.body[k], side), f.key(&f.body[k], column)
			if earlier, seen := group[name]; seen && earlier != problem {
				return f.header == nil && f.repeats(column)
			}
			group[name] = problem
		}
	}
	return f.repeats(column)
}
