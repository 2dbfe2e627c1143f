package problem

import "math"

// The limits on questions after the answer.
const (
	// MaxExplainedPairs is the most allowed pairs of a problem that asks to explain.
	MaxExplainedPairs = 4_000_000
	// MaxAlternatives is the most next-best assignments that a problem may ask for.
	MaxAlternatives = 1000
	// MaxAlternativePairs is the most pairs that they may hold together.
	MaxAlternativePairs = 20_000_000
	// MaxChoices is the most allowed pairs of a row that is explained in full.
	MaxChoices = 10_000
	// BestChoices is how many of a wider row's pairs are explained for their value, and as many again for their cost.
	BestChoices = 100
	// MaxListedMoves is how many moves a row's choices list in full, the best choices first. Each of n choices
	// may take n moves, so the later ones list only FirstMoves.
	MaxListedMoves = 100_000
	FirstMoves     = 5
)

// WhatIf says what flipping one pair would do.
type WhatIf struct {
	Pair
	// Value is the best value without the pair if the solution has it, and with it if not. It is null
	// where no assignment would exist, or under partial none with as many pairs.
	Value Optional[float64]
}

// Choice is a WhatIf with the changes that reach its value.
type Choice struct {
	WhatIf
	// Assigned is set if the solution has the pair.
	Assigned bool
	// Moves starts with the pair's own row. It is empty if the value is null.
	Moves []Move
	// Unlisted counts the moves that follow those listed.
	Unlisted int
}

// Move takes a row from one column to another. Either may be Nowhere.
type Move struct{ Row, From, To int32 }

// Nowhere stands for the missing column of a row that gains a pair, or loses one.
const Nowhere = -1

// Alternative is another assignment. Its fields are as in Solution.
type Alternative struct {
	Pairs []Pair
	Value Optional[float64]
	Total float64
}

// Asks reports whether the problem has a question beyond its solution.
func (p *Problem) Asks() bool { return p.Explain || p.Alternatives > 0 }

func (p *Problem) validateQuestions() error {
	switch {
	case p.Alternatives < 0 || p.Alternatives > MaxAlternatives:
		return invalid("{alternatives} must be from 0 to %d, not %d", MaxAlternatives, p.Alternatives)
	case !p.Asks():
		return nil
	case p.Prefer == PreferPrevious:
		return invalid(`{explain} and {alternatives} rank assignments by value, so they do not go with {prefer} "previous"`)
	case int64(p.Alternatives)*p.MostPairs() > MaxAlternativePairs:
		return invalid("%d alternatives of up to %d pairs each are past the limit of %d pairs in all",
			p.Alternatives, p.MostPairs(), MaxAlternativePairs)
	case p.Explain && p.allowsOver(MaxExplainedPairs):
		return invalid("explain takes at most %d allowed pairs; max_cost forbids the dear ones, "+
			"and `assignq explain` answers for one row of any job", MaxExplainedPairs)
	}
	return nil
}

// allowsOver reports whether more than so many pairs are allowed.
func (p *Problem) allowsOver(pairs int64) bool {
	if p.CellCount() <= pairs {
		return false
	}
	var buffer Buffer
	sieve := SieveOf(p.Costs(), 1, make([]float64, p.Columns))
	for row := 0; row < p.Rows && pairs >= 0; row++ {
		for range sieve.Sift(row, math.MaxFloat64, &buffer).Allowed() {
			pairs--
		}
	}
	return pairs < 0
}
