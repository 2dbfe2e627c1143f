package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"assignq/internal/format/draft"
	"assignq/internal/format/layout"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// The roles of sources that are not jobs of their own. Each is also the name of its flag or form field.
const (
	// RowLoads and ColumnLoads are tables of names with their loads, which every job of the batch gets.
	RowLoads    = "row_loads"
	ColumnLoads = "column_loads"
	// RowPoints and ColumnPoints together make one job.
	RowPoints    = "row_points"
	ColumnPoints = "column_points"
	// ProblemFields is a JSON problem without a matrix. It is read as if it stood in each job of the source that follows it.
	ProblemFields = "problem"
)

// Roles lists them.
var Roles = []string{RowLoads, ColumnLoads, RowPoints, ColumnPoints, ProblemFields}

// ErrRoles is what Read wraps when the sources' roles do not go together.
var ErrRoles = errors.New("the files do not go together")

// CheckRoles returns the error that Read would give for the roles of some sources.
func CheckRoles(sources []Source, w Wording) error {
	refuse := func(message string, args ...any) error {
		return fmt.Errorf("%w: %s", ErrRoles, w.Sprintf(message, args...))
	}
	count := map[string]int{}
	for k, source := range sources {
		count[source.Role]++
		switch {
		case source.Role == "":
		case !slices.Contains(Roles, source.Role):
			return refuse("%s is not a role", phrase.Quote(source.Role))
		case source.Role != ProblemFields && count[source.Role] > 1:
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

// fieldsBefore returns the text of the source before the kth, if that has the role ProblemFields.
func (b *batch) fieldsBefore(sources []Source, k int) ([]byte, error) {
	if k == 0 || sources[k-1].Role != ProblemFields {
		return nil, nil
	}
	stream, err := sources[k-1].Open()
	if err != nil {
		return nil, fmt.Errorf("read the fields of %s: %w", phrase.Printable(sources[k].Name), err)
	}
	defer stream.Close()
	// Fields longer than both sides' names may be are cut, and so come out broken.
	return io.ReadAll(io.LimitReader(stream, 4*b.options.Limits.MaxLineBytes))
}

// readSide reads a source with a role. It calls use once, with its first table, or with nil and the
// first job that it holds instead. It returns the draft as use left it.
func (b *batch) readSide(source Source, use func(d *draft.Draft, t *table.Table)) (said *draft.Draft, err error) {
	f := b.newFile(source, source.Role)
	said = f.d.Aside()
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

func (b *batch) readLoads(sources []Source) error {
	for side, role := range []string{RowLoads, ColumnLoads} {
		k := withRole(sources, role)
		if k < 0 {
			continue
		}
		said, err := b.readSide(sources[k], func(d *draft.Draft, t *table.Table) {
			if t == nil {
				d.Fail("%s takes a table of names with a minimum, a maximum or both", d.Options.Say(role, ""))
			} else if loads := layout.Loads(t, shortName(d)); !d.Failed() {
				loads.Side, b.loads = new(problem.Side(side)), append(b.loads, loads)
			}
		})
		if err != nil {
			return err
		}
		b.badLoads = cmp.Or(b.badLoads, said.Job.Error)
	}
	return nil
}

func shortName(d *draft.Draft) string { return phrase.Printable(filepath.Base(d.Place)) }

// readPoints emits the job of the two sources of points.
func (b *batch) readPoints(f *file, sources []Source) error {
	f.d.Format, f.d.Place, f.isTable = "points", "", true
	var sides [2]layout.Points
	for side, role := range []string{RowPoints, ColumnPoints} {
		said, err := b.readSide(sources[withRole(sources, role)], func(d *draft.Draft, t *table.Table) {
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
