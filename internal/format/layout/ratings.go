package layout

import (
	"slices"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
)

// fitRatings refuses a table of a few repeated words, such as Preferred and Unavailable, until the
// option score makes numbers of them. It is then a grid or a long table like any other.
func fitRatings(t *table.Table, top table.Top, _ bool) Fit {
	if t.Widest > maxFormColumns {
		return Fit{}
	}
	if top.Header == nil && len(top.Body) > 1 {
		top = t.Under(likelyHeader(t))
	}
	rows, titles := table.Head(top.Body), t.Titles(top.Header)
	var rated []int
	var words []string
	numeric := 0
	// The ratings are in the last column of a few words, and in any other that shares a word with it.
	for column, p := range slices.Backward(t.ColumnProfiles(rows)) {
		if p.Numbers > 0 && !lexicon.IsID(titles[column]) {
			numeric++
		}
		if p.Numbers > 0 || p.Texts == 0 || column == 0 || lexicon.IsRemark(titles[column]) {
			continue
		}
		own, _ := t.Ratings(rows, column)
		all, _ := t.Ratings(rows, append(rated, column)...)
		if all != nil && (len(all) < len(words)+len(own) || rated == nil && len(own) < int(p.Texts)) {
			rated, words = append(rated, column), all
		}
	}
	if len(rated) == 0 || numeric > 0 && (len(rated) <= numeric || t.Draft.Options.Scores != nil) {
		return Fit{}
	}
	t.Draft.Fail("the table has words in place of costs (%s): %s; "+
		"or say {layout choices} if each row lists its choices in order",
		draft.QuotedList(words, table.MaxRatings), table.ScoreAdvice(t.Draft, words))
	return Fit{Evidence: byHint}
}

// likelyHeader finds the header of a table that has no numbers to show where its body starts:
// the first row that is as full as any.
func likelyHeader(t *table.Table) int {
	header, most := 0, int32(0)
	for k := range t.TopRows() {
		p := t.Profile(&t.Rows[k])
		if filled := p.Filled() + min(p.First, 1); filled > most { // the corner may be blank
			header, most = k, filled
		}
	}
	return header
}
