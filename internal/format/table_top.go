package format

import (
	"math"
	"strings"

	"assignq/internal/format/spelling"
	"assignq/internal/phrase"
)

// maxTopRows is how far down a table's header is looked for.
const maxTopRows = 64

// tally counts the cells of a row or column by class.
type tally struct {
	numbers, marks, broken, texts int32
	// first and last are the places of the outermost cells that are not blank.
	first, last int32
}

func (p *tally) add(class spelling.Class, place int) {
	if class == spelling.Blank {
		return
	}
	if p.filled() == 0 {
		p.first = int32(place)
	}
	p.last = int32(place)
	switch class {
	case spelling.Number:
		p.numbers++
	case spelling.Mark:
		p.marks++
	case spelling.Broken:
		p.broken++
	default:
		p.texts++
	}
}

func (p tally) filled() int32 { return p.numbers + p.marks + p.broken + p.texts }

func (t *table) profile(row *tableRow) (p tally) {
	for column, cell := range t.cellsOf(row) {
		p.add(t.class(cell), column)
	}
	return p
}

func (t *table) columnProfiles(rows []tableRow) []tally {
	profiles := make([]tally, t.widest)
	for k := range rows {
		for column, cell := range t.cellsOf(&rows[k]) {
			if p := &profiles[column]; p.numbers > 0 && !math.IsNaN(cell) {
				p.numbers, p.last = p.numbers+1, int32(k)
			} else {
				p.add(t.class(cell), k)
			}
		}
	}
	return profiles
}

// firstText returns a row's first cell that is not blank, if that is text.
func (t *table) firstText(row *tableRow) string {
	for _, cell := range t.cellsOf(row) {
		if class := t.class(cell); class == spelling.Text {
			return t.text(cell)
		} else if class != spelling.Blank {
			break
		}
	}
	return ""
}

// hasCosts reports whether a row has a number, or only forbidden marks after any name.
func (t *table) hasCosts(row *tableRow) bool {
	for _, cell := range t.cellsOf(row) {
		if class := t.class(cell); class == spelling.Number || class == spelling.Broken {
			return true
		}
	}
	p := t.profile(row)
	return p.marks > 0 && (p.texts == 0 || p.texts == 1 && t.firstText(row) != "")
}

// top is a table parted where its costs begin.
type top struct {
	// header is a row of text that may name the columns, or nil.
	header *tableRow
	// above holds the titles and the header, and body everything after.
	above, body []tableRow
}

// findTop parts a table into its titles, its header and its body.
func (t *table) findTop() top {
	usual, fullest, left := t.usualRow()
	// front is how many rows could come before the costs.
	front := 0
	for front < min(len(t.rows)-1, maxTopRows) && t.couldBeTitle(front, usual, fullest) {
		front++
	}
	for front > 0 && !t.hasCosts(&t.rows[front]) {
		front--
	}

	// The header is the row of text that names the most columns. Of equals, the first is more
	// likely a header and the next its units, unless something sets them apart.
	header, most, apart := -1, 0, false
	lastGap := t.lastGap(front)
	for k := range front {
		row := &t.rows[k]
		apart = apart || row.afterGap || t.separator == ' '
		if t.hasCosts(row) {
			continue
		}
		n := t.distinctAfter(row, left)
		if t.separator == ' ' && row.width != usual && row.width != usual-1 {
			continue
		}
		// Before a gap, it takes a full row to be a header rather than a remark such as "By, Jo".
		if k < lastGap && (n < int(fullest)-1 || n < 2 && (k > 0 || lastGap > 1)) {
			continue
		}
		if row.width == usual-1 && !t.isSheet() && (usual > 2 || row.quoted) { // it may lack the corner
			n++
		}
		if n > most || n == most && apart && (n > 0 || fullest == 1) || header < 0 && fullest == 1 {
			header, most, apart = k, n, false
		}
	}
	if header >= 0 && (2*most >= int(fullest)-1) {
		return top{&t.rows[header], t.rows[:header+1], t.rows[header+1:]}
	}

	// Without a header, a row with a number is a title only if something sets it apart.
	start := 0
	for k := range front {
		row := &t.rows[k]
		if t.rows[k+1].afterGap && !t.rows[min(k+2, len(t.rows)-1)].afterGap || start == k && (!t.hasCosts(row) || t.looksLikeRemark(row, usual)) {
			start = k + 1
		}
	}
	return top{nil, t.rows[:start], t.rows[start:]}
}

// lastGap returns the last row up to the first costs that follows a gap, or 0. A file with a gap
// after every row has none.
func (t *table) lastGap(front int) (last int) {
	for k := 1; k <= front && !t.hasCosts(&t.rows[k-1]); k++ {
		if t.rows[k].afterGap && (k+1 == len(t.rows) || !t.rows[k+1].afterGap) {
			last = k
		}
	}
	return last
}

