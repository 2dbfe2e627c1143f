package table

import (
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/phrase"
)

// ReportTitles tells of the rows above the body that went unused.
func (t *Table) ReportTitles(above []Row, header *Row) {
	for k := range above {
		switch row := &above[k]; {
		case row == header:
		case t.HasCosts(row) && (t.Separator != ' ' || header == nil || t.Profile(row).Numbers > 1):
			t.Draft.Omit(t.ShowRow(row), "was taken for a title and left out")
		default:
			t.Draft.LeaveOut(t.ShowRow(row))
			t.Draft.Note("%s is a title", t.ShowRow(row))
		}
	}
}

// OmitRows warns of the first few of some rows that are left out, and counts them all. The reason
// follows one row, and the kind a number of them.
func (t *Table) OmitRows(rows []Row, reason, kind string) {
	const shown = 3
	for k := range rows[:min(len(rows), shown)] {
		t.Draft.Omit(t.ShowRow(&rows[k]), "%s and was left out", reason)
	}
	if len(rows) > shown {
		t.Draft.LeaveOut(draft.Part{Place: phrase.Plural(len(rows)-shown, "more row")})
		t.Draft.Warn("%s %s were left out in all", phrase.Plural(len(rows), "row"), kind)
	}
}

// DropRemarks removes the rows of text in and below the body that name nothing: units under
// the header, comments, and footnotes. It reuses body's memory.
func (t *Table) DropRemarks(body []Row) []Row {
	last := len(body) - 1
	for last > 0 && !t.HasCosts(&body[last]) {
		last--
	}
	doubleSpaced := len(body) > 1 && body[0].AfterGap && body[1].AfterGap
	kept, below := body[:0], false
	var dropped []Row
	for k := range body {
		row := &body[k]
		below = below || k > last && row.AfterGap && !doubleSpaced
		switch {
		case k <= last && t.HasCosts(row) && (k > 0 || !t.isDashesForUnits(body)):
			kept = append(kept, *row)
		case strings.HasPrefix(t.FirstText(row), "#") &&
			(row.Width == 1 || t.Separator == ' ' || t.Profile(row).Filled() > 1):
		case below || len(kept) == 0 && (t.HasCosts(row) || t.IsUnits(row)) || t.IsSentence(row):
			dropped = append(dropped, *row)
		default:
			kept = append(kept, *row)
		}
	}
	t.OmitRows(dropped, "has no costs", "without costs")
	return kept
}

// isDashesForUnits reports whether the body starts with a row of only marks, and without the
// name that the next row has.
func (t *Table) isDashesForUnits(body []Row) bool {
	p := t.Profile(&body[0])
	return len(body) > 1 && p.Marks == p.Filled() && t.FirstText(&body[1]) != "" && t.Profile(&body[1]).First < p.First
}

// IsUnits reports whether a row could give the units of the titles above it.
func (t *Table) IsUnits(row *Row) bool {
	p := t.Profile(row)
	for column, cell := range t.Cells(row) {
		if !lexicon.IsUnit(t.Text(cell)) {
			return p.First > 0 && column > 0 && t.Separator != '|' && p.Texts > 1
		}
	}
	return p.Texts > 0
}

// IsSentence reports whether a row is a remark, rather than a name.
func (t *Table) IsSentence(row *Row) bool {
	p, text := t.Profile(row), t.FirstText(row)
	if t.Separator == ' ' {
		return p.Texts > 2 || strings.HasSuffix(text, ":") || row.Width == 1 && lexicon.IsCorner(text)
	}
	return p.Filled() == 1 && (lexicon.IsCorner(text) || strings.Count(text, " ") > 3 ||
		strings.Contains(text, ":") || strings.HasPrefix(text, "*") || strings.HasPrefix(text, "("))
}
