package format

import (
	"cmp"
	"math"

	"assignq/internal/format/spelling"
	"assignq/internal/format/xlsx"
	"assignq/internal/phrase"
)

// spot is a cell of a table.
type spot struct {
	row    *tableRow
	column int
}

func (s spot) found() bool { return s.row != nil }

// costReader turns the cells that hold costs into numbers, the same way throughout a table.
type costReader struct {
	*table
	// point is the decimal mark of cells such as 1.234, or 0 if nothing settles it.
	point byte
	// pointAssumed is set when only custom speaks for it.
	pointAssumed bool
	// hasFullTimes is set if any time says what its parts are.
	hasFullTimes bool
	met
}

// met is what the costs of one job have held so far.
type met struct {
	// unit is the first cost with a unit, and bare the first other than 0 without one.
	unit, bare             spot
	blanks, nans, dashes   tallied
	assumedMark, shortTime spot
}

type tallied struct {
	first spot
	count int
}

func (c *tallied) add(at spot) {
	if c.count++; c.count == 1 {
		c.first = at
	}
}

// newCostReader looks over all the costs for what settles the doubtful ones.
func (t *table) newCostReader(rows []tableRow, columns []int) *costReader {
	var wanted uint16
	for _, column := range columns {
		wanted |= columnBit(column)
	}
	c := &costReader{table: t}
	var showsPoint, showsComma, hasWhole, hasMoney bool
	var doubt byte
	for k := range rows {
		row := &rows[k]
		showsPoint = showsPoint || row.points&wanted != 0
		showsComma = showsComma || row.commas&wanted != 0
		if hasWhole && t.isPlain(row, columns) {
			continue
		}
		for _, column := range columns {
			cell := t.at(row, column)
			if !math.IsNaN(cell) {
				hasWhole = hasWhole || cell != 0
				continue
			}
			switch reading := t.read(cell); {
			case reading.Unit == spelling.Time:
				c.hasFullTimes = c.hasFullTimes || reading.Doubt == 0 && reading.Value != 0
			case reading.Doubt != 0:
				hasWhole = hasWhole || doubt != 0 && doubt != reading.Doubt
				doubt, hasMoney = reading.Doubt, hasMoney || reading.Unit != "" && reading.Unit != "%"
			default:
				showsPoint, showsComma = showsPoint || reading.Shows == '.', showsComma || reading.Shows == ','
				hasWhole = hasWhole || reading.Value != 0
			}
		}
	}

	switch {
	case t.Decimal == "point", t.Decimal == "" && showsPoint && !showsComma:
		c.point = '.'
	case t.Decimal == "comma", showsComma && !showsPoint:
		c.point = ','
	case showsPoint: // and a comma too
	case doubt == '.' && !hasMoney && (t.separator == ',' || t.spaced()):
		c.point = '.'
	case doubt == ',' && t.separator == ',':
		c.point, c.pointAssumed = '.', true
	case !hasWhole && !hasMoney && (doubt == '.') != (t.separator == ';'):
		// Every cost is in doubt alike, so the pairs are the same either way.
		c.point, c.pointAssumed = doubt, true
	}
	return c
}

// number returns a cell's value, if it is a number.
func (c *costReader) number(cell float64) (float64, bool) {
	reading := c.read(cell)
	if reading.Doubt == ':' && c.Clock == "m:ss" || reading.Doubt != 0 && reading.Doubt != ':' && reading.Doubt != c.point {
		return reading.Other, true
	}
	return reading.Value, reading.Class == spelling.Number
}

func (c *costReader) place(at spot) string  { return c.cellPlace(at.row, at.column) }
func (c *costReader) quoted(at spot) string { return phrase.Quote(c.text(c.at(at.row, at.column))) }

// isRoutine reports whether a cell is a plain number that has nothing new to tell.
func (c *costReader) isRoutine(cell float64) bool { return !math.IsNaN(cell) && c.bare.found() }

