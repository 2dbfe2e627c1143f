package problem

// Certificate proves an outcome to someone who has only the problem. Parts that do not apply are nil.
type Certificate struct {
	// Blocking shows that cells strictly better than the value cannot give as many pairs,
	// or, when infeasible, that the allowed cells cannot give a full assignment.
	Blocking *Blocking
	// Shortfall shows that no more pairs can be made: from the allowed cells of a partial problem,
	// or, with an unassigned cost, from the cells that beat it.
	Shortfall *Blocking
	// Duals show that no total is better.
	Duals *Duals
	// Levels show that no level can have fewer pairs, given the worse ones. They go from the worst down,
	// and leave out the levels whose prices are all 0. Under a sum they are instead duals of more digits than
	// float64 has, for telling which totals tie: each level is a unit, and a price adds up unit × amount.
	Levels []LevelPrices
	// Moves show that no more of the previous pairs can be kept. Nil stands for prices that are all 0.
	Moves *Prices
}

// Empty reports whether the certificate has no part.
func (c *Certificate) Empty() bool {
	return c.Blocking == nil && c.Shortfall == nil && c.Duals == nil && c.Levels == nil && c.Moves == nil
}

// Blocking is a set of lines that together reach too few opposite lines.
type Blocking struct {
	Side Side
	// Members is sorted.
	Members []int32
}

// Duals are prices for the lines, whose sum bounds every total.
type Duals struct {
	Rows, Columns []float64
	// PerPair is the price of each pair made. Plain problems do not use it.
	PerPair float64
}

// Prices are duals for a count of pairs. They are whole, and the same whichever way the objective points.
type Prices struct {
	// Lines has each side's prices that are not 0, sorted by line.
	Lines [2][]Price
	// Base is each side's price for a line whose load could go either way.
	Base [2]int32
}

// Zero reports whether every price is 0.
func (p *Prices) Zero() bool {
	return len(p.Lines[RowSide])+len(p.Lines[ColumnSide]) == 0 && p.Base == [2]int32{}
}

// Price is one line's.
type Price struct{ Line, Amount int32 }

// LevelPrices are those for the count of pairs that cost exactly Level.
type LevelPrices struct {
	Level float64
	Prices
}
