package problem

// Objective says what makes one assignment better than another.
// The numbers are stored with inputs, so they never change.
type Objective uint8

// The objectives.
const (
	Minimax    Objective = 0 // least worst pair
	Maximin    Objective = 1 // greatest worst pair
	MinSum     Objective = 2 // least total
	MaxSum     Objective = 3 // greatest total
	MinimaxSum Objective = 4 // least total among minimax optima
	LexMinimax Objective = 5 // fewest pairs at the highest cost, then at the next, and so on
	LexMaximin Objective = 6 // fewest pairs at the lowest cost, then at the next, and so on
)

// ObjectiveNames lists the objectives as users write them, indexed by Objective.
var ObjectiveNames = []string{"minimax", "maximin", "min_sum", "max_sum", "minimax_sum", "lex_minimax", "lex_maximin"}

func (o Objective) String() string { return ObjectiveNames[o] }

// Maximises reports whether larger costs are better.
func (o Objective) Maximises() bool { return o == Maximin || o == MaxSum || o == LexMaximin }

// Sign is what the costs are multiplied by so that less is better.
func (o Objective) Sign() float64 {
	if o.Maximises() {
		return -1
	}
	return 1
}

// Bottleneck reports whether the objective's value is the cost of its worst pair.
func (o Objective) Bottleneck() bool { return o != MinSum && o != MaxSum }

// Sums reports whether the total is optimised, first or after the worst pair.
func (o Objective) Sums() bool { return o == MinSum || o == MaxSum || o == MinimaxSum }

// TwoStage reports whether the total is optimised among the assignments whose worst pair is best.
func (o Objective) TwoStage() bool { return o.Bottleneck() && o.Sums() }

// Lexicographic reports whether every level counts, from the worst down.
func (o Objective) Lexicographic() bool { return o == LexMinimax || o == LexMaximin }
