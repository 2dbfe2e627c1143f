package json

import (
	"bytes"
	"regexp"
	"slices"

	"assignq/internal/decimal"
	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/scan"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
	"assignq/internal/scratch"
)

// This file makes tables of the JSON that holds one: pandas's frames, lists of records, and GeoJSON's points.

const (
	quoted = `"((?:[^"\\]|\\.)*)"`
	// flat is the inside of an object that holds no other.
	flat = `\{(?:"(?:[^"\\]|\\.)*"|[^"{}\[\]])*`
)

var (
	firstMember = regexp.MustCompile(`^\s*\{\s*` + quoted + `\s*:\s*(\S)`)
	anyKey      = regexp.MustCompile(quoted + `\s*:`)
	// A sample may end anywhere in the first of these.
	startsFrame   = regexp.MustCompile(`^\s*\{\s*` + quoted + `\s*:\s*` + flat + `(\}\s*(,\s*` + quoted + `\s*:\s*\{|\}\s*$)|("[^"]*)?$)`)
	startsRecords = regexp.MustCompile(`^\s*\[\s*` + flat + `\}`)
)

// Table returns the table that a source holds, or nil, having consumed nothing, if it holds anything else.
func Table(d *draft.Draft, in *scan.Window) *table.Table {
	if startsProblem(in) && len(d.Options.Fields) < 2 {
		return nil
	}
	f := frame{p: &parser{d: d, in: in, streaming: true}, columnOf: map[string]int{}}
	var read func()
	switch text, _ := in.Sample(); {
	case bytes.Contains(text, []byte(`"FeatureCollection"`)) && !hasMatrixField(text):
		d.Format, read = "GeoJSON", f.features
	case hasMatrixField(text) && len(d.Options.Fields) < 2, len(d.Options.Fields) == 1:
		return nil
	case startsFrame.Match(text):
		d.Format, read = "JSON frame", f.columns
	case unknownKeys(startsRecords.Find(text)) > 1,
		len(d.Options.Fields) > 1 &&
			startsRecords.Match(append([]byte("["), bytes.TrimPrefix(bytes.TrimSpace(text), []byte("["))...)):
		d.Format, read = "JSON records", f.records
	default:
		return nil
	}
	d.Begin(0)
	f.b = table.NewBuilder(d, table.Frame, nil)
	read()
	f.p.expectEnd()
	d.BlameDamage(in)
	return f.table()
}

// startsProblem reports whether a source starts with a field of ours. It waits for no more than it
// must, so that a slow stream of problems is not held up.
func startsProblem(in *scan.Window) bool {
	match := firstMember.FindSubmatch(in.Ahead(min(len(in.Rest()), 512)))
	for match == nil && len(in.Rest()) < 512 && in.Has(len(in.Rest())+1) {
		match = firstMember.FindSubmatch(in.Rest())
	}
	return match != nil && fieldIndex(match[1]) >= 0 && (string(match[1]) != "id" || match[2][0] != '{')
}

func unknownKeys(record []byte) (count int) {
	for _, key := range anyKey.FindAllSubmatch(record, -1) {
		if fieldIndex(key[1]) < 0 {
			count++
		}
	}
	return count
}

// frame gathers a table's cells in any order. They wait in a pile until the table is known to be within the limits.
type frame struct {
	p        *parser
	b        *table.Builder
	titles   []string
	cells    scratch.Pile[placedCell]
	columnOf map[string]int
	rows     int
}

type placedCell struct {
	row, column int32
	cell        table.Cell
}

func (f *frame) set(row int, title string, cell table.Cell) {
	d := f.p.d
	column, met := f.columnOf[title]
	if !met {
		column = len(f.titles)
	}
	f.rows = max(f.rows, row+1)
	d.CheckLines(int64(f.rows), int64(column))
	d.CheckCells(int64(f.rows) * int64(max(len(f.titles)-1, column)))
	d.CheckCells(int64(f.cells.Len() - f.rows)) // a key may be repeated without end
	if d.Holds == draft.Points {
		d.CheckPoints(f.rows, 0)
	}
	if d.Failed() {
		return
	}
	if !met {
		f.columnOf[title], f.titles = column, append(f.titles, title)
	}
	f.cells.Add(placedCell{int32(row), int32(column), cell})
}

// cell reads a value that is not an object or an array, and passes over one that is.
func (f *frame) cell() table.Cell {
	p := f.p
	switch p.peek() {
	case '"':
		return f.b.Cell(p.Label("a string"), 0)
	case '[', '{':
		p.skipValue()
		return f.b.Label("{…}")
	}
	word := p.word("a value")
	if x, verdict := decimal.Parse(word); verdict == decimal.Held {
		return x
	}
	return f.b.Cell(word, 0)
}

