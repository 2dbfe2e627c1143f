package problem

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// InvalidError says why a problem has no usable answer, in the names of its JSON fields.
type InvalidError struct {
	Reason string
	// Template and Args, if set, are the format of Reason and its arguments. The template has braces round
	// the fields that contradict each other, so that a door can call those by its own names.
	Template string
	Args     []any
	// PinWithoutCost is set if a pair is pinned that the matrix itself forbids.
	PinWithoutCost bool
}

func (e *InvalidError) Error() string { return e.Reason }

var noBraces = strings.NewReplacer("{", "", "}", "")

func invalid(template string, args ...any) error {
	return &InvalidError{Reason: fmt.Sprintf(noBraces.Replace(template), args...), Template: template, Args: args}
}

// Validate returns an *InvalidError for the first way in which the problem's parts do not fit together.
// It sorts the lists of pairs. Every door calls it, and engines and the checker rely on it. It does
// not read through the cells, which a reader checks as it meets them, where it can name their place.
func (p *Problem) Validate() error {
	for _, rule := range [...]func(*Problem) error{
		(*Problem).validateLengths, (*Problem).validateSource, (*Problem).validateRestrictions, (*Problem).validateAims,
		(*Problem).validateLoads, (*Problem).validateLists, (*Problem).validatePins, (*Problem).validateQuestions,
	} {
		if err := rule(p); err != nil {
			return err
		}
	}
	return nil
}

func (p *Problem) validateSource() error { return p.Source().validate() }

func (p *Problem) validateLengths() error {
	for _, list := range [...]struct {
		field, item string
		side        Side
		given       bool
		length      int
	}{
		{"row_names", "name", RowSide, p.RowNames != nil, len(p.RowNames)},
		{"column_names", "name", ColumnSide, p.ColumnNames != nil, len(p.ColumnNames)},
		{"row_min", "number", RowSide, p.RowMin != nil, len(p.RowMin)},
		{"row_max", "number", RowSide, p.RowMax != nil, len(p.RowMax)},
		{"column_min", "number", ColumnSide, p.ColumnMin != nil, len(p.ColumnMin)},
		{"column_max", "number", ColumnSide, p.ColumnMax != nil, len(p.ColumnMax)},
	} {
		if lines := p.Lines(list.side); list.given && list.length != lines {
			return invalid("%s has %s, but the matrix has %s",
				list.field, several(list.length, list.item), several(lines, list.side.Noun()))
		}
	}
	return nil
}

func (p *Problem) validateAims() error {
	switch {
	case p.UnassignedCost == nil:
		return nil
	case !finite(*p.UnassignedCost):
		return invalid("unassigned_cost is not a finite number")
	case p.Objective.Bottleneck():
		return invalid("{unassigned_cost} needs the objective min_sum or max_sum, not %s; "+
			"{partial} leaves rows out under any objective", p.Objective)
	case p.Partial:
		return invalid("{partial} and {unassigned_cost} do not go together: " +
			"the one places as many rows as possible, the other leaves a row out whenever that pays")
	case p.RowMin != nil || p.RowMax != nil:
		return invalid("unassigned_cost does not go with row_min or row_max: it prices a row that takes one pair or none")
	}
	return nil
}

func (p *Problem) validateLoads() error {
	if !p.HasLoads() {
		return nil
	}
	for _, side := range Sides {
		bounds := p.Bounds(side)
		for line := range p.Lines(side) {
			if least, most := bounds.Min(line), bounds.Max(line); least < 0 || most < 0 {
				return invalid("the %s %s has a negative load", side.Noun(), p.Label(side, int32(line)))
			} else if least > most {
				return invalid("the %s %s has a %[1]s_min of %[3]d, which is over its %[1]s_max of %[4]d",
					side.Noun(), p.Label(side, int32(line)), least, most)
			}
		}
	}
	return nil
}

func (p *Problem) validateLists() error {
	for k, list := range [...]*[]Cell{&p.Pinned, &p.ForbiddenPairs, &p.Previous} {
		for _, cell := range *list {
			if cell.Row < 0 || int(cell.Row) >= p.Rows || cell.Column < 0 || int(cell.Column) >= p.Columns {
				return invalid("%s has the pair [%d, %d], which is outside the %d × %d matrix; indices count from 0",
					[...]string{"pinned", "forbidden", "previous"}[k], cell.Row, cell.Column, p.Rows, p.Columns)
			}
		}
		slices.SortFunc(*list, Cell.Compare)
		*list = slices.Compact(*list)
	}
	return nil
}

func (p *Problem) validatePins() error {
	if len(p.Pinned) == 0 {
		return nil
	}
	costs := p.Costs()
	for _, pin := range p.Pinned {
		if costs.At(int(pin.Row), int(pin.Column)) == Forbidden {
			row, column := p.RowLabel(pin.Row), p.ColumnLabel(pin.Column)
			return &InvalidError{
				Reason:         fmt.Sprintf("%s is pinned to %s, but that pair is forbidden", row, column),
				PinWithoutCost: p.Source().Costs().At(int(pin.Row), int(pin.Column)) == Forbidden,
			}
		}
	}
	for _, side := range Sides {
		bounds, pins := p.Bounds(side), map[int32]int32{}
		for _, pin := range p.Pinned {
			pins[pin.Line(side)]++
		}
		for _, pin := range p.Pinned {
			if line := pin.Line(side); pins[line] > bounds.Max(int(line)) {
				return invalid("the %s %s has %s, but takes at most %d; %[1]s_max would allow more",
					side.Noun(), p.Label(side, line), several(int(pins[line]), "pinned pair"), bounds.Max(int(line)))
			}
		}
	}
	return nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func several(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
