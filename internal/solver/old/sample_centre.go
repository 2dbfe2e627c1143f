package old

import "slices"

// centredRowPrices returns the middle of the range in which a solved sample's row prices can move.
// The search leaves them at an edge of it, which would tilt every estimate one way.
func (e *engine) centredRowPrices() []float64 {
	relative := func(row int, column int32) float64 {
		return e.costs[row*e.columns+int(column)] - e.rowPrice[row] - e.price[column]
	}
	// A price can fall by its row's distance from an anchor, and rise by its distance to it. The
	// anchor is the unused columns, or else any one row.
	fall, rise := make([]float64, e.rows), make([]float64, e.rows)
	fill(fall, infinity)
	fill(rise, infinity)
	if e.square() {
		fall[0], rise[0] = 0, 0
	}
	for column, user := range e.mate[ColumnSide] {
		if user != none && !e.square() {
			fall[user] = -e.price[column]
		}
		for row := 0; user == none && row < e.rows; row++ {
			rise[row] = min(rise[row], relative(row, int32(column)))
		}
		e.spend(e.rows)
	}
	columnOf := e.mate[RowSide]
	e.spread(fall, func(from, to int) float64 { return relative(from, columnOf[to]) })
	e.spread(rise, func(from, to int) float64 { return relative(to, columnOf[from]) })
	if slices.Contains(fall, infinity) || slices.Contains(rise, infinity) {
		return e.rowPrice
	}
	for row, price := range e.rowPrice {
		rise[row] = price + float64((rise[row]-fall[row])/2)
	}
	return rise
}

// spread turns starting distances into shortest ones over a complete graph.
func (e *engine) spread(distance []float64, length func(from, to int) float64) {
	open := make([]int, len(distance))
	for k := range open {
		open[k] = k
	}
	for nearest := slices.Index(distance, leastOf(distance)); len(open) > 0 && nearest >= 0; {
		from := open[nearest]
		open, nearest = slices.Delete(open, nearest, nearest+1), 0
		for k, to := range open {
			if d := distance[from] + length(from, to); d < distance[to] {
				distance[to] = d
			}
			if distance[to] < distance[open[nearest]] {
				nearest = k
			}
		}
		e.spend(8 * len(open))
	}
}
