package numeric

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
)

var dimacsStart = regexp.MustCompile(`^(c([ \t][^\r\n]*)?[\r\n]\s*)*p[ \t]+(asn|min|max|sp|edge)[ \t]+\d+[ \t]+\d+\s`)

// IsDIMACS reports whether a text starts with comments and then the problem line of a DIMACS file.
func IsDIMACS(start []byte) bool { return dimacsStart.Match(start) }

// ReadDIMACS reads an assignment file of the first DIMACS challenge: "p asn NODES ARCS", then "n NODE"
// for each row, then "a FROM TO COST" for each allowed pair. The other nodes are the columns.
func ReadDIMACS(d *draft.Draft, in *scan.Window) {
	d.Format = "DIMACS"
	readText(d, in, text.dimacs)
}

// toDIMACSLine moves to the letter that starts the next line other than a comment.
func (t text) toDIMACSLine() {
	for t.toNext(); t.in.Peek() == 'c'; t.toNext() {
		t.in.SkipLine()
	}
}

func (t text) dimacs() {
	d, in := t.d, t.in
	t.toDIMACSLine()
	in.Skip("p")
	in.SkipSpace()
	if kind := string(in.Word()); kind != "asn" {
		t.fail(`a DIMACS assignment file has the line "p asn NODES ARCS", but this one is of the kind %s`, phrase.Quote(kind))
	}
	nodes, arcs := t.count("the number of nodes"), t.count("the number of arcs")
	d.CheckEntries(arcs)
	d.CheckLines(nodes/2, nodes-nodes/2)

	var sources []int32
	for t.toDIMACSLine(); t.hasMore() && in.Peek() == 'n' && int64(len(sources)) <= nodes; t.toDIMACSLine() {
		in.At++
		sources = append(sources, t.index("node", nodes, true))
	}
	slices.Sort(sources)
	sources = slices.Compact(sources)
	d.CheckLines(int64(len(sources)), nodes-int64(len(sources)))
	if have := t.dimacsArcs(nodes, sources); have != arcs {
		d.Fail("the file has %s arcs, but its problem line says %s", phrase.Count(have), phrase.Count(arcs))
	}
	if d.Failed() {
		return
	}
	j := &d.Job
	j.RowNames, j.ColumnNames = []string{}, []string{}
	for node := range int32(nodes) {
		if next := len(j.RowNames); next < len(sources) && sources[next] == node {
			j.RowNames = append(j.RowNames, strconv.Itoa(int(node)+1))
		} else {
			j.ColumnNames = append(j.ColumnNames, strconv.Itoa(int(node)+1))
		}
	}
	d.TakeSparse(len(j.RowNames), len(j.ColumnNames), func(row, column int) string {
		return fmt.Sprintf("the arc from %s to %s", j.RowNames[row], j.ColumnNames[column])
	})
	d.Describe("DIMACS: the rows are the nodes of its n lines, and the columns are the other nodes")
}

// dimacsArcs adds the rest of the source as entries, and returns how many there were.
func (t text) dimacsArcs(nodes int64, sources []int32) (arcs int64) {
	for ; t.hasMore(); t.toDIMACSLine() {
		if t.in.Peek() != 'a' {
			t.fail(`expected an arc, as "a FROM TO COST", but found %s`, phrase.Quote(string(scan.FirstLine(t.in.Ahead(40)))))
		}
		t.in.At++
		from, to := t.index("node", nodes, true), t.index("node", nodes, true)
		row, fromSource := slices.BinarySearch(sources, from)
		before, toSource := slices.BinarySearch(sources, to)
		if !fromSource || toSource {
			t.fail("the arc from %d to %d must lead from a node that has an n line to one that has none", from+1, to+1)
		}
		t.d.AddEntry(int32(row), to-int32(before), t.next(true))
		arcs++
	}
	return arcs
}