// cost returns a cell's cost, or fails the job.
func (c *costReader) cost(row *tableRow, column int) float64 {
	cell := c.at(row, column)
	if c.isRoutine(cell) {
		return cell
	}
	at, reading := spot{row, column}, c.read(cell)
	switch reading.Class {
	case spelling.Blank:
		if c.Blank == "zero" {
			return 0
		}
		c.blanks.add(at)
		return forbidden
	case spelling.Mark:
		if reading.Guess == spelling.NaNIsForbidden {
			c.nans.add(at)
		}
		return forbidden
	case spelling.Broken:
		if c.text(cell) == xlsx.Uncalculated {
			c.failIn(c.place(at), "the formula was never calculated, so it is without a stored value: open the workbook in a spreadsheet program and save it")
		}
		c.failIn(c.place(at), "%s is a spreadsheet error, or a number past the range of float64", c.quoted(at))
		return 0
	case spelling.Text:
		c.failIn(c.place(at), "%s is not a cost: write a number, or x for a forbidden pair; if it is a name, say which sides have names with --grid-names", c.quoted(at))
		return 0
	}
	x, _ := c.number(cell)
	c.checkDoubt(at, reading)
	c.checkUnit(at, reading)
	if reading.Rounded {
		c.noteRounded(x, func() string { return c.quoted(at) + " in " + c.place(at) })
	}
	if reading.Guess == spelling.DashIsZero {
		c.dashes.add(at)
	}
	return x
}

func (c *costReader) checkDoubt(at spot, reading spelling.Reading) {
	switch {
	case reading.Doubt == 0, reading.Doubt == ':' && c.Clock != "":
	case reading.Doubt == ':' && c.hasFullTimes:
		c.failIn(c.place(at), "%s could be hours and minutes or minutes and seconds: say --clock h:mm or --clock m:ss", c.quoted(at))
	case reading.Doubt == ':':
		c.shortTime = cmp.Or(c.shortTime, at)
	case c.point == 0:
		c.failIn(c.place(at), "%s could be %s or %s: say --decimal point or --decimal comma", c.quoted(at), phrase.Cost(reading.Value, false), phrase.Cost(reading.Other, false))
	case c.pointAssumed:
		c.assumedMark = cmp.Or(c.assumedMark, at)
	}
}

// checkUnit refuses costs that cannot be compared. A bare number beside money is money, but one
// beside a time or a percentage could be on any scale.
func (c *costReader) checkUnit(at spot, reading spelling.Reading) {
	if reading.Unit != "" {
		c.unit = cmp.Or(c.unit, at)
	} else if reading.Value != 0 {
		c.bare = cmp.Or(c.bare, at)
	}
	unit := c.unitName()
	other := c.unit
	if reading.Unit == "" || reading.Unit == unit {
		if !c.bare.found() || unit != spelling.Time && unit != "%" || unit == spelling.Time && c.Clock == "m:ss" {
			return
		}
		if at == c.unit {
			other = c.bare
		}
	}
	advice := ""
	if unit == spelling.Time && (reading.Unit == "" || reading.Unit == unit) {
		advice = ", or say --clock m:ss if bare numbers are seconds"
	}
	c.failIn(c.place(at), "%s is not in the same unit as %s in %s: write all costs in one%s", c.quoted(at), c.quoted(other), c.place(other), advice)
}

func (c *costReader) unitName() string {
	if !c.unit.found() {
		return ""
	}
	return c.read(c.at(c.unit.row, c.unit.column)).Unit
}

// finishJob warns of what the job's costs held, and makes ready for the next.
func (c *costReader) finishJob() {
	c.job.Durations = c.unitName() == spelling.Time
	counted := func(cells tallied, noun, message string) {
		if cells.count == 1 {
			c.warn("1 %s (%s) was %s", noun, c.place(cells.first), message)
		} else if cells.count > 1 {
			c.warn("%s (the first in %s) were %s", phrase.Plural(cells.count, noun), c.place(cells.first), message)
		}
	}
	if c.Blank == "" {
		counted(c.blanks, "blank cell", "read as forbidden; --blank zero reads blanks as 0")
	}
	counted(c.nans, "NaN cell", "read as forbidden")
	counted(c.dashes, "currency dash cell", "read as 0, which is what Excel's accounting format means by it")
	if at := c.assumedMark; at.found() {
		x, _ := c.number(c.at(at.row, at.column))
		c.warn("%s in %s was read as %s; --decimal point or --decimal comma settles this", c.quoted(at), c.place(at), phrase.Cost(x, false))
	}
	if at := c.shortTime; at.found() {
		c.warn("times such as %s in %s were read as hours and minutes; --clock m:ss reads them as minutes and seconds", c.quoted(at), c.place(at))
	}
	if c.point == ',' {
		c.note("the decimal mark is the comma")
	}
	if c.unitName() == "%" {
		c.note("percentages are fractions: 45%% is 0.45")
	}
	c.met = met{}
}
