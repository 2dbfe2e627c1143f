// Package trace shows people the steps that solve a job, in the job's own names.
//
// A small matrix is drawn, a larger one gets a line for each step, and a large one a line for each circle.
package trace

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"assignq/internal/method/paper"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/solver/work"
)

const (
	// The most lines on a side for the matrix to be drawn, for steps to be listed, and for circles
	// to be. Each event copies the pairs so far, which would slow a solve beyond that.
	drawnSize, listedSize, tracedSize = 16, 40, 2000
	// lineBudget is about how many lines one job prints before the rest is only counted.
	lineBudget = 1000
)

// Tracer follows one job.
type Tracer struct {
	out     *bufio.Writer
	job     *model.Job
	size    int
	printed int
	// cut is set once the budget is spent.
	cut bool

	circles int
	// steps counts the events of the current circle by kind, where they are not listed.
	steps map[work.StepKind]int
	// state is the matrix as of the latest event, and changed whether that is yet to be drawn.
	state   work.Step
	changed bool
}

// New starts the trace of a job.
func New(w io.Writer, job *model.Job) *Tracer {
	t := &Tracer{out: bufio.NewWriter(w), job: job, size: max(job.Rows, job.Columns), steps: map[work.StepKind]int{}}
	t.printf("Trace of %s (%s, %d × %d, method %s)", phrase.Printable(job.ID), job.Objective, job.Rows, job.Columns, job.Method)
	return t
}

// Listener returns what solver.Options.Trace should be: nil for a job whose steps are not shown.
func (t *Tracer) Listener() func(work.Step) {
	if t.size > tracedSize || !t.job.Plain() {
		return nil
	}
	return t.follow
}

func (t *Tracer) printf(template string, args ...any) {
	fmt.Fprintf(t.out, template+"\n", args...)
	t.printed++
}

func (t *Tracer) follow(e work.Step) {
	if t.cut {
		return
	}
	if t.printed >= lineBudget {
		t.cut = true
		t.printf("\n… the later steps are not shown.")
		_ = t.out.Flush() // Close reports the error
		return
	}
	switch {
	case e.Kind == work.CoveringStep:
		t.endCircle()
		t.startCircle(&e)
	case t.size > listedSize:
		t.steps[e.Kind]++
	default:
		// A modification wipes the pairs, and a repair moves them, so show first where they led.
		if e.Kind == work.ModificationStep || e.Kind == work.RepairStep || e.Kind == paper.EventSwap {
			t.drawChanges()
		}
		t.printf("  %s", t.describe(&e))
	}
	if t.size > drawnSize {
		return
	}
	t.state, t.changed = e, true
	t.state.Pairs, t.state.Modified = slices.Clone(e.Pairs), slices.Clone(e.Modified)
	t.state.RowPrices, t.state.ColumnPrices = slices.Clone(e.RowPrices), slices.Clone(e.ColumnPrices)
	if e.Kind == work.CoveringStep {
		t.drawChanges()
	}
}

func (t *Tracer) startCircle(e *work.Step) {
	if t.circles++; t.circles == 1 && t.size <= drawnSize {
		t.printf("  %s covered   %s forbidden   %s covered by a modification   [ ] recorded", covered, forbidden, modified)
	}
	costs, worse := "costs", "above"
	if t.job.Objective.Maximises() {
		worse = "below"
	}
	if e.RowPrices != nil {
		costs = "relative costs"
	}
	text := fmt.Sprintf("%s %s %s are covered", costs, worse, t.cost(e.Level))
	if math.Abs(e.Level) >= math.MaxFloat64 {
		text = "the level is beyond every float64"
	}
	if e.Ceiling.Valid {
		text += fmt.Sprintf(", and so are costs %s %s", worse, t.cost(e.Ceiling.Number))
	}
	if len(e.Pairs) > 0 {
		text += fmt.Sprintf("; %s kept", plural(int64(len(e.Pairs)), "pair"))
	}
	if t.size <= listedSize {
		t.printf("")
	}
	t.printf("Circle %d: %s", t.circles, text)
	_ = t.out.Flush() // a slow solve shows its progress; Close reports the error
}

