package format

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"assignq/internal/format/draft"
	"assignq/internal/format/json"
	"assignq/internal/format/layout"
	"assignq/internal/format/scan"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// The roles of sources that are not jobs of their own. Each is also the name of its flag or form field.
const (
	// RowLoads and ColumnLoads are tables of names with their loads, which every job of the batch gets.
	// A side may have several.
	RowLoads    = "row_loads"
	ColumnLoads = "column_loads"
	// RowPoints and ColumnPoints together make one job.
	RowPoints    = "row_points"
	ColumnPoints = "column_points"
	// ProblemFields is a JSON problem without a matrix. It is read as if it stood in each job of the source that follows it.
	ProblemFields = "problem"
)

// maxLoadTables bounds the tables of one side, which all stay in memory.
const maxLoadTables = 16

// Roles lists them.
var Roles = []string{RowLoads, ColumnLoads, RowPoints, ColumnPoints, ProblemFields}

// ErrRoles is what Read wraps when the sources' roles do not go together.
var ErrRoles = errors.New("the files do not go together")

// CheckRoles returns the error that Read would give for the roles of some sources.
func CheckRoles(sources []Source, w Wording) error {
	refuse := func(message string, args ...any) error {
		return fmt.Errorf("%w: %w", ErrRoles, w.Sprintf(message, args...))
	}
	count := map[string]int{}
	for k, source := range sources {
		count[source.Role]++
		switch {
		case source.Role == "":
		case !slices.Contains(Roles, source.Role):
			return refuse("%s is not a role", phrase.Quote(source.Role))
		case (source.Role == RowLoads || source.Role == ColumnLoads) && count[source.Role] > maxLoadTables:
			return refuse("%s takes at most %d files", w.Say(source.Role, ""), maxLoadTables)
		case (source.Role == RowPoints || source.Role == ColumnPoints) && count[source.Role] > 1:
			return refuse("%s takes one file", w.Say(source.Role, ""))
		case source.Role == ProblemFields && (k+1 == len(sources) || !hasJobs(sources[k+1])):
			return refuse("the part %q must come just before the file whose fields it has", ProblemFields)
		}
	}
	switch {
	case count[RowPoints] != count[ColumnPoints]:
		return refuse("give both {row_points} and {column_points}")
	case len(sources) > 0 && !slices.ContainsFunc(sources, hasJobs):
		return refuse("loads need a file of costs or choices, or {row_points} and {column_points}")
	}
	return nil
}

// hasJobs reports whether a source's turn brings jobs. That of points comes with the rows'.
func hasJobs(source Source) bool { return source.Role == "" || source.Role == RowPoints }

func withRole(sources []Source, role string) int {
	return slices.IndexFunc(sources, func(source Source) bool { return source.Role == role })
}

// fieldsBefore returns a function that gives a job the fields in the source before the kth, if that has the
// role ProblemFields. A long text is read again for each job, rather than held in memory.
func (b *batch) fieldsBefore(sources []Source, k int) func(*draft.Draft) error {
	if k == 0 || sources[k-1].Role != ProblemFields {
		return func(*draft.Draft) error { return nil }
	}
	var held []byte
	return func(d *draft.Draft) error {
		if held != nil {
			json.ReadFields(d, scan.Over(held))
			return nil
		}
		stream, err := sources[k-1].Open()
		if err == nil {
			input := scan.Open(b.ctx, stream)
			defer input.Close()
			if text, whole := input.Window.Sample(); whole {
				held = slices.Clone(text)
			}
			json.ReadFields(d, input.Window)
			err = input.Failure()
		}
		if err != nil {
			return fmt.Errorf("read the fields of %s: %w", phrase.Printable(sources[k].Name), err)
		}
		return nil
	}
}

// readSide reads a source with a role. It calls use once, with its first table, or with nil and the
// first job that it holds instead. It returns the draft as use left it.
func (b *batch) readSide(source Source, holds draft.Content,
	use func(d *draft.Draft, t *table.Table)) (said *draft.Draft, err error) {
	f := b.newFile(source, source.Role)
	said, f.d.Holds = f.d.Aside(), holds
	taken := errors.New("the table has been taken")
	take := func(t *table.Table) {
		if !f.d.Failed() {
			use(f.d, t)
		}
		said.Adopt(f.d)
		f.d.Stop = taken
	}
	f.useTable = take
	f.d.Deliver = func(string) error {
		take(nil)
		return taken
	}
	err = f.read(b.ctx)
	if err == nil {
		said.Fail("the file is empty")
	} else if errors.Is(err, taken) {
		err = f.failure()
	}
	return said, err
}

// readLoads reads the tables of loads, as far as the first that is bad. A side's tables share the limit on its lines.
func (b *batch) readLoads(sources []Source) error {
	var names [2]int
	for _, source := range sources {
		side := slices.Index([]string{RowLoads, ColumnLoads}, source.Role)
		if side < 0 || b.badLoads.Text != "" {
			continue
		}
		said, err := b.readSide(source, draft.Loads, func(d *draft.Draft, t *table.Table) {
			option := d.Options.Say(source.Role, "")
			if t == nil {
				d.Fail("%s takes a table of names with a minimum, a maximum or both", option)
			} else if loads := layout.Loads(t, shortName(d)); !d.Failed() {
				loads.Side, b.loads = new(problem.Side(side)), append(b.loads, loads)
				names[side] += len(loads.Names)
				d.CheckList(option.Text, names[side], 0)
			}
		})
		if err != nil {
			return err
		}
		b.badLoads = said.Fault()
	}
	return nil
}

func shortName(d *draft.Draft) string { return phrase.Printable(filepath.Base(d.Place)) }

// readPoints emits the job of the two sources of points.
func (b *batch) readPoints(f *file, sources []Source) error {
	f.d.Format, f.d.Place, f.isTable = "points", "", true
	var sides [2]layout.Points
	for side, role := range []string{RowPoints, ColumnPoints} {
		said, err := b.readSide(sources[withRole(sources, role)], draft.Points, func(d *draft.Draft, t *table.Table) {
			if t == nil {
				sides[side] = layout.PointsIn(d)
			} else {
				sides[side] = layout.PointsOf(t)
			}
			sides[side].Source = shortName(d)
			d.Remarks.Attribute(sides[side].Source)
		})
		if err != nil {
			return err
		}
		f.d.Adopt(said)
	}
	if !f.d.Failed() {
		layout.JoinPoints(f.d, sides[0], sides[1])
		table.WarnOfUnfound(f.d)
	}
	return f.d.Deliver("")
}
