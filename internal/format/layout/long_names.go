package layout

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"assignq/internal/decimal"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
)

// lister lists the rows or columns of one problem after another. What it learns of a name
// serves every problem of the table.
type lister struct {
	t *table.Table
	// known starts with an item that is not used, so that the indices below hold 0 for a cell not yet met.
	known []listedName
	// byWord and byNumber spare most cells the map, which reads a table of indices 1.25 times as fast.
	byWord, byNumber []int32
	byKey            map[uint64]*int32
	// kin numbers the groups of names that are nearly the same, and holder gives the name that
	// stands for each on the side being listed, or 0.
	kin    map[string]int32
	holder []int32
	listed []int32
}

type listedName struct {
	text string
	// number is NaN if the name is not one.
	number float64
	kin    int32
	// place counts from 1 on the side being listed, and is otherwise 0.
	place int32
}

func newLister(t *table.Table) *lister {
	likely := 1 + min(t.Words(), 2*len(t.Rows))
	return &lister{t: t, known: make([]listedName, 1, likely), byWord: make([]int32, t.Words()),
		byNumber: make([]int32, len(t.Rows)+1),
		byKey:    map[uint64]*int32{}, kin: make(map[string]int32, likely)}
}

// list returns the names of one side in order of first mention, or by size if all are numbers,
// and sets each entry's index among them.
func (l *lister) list(entries []table.Row, column int, side string, indices []int32) []string {
	l.listed = l.listed[:0]
	for k := range entries {
		cell := l.t.At(&entries[k], column)
		if table.IsBlank(cell) {
			l.t.Draft.FailIn(l.t.CellPlace(&entries[k], column), "the entry has no %s", side)
		}
		id := l.slot(cell)
		if *id == 0 {
			*id = l.learn(l.t.Text(cell))
		}
		known := &l.known[*id]
		if known.place == 0 {
			l.listed = append(l.listed, *id)
			known.place = int32(len(l.listed))
		}
		indices[k] = known.place - 1
	}
	l.warnOfKin(side)
	l.sortNumbers(indices)
	names := make([]string, len(l.listed))
	for k, id := range l.listed {
		known := &l.known[id]
		names[k], known.place, l.holder[known.kin] = known.text, 0, 0
	}
	return names
}

// slot returns where a cell's index into known is kept.
func (l *lister) slot(cell table.Cell) *int32 {
	if index, isWord := table.WordIndex(cell); isWord {
		return &l.byWord[index]
	}
	if cell >= 0 && cell < float64(len(l.byNumber)) && cell == float64(int(cell)) {
		return &l.byNumber[int(cell)]
	}
	if l.byKey[table.Key(cell)] == nil {
		l.byKey[table.Key(cell)] = new(int32)
	}
	return l.byKey[table.Key(cell)]
}

func (l *lister) learn(text string) (id int32) {
	var loose string
	x, verdict := decimal.Parse([]byte(text))
	if verdict == decimal.Held {
		loose = phrase.Cost(x, false)
	} else {
		x, loose = math.NaN(), looseName(text)
	}
	kin, met := l.kin[loose]
	if !met {
		kin, l.holder = int32(len(l.holder)), append(l.holder, 0)
		l.kin[loose] = kin
	}
	l.known = append(l.known, listedName{text: text, number: x, kin: kin})
	return int32(len(l.known) - 1)
}

func (l *lister) warnOfKin(side string) {
	for _, id := range l.listed {
		holder := &l.holder[l.known[id].kin]
		if *holder != 0 {
			l.t.Draft.Warn("%s and %s were read as two %ss",
				phrase.Quote(l.known[*holder].text), phrase.Quote(l.known[id].text), side)
			return
		}
		*holder = id
	}
}

func (l *lister) sortNumbers(indices []int32) {
	bySize := func(a, b int32) int { return cmp.Compare(l.known[a].number, l.known[b].number) }
	if slices.ContainsFunc(l.listed, func(id int32) bool { return math.IsNaN(l.known[id].number) }) ||
		slices.IsSortedFunc(l.listed, bySize) {
		return
	}
	slices.SortFunc(l.listed, func(a, b int32) int {
		return cmp.Or(bySize(a, b), cmp.Compare(l.known[a].place, l.known[b].place))
	})
	rank := make([]int32, len(l.listed))
	for k, id := range l.listed {
		rank[l.known[id].place-1] = int32(k)
	}
	for k, index := range indices {
		indices[k] = rank[index]
	}
}

// looseName is the same for names that differ only in case, width, spacing or a closing mark.
func looseName(name string) string {
	dropSpace := func(c rune) rune {
		if unicode.IsSpace(c) {
			return -1
		}
		return unicode.ToLower(c)
	}
	return strings.TrimRight(strings.Map(dropSpace, norm.NFKC.String(name)), ".,;:*!?")
}