// members yields the key of each member of the object that must come next.
func (f *frame) members(subject string, read func(key string)) {
	if f.p.peek() != '{' {
		f.p.wrong(subject, "an object")
		return
	}
	for range f.p.items() {
		key, flaw := f.p.key()
		if flaw != "" {
			f.p.fail("a key %s", flaw)
		}
		if f.p.d.Failed() {
			f.p.skipValue()
		} else {
			read(key)
		}
	}
}

// columns reads what pandas's to_json writes by default: an object for each column, by row.
func (f *frame) columns() {
	rowOf := map[string]int{}
	f.members("a frame", func(title string) {
		f.members(phrase.Quote(title), func(name string) {
			if _, met := rowOf[name]; !met {
				rowOf[name] = len(rowOf)
				f.set(rowOf[name], "", f.b.Cell([]byte(name), 0))
			}
			f.set(rowOf[name], title, f.cell())
		})
	})
	f.p.d.Remarks.Sided.Text = "the outer keys were read as the columns and the inner keys as the rows, " +
		"as pandas writes them, and the loads or the unassigned cost follow that"
}

// records reads an object for each row, in an array or one after another.
func (f *frame) records() {
	record := func(row int) { f.members("a record", func(title string) { f.set(row, title, f.cell()) }) }
	if f.p.peek() == '[' {
		for row := range f.p.items() {
			record(row)
		}
	}
	for f.p.peek() == '{' && !f.p.d.Failed() {
		record(f.rows)
	}
}

// features reads GeoJSON's points, with their properties.
func (f *frame) features() {
	p := f.p
	f.members("GeoJSON", func(key string) {
		if key != "features" || p.peek() != '[' {
			p.skipValue()
			return
		}
		for row := range p.items() {
			f.feature(row)
		}
	})
}

func (f *frame) feature(row int) {
	p, placed := f.p, 0
	f.members("a feature", func(key string) {
		switch {
		case key == "id":
			f.set(row, "feature id", f.cell())
		case key == "properties" && p.peek() == '{':
			f.members(key, func(name string) { f.property(row, name) })
		case key == "geometry" && p.peek() == '{':
			f.members(key, func(name string) { placed += f.position(row, name) })
		default:
			p.skipValue()
		}
	})
	if placed != 2 {
		p.fail("features[%d] is not a Point with a longitude and a latitude", row)
	}
}

// property keeps what could name a point. The geometry alone says where it is.
func (f *frame) property(row int, name string) {
	if lexicon.IsDegrees(name) || f.p.isNext("null") || name == "" {
		f.p.skipValue()
		return
	}
	f.set(row, name, f.cell())
}

// position reads a member of a geometry, and returns how many coordinates it gave.
func (f *frame) position(row int, member string) (coordinates int) {
	p := f.p
	if member != "coordinates" || p.peek() != '[' {
		p.skipValue()
		return 0
	}
	for axis := range p.items() {
		if axis < 2 && startsNumber(p.peek()) { // any third is a height
			f.set(row, []string{"longitude", "latitude"}[axis], f.cell())
			coordinates++
		} else {
			p.skipValue()
		}
	}
	return coordinates
}

func (f *frame) table() *table.Table {
	if f.rows == 0 {
		f.p.d.Fail("the file has no records")
	}
	for _, title := range f.titles {
		f.b.Add(f.b.Label(title))
	}
	f.b.EndRow(1)
	cells := f.arrange()
	for row := 0; row < f.rows && !f.p.d.Failed(); row++ {
		for _, cell := range cells[row*len(f.titles):][:len(f.titles)] {
			f.b.Add(cell)
		}
		f.b.EndRow(row + 2)
	}
	return f.b.Table()
}

// arrange empties the pile, and returns its cells row by row, or nil if the job fails.
func (f *frame) arrange() []table.Cell {
	defer f.cells.Reset()
	d, cursor := f.p.d, f.cells.Cursor()
	if d.Failed() {
		return nil
	}
	cells := slices.Repeat([]table.Cell{table.Blank}, f.rows*len(f.titles))
	for range f.cells.Len() {
		next, err := cursor.Next(1)
		if err != nil {
			d.Fail("%v", err)
			return nil
		}
		c := next[0]
		place := &cells[int(c.row)*len(f.titles)+int(c.column)]
		if !table.IsBlank(*place) {
			d.Fail("record %d has %s twice", c.row+1, phrase.Quote(f.titles[c.column]))
			return nil
		}
		*place = c.cell
	}
	return cells
}
