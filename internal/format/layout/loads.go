package layout

import (
	"fmt"
	"slices"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
	"assignq/internal/roster"
)

// loadColumns says where a table of loads has what. A part that it lacks is -1.
type loadColumns struct {
	name, least, most int
	titles            []string
	rows              []table.Row
	// strays counts the other columns of numbers, but for ids.
	strays int
}

// IsLoads reports whether a table has names with a minimum, a maximum or both, and no other numbers.
func IsLoads(t *table.Table) bool {
	c, titled := findLoadColumns(t)
	return titled && c.name >= 0 && c.strays == 0
}

// BesideLoads names the other columns of numbers in a table that has a title of loads.
func BesideLoads(t *table.Table) (columns []string) {
	if c, titled := findLoadColumns(t); titled {
		columns, _ = c.unread(t)
	}
	return columns
}

func findLoadColumns(t *table.Table) (c loadColumns, titled bool) {
	for k := range t.TopRows() {
		if p := t.Profile(&t.Rows[k]); p.Numbers > 0 && p.Filled() >= int32(t.Widest) {
			break
		}
		c = loadColumns{name: -1, least: -1, most: -1, titles: t.Titles(&t.Rows[k]), rows: t.Rows[k+1:]}
		c.assign(t)
		if max(c.least, c.most) >= 0 && c.name >= 0 {
			return c, true
		}
	}
	return c, false
}

func (c *loadColumns) assign(t *table.Table) {
	named := false
	for column, p := range t.ColumnProfiles(table.Head(c.rows)) {
		name := c.titles[column]
		switch least, most := lexicon.Load(name); {
		case p.Filled() == 0 && !least && !most || table.IsIgnored(t.Draft, name):
		case (least || most) && c.name >= 0 && (!p.IsMostlyText() || p.Numbers > 0):
			if least && c.least >= 0 || most && c.most >= 0 {
				c.strays++
			}
			if least && c.least < 0 {
				c.least = column
			}
			if most && c.most < 0 {
				c.most = column
			}
		case c.name < 0, p.IsMostlyText() && (!named || lexicon.IsName(name) && lexicon.IsID(c.titles[c.name])):
			c.name, named = column, p.IsMostlyText()
		case !p.IsMostlyText() && !lexicon.IsID(name) && !lexicon.EndsInID(name):
			c.strays++
		}
	}
}

// unread names the columns of numbers that have no part, and those of them that may be meant as a bound.
func (c *loadColumns) unread(t *table.Table) (all, doubtful []string) {
	for column, p := range t.ColumnProfiles(table.Head(c.rows)) {
		name := c.titles[column]
		if p.Numbers == 0 || column == c.name || column == c.least || column == c.most {
			continue
		}
		all = append(all, t.NameColumn(column, name))
		least, most := lexicon.Load(name)
		isKey := column < c.name && (lexicon.IsID(name) || lexicon.EndsInID(name))
		if !table.IsIgnored(t.Draft, name) && (least || most || min(c.least, c.most) < 0 && !isKey) {
			doubtful = append(doubtful, t.NameColumn(column, name))
		}
	}
	return all, doubtful
}

// doubt words the warning of unread columns that may be bounds.
func (c *loadColumns) doubt(source string, columns []string) string {
	if columns == nil {
		return ""
	}
	lack := "has more than one column for a bound"
	if c.most < 0 {
		lack = "gives no maximum"
	} else if c.least < 0 {
		lack = "gives no minimum"
	}
	return fmt.Sprintf("%s %s, and the numbers in %s were not read: "+
		"a bound is one column after the names, titled min or max", source, lack, draft.List(columns, 4))
}

// Loads reads a table of names with a minimum, a maximum or both. It fails the table's draft if it cannot.
func Loads(t *table.Table, source string) *roster.Table {
	d := t.Draft
	c, titled := findLoadColumns(t)
	if !titled {
		found := "the file is empty"
		if len(t.Rows) > 0 {
			found = t.ShowRow(&t.Rows[0]).String() + " does not say so"
		}
		d.Fail("a table of loads has a column of names, and one titled min, one titled max, or both; %s", found)
		return nil
	}
	unread, doubtful := c.unread(t)
	loads := &roster.Table{Source: source, Unread: unread, Doubt: c.doubt(source, doubtful)}
	for k := range c.rows {
		row := &c.rows[k]
		name := t.TextAt(row, c.name)
		isRemark := table.IsBlank(t.At(row, c.least)) && table.IsBlank(t.At(row, c.most)) && name != roster.Others &&
			(name == "" || t.IsSentence(row))
		isTotal := k == len(c.rows)-1 && lexicon.IsTotal(name) && d.Options.Totals != "keep"
		if isRemark || isTotal || table.IsIgnored(d, name) {
			continue
		}
		if name == "" {
			d.FailIn(t.CellPlace(row, c.name), "these loads have no name")
		}
		loads.Names = append(loads.Names, name)
		if c.least >= 0 {
			loads.Least = append(loads.Least, loadAt(t, row, c.least, roster.RowMin))
		}
		if c.most >= 0 {
			loads.Most = append(loads.Most, loadAt(t, row, c.most, roster.RowMax))
		}
	}
	return loads
}

func loadAt(t *table.Table, row *table.Row, column int, bound roster.Bound) int32 {
	cell := t.At(row, column)
	reading := t.Read(cell)
	if reading.Doubt != 0 && strings.HasSuffix(t.Text(cell), "000") {
		t.Draft.FailIn(t.CellPlace(row, column), "%s could be %v or %v: write it without a mark",
			phrase.Quote(t.Text(cell)), reading.Value, reading.Other)
	}
	load, isCount := roster.Count(reading.Value)
	switch {
	case reading.Class == lexicon.Blank:
		return roster.Unstated
	case reading.Class == lexicon.Mark, slices.Contains([]string{"unlimited", "any", "no limit"}, roster.Fold(t.Text(cell))):
		return bound.Open()
	case reading.Class != lexicon.Number || !isCount || reading.Unit != "":
		t.Draft.FailIn(t.CellPlace(row, column),
			"%s is not a load: write a whole number from 0 up, or nothing for no limit", phrase.Quote(t.Text(cell)))
	}
	return load
}
