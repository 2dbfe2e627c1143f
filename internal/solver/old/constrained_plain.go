package old

import "slices"

// byPlainEngine restates a one-to-one goal as plain problems, none with a made-up cost.
func (m *market) byPlainEngine(goal marketGoal) *marketAnswer {
	switch {
	case goal.matching != nil:
		return m.inTwoParts(goal.matching, MinSum)
	case m.Sparse():
		return m.withOwnExits()
	}
	return m.withCappedCosts()
}

// plain minimises a matrix of signed costs. It returns the pairs and, for a sum, each column's price,
// which is the negative of its dual. The least price of a square matrix is 0.
func (m *market) plain(signed Matrix, objective Objective) (pairs []Pair, price []float64, ok bool) {
	s, err := new(Workspace).Solve(m.ctx, &Problem{Matrix: signed, Objective: objective}, Options{})
	if m.poll(); err != nil || s.Outcome == Infeasible {
		return nil, nil, false
	}
	m.stats.Circles += s.Covering.Circles
	m.stats.ForcedSteps += s.Covering.ForcedSteps
	m.stats.ChoiceSteps += s.Covering.ChoiceSteps
	m.stats.Modifications += s.Covering.Modifications
	m.stats.Repairs += s.Covering.Repairs
	m.stats.ResolvedBy = max(m.stats.ResolvedBy, s.Covering.ResolvedBy)
	price = make([]float64, signed.Columns)
	if d := s.Certificate.Duals; d != nil && len(s.Pairs) > 0 {
		base := 0.0
		if signed.Rows == signed.Columns {
			base = slices.Max(d.Columns)
		}
		for j, dual := range d.Columns {
			price[j] = base - dual
		}
	}
	return s.Pairs, price, true
}

// withCappedCosts lets no cell cost more than staying out. A pair at that cost is a row left out.
func (m *market) withCappedCosts() *marketAnswer {
	out := m.unassignedCost()
	capped := Matrix{Rows: m.Rows, Columns: m.Columns}
	resize(&capped.Cells, len(m.Cells))
	for row := range int32(m.Rows) {
		_, costs := m.scan(row)
		to := capped.Cells[int(row)*m.Columns:][:len(costs)]
		for j, cost := range costs {
			if cost != Forbidden {
				to[j] = min(m.sign*cost, out)
			} else {
				to[j] = out
			}
		}
	}
	pairs, price, ok := m.plain(capped, MinSum)
	if !ok {
		return nil
	}
	if m.Rows > m.Columns {
		// The plain prices take a row left out to cost nothing.
		for j := range price {
			price[j] += out
		}
	}
	return m.answerOf(pairs, price)
}

// withOwnExits gives each sparse row a column of its own, at the cost of staying out.
func (m *market) withOwnExits() *marketAnswer {
	entries := len(m.Cells) + m.Rows
	wide := Matrix{
		Rows: m.Rows, Columns: m.Columns + m.Rows, RowStart: make([]int32, 1, m.Rows+1),
		Cells: make([]float64, 0, entries), ColumnIndex: make([]int32, 0, entries),
	}
	for row := range int32(m.Rows) {
		columns, costs := m.scan(row)
		for at, cost := range costs {
			if m.usable(cost) {
				wide.Cells, wide.ColumnIndex = append(wide.Cells, m.sign*cost), append(wide.ColumnIndex, columns[at])
			}
		}
		wide.Cells, wide.ColumnIndex = append(wide.Cells, m.unassignedCost()), append(wide.ColumnIndex, int32(m.Columns)+row)
		wide.RowStart = append(wide.RowStart, int32(len(wide.Cells)))
	}
	pairs, price, ok := m.plain(wide, MinSum)
	if !ok {
		return nil
	}
	return m.answerOf(pairs, price)
}

// answerOf keeps the pairs that beat staying out.
func (m *market) answerOf(pairs []Pair, price []float64) *marketAnswer {
	answer := &marketAnswer{column: m.nobodyPlaced(), price: price}
	for _, pair := range pairs {
		if pair.Cost < m.unassignedCost() {
			answer.column[pair.Row] = pair.Column
		}
	}
	return answer
}

// inTwoParts uses Dulmage and Mendelsohn's decomposition. Every largest assignment fills the columns
// that the crowded rows reach with crowded rows, and places all other rows in other columns.
// Each part is therefore a plain problem.
func (m *market) inTwoParts(matching *marketMatching, objective Objective) *marketAnswer {
	crowded := matching.crowded()
	answer := &marketAnswer{column: m.nobodyPlaced(), price: make([]float64, m.Columns), settled: true}
	for _, side := range [...]bool{true, false} {
		var rows, columns []int32
		for row, isCrowded := range crowded {
			if isCrowded == side {
				rows = append(rows, int32(row))
			}
		}
		for j, depth := range matching.depth {
			if depth > 0 == side {
				columns = append(columns, int32(j))
			}
		}
		pairs, price, ok := m.plain(m.part(rows, columns), objective)
		if !ok {
			return nil
		}
		for _, pair := range pairs {
			answer.column[rows[pair.Row]] = columns[pair.Column]
		}
		for k, j := range columns {
			answer.price[j] = price[k]
		}
	}
	if objective == MinSum {
		m.joinPrices(answer, crowded, matching.depth)
	}
	return answer
}

// part returns the signed, usable cells of some rows and columns.
func (m *market) part(rows, columns []int32) Matrix {
	part := Matrix{Rows: len(rows), Columns: len(columns)}
	if !m.Sparse() {
		resize(&part.Cells, len(rows)*len(columns))
		for k, row := range rows {
			_, costs := m.scan(row)
			to := part.Cells[k*len(columns):][:len(columns)]
			for at, j := range columns {
				if to[at] = m.sign * costs[j]; !m.usable(costs[j]) {
					to[at] = Forbidden
				}
			}
		}
		return part
	}
	index, entries := slices.Repeat([]int32{marketOut}, m.Columns), int32(0)
	for k, j := range columns {
		index[j] = int32(k)
	}
	for _, row := range rows {
		entries += m.RowStart[row+1] - m.RowStart[row]
	}
	part.RowStart, part.Cells, part.ColumnIndex = make([]int32, 1, len(rows)+1), make([]float64, 0, entries), make([]int32, 0, entries)
	for _, row := range rows {
		own, costs := m.scan(row)
		for at, j := range own {
			if index[j] != marketOut && m.usable(costs[at]) {
				part.Cells, part.ColumnIndex = append(part.Cells, m.sign*costs[at]), append(part.ColumnIndex, index[j])
			}
		}
		part.RowStart = append(part.RowStart, int32(len(part.Cells)))
	}
	return part
}

// joinPrices lifts the prices of the crowded rows' columns until none is negative, no other row
// wants one, and no other row pays more than a crowded row would.
func (m *market) joinPrices(answer *marketAnswer, crowded []bool, depth []int32) {
	var dear []int32
	lift := -Forbidden
	for j, price := range answer.price {
		if depth[j] > 0 {
			dear, lift = append(dear, int32(j)), max(lift, -price)
		}
	}
	for row, own := range answer.column {
		if crowded[row] || dear == nil {
			continue
		}
		paid := m.signedAt(row, own) + answer.price[own]
		lift = max(lift, paid)
		columns, costs := m.scan(int32(row))
		for at, j := range columns {
			if depth[j] > 0 && m.usable(costs[at]) {
				lift = max(lift, paid-m.sign*costs[at]-answer.price[j])
			}
		}
	}
	for _, j := range dear {
		answer.price[j] += lift
	}
}
