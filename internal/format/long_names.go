package format

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"assignq/internal/format/decimal"
	"assignq/internal/phrase"
)

// maxListedNumber bounds the whole numbers whose names are found without a map.
const maxListedNumber = 1 << 24

// nameIndex numbers a table's cells by their text, from 0 for a blank. Cells that are written
// differently but trim to the same are one name.
type nameIndex struct {
	table *table
	names []string
	// byWord and byNumber hold 0 for a cell that has not been met.
	byWord, byNumber []int32
	byCell           map[uint64]int32
	byName           map[string]int32
}

func (t *table) nameIndex() *nameIndex {
	if t.names == nil {
		t.names = &nameIndex{table: t, names: make([]string, 1, t.likelyNames()), byWord: make([]int32, len(t.words)), byCell: map[uint64]int32{}, byName: make(map[string]int32, t.likelyNames())}
		t.names.byName[""] = 0
	}
	return t.names
}

func (t *table) likelyNames() int { return 1 + min(len(t.words), 2*len(t.rows)) }

func (n *nameIndex) of(cell float64) int32 {
	var slot *int32
	switch bits := math.Float64bits(cell); {
	case bits&^payloadMask == wordBits:
		slot = &n.byWord[bits&payloadMask]
	case cell >= 0 && cell < maxListedNumber && cell == float64(int(cell)) && int(cell) < 16*len(n.table.rows):
		if int(cell) >= len(n.byNumber) {
			n.byNumber = append(n.byNumber, make([]int32, int(cell)+1-len(n.byNumber))...)
		}
		slot = &n.byNumber[int(cell)]
	default:
		id, met := n.byCell[bits]
		if !met {
			id = n.named(cell)
			n.byCell[bits] = id
		}
		return id
	}
	if *slot == 0 {
		*slot = n.named(cell)
	}
	return *slot
}

func (n *nameIndex) named(cell float64) int32 {
	name := n.table.text(cell)
	id, met := n.byName[name]
	if !met {
		id, n.names = int32(len(n.names)), append(n.names, name)
		n.byName[name] = id
	}
	return id
}

// sideLister lists the rows or columns of one problem after another. What it learns of a name
// serves every problem of the table.
type sideLister struct {
	*table
	index *nameIndex
	facts []nameFacts
	// kin numbers the groups of names that are nearly the same, and holder gives the name that
	// stands for each on the side being listed, or 0.
	kin    map[string]int32
	holder []int32
	listed []int32
}

type nameFacts struct {
	// number is NaN if the name is not one.
	number float64
	kin    int32
	// place counts from 1 on the side being listed, and is otherwise 0.
	place int32
}

func (t *table) newSideLister() *sideLister {
	n := t.likelyNames()
	return &sideLister{table: t, index: t.nameIndex(), facts: make([]nameFacts, 0, n), kin: make(map[string]int32, n)}
}

// list returns the names of one side in order of first mention, or by size if all are numbers,
// and sets each entry's index among them.
func (s *sideLister) list(entries []tableRow, column int, side string, indices []int32) []string {
	s.listed = s.listed[:0]
	var above uint64
	for k := range entries {
		cell := s.at(&entries[k], column)
		if k > 0 && math.Float64bits(cell) == above {
			indices[k] = indices[k-1]
			continue
		}
		id := s.index.of(cell)
		if id == 0 {
			s.failIn(s.cellPlace(&entries[k], column), "the entry has no %s", side)
		}
		for int(id) >= len(s.facts) {
			s.learn(s.index.names[len(s.facts)])
		}
		facts := &s.facts[id]
		if facts.place == 0 {
			s.listed = append(s.listed, id)
			facts.place = int32(len(s.listed))
		}
		indices[k], above = facts.place-1, math.Float64bits(cell)
	}
	s.warnOfKin(side)
	s.sortNumbers(indices)
	names := make([]string, len(s.listed))
	for k, id := range s.listed {
		facts := &s.facts[id]
		names[k], facts.place, s.holder[facts.kin] = s.index.names[id], 0, 0
	}
	return names
}

func (s *sideLister) learn(name string) {
	var loose string
	x, verdict := decimal.Parse([]byte(name))
	if verdict == decimal.Held {
		loose = phrase.Cost(x, false)
	} else {
		x, loose = math.NaN(), looseName(name)
	}
	kin, met := s.kin[loose]
	if !met {
		kin, s.holder = int32(len(s.holder)), append(s.holder, 0)
		s.kin[loose] = kin
	}
	s.facts = append(s.facts, nameFacts{number: x, kin: kin})
}

func (s *sideLister) warnOfKin(side string) {
	for _, id := range s.listed {
		holder := &s.holder[s.facts[id].kin]
		if *holder != 0 {
			s.warn("%s and %s were read as two %ss", phrase.Quote(s.index.names[*holder]), phrase.Quote(s.index.names[id]), side)
			return
		}
		*holder = id
	}
}

func (s *sideLister) sortNumbers(indices []int32) {
	bySize := func(a, b int32) int { return cmp.Compare(s.facts[a].number, s.facts[b].number) }
	if slices.ContainsFunc(s.listed, func(id int32) bool { return math.IsNaN(s.facts[id].number) }) || slices.IsSortedFunc(s.listed, bySize) {
		return
	}
	slices.SortFunc(s.listed, func(a, b int32) int { return cmp.Or(bySize(a, b), cmp.Compare(s.facts[a].place, s.facts[b].place)) })
	rank := make([]int32, len(s.listed))
	for k, id := range s.listed {
		rank[s.facts[id].place-1] = int32(k)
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
