package json

import (
	"iter"
	"strings"

	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/scratch"
)

// list holds a field's names, loads or pairs in piles until the problem has been read. Only then is it known
// whether they fit the matrix, and until then a list takes a few megabytes of memory however long it is.
type list struct {
	field string
	// byName is set if the items go by their names rather than by their order.
	byName bool
	items  scratch.Pile[item]
	text   scratch.Pile[byte]
}

// An item is a name, a number or both. The names lie end to end in the list's text.
type item struct{ nameBytes, number int32 }

// newList returns an empty list, which has the buffers that the field had in earlier problems.
func (p *parser) newList(field string) *list {
	for _, l := range p.lists {
		if l.field == field {
			l.reset()
			return l
		}
	}
	l := &list{field: field}
	p.lists = append(p.lists, l)
	return l
}

// gather calls read with each entry of an array or object next, and holds the list to the limits.
// Once the job has failed, it only looks for the end.
func (p *parser) gather(l *list, read func(n int)) {
	l.byName = p.peek() == '{'
	for n := range p.items() {
		if !p.d.Failed() {
			read(n)
			p.d.CheckList(l.field, n+1, int64(l.text.Len()))
			continue
		}
		if l.byName {
			p.key()
		}
		p.skipValue()
	}
}

func (l *list) reset() {
	l.items.Reset()
	l.text.Reset()
}

func (l *list) add(name []byte, number int32) {
	l.items.Add(item{int32(len(name)), number})
	l.text.AddAll(name)
}

// each yields the name and number of each item, until the job fails. A name is valid until the next.
func (p *parser) each(l *list) iter.Seq2[[]byte, int32] {
	return func(yield func([]byte, int32) bool) {
		items, text := l.items.Cursor(), l.text.Cursor()
		for range l.items.Len() {
			var name []byte
			next, err := items.Next(1)
			if err == nil {
				name, err = text.Next(int(next[0].nameBytes))
			}
			if err != nil {
				p.d.Fail("%v", err)
			}
			if p.d.Failed() || !yield(name, next[0].number) {
				return
			}
		}
	}
}

// fits fails the job unless a list has an item for each line of a side.
func (p *parser) fits(l *list, noun string, side problem.Side) bool {
	if items, lines := l.items.Len(), p.d.Job.Lines(side); items != lines {
		p.d.Fail("%s has %s, but the matrix has %s", l.field, phrase.Plural(items, noun), phrase.Plural(lines, side.Noun()))
	}
	return !p.d.Failed()
}

// takeLists gives the job, which has its matrix by now, its names, loads and pairs.
func (p *parser) takeLists() {
	if len(p.lists) == 0 {
		return
	}
	p.takeNames()
	p.takeLoads()
	// Pairs go by names, which the fields that come with the file may yet give.
	p.d.BeforeFinish = append(p.d.BeforeFinish, func() {
		p.takePairs()
		for _, l := range p.lists {
			l.reset()
		}
	})
}

// names reads a side's names.
func (p *parser) names(field string, side problem.Side) {
	if p.peek() != '[' {
		p.wrong(field, "an array of strings")
		return
	}
	l, subject := p.newList(field), "a name in "+field
	p.found.names[side] = l
	p.gather(l, func(int) {
		if p.isNext("null") {
			p.skipValue()
			l.add(nil, 0)
		} else {
			l.add(p.Label(subject), 0)
		}
	})
}

func (p *parser) takeNames() {
	for side, names := range [2]*[]string{&p.d.Job.RowNames, &p.d.Job.ColumnNames} {
		l := p.found.names[side]
		if l == nil || !p.fits(l, "name", problem.Side(side)) {
			continue
		}
		var text strings.Builder // one allocation for all
		text.Grow(l.text.Len())
		*names = make([]string, 0, l.items.Len())
		for name := range p.each(l) {
			text.Write(name)
			*names = append(*names, text.String()[text.Len()-len(name):])
		}
	}
}
