package layout

import (
	"math"
	"slices"

	"assignq/internal/decimal"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
)

// This file tells numbers that label a grid's lines from numbers that are costs.

// verdict runs from costs to names.
type verdict uint8

const (
	areCosts verdict = iota
	costsWithDoubt
	unsure
	namesWithDoubt
	areNames
)

// traits describes a first row or column, without any cell that names a total.
type traits struct {
	length, texts int
	// numeric is set when every cell is a number, and whole when all are bare, whole and not negative.
	numeric, whole bool
	// distinct, ascending and counting each imply the one before. Counting is rising by ones.
	distinct, ascending, counting bool
	start                         float64
	isColumn                      bool

	// These compare the line with the costs beside it: it has another unit, it is whole where they
	// are often not, or all of it is larger than any of them.
	otherUnit, amongFractions, outlying bool
	// ownMeasure is set if only the line has its unit, as 50m, 100m above lap times. Money does not
	// count, since accountants give the currency in the first row alone.
	ownMeasure bool
	isTimes    bool
}

func (g *grid) traitsOfRow(row *table.Row, columns []int) traits {
	return g.traitsOf(len(columns), func(k int) table.Cell { return g.t.At(row, columns[k]) }, 1, min(1, len(g.columns)-1))
}

func (g *grid) traitsOfColumn(column int) traits {
	line := g.traitsOf(len(g.body), func(k int) table.Cell { return g.t.At(&g.body[k], column) }, 0, min(1, len(g.columns)-1))
	line.isColumn = true
	return line
}

// traitsOf compares a line with the costs that start at a row of the body and one of its columns.
func (g *grid) traitsOf(length int, cell func(k int) table.Cell, fromRow, fromColumn int) traits {
	line := traits{numeric: true, whole: true, ascending: true, counting: true}
	var values []float64
	unit, fractional := "", false
	for k := range length {
		reading := g.t.Read(cell(k))
		if reading.Class == lexicon.Text && lexicon.IsTotal(g.t.Text(cell(k))) {
			continue
		}
		line.length++
		if reading.Class == lexicon.Text {
			line.texts++
			continue
		}
		unit = reading.Unit
		line.numeric = line.numeric && reading.Class == lexicon.Number
		fractional = fractional || !decimal.IsCount(reading.Value) || reading.Doubt != 0
		if n := len(values); n > 0 {
			line.ascending = line.ascending && reading.Value > values[n-1]
			line.counting = line.counting && reading.Value == values[n-1]+1
		}
		values = append(values, reading.Value)
	}
	if len(values) == 0 || !line.numeric {
		return traits{length: line.length, texts: line.texts}
	}
	line.start, line.whole = values[0], !fractional && unit == ""
	slices.Sort(values)
	least := values[0]
	line.distinct = len(values) == len(slices.Compact(values))

	const sampled = 32
	numbers, fractions, sameUnit, most := 0, 0, 0, math.Inf(-1)
	for k := fromRow; k < min(len(g.body), sampled); k++ {
		for _, column := range g.columns[fromColumn:min(len(g.columns), sampled)] {
			if reading := g.t.Read(g.t.At(&g.body[k], column)); reading.Class == lexicon.Number && reading.Value != 0 {
				numbers, most = numbers+1, max(most, reading.Value)
				if reading.Value != math.Trunc(reading.Value) {
					fractions++
				}
				if reading.Unit == unit {
					sameUnit++
				}
			}
		}
	}
	line.otherUnit = numbers > 0 && sameUnit == 0 && (line.whole || unit == lexicon.Time)
	line.ownMeasure = numbers > 0 && sameUnit == 0 && lexicon.IsMeasure(unit)
	line.isTimes = unit == lexicon.Time
	line.amongFractions = numbers > 0 && 3*fractions >= numbers
	line.outlying = numbers > 0 && least > most
	return line
}

// judgeMixed decides on a first row of both text and numbers. If it is costs, the text is an error.
func judgeMixed(line traits, hasCorner bool) verdict {
	switch {
	case hasCorner:
		return areNames
	case 2*line.texts > line.length:
		return namesWithDoubt
	}
	return areCosts
}

// judgeOverNames decides on a first row that has a blank where the other rows have names.
func judgeOverNames(line traits) verdict {
	switch {
	case line.whole || line.otherUnit || line.ownMeasure:
		return areNames
	case line.numeric && line.ascending && line.length > 1:
		return unsure
	}
	return costsWithDoubt
}

