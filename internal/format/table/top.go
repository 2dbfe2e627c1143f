package table

import (
	"strings"
)

// MaxTopRows is how far down a table's header is looked for.
const MaxTopRows = 64

// Top is a table parted where its costs begin.
type Top struct {
	// Header is a row of text that may name the columns, or nil.
	Header *Row
	// Above holds the titles and the header, and Body everything after.
	Above, Body []Row
}

// Under parts a table below one of its rows, which is the header.
func (t *Table) Under(header int) Top {
	return Top{&t.Rows[header], t.Rows[:header+1], t.Rows[header+1:]}
}

// TopRows returns the rows that could be a header.
func (t *Table) TopRows() []Row { return t.Rows[:max(0, min(len(t.Rows)-1, MaxTopRows))] }

// FindTop parts a table into its titles, its header and its body.
func (t *Table) FindTop() Top {
	usual, fullest, left := t.usualRow()
	// front is how many rows could come before the costs.
	front := 0
	for front < len(t.TopRows()) && t.couldBeTitle(front, usual, fullest) {
		front++
	}
	for front > 0 && !t.HasCosts(&t.Rows[front]) {
		front--
	}

	if header := t.findHeader(front, usual, fullest, left); header >= 0 {
		return t.Under(header)
	}

	// Without a header, a row with a number is a title only if something sets it apart.
	start := 0
	for k := range front {
		row := &t.Rows[k]
		if t.Rows[k+1].AfterGap && !t.Rows[min(k+2, len(t.Rows)-1)].AfterGap ||
			start == k && (!t.HasCosts(row) || t.looksLikeRemark(row, usual)) {
			start = k + 1
		}
	}
	return Top{nil, t.Rows[:start], t.Rows[start:]}
}

// findHeader returns the row of text among the first that names the most columns, or -1. Of equals,
// the first is more likely a header and the next its units, unless something sets them apart.
func (t *Table) findHeader(front int, usual, fullest int32, left int) int {
	header, most, apart := -1, 0, false
	lastGap := t.lastGap(front)
	for k := range front {
		row := &t.Rows[k]
		apart = apart || row.AfterGap || t.Separator == ' '
		if t.HasCosts(row) {
			continue
		}
		n := t.distinctAfter(row, left)
		if t.Separator == ' ' && row.Width != usual && row.Width != usual-1 {
			continue
		}
		// Before a gap, it takes a full row to be a header rather than a remark such as "By, Jo".
		if k < lastGap && (n < int(fullest)-1 || n < 2 && (k > 0 || lastGap > 1)) {
			continue
		}
		if row.Width == usual-1 && t.IsText() && (usual > 2 || row.Quoted) { // it may lack the corner
			n++
		}
		if n > most || n == most && apart && (n > 0 || fullest == 1) || header < 0 && fullest == 1 {
			header, most, apart = k, n, false
		}
	}
	if 2*most < int(fullest)-1 {
		return -1
	}
	return header
}

// lastGap returns the last row up to the first costs that follows a gap, or 0. A file with a gap
// after every row has none.
func (t *Table) lastGap(front int) (last int) {
	for k := 1; k <= front && !t.HasCosts(&t.Rows[k-1]); k++ {
		if t.Rows[k].AfterGap && (k+1 == len(t.Rows) || !t.Rows[k+1].AfterGap) {
			last = k
		}
	}
	return last
}

// usualRow describes the first rows that have costs: their commonest width, the most cells
// that one fills, and the column where they usually start.
func (t *Table) usualRow() (width, fullest int32, left int) {
	widths, lefts := map[int32]int32{}, map[int32]int32{}
	var commonLeft int32
	for k := range t.Rows[:min(len(t.Rows), 2*MaxTopRows)] {
		if row := &t.Rows[k]; t.HasCosts(row) {
			p := t.Profile(row)
			weight := p.Filled() - p.Texts
			widths[row.Width] += weight
			lefts[p.First] += weight
			if widths[row.Width] >= widths[width] {
				width, fullest = row.Width, max(fullest, p.Filled())
			}
			if lefts[p.First] >= lefts[commonLeft] {
				commonLeft = p.First
			}
		}
	}
	return width, fullest, int(commonLeft)
}

// couldBeTitle reports whether the kth row has no costs, or could be one such as "Week 7" or "Version,2".
func (t *Table) couldBeTitle(k int, usual, fullest int32) bool {
	row := &t.Rows[k]
	p := t.Profile(row)
	switch {
	case !t.HasCosts(row):
		return true
	case t.FirstText(row) == "":
		return p.Filled() == 1 && fullest > 2 && !t.HasCosts(&t.Rows[k+1])
	case t.looksLikeRemark(row, usual):
		return true
	}
	return p.Filled() <= 2 && fullest > 2 ||
		t.Separator == ' ' && p.Texts > 1 && (t.Rows[k+1].AfterGap || !t.HasCosts(&t.Rows[k+1]))
}

func (t *Table) looksLikeRemark(row *Row, usual int32) bool {
	p, first := t.Profile(row), t.FirstText(row)
	switch values := p.Filled() - p.Texts; {
	case first == "" || values > 2 || values >= usual-1:
		return false
	case strings.HasSuffix(first, ":") && p.Filled() <= 2:
		return true
	case !t.IsText() || row.Width == usual:
		return false
	case t.Separator == ' ':
		return p.Texts > 1 || row.Width == 2
	}
	return p.Texts > 1 && p.Numbers > 0 && p.Filled() == row.Width && row.Width < usual-1
}

func (t *Table) distinctAfter(row *Row, column int) int {
	distinct := map[string]bool{}
	for _, cell := range t.Cells(row)[min(column+1, int(row.Width)):] {
		if !IsBlank(cell) {
			distinct[t.Text(cell)] = true
		}
	}
	return len(distinct)
}
