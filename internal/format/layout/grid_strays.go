package layout

import (
	"math"
	"slices"
	"strings"

	"assignq/internal/format/lexicon"
	"assignq/internal/format/option"
	"assignq/internal/phrase"
)

// This file warns of a row or column of numbers that may not be costs, such as ages beside the tasks.

const (
	// edgeLines is how far from either edge such a line is looked for.
	edgeLines = 4
	// strayRange is how many lines, and cells of each, are compared.
	strayRange = 48
)

// lineShape describes the first numbers of a line.
type lineShape struct {
	values    []float64
	fractions int
	// least and most are sizes, without any 0.
	least, most float64
	// unit is that of every number but 0, or "?".
	unit string
	// step is the difference between all neighbours, or NaN.
	step float64
}

func (s side) shapeOf(line int) lineShape {
	shape := lineShape{least: math.Inf(1), step: math.NaN()}
	for k := range min(s.length, strayRange) {
		x, isNumber := s.number(line, k)
		if !isNumber {
			continue
		}
		if n := len(shape.values); n == 1 {
			shape.step = x - shape.values[0]
		} else if n > 1 && x-shape.values[n-1] != shape.step {
			shape.step = math.NaN()
		}
		shape.values = append(shape.values, x)
		if x == 0 {
			continue
		}
		if unit := s.g.t.Read(s.cell(line, k)).Unit; shape.most == 0 {
			shape.unit = unit
		} else if unit != shape.unit {
			shape.unit = "?"
		}
		if x != math.Trunc(x) {
			shape.fractions++
		}
		shape.least, shape.most = min(shape.least, math.Abs(x)), max(shape.most, math.Abs(x))
	}
	return shape
}

func (g *grid) warnOfStrays() {
	for _, side := range g.sides() {
		g.warnOfStrayLines(side)
	}
}

// warnOfStrayLines looks at the named lines near the edges.
func (g *grid) warnOfStrayLines(side side) {
	if !side.named || side.lines < 2 || g.d.Options.Totals == "keep" {
		return
	}
	var plain []int
	for line := 0; line < side.lines; line += 1 + side.lines/strayRange {
		if lexicon.Sign(side.label(line)) == 0 {
			plain = append(plain, line)
		}
	}
	if len(plain) == 0 { // then such things are what is being assigned
		return
	}
	shapes := make([]lineShape, len(plain))
	for k, line := range plain {
		shapes[k] = side.shapeOf(line)
	}

	for line := 0; line < side.lines; line++ {
		if line == edgeLines {
			line = max(line, side.lines-edgeLines)
		}
		name := side.label(line)
		e := evidence{side: side, line: line, shape: side.shapeOf(line)}
		for k, other := range plain {
			if other != line && shapes[k].most > 0 {
				e.others, e.otherNames = append(e.others, shapes[k]), append(e.otherNames, side.label(other))
			}
		}
		if name == "" || len(e.shape.values) == 0 || slices.Contains(g.doubted, phrase.Quote(name)) {
			continue
		}
		e.weigh(name)
		if e.weight >= lexicon.SureSign {
			g.d.Warn("the %s %s was read as costs like any other, but %s; "+
				"%s leaves it out, and {totals keep} ends this warning",
				side.name, phrase.Quote(name), strings.Join(e.reasons, ", and "),
				g.d.Options.Say("ignore", option.JoinList(phrase.Shorten(name, 200))))
		}
	}
}

// evidence gathers what sets one line apart from the others.
type evidence struct {
	side       side
	line       int
	shape      lineShape
	others     []lineShape
	otherNames []string
	weight     int
	reasons    []string
}

func (e *evidence) add(weight int, reason string) {
	e.weight, e.reasons = e.weight+weight, append(e.reasons, reason)
}

func (e *evidence) all(test func(other lineShape) bool) bool {
	return !slices.ContainsFunc(e.others, func(other lineShape) bool { return !test(other) })
}

