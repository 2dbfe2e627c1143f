package layout

import (
	"cmp"
	"slices"
	"strings"

	"assignq/internal/decimal"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
)

// choices is a table of ranked choices: a name, then a first choice, a second and so on.
type choices struct {
	top    table.Top
	titles []string
	// names holds the columns that say who chose, and ranked those of the choices, from the first.
	names, ranked []int
}

func fitChoices(t *table.Table, top table.Top, forced bool) Fit {
	c, sign := findRanks(t)
	switch d := t.Draft; {
	case forced && d.Options.Fields != nil:
		columns, under := t.Fields(withHeader(t, top))
		c = choices{under, t.Titles(under.Header), columns[:1], columns[1:]}
	case forced && c.ranked == nil:
		c = ranksInOrder(t, withHeader(t, top))
	case c.ranked == nil:
		return Fit{}
	default:
		c.findNames(t)
	}
	fit := Fit{Evidence: byTitles, Read: c.read}
	if forced {
		if len(c.ranked) == 0 {
			t.Draft.Fail("ranked choices need a column of names, and then one for each choice")
		}
		return fit
	}

	// A form may let the odd person give one choice twice.
	s := c.survey(t)
	switch numbered := s.numbers+s.times > s.texts; {
	case s.fractions > 0 || s.options == 0 || 3*s.repeating > s.rows+1:
		return Fit{}
	case sign == lexicon.Choice && !numbered:
	case sign == lexicon.Choice, sign == lexicon.Ordinal && numbered && s.repeating+s.times == 0 && 3*s.options <= 2*s.numbers:
		t.Draft.Warn("the numbers were read as the options chosen, in order of preference; {layout grid} reads them as costs")
	case numbered:
		return Fit{}
	case sign == lexicon.Ordinal:
	case s.shared && s.repeating+s.numbers == 0 && !t.StartsWithDigits(table.Head(c.top.Body), c.ranked[0]):
		t.Draft.Warn("the columns were read as ranked choices, with %s the best; {layout choices} ends this warning",
			t.NameColumn(c.ranked[0], c.titles[c.ranked[0]]))
		fit.Evidence = byPattern
	default:
		return Fit{}
	}
	return fit
}

// findRanks looks for a header whose titles count a first choice, a second and so on.
func findRanks(t *table.Table) (best choices, sign lexicon.RankSign) {
	if t.Widest > maxFormColumns {
		return best, sign
	}
	for k := range t.TopRows() {
		if p := t.Profile(&t.Rows[k]); p.Texts < 2 || p.Texts < p.Numbers {
			continue
		}
		titles := t.Titles(&t.Rows[k])
		var byRank [lexicon.Choice + 1]map[int]int
		for column, name := range titles {
			rank, own := lexicon.Rank(name)
			if byRank[own] == nil {
				byRank[own] = map[int]int{}
			}
			// A longer title of the same rank asks about the choice, as "Why is this your first choice?" does.
			if earlier, taken := byRank[own][rank]; !table.IsIgnored(t.Draft, name) &&
				(!taken || len(name) < len(titles[earlier])) {
				byRank[own][rank] = column
			}
		}
		for own, columns := range slices.Backward(byRank[:]) {
			if ranked := fromFirst(columns); len(ranked) > 1 && (best.ranked == nil || lexicon.RankSign(own) > sign) {
				best, sign = choices{top: t.Under(k), titles: titles, ranked: ranked}, lexicon.RankSign(own)
			}
		}
		if t.Profile(&t.Rows[k]).Filled() >= int32(t.Widest) { // no later row could be a fuller header
			break
		}
	}
	return best, sign
}

// maxFormColumns spares a wide grid from being searched for ranks and ratings.
const maxFormColumns = 256

func fromFirst(byRank map[int]int) (columns []int) {
	for {
		column, found := byRank[len(columns)+1]
		if !found {
			return columns
		}
		columns = append(columns, column)
	}
}

