package layout

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// read makes a row of each person and a column of each option. A choice costs its rank, and
// an option that is not chosen is forbidden.
func (c *choices) read(t *table.Table) {
	d := t.Draft
	t.ReportTitles(c.top.Above, c.top.Header)
	rows := c.answers(t)
	c.nameRows(t, rows)
	if len(rows) == 0 {
		d.Fail("no choices were found")
	}
	m := c.newMenu(t, rows)
	var chosen []int32
	for k := 0; k < len(rows) && !d.Failed(); k++ {
		chosen = chosen[:0]
		for rank, column := range c.ranked {
			option, isChoice := m.find(&rows[k], column)
			switch {
			case !isChoice:
			case slices.Contains(chosen, option):
				d.WarnOnce("%s chose %s more than once (%s); the better rank counts, for anyone who did so",
					phrase.Quote(d.Job.RowNames[k]), phrase.Quote(m.names[option]), t.RowPlace(&rows[k]))
			default:
				chosen = append(chosen, option)
				d.AddEntry(int32(k), option, float64(rank+1))
				m.votes[option]++
			}
		}
		if len(chosen) == 0 {
			d.WarnOnce("%s made no choice (%s), and so cannot be placed",
				phrase.Quote(d.Job.RowNames[k]), t.RowPlace(&rows[k]))
		}
	}
	m.warnOfSlips()
	d.Job.ColumnNames, d.Job.Ranked = m.names, true
	d.SetEntries(d.TakeEntries(), nil) // no pair was added twice
	c.describe(t)
	table.WarnOfUnfound(d)
}

func (c *choices) name(t *table.Table, row *table.Row) string {
	parts := make([]string, len(c.names))
	for k, column := range c.names {
		parts[k] = t.TextAt(row, column)
	}
	return strings.TrimSpace(strings.Join(parts, " "))
}

// answers returns the rows that are someone's answer.
func (c *choices) answers(t *table.Table) (kept []table.Row) {
	var dropped []table.Row
	for _, row := range table.DropIgnored(t.Draft, c.top.Body, func(row table.Row) string { return c.name(t, &row) }) {
		chooses := slices.ContainsFunc(c.ranked, func(column int) bool { return !table.IsBlank(t.At(&row, column)) })
		if header := c.top.Header; header != nil && t.IsText() && t.Profile(&row).Last >= header.Width {
			t.FailWidth(&row, header)
		}
		if chooses || c.name(t, &row) != "" && !t.IsSentence(&row) && !row.AfterGap {
			kept = append(kept, row)
		} else {
			dropped = append(dropped, row)
		}
	}
	t.OmitRows(dropped, "has no choices", "without choices")
	return kept
}

func (c *choices) nameRows(t *table.Table, rows []table.Row) {
	d, seen := t.Draft, make(map[string]int, len(rows))
	d.Job.RowNames = make([]string, len(rows))
	for k := range rows {
		name := c.name(t, &rows[k])
		if c.names == nil {
			name = "R" + strconv.Itoa(k+1)
		}
		if earlier, twice := seen[roster.Fold(name)]; twice {
			d.FailIn(t.RowPlace(&rows[k]),
				"%s answered twice, here and in %s: remove one answer, or tell two people of that name apart",
				phrase.Quote(name), t.RowPlace(&rows[earlier]))
		} else if name == "" {
			d.FailIn(t.CellPlace(&rows[k], c.names[0]), "these choices have no name")
		}
		d.Job.RowNames[k], seen[roster.Fold(name)] = name, k
	}
}

func (c *choices) describe(t *table.Table) {
	show := func(columns []int) string {
		names := make([]string, len(columns))
		for k, column := range columns {
			names[k] = t.NameColumn(column, c.titles[column])
		}
		return draft.List(names, 3)
	}
	t.Draft.Describe("ranked choices: rows from %s, columns chosen in %s, and each cost is a rank",
		cmp.Or(show(c.names), "the lines in order"), show(c.ranked))
	table.DropIgnored(t.Draft, slices.Clone(c.titles), func(name string) string { return name })
	for column, name := range c.titles {
		if name != "" && !slices.Contains(c.names, column) && !slices.Contains(c.ranked, column) &&
			!table.IsIgnored(t.Draft, name) {
			t.Draft.LeaveOut(t.ShowColumn(column, name))
		}
	}
}

