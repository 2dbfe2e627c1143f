package problem

import "math"

// A restriction forbids some cells of any source. Engines and the checker meet it only through Costs and Index.
type restriction interface {
	// allows is the restriction's meaning.
	allows(cell Cell, cost float64) bool
	// hide sets the cells of a row that allows rejects to Forbidden, in a copy if there are any. The cells may
	// already lie in the buffer. hideEach does this for any restriction, at a call for each cell.
	hide(row int, cells Row, buffer *Buffer) Row
}

// restrictions lists those that the problem states.
func (p *Problem) restrictions() (all []restriction) {
	if p.MaxCost != nil {
		all = append(all, ceiling(*p.MaxCost))
	}
	if len(p.ForbiddenPairs) > 0 {
		all = append(all, forbiddenPairs(p.ForbiddenPairs))
	}
	return all
}

func (p *Problem) validateRestrictions() error {
	if p.MaxCost != nil && !finite(*p.MaxCost) {
		return invalid("max_cost is not a finite number")
	}
	return nil
}

// UpTo returns a copy of the problem in which every pair that costs more than a limit is forbidden too.
func (p *Problem) UpTo(limit float64) *Problem {
	q := *p
	q.MaxCost = new(min(limit, ceilingOf(p.restrictions())))
	return &q
}

// ceiling forbids the cells that cost more than it.
type ceiling float64

func (c ceiling) allows(_ Cell, cost float64) bool { return cost <= float64(c) }

func (c ceiling) hide(_ int, cells Row, buffer *Buffer) Row {
	cells = cells.copyTo(buffer)
	for k, cost := range cells.Cells {
		if cost > float64(c) {
			cells.Cells[k] = Forbidden
		}
	}
	return cells
}

// ceilingOf is the greatest cost that some restrictions allow, or +Inf.
func ceilingOf(restrictions []restriction) float64 {
	least := math.Inf(1)
	for _, r := range restrictions {
		if c, ok := r.(ceiling); ok {
			least = min(least, float64(c))
		}
	}
	return least
}

// forbiddenPairs forbids the cells of a sorted list.
type forbiddenPairs []Cell

func (f forbiddenPairs) allows(cell Cell, _ float64) bool { return !Holds(f, cell) }

func (f forbiddenPairs) hide(row int, cells Row, buffer *Buffer) Row {
	listed := forbiddenPairs(InRow(f, row))
	switch {
	case len(listed) == 0 || len(cells.Cells) == 0:
		return cells
	case cells.Columns != nil:
		return hideEach(listed.allows, row, cells, buffer)
	}
	cells = cells.copyTo(buffer)
	for _, cell := range listed {
		cells.Cells[cell.Column] = Forbidden
	}
	return cells
}

func hideEach(allows func(Cell, float64) bool, row int, cells Row, buffer *Buffer) Row {
	cells = cells.copyTo(buffer)
	for k, cost := range cells.Cells {
		if !allows(Cell{int32(row), cells.Column(k)}, cost) {
			cells.Cells[k] = Forbidden
		}
	}
	return cells
}

func allowAll(restrictions []restriction, cell Cell, cost float64) bool {
	for _, r := range restrictions {
		if !r.allows(cell, cost) {
			return false
		}
	}
	return true
}

// restricted is a view of a source's costs under some restrictions.
type restricted struct {
	Costs
	restrictions []restriction
}

func (r *restricted) At(row, column int) float64 {
	if cost := r.Costs.At(row, column); allowAll(r.restrictions, Cell{int32(row), int32(column)}, cost) {
		return cost
	}
	return Forbidden
}

func (r *restricted) Row(row int, buffer *Buffer) Row {
	cells := r.Costs.Row(row, buffer)
	for _, restriction := range r.restrictions {
		cells = restriction.hide(row, cells, buffer)
	}
	return cells
}

// Sieve searches the source's index if it has one, and otherwise lets whole rows through.
func (r *restricted) Sieve(sign float64, prices []float64) Sieve {
	if index, ok := IndexOf(r); ok {
		return index.Sieve(sign, prices)
	}
	return wholeRows{r}
}
