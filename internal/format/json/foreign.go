package json

import (
	"fmt"
	"slices"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/phrase"
)

// This file takes a matrix from another program's JSON. A key such as rows.elements.duration.value
// leads to its numbers through objects, and through the two arrays that are its rows and columns.

// A survey looks so deep into objects, and remembers so many matrices.
const (
	maxKeyDepth = 6
	maxMatrices = 8
)

// survey passes over a value that lies within some arrays, and notes the keys under it that lead to a matrix.
func (p *parser) survey(key string, arrays int) {
	switch c := p.peek(); {
	case strings.Count(key, ".") >= maxKeyDepth || len(key) > 200:
		p.skipValue()
	case c == '{' && p.opening(1) == '"':
		for range p.items() {
			name, _ := p.key()
			p.survey(key+"."+name, arrays)
		}
	case c == '[' && arrays < 2:
		for n := range p.items() {
			if n == 0 {
				p.survey(key, arrays+1)
			} else {
				p.skipValue()
			}
		}
	default:
		if arrays == 2 && (startsNumber(c) || p.isNext("null")) && len(p.found.matrices) < maxMatrices &&
			!isPlaceKey(key) && !slices.Contains(p.found.matrices, key) {
			p.found.matrices = append(p.found.matrices, key)
		}
		p.skipValue()
	}
}

// isPlaceKey finds the lists of coordinates that routing engines give beside their matrices.
func isPlaceKey(key string) bool {
	return strings.HasSuffix(key, ".location") || strings.HasSuffix(key, "_index") || strings.HasSuffix(key, ".coordinates")
}

// offerMatrices gives the options that would read what the survey found.
func (p *parser) offerMatrices() phrase.Message {
	keys := p.found.matrices
	offer := "there is a matrix under " + draft.QuotedList(keys, maxMatrices)
	if !p.streaming {
		return phrase.Compose(`%s; name it "costs"`, offer)
	}
	return phrase.Compose("%s; say %s", offer, p.d.Options.OfferKeys(keys))
}

// walk is the state of following a key to its matrix.
type walk struct {
	p             *parser
	key           string
	rows, columns int
	reached       bool
	// lacking describes the first row or cell that the key does not lead through.
	lacking string
}

// foreignMatrix reads the matrix that the option fields names, and leaves out the rest of the object.
func (p *parser) foreignMatrix() {
	d := p.d
	p.lineStartAt = -1
	if len(d.Options.Fields) != 1 {
		d.Fail("for a JSON object, {fields} names one key, that of the matrix")
	}
	if p.peek() != '{' {
		p.syntax("an object, which starts with {")
		return
	}
	w := walk{p: p, key: d.Options.Fields[0]}
	var others []string
	for n := range p.items() {
		p.opensAlone = p.opensAlone && n > 0 || n == 0 && p.in.Line > d.Line
		name, _ := p.key()
		rest, leads := cutKey(w.key, name)
		switch {
		case leads && !w.reached:
			w.follow(rest, 0)
		case name == "id" && p.peek() == '"':
			p.id(name)
		default:
			if len(others) < 100 {
				others = append(others, name)
			}
			p.survey(name, 0)
		}
	}
	switch {
	case !w.reached && p.found.matrices != nil:
		d.Overrule(d.Line, "there is no matrix under %s ({fields}): %s", phrase.Quote(w.key), p.offerMatrices())
	case !w.reached:
		d.Fail("there is no matrix under %s ({fields}): the other keys are %s",
			phrase.Quote(w.key), draft.QuotedList(others, 20))
	case w.lacking != "":
		d.Overrule(d.Line, "%s; write null for a forbidden pair", w.lacking)
	case !p.found.costs:
		p.takeDense(w.rows, w.columns)
	}
	d.Describe("JSON: the matrix under %s, with a row for each of its arrays", phrase.Quote(w.key))
	for _, name := range others {
		if fieldIndex([]byte(name)) >= 0 && !slices.Contains([]string{"durations", "costs", "rows", "columns"}, name) {
			d.Omit(draft.Part{Quoted: phrase.Quote(name)}, "was left out, since {fields} takes only the matrix")
		} else {
			d.LeaveOut(draft.Part{Quoted: phrase.Quote(name)})
		}
	}
}

// cutKey reports whether a key starts with a name, and returns what follows.
func cutKey(key, name string) (rest string, leads bool) {
	if key == name {
		return "", true
	}
	return strings.CutPrefix(key, name+".")
}

// follow reads a value that lies within some arrays, and to whose numbers the rest of the key leads.
func (w *walk) follow(rest string, arrays int) {
	p, cells := w.p, &w.p.d.Cells
	switch c := p.peek(); {
	case p.d.Failed():
		p.skipValue()
	case rest == "" && arrays == 0 && p.startsMatrix() && p.opening(2) != '{':
		w.reached = true
		p.costs(w.key)
	case c == '[' && arrays == 0:
		for row := range p.items() {
			before := cells.Len()
			w.follow(rest, 1)
			w.rows, w.columns = row+1, p.checkRow(w.key, row, cells.Len()-before, w.columns)
		}
	case c == '[' && arrays == 1:
		for range p.items() {
			w.follow(rest, 2)
		}
	case c == '{' && rest != "":
		w.followMembers(rest, arrays)
	case arrays == 2 && c != '{' && (rest == "" || p.isNext("null")):
		w.reached = true
		cells.Add(p.cost(func() string { return fmt.Sprintf("a cell of %s[%d]", w.key, w.rows) }))
		p.d.CheckCells(int64(cells.Len()))
	default:
		if arrays > 0 && w.lacking == "" {
			w.lacking = fmt.Sprintf("row %d, counting from 0, has something other than costs under %s",
				w.rows, phrase.Quote(w.key))
		}
		w.stray(strings.TrimSuffix(w.key, "."+rest), arrays)
	}
}

func (w *walk) followMembers(rest string, arrays int) {
	p, followed := w.p, false
	for range w.p.items() {
		name, _ := p.key()
		if inner, leads := cutKey(rest, name); leads && !followed {
			followed = true
			w.follow(inner, arrays)
		} else {
			w.stray(strings.TrimSuffix(w.key, rest)+name, arrays)
		}
	}
	if !followed && arrays > 0 && w.lacking == "" {
		w.lacking = fmt.Sprintf("an object in row %d, counting from 0, has no %s", w.rows, phrase.Quote(rest))
	}
}

// stray passes over a value that the key does not lead to. Until the matrix is reached, it may hold the one that was meant.
func (w *walk) stray(key string, arrays int) {
	if w.reached || w.rows > 0 {
		w.p.skipValue()
	} else {
		w.p.survey(key, arrays)
	}
}