// judgeAfterText decides on a line of numbers that starts with text, which is either the corner
// or a name like its neighbour's. lines counts it and the lines parallel to it.
func (g *grid) judgeAfterText(line traits, corner, neighbour string, lines int) verdict {
	squareAsCosts, squareAsNames := lines == line.length, lines-1 == line.length
	long := line.length >= 3
	// "Driver" above "Ana" is a title, but above "Nurse" it is one of the posts. So it may be if the grid is square with it.
	known := lexicon.IsCorner(corner) && (line.isColumn || !lexicon.IsCorner(neighbour))
	titled := known && !line.isColumn
	mayBePost := known && line.whole && line.distinct && !line.counting && squareAsCosts && !lexicon.IsID(corner) &&
		!lexicon.EndsInID(corner)
	switch {
	case line.texts > 0 || lexicon.Alike(corner, neighbour):
		return areCosts
	case !line.numeric && titled:
		return costsWithDoubt
	case !line.numeric:
		return areCosts
	case mayBePost && line.isColumn:
		return unsure
	case mayBePost:
		return namesWithDoubt
	case known && (line.otherUnit || line.distinct && (line.whole || line.ownMeasure)):
		return areNames
	case known && (line.isColumn || line.whole), titled && line.isTimes && line.ascending:
		return unsure
	case line.otherUnit && line.distinct, line.ownMeasure && line.ascending && line.length > 1:
		return namesWithDoubt
	case titled, line.ownMeasure && line.distinct:
		return costsWithDoubt
	case !line.whole || !line.distinct || line.length < 2:
		return areCosts
	case squareAsCosts && long && (line.counting || line.outlying || line.ascending && line.amongFractions):
		return costsWithDoubt
	case squareAsCosts:
		return areCosts
	case line.counting && long && (squareAsNames || line.amongFractions),
		line.ascending && squareAsNames && line.amongFractions:
		return namesWithDoubt
	case long && (line.counting || line.outlying || squareAsNames && (line.ascending || line.amongFractions)):
		return unsure
	case squareAsNames || line.counting || line.outlying || line.amongFractions || line.ascending && line.length > 3:
		return costsWithDoubt
	}
	return areCosts
}

// judgeBothSides decides on a grid that is all numbers but for a blank or text corner.
func (g *grid) judgeBothSides(row, column traits, corner table.Cell) verdict {
	labels := func(line traits) bool { return line.distinct && (line.whole || line.otherUnit || line.ownMeasure) }
	blank := table.IsBlank(corner)
	switch {
	case row.counting && row.start == 0 && row.length > 1 && column.numeric && blank &&
		!g.blankDiagonal(): // pandas, with any index
		return areNames
	case !labels(row):
		return areCosts
	case !labels(column) && blank && column.numeric && row.counting && row.length > 2:
		return unsure
	case !labels(column):
		return areCosts
	case g.t.Class(corner) == lexicon.Mark:
		return unsure
	case !blank && lexicon.IsCorner(g.t.Text(corner)), row.counting && column.counting && row.length > 2:
		return areNames
	case blank && g.blankDiagonal():
		return unsure
	case blank && row.ascending && column.ascending && row.length > 1 && column.length > 1:
		return areNames
	case blank && g.hasBlanks(), !blank && (!row.ascending || row.length < 2):
		return unsure
	}
	return namesWithDoubt
}

// blankDiagonal reports whether the corner could be the first of the blanks that keep each
// line from being paired with itself.
func (g *grid) blankDiagonal() bool {
	for k := range min(len(g.body), len(g.columns)) {
		if !table.IsBlank(g.t.At(&g.body[k], g.columns[k])) {
			return false
		}
	}
	return true
}

func (g *grid) hasBlanks() bool {
	return slices.ContainsFunc(g.columns[1:], func(column int) bool { return int(g.profiles[column].Filled()) < len(g.body) })
}

// judgeBare decides on a line of numbers with nothing to set it apart. Only counting raises a
// doubt: pandas writes 0, 1, 2 for the side whose names were not turned off.
func judgeBare(line traits, lines int) verdict {
	if !line.whole || !line.counting || line.texts > 0 || line.start > 1 || line.length < 2 {
		return areCosts
	}
	squareAsCosts, squareAsNames := lines == line.length, lines-1 == line.length
	switch {
	case line.length > 2 && line.start == 0 && line.amongFractions && !line.isColumn && !squareAsCosts:
		return areNames
	case line.length > 2 && line.start == 0 && line.amongFractions && (!squareAsCosts || line.length > 3):
		return namesWithDoubt
	case line.length > 2 && !squareAsCosts && (line.start == 0 || squareAsNames && line.amongFractions):
		return unsure
	case line.amongFractions, line.length > 2 && !squareAsCosts, line.start == 0 && (squareAsNames || line.length > 3):
		return costsWithDoubt
	}
	return areCosts
}
