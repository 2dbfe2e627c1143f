package format

import (
	"slices"

	"assignq/internal/phrase"
)

// assign gives the columns their roles, by title or else by content, and reports whether they fit the long form.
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
	if f.problem >= 0 && plainWord(titles[f.problem]) == "id" && f.allWhole(f.problem) && !f.repeats(f.problem) && len(f.used) > 3 {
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
	if plainWord(f.titles[f.row]) == "row" || f.holdsNames(f.column) || f.Layout == "long" {
		return true
	}
	if first := f.used[0]; first != f.row && first != f.problem && f.holdsNames(first) && !f.repeats(first) {
		return false // these are a grid's row names
	}
	keyed := (f.holdsNames(f.row) || f.allWhole(f.row)) && f.allWhole(f.column)
	return keyed && (len(f.used) == 3 || f.repeats(f.row)) || f.repeats(f.row) && f.repeats(f.column)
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
		// A grid's column of costs in an unknown unit, or of "tbd", is text too.
		cornered := f.titles[f.used[0]] == "" && f.titles[f.used[1]] != ""
		if (cornered || f.startsWithDigits(f.body, named[1])) && !f.repeats(named[0]) {
			return false
		}
	case len(named) == 2 && (f.repeats(named[0]) && f.repeats(named[1])):
		if !titledCost && numeric[0] > named[0] {
			f.fail("the names repeat as in the long form, but two columns have numbers: title one of them cost, or say --layout grid")
			return true
		}
	case len(keys) == 2 && endsInID(f.titles[keys[0]]) && endsInID(f.titles[keys[1]]) && len(named) == 0:
	case !f.couldBeKeys(keys):
		return false
	case len(keys) == 2 && slices.Contains(keys, f.row) && slices.Contains(keys, f.column):
	case titledCost && len(plainWord(f.titles[f.cost])) > 1 && // the C of A, B, C is a task
		(len(named) > 0 || len(keys) == 2 || f.problem >= 0):
		if len(named) == 0 {
			f.warn("the columns were read as row, column and cost; --layout grid reads them as a grid of costs")
		}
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
		distinct := map[int32]bool{}
		for k := range f.body {
			distinct[f.key(&f.body[k], column)] = true
		}
		cells *= len(distinct)
	}
	return f.holdsNames(keys[0]) || f.cost >= 0 && f.titles[f.cost] != "" && slices.Contains(costWords, plainWord(f.titles[f.cost])) ||
		4*len(f.body) >= 3*cells || f.header != nil && len(keys) == 2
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
			f.warn("%s, %s, was left out; title it problem if it names the problem", f.columnPlace(column), phrase.Quote(f.titles[column]))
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
		group := map[int32]int32{}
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
