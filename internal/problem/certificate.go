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
}

// Empty reports whether the certificate has no part.
func (c *Certificate) Empty() bool { return *c == Certificate{} }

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
