package layout

import (
	"slices"

	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
)

var noRoles = lexicon.Roles{Row: -1, Column: -1, Cost: -1, Problem: -1}

// guessRoles gives the columns their roles, by title or else by content. It leaves the roles
// incomplete if the table is not in the long form.
func (f *longFinder) guessRoles() {
	f.roles = noRoles
	if len(f.used) < 3 {
		return
	}
	tooMany := len(f.used) > maxGuessed
	f.dropNumbersAndNotes()
	r := &f.roles
	f.titled = !tooMany && r.Complete() && f.believesTitles()
	switch named, numeric := f.byContent(); {
	case f.titled:
	case len(numeric) == 0 || len(f.used) < 3 || len(f.used) > 4 || tooMany:
		f.refuseIfListLike(named, numeric, tooMany)
		*r = noRoles
	default:
		f.rolesByContent(named, numeric)
	}
	if r.Complete() && !f.d.Failed() {
		f.placeTheRest()
	}
}

// dropNumbersAndNotes leaves out a running number and any notes, and reads the titles of the rest.
func (f *longFinder) dropNumbersAndNotes() {
	if first := f.used[0]; len(f.used) > 3 && len(f.body) > 1 &&
		(f.titles[first] == "" && f.header != nil || lexicon.IsID(f.titles[first]) ||
			f.holdsNames(f.used[1]) && f.holdsNames(f.used[2])) &&
		f.allWhole(first) && !f.repeats(first) {
		f.used = f.used[1:]
	}
	f.used = slices.DeleteFunc(f.used, func(column int) bool { return lexicon.IsRemark(f.titles[column]) })
	titles := make([]string, len(f.titles))
	for _, column := range f.used {
		titles[column] = f.titles[column]
	}
	f.roles = lexicon.RolesOf(titles)
	if id := f.roles.Problem; id >= 0 && lexicon.Plain(titles[id]) == "id" && f.allWhole(id) && !f.repeats(id) &&
		len(f.used) > 3 {
		f.used, f.roles.Problem = without(f.used, id), -1
	}
}

func without(columns []int, unwanted ...int) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return slices.Contains(unwanted, column) })
}

// believesTitles guards against a grid whose columns happen to have such names as "order" and "x".
func (f *longFinder) believesTitles() bool {
	r := f.roles
	if lexicon.Plain(f.titles[r.Row]) == "row" || f.holdsNames(r.Column) || f.forced {
		return true
	}
	if first := f.used[0]; first != r.Row && first != r.Problem && f.holdsNames(first) && !f.repeats(first) {
		return false // these are a grid's row names
	}
	keyed := (f.holdsNames(r.Row) || f.allWhole(r.Row)) && f.allWhole(r.Column)
	return keyed && (len(f.used) == 3 || f.repeats(r.Row)) || f.repeats(r.Row) && f.repeats(r.Column)
}

func (f *longFinder) byContent() (named, numeric []int) {
	for _, column := range f.used {
		if f.holdsNames(column) {
			named = append(named, column)
		} else {
			numeric = append(numeric, column)
		}
	}
	return named, numeric
}

// refuseIfListLike refuses a table with too many columns to guess at, if two of them name pairs.
// A wide grid may well start with two such columns, so there it takes a title or a later column of names too.
func (f *longFinder) refuseIfListLike(named, numeric []int, tooMany bool) {
	if len(numeric) == 0 {
		return
	}
	guess := lexicon.Roles{Cost: f.roles.Cost, Problem: -1}
	if !slices.Contains(numeric, guess.Cost) {
		guess.Cost = numeric[len(numeric)-1]
	}
	guess.Row, guess.Column = f.likelyKeys(named)
	titledCost := guess.Cost == f.roles.Cost && len(f.titles[guess.Cost]) > 1
	switch {
	case guess.Row >= 0 && (titledCost || numeric[0] < guess.Column):
	case tooMany || len(named) < 2 || !f.repeats(named[0]) || !f.repeats(named[1]):
		return
	case guess.Row < 0:
		guess.Row, guess.Column = named[0], named[1]
	}
	f.refuse(phrase.Plural(len(f.used), "column"), guess)
}

func (f *longFinder) refuse(cause string, guess lexicon.Roles) {
	columns, pick := f.advice(guess)
	f.d.Fail("the names repeat as in the long form, but there are %s: "+
		"name the row, the column and the cost, as in %s, or say {layout grid}; %s", cause, pick, columns)
}

// likelyKeys returns two columns that each repeat themselves, while together they never do, or -1 twice.
func (f *longFinder) likelyKeys(named []int) (row, column int) {
	head := table.Head(f.body)
	areKeys := func(a, b int) bool { return f.t.Repeats(head, a) && f.t.Repeats(head, b) && !f.t.Repeats(head, a, b) }
	if r := f.roles; r.Complete() && (f.holdsNames(r.Row) || f.allWhole(r.Row)) &&
		(f.holdsNames(r.Column) || f.allWhole(r.Column)) &&
		len(f.titles[r.Row]) > 1 && areKeys(r.Row, r.Column) {
		return r.Row, r.Column
	}
	named = named[:min(len(named), 2*maxGuessed)]
	for k, second := range named {
		for _, first := range named[:k] {
			if areKeys(first, second) {
				return first, second
			}
		}
	}
	return -1, -1
}