func (t *Tracer) endCircle() {
	t.drawChanges()
	if len(t.steps) > 0 {
		t.printf("  %s", counters(int64(t.steps[work.ForcedStep]), int64(t.steps[work.ChoiceStep]),
			int64(t.steps[work.ModificationStep]), int64(t.steps[work.RepairStep])))
		clear(t.steps)
	}
}

func (t *Tracer) describe(e *work.Step) string {
	line := func(name, template string, args ...any) string {
		return fmt.Sprintf("%-13s %s", name, fmt.Sprintf(template, args...))
	}
	switch e.Kind {
	case work.ForcedStep:
		return line("forced", "%s", t.pair(e.Row, e.Column))
	case work.ChoiceStep:
		return line("choice", "%s, one of %d", t.pair(e.Row, e.Column), e.Choices)
	case work.DeadEndStep:
		if e.Row < 0 {
			return line("dead end", "column %s has no uncovered cell left", t.columnName(e.Column))
		}
		return line("dead end", "row %s has no uncovered cell left", t.rowName(e.Row))
	case work.ModificationStep:
		return line("modification", "cover %s, the latest choice, and start again", t.pair(e.Row, e.Column))
	case work.RepairStep:
		return line("repair", "a path from row %s to column %s makes %s", t.rowName(e.Row), t.columnName(e.Column),
			plural(int64(len(e.Pairs)), "pair"))
	case paper.EventSwap:
		return line("swap", "the last two pairs trade columns for a better total: now %s", t.pair(e.Row, e.Column))
	}
	return line("prices", "new estimates keep %s", plural(int64(len(e.Pairs)), "pair"))
}

// Close ends the trace with the job's result, and reports any error in writing it.
func (t *Tracer) Close(result *model.Result) error {
	if !t.cut {
		t.endCircle()
	}
	switch {
	case t.circles > 0:
		t.printf("")
	case !result.Status.Answered():
	case t.job.Method != model.MethodMatrix && t.job.Method != model.MethodPaper:
		t.printf("Only the methods matrix and paper have steps to show.")
	case !t.job.Plain():
		t.printf("Steps are not shown under partial, column_capacity or unassigned_cost.")
	case t.size > tracedSize:
		t.printf("Steps are shown for up to %d rows and columns.", tracedSize)
	default:
		t.printf("This problem has no steps to show.")
	}
	text := "Result: " + result.Status.String()
	if result.Value.Valid {
		text += ", value " + t.cost(result.Value.Number)
	}
	if result.Bound.Valid {
		text += ", bound " + t.cost(result.Bound.Number)
	}
	if c := result.Covering; c != nil {
		text += fmt.Sprintf(", by %s (%s, %s)", c.ResolvedBy, plural(c.Circles, "circle"),
			counters(c.ForcedSteps, c.ChoiceSteps, c.Modifications, c.Repairs))
	}
	t.printf("%s\n", text)
	return t.out.Flush()
}

func counters(forced, choices, modifications, repairs int64) string {
	return strings.Join([]string{
		plural(forced, "forced step"), plural(choices, "choice"), plural(modifications, "modification"),
		plural(repairs, "repair"),
	}, ", ")
}

func plural(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

func (t *Tracer) cost(x float64) string { return phrase.Cost(x+0, t.job.Durations) }

func (t *Tracer) pair(row, column int32) string {
	return fmt.Sprintf("%s → %s at %s", t.rowName(row), t.columnName(column), t.cost(t.job.At(int(row), int(column))))
}

func (t *Tracer) rowName(row int32) string {
	return shorten(t.job.RowLabel(row))
}

func (t *Tracer) columnName(column int32) string {
	return shorten(t.job.ColumnLabel(column))
}
