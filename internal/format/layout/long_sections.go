package layout

import (
	"fmt"
	"io"

	"assignq/internal/format/draft"
	"assignq/internal/format/scan"
	"assignq/internal/format/table"
	"assignq/internal/scratch"
)

// SectionRows is about how many entries of a long file of many problems are in memory at once.
const SectionRows = 1 << 14

// ReadSections emits the jobs of a large text of many problems, a section at a time. No problem may be
// emitted before it is known to be complete, so the text is read twice. The draft holds what was
// said of the text's top.
func (f *LongForm) ReadSections(d *draft.Draft, input *scan.Input, separator byte) {
	remarks, firstLine := d.Remarks.Shared(), input.Window.Line
	file := input.RandomAccess()
	if file == nil {
		return
	}
	open := func() *scan.Window {
		in := scan.NewWindow(io.NewSectionReader(file, 0, file.Size()))
		in.Line = firstLine
		return in
	}
	cuts, in := f.findCuts(d, open(), separator), open()
	t := new(table.Table)
	for _, end := range append(cuts, 0) {
		d.Begin(0)
		d.Remarks = remarks
		start := in.Line
		t = table.Split(d, in, separator, table.Extent{BeforeLine: end, Spare: t.Rows, Forecast: f.Forecast})
		rows, problems := f.problems(t)
		if !d.Failed() {
			f.readProblems(t, rows, problems)
		} else if len(cuts) > 0 {
			d.Job.Error += "; no problem was read from " + describeLines(start, end)
		}
		d.Emit("")
		if d.Stopped() {
			return
		}
		for in.Line < end && in.Has(1) { // past the rest of a section that failed
			in.SkipLine()
		}
	}
}

// describeLines names the lines before end, or with 0 all that are left.
func describeLines(first, end int) string {
	if end == 0 {
		return fmt.Sprintf("line %d on", first)
	}
	return fmt.Sprintf("lines %d to %d", first, end-1)
}

// findCuts returns the lines before which the text can be cut. If the entries of any problem lie
// apart, or the text cannot be split, it cannot be cut at all.
func (f *LongForm) findCuts(d *draft.Draft, in *scan.Window, separator byte) (cuts []int) {
	var seen scratch.IDSet
	defer seen.Close()
	// current is the latest problem, and start its first line, or 0 if the text cannot be cut there.
	current, start, lastCut := "", 0, 0
	// A problem that would make its section too long starts the next, so those before it do not fail if it is too large.
	endProblem := func(end int) {
		if start > 0 && end-lastCut > SectionRows {
			cuts, lastCut = append(cuts, start), start
		}
		start = 0
	}
	for t := (&table.Table{Draft: d.Aside()}); in.Has(1); {
		t.Draft.Begin(0)
		t = table.Split(t.Draft, in, separator, table.Extent{Rows: SectionRows / 4, Skim: f.Problem + 1, Spare: t.Rows})
		if t.Draft.Failed() {
			return nil
		}
		for _, row := range t.Rows[f.firstEntry(t):] {
			name := t.TextAt(&row, f.Problem)
			if name == "" || name == current {
				continue
			}
			if fresh, err := seen.Add(name); !fresh || err != nil {
				d.Stop = err
				return nil
			}
			endProblem(int(row.Line))
			if current != "" && t.HasCosts(&row) {
				start = int(row.Line)
			}
			current = name
		}
	}
	endProblem(in.Line)
	return cuts
}