func (e *evidence) weigh(name string) {
	sign, atEdge := lexicon.Sign(name), e.line == 0 || e.line == e.side.lines-1
	if atEdge && lexicon.IsSuspect(name) {
		sign = lexicon.SureSign
	}
	if sign > 0 {
		e.add(sign, "its name suggests something else")
	}
	if sign == 0 && slices.ContainsFunc(e.otherNames, func(other string) bool { return lexicon.Alike(other, name) }) {
		return
	}
	// One number throughout is how people write a dummy line, or one that is ruled out.
	if len(e.others) >= 2 && len(e.shape.values) >= 3 && e.shape.step != 0 && e.shape.most > 0 {
		e.weighUnit()
		e.weighCounting()
		if sign > 0 || atEdge {
			e.weighSize(sign > 0)
			e.weighFractions()
		}
	}
	if e.weight < lexicon.GoodSign {
		return
	}
	switch {
	case e.side.lines == e.side.length && sign < lexicon.SureSign:
		e.weight -= lexicon.SlightSign
	case e.side.lines == e.side.length+1 && (sign == 0 || len(e.reasons) > 1):
		e.add(lexicon.SlightSign, "the matrix is square without it")
	case len(e.otherNames) > 2 &&
		!slices.ContainsFunc(e.otherNames, func(other string) bool { return !lexicon.Alike(e.otherNames[0], other) }):
		e.add(lexicon.SlightSign, "the other names are of one series")
	}
}

func (e *evidence) weighUnit() {
	if unit := e.others[0].unit; unit != e.shape.unit && unit != "?" && e.shape.unit != "?" &&
		e.all(func(other lineShape) bool { return other.unit == unit }) {
		e.add(lexicon.SureSign+lexicon.SlightSign, "its unit is not that of the others")
	}
}

func (e *evidence) weighCounting() {
	n := len(e.shape.values)
	if e.shape.step != 1 || e.shape.fractions > 0 || n < min(e.side.length, strayRange) ||
		slices.ContainsFunc(e.others,
			func(other lineShape) bool { return len(other.values) > 2 && !math.IsNaN(other.step) }) {
		return
	}
	// Where the other costs are often of the same size, as ranks are, a short run may come by chance.
	near, all := 0.5, 1.0
	for _, other := range e.others {
		for _, x := range other.values {
			all++
			if x >= e.shape.values[0] && x <= e.shape.values[n-1] {
				near++
			}
		}
	}
	switch chance := math.Pow(near/all/float64(n), float64(n-1)); {
	case chance < 1e-5:
		e.add(lexicon.SureSign+lexicon.SlightSign, "it counts up by ones")
	case chance < 1e-3 && near < 1:
		e.add(lexicon.GoodSign, "it counts up by ones")
	}
}

// weighSize looks for a gap between the line and all the others that is far wider than any among them.
func (e *evidence) weighSize(titled bool) {
	least, most := math.Inf(1), 0.0
	lowestTop, highestTop := math.Inf(1), 0.0
	for _, other := range e.others {
		least, most = min(least, other.least), max(most, other.most)
		lowestTop, highestTop = min(lowestTop, other.most), max(highestTop, other.most)
	}
	gap, way := e.shape.least/most, "larger"
	if below := least / e.shape.most; below > gap {
		gap, way = below, "smaller"
	}
	reason := "its numbers are far " + way + " than the others"
	switch among := highestTop / lowestTop; {
	case gap >= 50*among:
		e.add(lexicon.SureSign, reason)
	case gap >= 8*among:
		e.add(lexicon.GoodSign, reason)
	case titled && gap >= 1.5:
		e.add(lexicon.SlightSign, "its numbers are all "+way+" than the others")
	}
}

// weighFractions looks for whole numbers among fractions, or the reverse, past what chance would give.
func (e *evidence) weighFractions() {
	numbers, fractions := 0, 0
	for _, other := range e.others {
		numbers, fractions = numbers+len(other.values), fractions+other.fractions
	}
	share := float64(fractions+1) / float64(numbers+2)
	chance, reason := 1.0, ""
	if e.shape.fractions == 0 && e.all(func(other lineShape) bool { return other.fractions > 0 }) {
		chance, reason = math.Pow(1-share, float64(len(e.shape.values))), "it alone has no fractions"
	} else if fractions == 0 && 2*e.shape.fractions > len(e.shape.values) {
		chance, reason = math.Pow(share, float64(e.shape.fractions)), "it alone has fractions"
	}
	if chance < 1e-5 {
		e.add(lexicon.GoodSign, reason)
	} else if chance < 1e-2 {
		e.add(lexicon.SlightSign, reason)
	}
}
