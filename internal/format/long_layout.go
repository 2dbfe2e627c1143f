package format

import (
	"math"
	"slices"
	"strings"

	"assignq/internal/format/spelling"
)

// maxLongWidth is the most columns that the long form may have, with indices and notes.
const maxLongWidth = 8

// longLayout says which columns of a table hold what. A role that none has is -1.
type longLayout struct {
	row, column, cost, problem int
	// headerLine is the last line before the entries, or 0.
	headerLine int32
	// jobWarnings and jobNotes belong to every job of the table.
	jobWarnings, jobNotes []string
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
	if f.isStacked() {
		t.note("the long form, as pandas writes a stacked frame")
		return longLayout{row: 0, column: 1, cost: 2, problem: -1, headerLine: f.body[0].line, jobWarnings: slices.Clone(t.job.Warnings), jobNotes: slices.Clone(t.notes)}, true
	}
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
		f.jobWarnings, f.jobNotes = slices.Clone(t.job.Warnings), slices.Clone(t.notes)
	}
	return f.longLayout, ok
}

// isStacked reports whether the first row is a header such as "worker,task,0" or ",,0": pandas
// titles the values of a stacked frame 0, which makes the header look like an entry.
func (f *longFinder) isStacked() bool {
	if f.header != nil || f.widest != 3 || len(f.body) < 2 || &f.body[0] != &f.rows[0] || f.at(&f.body[0], 2) != 0 {
		return false
	}
	entries := longFinder{table: f.table, body: f.body[1:]}
	known := true
	for column := range 2 {
		key, title := f.key(&f.body[0], column), f.text(f.at(&f.body[0], column))
		if class := f.class(f.at(&f.body[0], column)); class != spelling.Text && class != spelling.Blank ||
			slices.ContainsFunc(entries.body, func(row tableRow) bool { return f.key(&row, column) == key }) {
			return false
		}
		known = known && (isCorner(title) || strings.HasPrefix(title, "level_"))
	}
	if known {
		return true
	}
	stacked := entries.repeats(0) && entries.repeats(1) && !entries.repeats(0, 1)
	if first := &f.body[0]; stacked && f.profile(first).texts > 0 {
		f.warn("%s, %s, was read as a header; if it is an entry, put the header row,column,cost above it", f.rowPlace(first), f.excerpt(first))
	}
	return stacked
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
		if p.filled() > 0 && !f.ignores(f.titles[column]) {
			f.used = append(f.used, column)
		}
	}
	return len(f.used) >= 3 && len(f.used) <= maxLongWidth
}

func (f *longFinder) holdsNames(column int) bool {
	p := f.profiles[column]
	return p.texts > p.numbers+p.broken && 2*int(p.filled()) > len(f.body)
}

func (f *longFinder) key(row *tableRow, column int) int32 { return f.nameIndex().of(f.at(row, column)) }

// repeats reports whether two rows agree in all the columns given.
func (f *longFinder) repeats(columns ...int) bool {
	seen := map[[3]int32]bool{}
	for k := range f.body {
		var key [3]int32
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
		cell := f.at(&row, column)
		if !math.IsNaN(cell) {
			return !isCount(cell)
		}
		reading := f.read(cell)
		return reading.Class != spelling.Number || reading.Unit != "" || !isCount(reading.Value)
	})
}