// withHeader takes the first full row for a header, unless it chooses what another row does.
func withHeader(t *table.Table, top table.Top) table.Top {
	if top.Header != nil || len(t.Rows) < 2 {
		return top
	}
	under, below := t.Under(likelyHeader(t)), map[uint64]bool{}
	for _, row := range table.Head(under.Body) {
		for _, cell := range t.Cells(&row) {
			below[table.Key(cell)] = !table.IsBlank(cell)
		}
	}
	if slices.ContainsFunc(t.Cells(under.Header),
		func(cell table.Cell) bool { return below[table.Key(cell)] || table.IsPlain(cell) }) {
		return table.Top{Above: under.Above[:len(under.Above)-1], Body: t.Rows[len(under.Above)-1:]}
	}
	return under
}

// ranksInOrder takes the columns after the name for the choices, where no title says which they are.
func ranksInOrder(t *table.Table, top table.Top) choices {
	c := choices{top: top, titles: t.Titles(top.Header)}
	for column, p := range t.ColumnProfiles(top.Body) {
		name := c.titles[column]
		switch {
		case p.Filled() == 0 || table.IsIgnored(t.Draft, name) || lexicon.IsRemark(name) || t.IsStamp(top.Body, column, name):
		case c.names == nil || c.ranked == nil && (lexicon.IsName(name) || t.IsEmail(top.Body, c.names[0])):
			c.names = []int{column}
		case !t.IsEmail(top.Body, column):
			c.ranked = append(c.ranked, column)
		}
	}
	return c
}

// findNames takes the columns titled as names, or else the one that best tells the rows apart.
func (c *choices) findNames(t *table.Table) {
	rows := table.Head(c.top.Body)
	var others []int
	for column, p := range t.ColumnProfiles(rows) {
		name := c.titles[column]
		switch {
		case 2*int(p.Filled()) <= len(rows) || slices.Contains(c.ranked, column) || table.IsIgnored(t.Draft, name) ||
			t.IsStamp(rows, column, name):
		case lexicon.IsName(name) && (c.names == nil || column == c.names[0]+1 && isPartOfName(name)):
			c.names = append(c.names, column)
		default:
			others = append(others, column)
		}
	}
	merit := func(column int) (points int) {
		for _, good := range []bool{4*t.Distinct(rows, column) > 3*len(rows), column < c.ranked[0],
			t.ColumnProfile(rows, column).IsMostlyText(), !t.IsEmail(rows, column)} {
			points *= 2
			if good {
				points++
			}
		}
		return points
	}
	if c.names == nil && others != nil {
		c.names = []int{slices.MaxFunc(others, func(a, b int) int { return cmp.Compare(merit(a), merit(b)) })}
	}
}

func isPartOfName(name string) bool {
	return slices.Contains(strings.Fields("first last given family surname firstname lastname vorname nachname nom "+
		"prénom apellido cognome"), lexicon.Words(name)[0])
}

// choiceSurvey counts what the first rows hold in the columns of choices.
type choiceSurvey struct {
	rows, numbers, fractions, times, texts, options int
	// repeating counts the rows that have one cell twice, and shared is set if any is at two ranks.
	repeating int
	shared    bool
}

func (c *choices) survey(t *table.Table) (s choiceSurvey) {
	rankOf := map[uint64]int{}
	for _, row := range table.Head(c.top.Body) {
		var keys []uint64
		for rank, column := range c.ranked {
			cell := t.At(&row, column)
			switch reading := t.Read(cell); {
			case reading.Class == lexicon.Text:
				s.texts++
			case reading.Unit == lexicon.Time:
				s.times++
			case reading.Class != lexicon.Number:
				continue
			case decimal.IsCount(reading.Value) && reading.Unit == "" && reading.Guess != lexicon.Scored:
				s.numbers++
			default:
				s.fractions++
			}
			earlier, met := rankOf[table.Key(cell)]
			s.shared = s.shared || met && earlier != rank
			rankOf[table.Key(cell)], keys = rank, append(keys, table.Key(cell))
		}
		s.rows++
		slices.Sort(keys)
		if len(keys) > len(slices.Compact(keys)) {
			s.repeating++
		}
	}
	s.options = len(rankOf)
	return s
}
