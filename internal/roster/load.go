package roster

import (
	"strings"

	"assignq/internal/decimal"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Bound names one of a problem's four lists of loads.
type Bound uint8

// The four bounds.
const (
	RowMin Bound = iota
	RowMax
	ColumnMin
	ColumnMax
)

// Bounds lists them, for ranging over.
var Bounds = [...]Bound{RowMin, RowMax, ColumnMin, ColumnMax}

// BoundsOf returns a side's two bounds.
func BoundsOf(side problem.Side) (least, most Bound) { return Bound(2 * side), Bound(2*side + 1) }

func (b Bound) String() string {
	return [...]string{"row_min", "row_max", "column_min", "column_max"}[b]
}

// Side is the side whose lines are bounded.
func (b Bound) Side() problem.Side { return problem.Side(b / 2) }

// Open is the number that does not bind a line.
func (b Bound) Open() int32 { return int32(b%2) * problem.NoLimit }

// In returns the bound's list among a problem's loads.
func (b Bound) In(loads *problem.Loads) *[]int32 {
	return [...]*[]int32{&loads.RowMin, &loads.RowMax, &loads.ColumnMin, &loads.ColumnMax}[b]
}

// Others is the name that stands for the lines that a load does not name.
const Others = "*"

// Load is one bound as it was written: a number for each line in order, or numbers by name.
type Load struct {
	// Source is what messages call the field, option or file that gave it.
	Source phrase.Message
	// Names is nil, or runs parallel to Numbers.
	Names   []string
	Numbers []int32
}

// Set gives a name its number.
func (l *Load) Set(name string, number int32) {
	l.Names, l.Numbers = append(l.Names, name), append(l.Numbers, number)
}

// Count makes a load of a number, if that is whole and not negative.
func Count(x float64) (load int32, ok bool) {
	return int32(min(x, problem.NoLimit)), decimal.IsCount(x)
}

// ParseLoad reads the items of an option: one number for all lines, one for each, or NAME=NUMBER.
// The word none in place of a number does not bind.
func ParseLoad(source phrase.Message, bound Bound, items []string) (*Load, error) {
	load := &Load{Source: source}
	for _, item := range items {
		at := strings.LastIndexByte(item, '=')
		text := strings.TrimSpace(item[at+1:])
		x, verdict := decimal.Parse([]byte(text))
		number, ok := Count(x)
		if strings.EqualFold(text, "none") {
			number = bound.Open()
		} else if !ok || verdict > decimal.Rounded {
			return nil, phrase.Compose("%s takes whole numbers from 0 up, not %s", source, phrase.Quote(item))
		}
		switch {
		case at >= 0:
			load.Set(strings.TrimSpace(item[:at]), number)
		case len(items) == 1:
			load.Set(Others, number)
		default:
			load.Numbers = append(load.Numbers, number)
		}
	}
	if load.Names != nil && len(load.Names) != len(load.Numbers) {
		return nil, phrase.Compose("%s mixes numbers with and without names; write %s=N for the lines not named",
			source, Others)
	}
	return load, nil
}

// Resolve returns a number for each line. Lines that a load by name leaves out keep their number
// in earlier, if that is not nil.
func (l *Load) Resolve(lines *Lines, earlier []int32) ([]int32, error) {
	if l.Names == nil {
		return append([]int32{}, l.Numbers...), nil
	}
	const unset = -1
	numbers, others := make([]int32, lines.count), int32(unset)
	for line := range numbers {
		numbers[line] = unset
	}
	for k, name := range l.Names {
		target := &others
		if name != Others {
			line, err := lines.Find(name)
			if err != nil {
				return nil, phrase.Compose("%s: %v", l.Source, err)
			}
			target = &numbers[line]
		}
		if *target != unset {
			return nil, phrase.Compose("%s gives %s twice", l.Source, phrase.Quote(name))
		}
		*target = l.Numbers[k]
	}
	for line, number := range numbers {
		switch {
		case number != unset:
		case others != unset:
			numbers[line] = others
		case earlier != nil:
			numbers[line] = earlier[line]
		default:
			return nil, phrase.Compose("%s leaves out the %s %s; name it, or let %q stand for the lines not named",
				l.Source, lines.side.Noun(), phrase.Quote(lines.label(int32(line))), Others)
		}
	}
	return numbers, nil
}
