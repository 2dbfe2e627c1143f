package table

import "assignq/internal/format/lexicon"

// decimalMark is what a table's costs show of how to read 1.234 and 1:30.
type decimalMark struct {
	// mark is the point, the comma, or 0 if nothing settles it.
	mark byte
	// assumed is set when only custom speaks for it.
	assumed bool
	// hasFullTimes is set if any time says what its parts are.
	hasFullTimes bool
}

// markEvidence is what the costs show.
type markEvidence struct {
	point, comma, fullTimes bool
	// doubt is the mark in cells that have two readings, and money is set if any of them has a currency.
	doubt byte
	money bool
	// others is set if some cost other than 0 is not in that doubt.
	others bool
}

func (t *Table) findDecimalMark(rows []Row, columns []int) decimalMark {
	var wanted uint16
	for _, column := range columns {
		wanted |= columnBit(column)
	}
	var e markEvidence
	for k := range rows {
		row := &rows[k]
		e.point, e.comma = e.point || row.points&wanted != 0, e.comma || row.commas&wanted != 0
		for _, column := range columns {
			if cell := t.At(row, column); IsPlain(cell) {
				e.others = e.others || cell != 0
			} else {
				e.add(t.Read(cell))
			}
		}
	}

	m := decimalMark{hasFullTimes: e.fullTimes}
	switch said := t.Draft.Options.Decimal; {
	case said == "point", said == "" && e.point && !e.comma:
		m.mark = '.'
	case said == "comma", e.comma && !e.point:
		m.mark = ','
	case e.point: // and a comma too
	case e.doubt == '.' && !e.money && (t.Separator == ',' || t.Spaced()):
		m.mark = '.'
	case e.doubt == ',' && t.Separator == ',':
		m.mark, m.assumed = '.', true
	case !e.others && !e.money && (e.doubt == '.') != (t.Separator == ';'):
		// Every cost is in doubt alike, so the pairs are the same either way.
		m.mark, m.assumed = e.doubt, true
	}
	return m
}

func (e *markEvidence) add(reading lexicon.Reading) {
	switch {
	case reading.Unit == lexicon.Time:
		e.fullTimes = e.fullTimes || reading.Doubt == 0 && reading.Value != 0
	case reading.Doubt != 0:
		e.others = e.others || e.doubt != 0 && e.doubt != reading.Doubt
		e.doubt, e.money = reading.Doubt, e.money || reading.Unit != "" && reading.Unit != "%"
	default:
		e.point, e.comma = e.point || reading.Shows == '.', e.comma || reading.Shows == ','
		e.others = e.others || reading.Value != 0
	}
}