// menu holds the options: those that the loads list, or else those that anyone chose.
type menu struct {
	t      *table.Table
	names  []string
	votes  []int
	byFold map[string]int32
	// source names what lists them, and closed is set if there are no others.
	source phrase.Message
	closed bool
}

func (c *choices) newMenu(t *table.Table, rows []table.Row) *menu {
	var chosen []string
	seen := map[uint64]bool{}
	for k := range rows {
		for _, column := range c.ranked {
			cell := t.At(&rows[k], column)
			if class := t.Class(cell); !seen[table.Key(cell)] && class != lexicon.Blank && class != lexicon.Mark {
				seen[table.Key(cell)], chosen = true, append(chosen, t.Text(cell))
			}
		}
	}
	if !slices.ContainsFunc(chosen, func(name string) bool { return numberOf(name) < 0 }) {
		slices.SortFunc(chosen, func(a, b string) int { return cmp.Compare(numberOf(a), numberOf(b)) })
	}
	m := &menu{t: t, byFold: map[string]int32{}}
	var listed []string
	listed, m.source, m.closed = t.Draft.Listed(problem.ColumnSide,
		&problem.Names{RowNames: t.Draft.Job.RowNames, ColumnNames: chosen})
	if !m.closed {
		listed = append(listed, chosen...)
	}
	for _, name := range table.DropIgnored(t.Draft, listed, func(name string) string { return name }) {
		if _, met := m.byFold[roster.Fold(name)]; !met {
			m.byFold[roster.Fold(name)], m.names = int32(len(m.names)), append(m.names, name)
		}
	}
	m.votes = make([]int, len(m.names))
	return m
}

// numberOf returns the whole number that a name is, or -1.
func numberOf(name string) int {
	number, err := strconv.Atoi(name)
	if err != nil {
		return -1
	}
	return number
}

// find returns the option that a cell names. A number may also count down a list of names, from 1.
func (m *menu) find(row *table.Row, column int) (option int32, isChoice bool) {
	t, d := m.t, m.t.Draft
	cell := t.At(row, column)
	name := t.Text(cell)
	option, known := m.byFold[roster.Fold(name)]
	switch number := numberOf(name); {
	case t.Class(cell) == lexicon.Broken:
		d.FailIn(t.CellPlace(row, column), "%s is a spreadsheet error, or a formula that was never calculated",
			phrase.Quote(name))
	case known:
		return option, true
	case table.IsBlank(cell) || t.Class(cell) == lexicon.Mark || table.IsIgnored(d, name):
	case number >= 1 && number <= len(m.names) && numberOf(m.names[0]) < 0:
		d.WarnOnce("choices by number count down the list in %s, so %d is %s",
			m.source, number, phrase.Quote(m.names[number-1]))
		return int32(number - 1), true
	default:
		advice := "it has " + draft.QuotedList(m.names, 12)
		if near := roster.Nearest(name, m.names); near != "" {
			advice = "did you mean " + phrase.Quote(near) + "?"
		}
		d.FailIn(t.CellPlace(row, column), "the choice %s is not listed in %s: %s", phrase.Quote(name), m.source, advice)
	}
	return 0, false
}

// maxCompared bounds the options that are each compared with all the others.
const maxCompared = 500

// warnOfSlips looks for an option that one person chose, and that is nearly the name of a commoner one.
func (m *menu) warnOfSlips() {
	if m.closed || len(m.names) > maxCompared {
		return
	}
	var common []string
	for option, name := range m.names {
		if m.votes[option] > 1 {
			common = append(common, roster.Fold(name))
		}
	}
	for option, name := range m.names {
		if m.votes[option] != 1 || strings.ContainsAny(name, "0123456789") {
			continue
		}
		// Names of one series, as "Lab A" and "Lab B" are, differ only at their end.
		folded := roster.Fold(name)
		if near := phrase.Nearest(folded, common); near != "" &&
			near[:strings.LastIndexByte(near, ' ')+1]+folded[len(folded)-1:] != folded {
			m.t.Draft.Warn("%s was chosen once, and read as an option of its own: "+
				"did you mean %s? {column_loads} gives the list of options",
				phrase.Quote(name), phrase.Quote(m.names[m.byFold[near]]))
		}
	}
}
