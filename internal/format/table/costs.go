package table

import (
	"cmp"
	"slices"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/xlsx"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Costs turns the cells that hold costs into numbers, the same way throughout a table.
type Costs struct {
	// Advice ends the error for a cell of text, to say how it might not be meant as a cost.
	Advice phrase.Message

	t       *Table
	d       *draft.Draft
	rows    []Row
	columns []int
	marks   decimalMark
	// rescores is set if numbers may stand for other costs.
	rescores bool

	// The rest is what the costs of one job have held so far. unit is the first cost with a unit,
	// and bare the first other than 0 without one.
	unit, bare             spot
	blanks, nans, dashes   tallied
	assumedMark, shortTime spot
}

// spot is a cell and its place. It outlasts the cell, which the matrix may overwrite.
type spot struct {
	row    *Row
	column int
	key    uint64
}

func (s spot) found() bool { return s.row != nil }

type tallied struct {
	first spot
	count int
}

func (c *tallied) add(at spot) { c.first, c.count = cmp.Or(c.first, at), c.count+1 }

// Costs looks over the cells that hold costs for what settles the doubtful ones.
func (t *Table) Costs(rows []Row, columns []int) *Costs {
	return &Costs{t: t, d: t.Draft, rows: rows, columns: columns, marks: t.findDecimalMark(rows, columns),
		rescores: len(t.Draft.Options.NumberScores) > 0}
}

// Number returns a cell's value, if it is a number.
func (c *Costs) Number(cell Cell) (float64, bool) {
	reading := c.t.Read(cell)
	if reading.Doubt == ':' && c.d.Options.Clock == "m:ss" ||
		reading.Doubt != 0 && reading.Doubt != ':' && reading.Doubt != c.marks.mark {
		return reading.Other, true
	}
	return reading.Value, reading.Class == lexicon.Number
}

func (c *Costs) place(at spot) string { return c.t.CellPlace(at.row, at.column) }
func (c *Costs) cell(at spot) Cell    { return cellOf(at.key) }
func (c *Costs) quote(at spot) string { return phrase.Quote(c.t.Text(c.cell(at))) }

// isRoutine reports whether a plain number can have nothing new to tell.
func (c *Costs) isRoutine() bool { return c.bare.found() && !c.rescores }

// Cost returns a cell's cost, or fails the job.
func (c *Costs) Cost(row *Row, column int) float64 {
	cell := c.t.At(row, column)
	if IsPlain(cell) && c.isRoutine() {
		return cell
	}
	at, reading := spot{row, column, Key(cell)}, c.t.Read(cell)
	switch {
	case reading.Class == lexicon.Number:
		return c.number(at, reading)
	case reading.Class == lexicon.Blank && c.d.Options.Blank == "zero":
		return 0
	case reading.Class == lexicon.Blank:
		c.blanks.add(at)
	case reading.Guess == lexicon.NaNIsForbidden:
		c.nans.add(at)
	case reading.Class != lexicon.Mark && !c.d.Failed():
		c.refuse(at, reading.Class)
	}
	return problem.Forbidden
}

func (c *Costs) refuse(at spot, class lexicon.Class) {
	words, cells := c.t.Ratings(Head(c.rows), c.columns...)
	switch {
	case c.t.Text(c.cell(at)) == xlsx.Uncalculated:
		c.d.FailIn(c.place(at), "the formula was never calculated, so it is without a stored value: "+
			"open the workbook in a spreadsheet program and save it")
	case class == lexicon.Broken:
		c.d.FailIn(c.place(at), "%s is a spreadsheet error, or a number past the range of float64", c.quote(at))
	case hasName(words, c.t.Text(c.cell(at))) &&
		(cells > len(words) || c.d.Options.Scores != nil): // a rating, as some come again or have scores
		c.d.FailIn(c.place(at), "%s is not a cost: %s%s", c.quote(at), ScoreAdvice(c.d, words), c.Advice)
	default:
		c.d.FailIn(c.place(at), "%s is not a cost: write a number, or x for a forbidden pair%s", c.quote(at), c.Advice)
	}
}

func (c *Costs) number(at spot, reading lexicon.Reading) float64 {
	x, _ := c.Number(c.cell(at))
	c.checkDoubt(at, reading)
	c.checkUnit(at, reading)
	if reading.Rounded {
		c.d.NoteRounded(x, func() string { return c.quote(at) + " in " + c.place(at) })
	}
	if reading.Guess == lexicon.DashIsZero {
		c.dashes.add(at)
	}
	if score, scored := c.d.Options.NumberScores[x]; scored && reading.Guess != lexicon.Scored {
		return score
	}
	return x
}

func (c *Costs) checkDoubt(at spot, reading lexicon.Reading) {
	switch {
	case reading.Doubt == 0, reading.Doubt == ':' && c.d.Options.Clock != "":
	case reading.Doubt == ':' && c.marks.hasFullTimes:
		c.d.FailIn(c.place(at), "%s could be hours and minutes or minutes and seconds: "+
			"say {clock h:mm} or {clock m:ss}", c.quote(at))
	case reading.Doubt == ':':
		c.shortTime = cmp.Or(c.shortTime, at)
	case c.marks.mark == 0:
		c.d.FailIn(c.place(at), "%s could be %s or %s: say {decimal point} or {decimal comma}",
			c.quote(at), phrase.Cost(reading.Value, false), phrase.Cost(reading.Other, false))
	case c.marks.assumed:
		c.assumedMark = cmp.Or(c.assumedMark, at)
	}
}

// checkUnit refuses costs that cannot be compared. A bare number beside money is money, but one
// beside a time or a percentage could be on any scale.
func (c *Costs) checkUnit(at spot, reading lexicon.Reading) {
	if reading.Unit != "" {
		c.unit = cmp.Or(c.unit, at)
	} else if reading.Value != 0 {
		c.bare = cmp.Or(c.bare, at)
	}
	unit, other, advice := c.unitName(), c.unit, phrase.Message{}
	if reading.Unit == "" || reading.Unit == unit {
		if !c.bare.found() || unit != lexicon.Time && unit != "%" || unit == lexicon.Time && c.d.Options.Clock == "m:ss" {
			return
		}
		if at == c.unit {
			other = c.bare
		}
		if unit == lexicon.Time {
			advice = c.d.Sprintf(", or say {clock m:ss} if bare numbers are seconds")
		}
	}
	c.d.FailIn(c.place(at), "%s is not in the same unit as %s in %s: write all costs in one%s",
		c.quote(at), c.quote(other), c.place(other), advice)
}

func (c *Costs) unitName() string {
	if !c.unit.found() {
		return ""
	}
	return c.t.Read(c.cell(c.unit)).Unit
}

// Matrix makes the job's matrix of some rows and rising columns. It takes the cells' own memory where
// it can, so the table must not be read again.
func (c *Costs) Matrix(rows []Row, columns []int) {
	c.rows, c.columns = rows, columns
	width, cells := len(columns), c.t.cells[:0]
	for k := range rows {
		if k*width > rows[k].start || (k+1)*width > rows[k].start+int(rows[k].Width) {
			cells = make([]float64, 0, len(rows)*width)
			break
		}
	}
	for k := 0; k < len(rows) && !c.d.Failed(); k++ {
		for _, column := range columns {
			cell := c.t.At(&rows[k], column)
			if !IsPlain(cell) || !c.isRoutine() { // sparing the call reads a grid 1.15 times as fast
				cell = c.Cost(&rows[k], column)
			}
			cells = append(cells, cell)
		}
	}
	c.d.Job.Matrix = problem.Matrix{Rows: len(rows), Columns: width, Cells: slices.Clip(cells)}
	c.FinishJob()
}

// FinishJob warns of what the job's costs held, and makes ready for the next.
func (c *Costs) FinishJob() {
	d := c.d
	d.Job.Durations = c.unitName() == lexicon.Time
	if d.Options.Blank == "" {
		c.warnOf(c.blanks, "blank cell", "read as forbidden; {blank zero} reads blanks as 0")
	}
	c.warnOf(c.nans, "NaN cell", "read as forbidden")
	c.warnOf(c.dashes, "currency dash cell", "read as 0, which is what Excel's accounting format means by it")
	if at := c.assumedMark; at.found() {
		x, _ := c.Number(c.cell(at))
		d.Warn("%s in %s was read as %s; {decimal point} or {decimal comma} settles this",
			c.quote(at), c.place(at), phrase.Cost(x, false))
	}
	if at := c.shortTime; at.found() {
		d.Warn("times such as %s in %s were read as hours and minutes; {clock m:ss} reads them as minutes and seconds",
			c.quote(at), c.place(at))
	}
	if c.marks.mark == ',' {
		d.Note("the decimal mark is the comma")
	}
	if c.unitName() == "%" {
		d.Note("percentages are fractions: 45%% is 0.45")
	}
	c.unit, c.bare, c.assumedMark, c.shortTime = spot{}, spot{}, spot{}, spot{}
	c.blanks, c.nans, c.dashes = tallied{}, tallied{}, tallied{}
}

func (c *Costs) warnOf(cells tallied, noun, outcome string) {
	if cells.count == 1 {
		c.d.Warn("1 %s (%s) was "+outcome, noun, c.place(cells.first))
	} else if cells.count > 1 {
		c.d.Warn("%s (the first in %s) were "+outcome, phrase.Plural(cells.count, noun), c.place(cells.first))
	}
}
