package format

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"assignq/internal/format/pile"
	"assignq/internal/format/roster"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// draft is the job being read, and the buffers that one job hands on to the next.
type draft struct {
	settings
	job model.Job
	// place names the source in messages, and line is where the job starts, or 0.
	place string
	line  int
	// unnumbered is set where line numbers would mean nothing to the user.
	unnumbered bool
	// own records what the job said for itself.
	own stated
	// told records the warnings that a job gets only once.
	told struct{ legacy, quotedPoint bool }
	// notes tell a dry run how the job was understood.
	notes []string

	costs                   pile.Pile[float64]
	entryRows, entryColumns pile.Pile[int32]
	// added holds the rows of a table, whose cells are in costs.
	added pile.Pile[tableRow]
	// rowNames and columnNames hold a JSON problem's names, each ended by a NUL.
	rowNames, columnNames pile.Pile[byte]
	rowStart              []int32
	// rounded counts the whole numbers that float64 changed, and firstRounded describes one.
	rounded      int
	firstRounded string
}

// begin starts a new job.
func (d *draft) begin(line int) {
	d.job = model.Job{}
	d.line, d.own, d.rounded, d.notes = line, stated{}, 0, d.notes[:0]
	d.told.legacy, d.told.quotedPoint = false, false
	d.discard()
}

func (d *draft) discard() {
	d.costs.Reset()
	d.entryRows.Reset()
	d.entryColumns.Reset()
	d.added.Reset()
	d.rowNames.Reset()
	d.columnNames.Reset()
}

// take empties a pile. It returns nil if the job has failed, and so spends no memory on it.
func take[T any](d *draft, p *pile.Pile[T]) []T {
	if d.failed() {
		p.Reset()
		return nil
	}
	all, err := p.Take()
	if err != nil {
		d.fail("%v", err)
	}
	return all
}

func (d *draft) failed() bool { return d.job.Error != "" }

// fail makes the job invalid. The first reason stands.
func (d *draft) fail(message string, args ...any) { d.failAt(d.line, message, args...) }

func (d *draft) failAt(line int, message string, args ...any) {
	if d.failed() {
		return
	}
	place := d.place
	if line > 0 && !d.unnumbered {
		place += ", line " + strconv.Itoa(line)
	}
	if place != "" {
		place += ": "
	}
	d.job.Error = storable(place + fmt.Sprintf(message, args...))
}

func (d *draft) warn(message string, args ...any) {
	d.job.Warnings = append(d.job.Warnings, storable(fmt.Sprintf(message, args...)))
}

// foreignScript is what another code page turns into: Western names have only the odd accent.
var foreignScript = regexp.MustCompile(`[^\x00-\x7f]{3}|[³¹¿¡¯£][a-z]`)

// noteLegacy takes note of text that was read as Windows-1252.
func (d *draft) noteLegacy(text string) {
	if !d.told.legacy && foreignScript.MatchString(text) {
		d.told.legacy = true
		d.warn("the text is not UTF-8 and was read as Windows-1252, giving names such as %s; --encoding names another", phrase.Quote(text))
	}
}

// noteRounded counts a number that lost digits. Only the first one's cell is described.
func (d *draft) noteRounded(x float64, cell func() string) {
	if d.rounded++; d.rounded == 1 {
		d.firstRounded = fmt.Sprintf("%s is a whole number that float64 cannot hold, and was read as %s", cell(), phrase.Shorten(strconv.FormatFloat(x, 'f', 0, 64), 40))
	}
}

// fitsDense checks the size of a dense matrix against the limits.
func (d *draft) fitsDense(rows, columns int64) bool {
	if max(rows, 1) > d.Limits.MaxCells/max(columns, 1) || max(rows, columns) >= 1<<31-1 {
		d.fail("a matrix of %s × %s is past the limit of %s cells (--max-cells)", phrase.Count(rows), phrase.Count(columns), phrase.Count(d.Limits.MaxCells))
	}
	return !d.failed()
}

func (d *draft) failTooManyCells() {
	d.fail("the matrix is past the limit of %s cells (--max-cells)", phrase.Count(d.Limits.MaxCells))
}

// fitsSparse checks the size of a sparse matrix against the limits.
func (d *draft) fitsSparse(rows, columns, entries int64) bool {
	if max(rows, columns) > d.Limits.MaxLines {
		d.fail("a matrix of %s × %s is past the limit of %s lines a side (--max-lines)", phrase.Count(rows), phrase.Count(columns), phrase.Count(d.Limits.MaxLines))
	} else if entries > d.Limits.MaxEntries {
		d.fail("the matrix is past the limit of %s entries (--max-entries)", phrase.Count(d.Limits.MaxEntries))
	}
	return !d.failed()
}

// finish gives the job its defaults and checks that its parts fit together.
func (d *draft) finish() {
	j := &d.job
	d.defaults.setScalars(j)
	d.own.setScalars(j)
	if !d.failed() {
		d.finishLeavingOut()
		d.finishLists()
	}
	if d.failed() {
		j.Problem = problem.Problem{Objective: j.Objective}
		j.RowNames, j.ColumnNames, j.Warnings, j.Durations = nil, nil, nil, false
		return
	}
	if d.rounded == 1 {
		d.warn("%s", d.firstRounded)
	} else if d.rounded > 1 {
		d.warn("%s; %s lost digits in all", d.firstRounded, phrase.Plural(d.rounded, "number"))
	}
}

// finishLeavingOut lets a job's own choice of partial or unassigned_cost override a default for the other.
func (d *draft) finishLeavingOut() {
	j := &d.job
	switch {
	case d.own.unassignedCost != nil:
		j.Partial = d.own.partial != nil && *d.own.partial
	case j.UnassignedCost != nil && (j.Partial || d.own.objective != nil && j.Objective.Bottleneck()):
		j.UnassignedCost = nil
		d.warn("--unassigned-cost does not apply to this job, which is partial or has a bottleneck objective")
	}
}

func (d *draft) finishLists() {
	for bound, load := range d.own.loads {
		d.own.loads[bound] = cmp.Or(load, d.defaults.loads[bound])
	}
	err := d.own.setLists(&d.job, &d.Asks)
	if err == nil {
		err = d.job.Validate()
	}
	if err == nil {
		return
	}
	reason := err.Error()
	for bound, load := range d.own.loads {
		if rest, found := strings.CutPrefix(reason, roster.Bound(bound).String()+" has"); found {
			reason = load.Source + " has" + rest
		}
	}
	d.fail("%s", reason)
}