// rolesByContent decides on a table of three or four columns, whose titles do not give every role.
func (f *longFinder) rolesByContent(named, numeric []int) {
	r := &f.roles
	titledCost := slices.Contains(numeric, r.Cost)
	if !titledCost {
		r.Cost = numeric[len(numeric)-1]
	}
	keys := without(f.used, r.Cost)
	isLong := true
	switch {
	case f.forced:
	case len(numeric) == 1:
		// A grid's column of costs in an unknown unit, or of "tbd", is text too.
		cornered := f.titles[f.used[0]] == "" && f.titles[f.used[1]] != ""
		isLong = !cornered && !f.t.StartsWithDigits(f.body, named[1]) || f.repeats(named[0])
	case len(named) == 2 && f.repeats(named[0]) && f.repeats(named[1]):
		if !titledCost && numeric[0] > named[0] {
			f.refuse("two columns of numbers", lexicon.Roles{Row: named[0], Column: named[1], Cost: r.Cost, Problem: -1})
		}
	case len(keys) == 2 && lexicon.EndsInID(f.titles[keys[0]]) && lexicon.EndsInID(f.titles[keys[1]]) && len(named) == 0:
	case !f.couldBeKeys(keys):
		isLong = false
	case len(keys) == 2 && slices.Contains(keys, r.Row) && slices.Contains(keys, r.Column):
	case titledCost && len(lexicon.Plain(f.titles[r.Cost])) > 1 && // the C of A, B, C is a task
		(len(named) > 0 || len(keys) == 2 || r.Problem >= 0):
		if len(named) == 0 {
			f.d.Warn("the columns were read as row, column and cost; {layout grid} reads them as a grid of costs")
		}
	case len(named) > 0:
		f.d.FailIn(f.t.RowPlace(&f.body[0]),
			"the names repeat, so this could be a list of row, column and cost, or a grid: "+
				"say {layout long} or {layout grid}")
	default:
		isLong = false
		if len(f.body) > len(f.used) {
			f.d.Remarks.Rival = f.d.Sprintf("the columns were read as a grid of costs; " +
				"{layout long} reads them as row, column and cost")
		}
	}
	if isLong {
		f.orderKeys(keys)
	} else {
		*r = noRoles
	}
}

func (f *longFinder) orderKeys(keys []int) {
	r := &f.roles
	if !slices.Contains(keys, r.Problem) || len(keys) == 2 {
		r.Problem = -1
	}
	// The fourth column is the one that the titles leave over, or else the one outside the other three.
	if len(keys) == 3 {
		spare := without(keys, r.Row, r.Column)
		fourth := spare[0]
		if r.Problem >= 0 {
			fourth = r.Problem
		} else if last := spare[len(spare)-1]; last > r.Cost {
			fourth = last
		}
		keys = without(keys, fourth)
	}
	if r.Row == keys[1] || r.Column == keys[0] && r.Row != keys[0] && lexicon.Plain(f.titles[keys[0]]) != "job" {
		slices.Reverse(keys)
	}
	r.Row, r.Column = keys[0], keys[1]
}

// couldBeKeys reports whether each column repeats itself, while together they never do.
func (f *longFinder) couldBeKeys(keys []int) bool {
	unfit := func(column int) bool { return !f.holdsNames(column) && !f.allWhole(column) || !f.repeats(column) }
	if slices.ContainsFunc(keys, unfit) || f.repeats(keys...) {
		return false
	}
	// Small whole costs repeat too, but they do not fill most of a matrix.
	cells := 1
	for _, column := range keys {
		cells *= f.t.Distinct(f.body, column)
	}
	return f.holdsNames(keys[0]) || lexicon.IsCost(f.titles[f.roles.Cost]) || 4*len(f.body) >= 3*cells ||
		f.header != nil && len(keys) == 2
}

// placeTheRest decides whether a column without a role names the problem, or might have been the cost.
func (f *longFinder) placeTheRest() {
	for _, column := range f.used {
		other := f.roles
		switch {
		case other.Uses(column):
		case other.Problem < 0 && int(f.profiles[column].Filled()) >= len(f.body)-1 && f.partsProblems(column):
			f.roles.Problem = column
		case f.profiles[column].Numbers > 0:
			other.Cost = column
			columns, pick := f.advice(other)
			f.d.Warn("%s was left out, and the costs are in %s; %s takes them from it instead; %s",
				f.t.ShowColumn(column, f.titles[column]), f.name(f.roles.Cost), pick, columns)
		default:
			f.d.Warn("%s was left out; title it problem if it names the problem", f.t.ShowColumn(column, f.titles[column]))
		}
	}
}

// partsProblems reports whether a column tells repeated pairs apart, or parts the rows and
// columns into groups that have nothing to do with each other.
func (f *longFinder) partsProblems(column int) bool {
	if f.repeats(f.roles.Row, f.roles.Column) {
		return f.repeats(column)
	}
	for _, side := range []int{f.roles.Row, f.roles.Column} {
		group := map[uint64]uint64{}
		for k := range f.body {
			name, problem := table.Key(f.t.At(&f.body[k], side)), table.Key(f.t.At(&f.body[k], column))
			if earlier, seen := group[name]; seen && earlier != problem {
				return f.header == nil && f.repeats(column)
			}
			group[name] = problem
		}
	}
	return f.repeats(column)
}
