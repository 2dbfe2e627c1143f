package long

import (
	"fmt"
	"io"

	"assignq/internal/format/draft"
	"assignq/internal/format/idset"
	"assignq/internal/format/scan"
	"assignq/internal/format/table"
)

// SectionRows is about how many entries of a long file of many problems are in memory at once.
const SectionRows = 1 << 14

// ReadSections emits the jobs of a large text of many problems, a section at a time. No problem may be
// emitted before it is known to be complete, so the text is read twice. The draft holds what was
// said of the text's top.
func (f *Form) ReadSections(d *draft.Draft, input *scan.Input, separator byte) {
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
	for _, end := range append(cuts, 0) {
		d.Begin(0)
		d.Remarks = remarks
		start := in.Line
		t := table.Split(d, in, separator, table.Extent{BeforeLine: end, Forecast: f.Forecast})
		rows, problems := f.problems(t)
		if !d.Failed() {
			f.readProblems(t, rows, problems, func() { d.Emit("") })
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

// cutter follows the problems of a text.
type cutter struct {
	seen idset.Set
	cuts []int
	// apart is set once the entries of some problem are known not to lie together.
	apart bool
	// current is the latest problem, and start its first line, or 0 if the text cannot be cut there.
	current string
	start   int
}

// findCuts returns the lines before which the text can be cut. If the entries of any problem lie
// apart, or the text cannot be split, it cannot be cut at all.
func (f *Form) findCuts(d *draft.Draft, in *scan.Window, separator byte) []int {
	var c cutter
	defer c.seen.Close()
	aside := d.Aside()
	for in.Has(1) && !c.apart {
		aside.Begin(0)
		t := table.Split(aside, in, separator, table.Extent{Rows: SectionRows / 4, Skim: f.Problem + 1})
		if aside.Failed() {
			return nil
		}
		for k := f.firstEntry(t); k < len(t.Rows) && !c.apart; k++ {
			row := &t.Rows[k]
			if name := t.TextAt(row, f.Problem); name != "" && name != c.current {
				c.startProblem(d, name, int(row.Line), t.HasCosts(row))
			}
		}
	}
	if c.apart {
		return nil
	}
	c.endProblem(in.Line)
	return c.cuts
}

func (c *cutter) startProblem(d *draft.Draft, name string, line int, isEntry bool) {
	c.endProblem(line)
	c.start = 0
	if isEntry && c.current != "" {
		c.start = line
	}
	fresh, err := c.seen.Add(name)
	c.current, c.apart = name, !fresh
	if err != nil {
		d.Stop = err
	}
}

// endProblem cuts before the current problem if its section would grow too long. So a large problem
// starts a section, and those before it do not fail if it is too large.
func (c *cutter) endProblem(end int) {
	last := 0
	if len(c.cuts) > 0 {
		last = c.cuts[len(c.cuts)-1]
	}
	if c.start > 0 && end-last > SectionRows {
		c.cuts = append(c.cuts, c.start)
	}
}
