package json

import (
	"fmt"
	"strings"

	"assignq/internal/field"
	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// found gathers what a problem says of its matrix, in whatever order. Its arrays are indexed by side.
type found struct {
	costs, entries bool
	size           [2]problem.Optional[int64]
	// farthest holds the entries with the highest row and the highest column.
	farthest [2]struct{ entry, index int64 }

	points      [2]problem.Optional[int64]
	coordinates [2][]float64
	dimensions  int
	firstPoint  string

	// A list is nil unless its field was given. The loads are indexed by roster.Bound.
	names [2]*list
	loads [4]*list
	pairs []pairList

	// matrices holds the keys, other than costs, under which there is one.
	matrices []string
	// legacy is set if some text was not UTF-8, and quotedPoint once a number in quotes has been doubted.
	legacy, quotedPoint bool
}

func (f *found) hasPoints() bool { return f.points[0].Valid || f.points[1].Valid }
func (f *found) hasMatrix() bool { return f.costs || f.entries || f.hasPoints() }

// ReadOne reads a text that must be one problem. It takes the field reply_queue only if given a place for it.
func ReadOne(d *draft.Draft, text []byte, replyQueue *string) {
	p := parser{d: d, in: scan.Over(text), replyQueue: replyQueue}
	p.in.Skip(scan.UTF8Mark)
	switch {
	case p.peek() != '[':
		p.problem()
	case p.startsMatrix():
		p.costs("costs")
	default:
		p.in.At++
		p.peek()
		p.syntax("one problem or one matrix, and not a list of problems")
	}
	p.expectEnd()
}

// ReadFields reads a problem without a matrix into a job that has one from elsewhere.
func ReadFields(d *draft.Draft, in *scan.Window) {
	p := parser{d: d, in: in}
	d.Line, d.Cells.Top = 0, nil // the job's matrix keeps that memory
	p.members()
	p.expectEnd()
	if p.found.hasMatrix() {
		d.Fail("the fields that come with a file must not have a matrix or points of their own")
	}
	p.takeLists()
}

func (p *parser) expectEnd() {
	p.peek()
	if p.in.Has(1) {
		p.syntax("nothing after the problem")
	}
}

// problem reads one problem.
func (p *parser) problem() {
	p.members()
	defer p.takeLists()
	switch f := &p.found; {
	case f.matrices != nil && !f.hasMatrix() && !p.broken:
		p.d.Overrule(p.d.Line, `the problem has no "costs": %s`, p.offerMatrices())
	case !p.d.Failed():
		p.finishMatrix()
	case f.legacy:
		p.d.SetFault(p.d.Sprintf("%s; the text is not UTF-8, which may be the cause: "+
			"name its encoding, as in {encoding shift_jis}", p.d.Fault()))
	}
}

func (p *parser) members() {
	p.found, p.opensAlone = found{}, false
	c := p.peek()
	p.lineStartAt = -1
	if c != '{' {
		p.syntax("a problem, which starts with {")
		return
	}
	var seen uint64
	for n := range p.items() {
		if n == 0 {
			p.opensAlone = p.in.Line > p.d.Line
		}
		text, _ := p.keyText()
		k := fieldIndex(text)
		if k < 0 {
			p.unknownField(string(text))
			continue
		}
		name, twice := field.All[k].Name, seen&(1<<k) != 0
		seen |= 1 << k
		if twice {
			p.fail("the field %q is given twice", name)
		}
		p.colon()
		switch {
		case twice || p.isNext("null"):
			p.skipValue()
		case name == "durations" && p.peek() == '[': // as a routing engine calls its matrix
			p.fail("durations must be true or false, not an array")
			p.survey(name, 0)
		case !p.broken:
			p.member(field.All[k])
		}
	}
}

func (p *parser) unknownField(name string) {
	if !p.d.Failed() {
		var known []string
		for _, f := range field.All {
			if f.Name != replyQueue || p.replyQueue != nil {
				known = append(known, f.Name)
			}
		}
		advice := "the fields are " + strings.Join(known, ", ") + "; put your own under tags"
		if near := phrase.Nearest(name, known); near != "" {
			advice = fmt.Sprintf("did you mean %q?", near)
		}
		p.fail("unknown field %s: %s", phrase.Quote(name), advice)
	}
	p.colon()
	p.survey(name, 0)
}

// size reads a side's number of lines. A size past the limits is refused before any entry is read.
func (p *parser) size(name string, side problem.Side) {
	size := &p.found.size
	size[side] = problem.Some(p.Count(name))
	if size[0].Valid && size[1].Valid {
		p.d.CheckLines(size[0].Number, size[1].Number)
	}
}

func (p *parser) finishMatrix() {
	d, f := p.d, &p.found
	rows, columns := f.size[0], f.size[1]
	switch {
	case f.hasPoints():
		p.finishPoints()
	case d.Own.Metric != nil:
		d.Fail(`"metric" measures between points, so it needs "row_points" and "column_points"`)
	case f.costs && d.Job.Rows == 0 && columns.Valid: // [] cannot show how many columns it has
		d.CheckLines(0, columns.Number)
		d.Job.Columns = int(columns.Number)
	case f.costs && d.Job.Rows == 0 && f.names[problem.ColumnSide] != nil:
		d.Job.Columns = f.names[problem.ColumnSide].items.Len()
	case f.costs:
	case !f.entries:
		d.Fail(`the problem has no matrix: give "costs", or "rows", "columns" and "entries"`)
	case !rows.Valid || !columns.Valid:
		d.Fail(`"entries" needs "rows" and "columns", the size of the matrix`)
	default:
		p.finishEntries()
	}
	if rows.Valid && rows.Number != int64(d.Job.Rows) || columns.Valid && columns.Number != int64(d.Job.Columns) {
		d.Fail("rows and columns do not match costs, which is %d × %d", d.Job.Rows, d.Job.Columns)
	}
}
