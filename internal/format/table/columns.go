package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/decimal"
	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/option"
	"assignq/internal/phrase"
	"assignq/internal/roster"
)

// This file answers what layouts ask of a column, over some rows.

// Head returns the first rows, which are enough to judge a column by.
func Head(rows []Row) []Row { return rows[:min(len(rows), 16*MaxTopRows)] }

// Distinct counts the different cells of a column.
func (t *Table) Distinct(rows []Row, column int) int {
	seen := map[uint64]bool{}
	for k := range rows {
		seen[Key(t.At(&rows[k], column))] = true
	}
	return len(seen)
}

// Repeats reports whether two rows agree in up to three columns.
func (t *Table) Repeats(rows []Row, columns ...int) bool {
	seen := map[[3]uint64]bool{}
	for k := range rows {
		var key [3]uint64
		for i, column := range columns {
			key[i] = Key(t.At(&rows[k], column))
		}
		if seen[key] {
			return true
		}
		seen[key] = true
	}
	return false
}

// AllWhole reports whether a column has only bare whole numbers from 0 up.
func (t *Table) AllWhole(rows []Row, column int) bool {
	return !slices.ContainsFunc(rows, func(row Row) bool {
		reading := t.Read(t.At(&row, column))
		return reading.Class != lexicon.Number || reading.Unit != "" || !decimal.IsCount(reading.Value)
	})
}

// StartsWithDigits reports whether any cell of a column starts as a number does.
func (t *Table) StartsWithDigits(rows []Row, column int) bool {
	return slices.ContainsFunc(rows, func(row Row) bool {
		text := strings.TrimLeft(t.TextAt(&row, column), "-+~≈<>$€£ ")
		return text != "" && text[0]-'0' <= 9
	})
}

var (
	dateAndTime = regexp.MustCompile(`^\d{1,4}[-/.] ?\d{1,2}[-/.] ?\d{1,4}\.?,?[ T]+\d{1,2}[:.]\d\d`)
	address     = regexp.MustCompile(`^[^@\s]+@[^@\s]+\.\pL+$`)
)

// IsStamp reports whether a column says when a form was sent.
func (t *Table) IsStamp(rows []Row, column int, name string) bool {
	return lexicon.IsStamp(name) || t.allMatch(rows, column, dateAndTime)
}

// IsEmail reports whether a column holds e-mail addresses.
func (t *Table) IsEmail(rows []Row, column int) bool { return t.allMatch(rows, column, address) }

func (t *Table) allMatch(rows []Row, column int, pattern *regexp.Regexp) bool {
	matches := 0
	for _, row := range Head(rows) {
		switch cell := t.At(&row, column); {
		case IsBlank(cell):
		case IsPlain(cell) || !pattern.MatchString(t.Text(cell)):
			return false
		default:
			matches++
		}
	}
	return matches > 0
}

// MaxRatings is the most distinct words that are taken for ratings, such as Preferred and Unavailable.
const MaxRatings = 10

// Ratings returns the distinct words in some columns and how many cells have one, or nil if there are too many for ratings.
func (t *Table) Ratings(rows []Row, columns ...int) (words []string, cells int) {
	for _, row := range rows {
		for _, column := range columns {
			cell := t.At(&row, column)
			if t.Class(cell) != lexicon.Text {
				continue
			}
			cells++
			if !hasName(words, t.Text(cell)) {
				words = append(words, t.Text(cell))
			}
			if len(words) > MaxRatings {
				return nil, 0
			}
		}
	}
	return words, cells
}

// ScoreAdvice gives the options that would make costs of some words.
func ScoreAdvice(d *draft.Draft, words []string) phrase.Message {
	scores := make([]string, len(words))
	for k, word := range words {
		scores[k] = phrase.Shorten(word, 200) + "=" + strconv.Itoa(len(d.Options.Score)+k+1)
	}
	offer := d.Options.Offer("score", scores, func(settings []string) string { return strings.Join(settings, " ") })
	return phrase.Compose("give each word its cost, or never for a forbidden pair, as in %s", offer)
}

// FieldsAdvice lists a table's columns, and gives the option that would pick some of them.
func FieldsAdvice(d *draft.Draft, titles []string, picked ...int) (columns string, pick phrase.Message) {
	names := make([]string, len(picked))
	for k, column := range picked {
		names[k] = titles[column]
		if found, _ := findTitle(titles, names[k]); found != column {
			names[k] = strconv.Itoa(column + 1)
		}
	}
	return ListTitles(titles), d.Options.Say("fields", option.JoinList(names...))
}

// ListTitles says what a table's columns are called.
func ListTitles(titles []string) string {
	named := slices.DeleteFunc(slices.Clone(titles), func(name string) bool { return name == "" })
	if len(named) == 0 {
		return "the columns are numbered 1 to " + strconv.Itoa(len(titles))
	}
	return "the columns are " + draft.QuotedList(named, 20)
}

// findTitle returns the column with a title, or -1 if there is none, and whether it is the only one.
func findTitle(titles []string, name string) (column int, alone bool) {
	same := func(other string) bool { return other == name && name != "" }
	if !slices.ContainsFunc(titles, same) {
		same = func(other string) bool { return other != "" && roster.Fold(other) == roster.Fold(name) }
	}
	column = slices.IndexFunc(titles, same)
	return column, !slices.ContainsFunc(titles[column+1:], same)
}

// Fields finds the columns that the option fields names, by title or by number, and the header that
// has those titles. It fails the job if it cannot.
func (t *Table) Fields(top Top) (columns []int, under Top) {
	d, names := t.Draft, t.Draft.Options.Fields
	most := 0
	for k := range t.TopRows() {
		titles, found := t.Titles(&t.Rows[k]), 0
		for _, name := range names {
			if column, _ := findTitle(titles, name); column >= 0 && lexicon.Read(name).Class != lexicon.Number {
				found++
			}
		}
		if found > most {
			top, most = t.Under(k), found
		}
	}
	titles := t.Titles(top.Header)
	for _, name := range names {
		column, alone := findTitle(titles, name)
		if number, err := strconv.Atoi(name); column < 0 && err == nil && number <= len(titles) {
			column = number - 1
		}
		switch {
		case column < 0:
			d.Fail("no column is titled %s ({fields}): %s", phrase.Quote(name), ListTitles(titles))
		case !alone:
			d.Fail("more than one column is titled %s: give {fields} its number, counting from 1", phrase.Quote(name))
		case slices.Contains(columns, column):
			d.Fail("{fields} names %s twice", t.NameColumn(column, titles[column]))
		}
		columns = append(columns, column)
	}
	return columns, top
}