// usualRow describes the first rows that have costs: their commonest width, the most cells
// that one fills, and the column where they usually start.
func (t *table) usualRow() (width, fullest int32, left int) {
	widths, lefts := map[int32]int32{}, map[int32]int32{}
	var commonLeft int32
	for k := range t.rows[:min(len(t.rows), 2*maxTopRows)] {
		if row := &t.rows[k]; t.hasCosts(row) {
			p := t.profile(row)
			weight := p.filled() - p.texts
			if widths[row.width] += weight; widths[row.width] >= widths[width] {
				width, fullest = row.width, max(fullest, p.filled())
			}
			if lefts[p.first] += weight; lefts[p.first] >= lefts[commonLeft] {
				commonLeft = p.first
			}
		}
	}
	return width, fullest, int(commonLeft)
}

// couldBeTitle reports whether the kth row has no costs, or could be one such as "Week 7" or "Version,2".
func (t *table) couldBeTitle(k int, usual, fullest int32) bool {
	row := &t.rows[k]
	p := t.profile(row)
	switch {
	case !t.hasCosts(row):
		return true
	case t.firstText(row) == "":
		return p.filled() == 1 && fullest > 2 && !t.hasCosts(&t.rows[k+1])
	case t.looksLikeRemark(row, usual):
		return true
	}
	return p.filled() <= 2 && fullest > 2 || t.separator == ' ' && p.texts > 1 && (t.rows[k+1].afterGap || !t.hasCosts(&t.rows[k+1]))
}

func (t *table) looksLikeRemark(row *tableRow, usual int32) bool {
	p, first := t.profile(row), t.firstText(row)
	switch values := p.filled() - p.texts; {
	case first == "" || values > 2 || values >= usual-1:
		return false
	case strings.HasSuffix(first, ":") && p.filled() <= 2:
		return true
	case t.isSheet() || row.width == usual:
		return false
	case t.separator == ' ':
		return p.texts > 1 || row.width == 2
	}
	return p.texts > 1 && p.numbers > 0 && p.filled() == row.width && row.width < usual-1
}

func (t *table) distinctAfter(row *tableRow, column int) int {
	distinct := map[string]bool{}
	for _, cell := range t.cellsOf(row)[min(column+1, int(row.width)):] {
		if !isBlank(cell) {
			distinct[t.text(cell)] = true
		}
	}
	return len(distinct)
}

// reportTitles tells of the rows above the body that went unused.
func (t *table) reportTitles(above []tableRow, header *tableRow) {
	for k := range above {
		switch row := &above[k]; {
		case row == header:
		case t.hasCosts(row) && (t.separator != ' ' || header == nil || t.profile(row).numbers > 1):
			t.warn("%s, %s, was taken for a title and left out", t.rowPlace(row), t.excerpt(row))
		default:
			t.note("%s, %s, is a title", t.rowPlace(row), t.excerpt(row))
		}
	}
}

// dropRemarks removes the rows of text in and below the body that name nothing: units under
// the header, comments, and footnotes. It reuses body's memory.
func (t *table) dropRemarks(body []tableRow) []tableRow {
	last := len(body) - 1
	for last > 0 && !t.hasCosts(&body[last]) {
		last--
	}
	doubleSpaced := len(body) > 1 && body[0].afterGap && body[1].afterGap
	kept, below, dropped := body[:0], false, 0
	for k := range body {
		row := &body[k]
		below = below || k > last && row.afterGap && !doubleSpaced
		switch {
		case k <= last && t.hasCosts(row) && (k > 0 || !t.isDashesForUnits(body)):
			kept = append(kept, *row)
		case strings.HasPrefix(t.firstText(row), "#") && (row.width == 1 || t.separator == ' ' || t.profile(row).filled() > 1):
		case below || len(kept) == 0 && (t.hasCosts(row) || t.isUnits(row)) || t.isSentence(row):
			if dropped++; dropped <= 3 {
				t.warn("%s, %s, has no costs and was left out", t.rowPlace(row), t.excerpt(row))
			}
		default:
			kept = append(kept, *row)
		}
	}
	if dropped > 3 {
		t.warn("%s without costs were left out in all", phrase.Plural(dropped, "row"))
	}
	return kept
}

// isDashesForUnits reports whether the body starts with a row of only marks, and without the
// name that the next row has.
func (t *table) isDashesForUnits(body []tableRow) bool {
	p := t.profile(&body[0])
	return len(body) > 1 && p.marks == p.filled() && t.firstText(&body[1]) != "" && t.profile(&body[1]).first < p.first
}

func (t *table) isUnits(row *tableRow) bool {
	p := t.profile(row)
	for column, cell := range t.cellsOf(row) {
		text := t.text(cell)
		if isUnit := text == "" || strings.ContainsAny(text[:1], "([") || unitWords[plainWord(text)] || plainWord(text) == ""; !isUnit {
			return p.first > 0 && column > 0 && t.separator != '|' && p.texts > 1
		}
	}
	return p.texts > 0
}

func (t *table) isSentence(row *tableRow) bool {
	p, text := t.profile(row), t.firstText(row)
	if t.separator == ' ' {
		return p.texts > 2 || strings.HasSuffix(text, ":") || row.width == 1 && cornerWords[plainWord(text)]
	}
	return p.filled() == 1 && (isCorner(text) || strings.Count(text, " ") > 3 || strings.Contains(text, ":") || strings.HasPrefix(text, "*") || strings.HasPrefix(text, "("))
}
