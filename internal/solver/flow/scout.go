package flow

import (
	"math"
	"math/bits"

	"assignq/internal/problem"
	"assignq/internal/problem/space"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

// scout finds the cells of a row that are cheapest at the columns' prices. All reading of rows is here.
//
// Prices only fall during a survey. So the scout sifts by the last price that it saw for each column,
// which lets through too much rather than too little, and asks for the present one only then.
// It takes time in the row's length, or for points in the part of their tree that it has to enter.
type scout struct {
	meter *work.Meter
	costs problem.Costs
	// factor turns a cost into the network's: it has the objective's sign.
	factor float64
	// admits says whether a cell may be used.
	admits func(row, column int32, cost float64) bool
	// points is nil unless the costs are distances, of which some may be forbidden.
	points *problem.Problem
	tree   *space.Sieve
	// order is the column at each position in the tree.
	order []int32

	limit float64
	price func(column int32) float64
	seen  []float64
	// open is how many columns could be found when the survey began.
	open  int
	notes []note
	// turn counts the searches.
	turn int64

	row  int32
	want int
	cut  float64
	// picks are the columns found, keyed by the negative of cost less price. They are a heap once there are want.
	picks work.Heap

	buffer problem.Buffer
	signed []float64
}

// note is what a search knows of a column.
type note struct {
	// mark is the turn in which it is skipped, or the negative of that in which it is allowed.
	mark int64
	// cost is that of its cell, if it is picked.
	cost float64
}

// anyCost is the bound that lets every allowed cell through.
const anyCost = math.MaxFloat64

// survey starts a run of searches at falling prices, for cells that cost at most limit.
// A column priced at -Inf is never found.
func (s *scout) survey(limit float64, price func(column int32) float64) {
	s.limit, s.price, s.open = limit, price, 0
	for column := range s.seen {
		if s.seen[column] = price(int32(column)); s.seen[column] > -infinity {
			s.open++
		}
	}
	s.meter.Spend(len(s.seen))
	if s.points == nil {
		return
	}
	terms := space.Terms{Weight: s.factor, Ceiling: limit}
	if s.factor < 0 {
		terms.Floor, terms.Ceiling = -limit, anyCost
	}
	if most := s.points.MaxCost; most != nil {
		terms.Ceiling = min(terms.Ceiling, *most)
	}
	tree := s.points.Points.Distances().Tree(s.meter.Context(), problem.ColumnSide)
	s.meter.Poll()
	s.order = tree.Order
	s.tree = tree.Sieve(terms, func(position int) float64 { return s.seen[tree.Order[position]] })
}

// skip keeps a column out of the next search, and allow lets it in whatever admits says.
func (s *scout) skip(column int32)  { s.notes[column].mark = s.turn }
func (s *scout) allow(column int32) { s.notes[column].mark = -s.turn }

// cheapest fills picks with up to want cells whose cost less price is at most bound. It may settle for
// a third as many. No cell that it leaves out is under the floor that it returns.
func (s *scout) cheapest(row int32, want int, bound float64) (floor float64) {
	s.row, s.want, s.cut, s.picks = row, want, bound, s.picks[:0]
	if s.points != nil {
		s.searchTree()
	} else if cells := s.costs.Row(int(row), &s.buffer); cells.Columns != nil {
		s.searchList(cells)
	} else {
		s.searchDense(cells.Cells)
	}
	s.turn++
	return math.Nextafter(s.cut, infinity)
}

// consider picks a cell if it is among the best so far.
func (s *scout) consider(column int32, cost float64) {
	mark := s.notes[column].mark
	if mark == s.turn {
		return
	}
	s.seen[column] = s.price(column)
	key := s.seen[column] - cost
	if -key > s.cut || mark != -s.turn && !s.admits(s.row, column, cost) {
		return
	}
	s.notes[column].cost = cost
	if len(s.picks) == s.want {
		s.picks.Replace(key, column)
	} else if s.picks = append(s.picks, work.Keyed{Key: key, Line: column}); len(s.picks) == s.want {
		s.picks.Order()
	} else {
		return
	}
	s.cut = justUnder(-s.picks[0].Key)
}

// found yields the column and cost of each cell that the last search picked.
func (s *scout) found(yield func(int32, float64) bool) {
	for _, pick := range s.picks {
		if !yield(pick.Line, s.notes[pick.Line].cost) {
			return
		}
	}
}

// searchList and searchDense start at a place that depends on the row, so that rows spread over their ties.
func (s *scout) searchList(cells problem.Row) {
	size := len(cells.Cells)
	s.meter.Spend(8 + size)
	if size == 0 {
		return
	}
	for k, left := work.Scatter(int(s.row), size), size; left > 0; k, left = k+1, left-1 {
		if k == size {
			k = 0
		}
		if cost, column := cells.Cells[k], cells.Column(k); s.factor*cost-s.seen[column] <= s.cut && cost != problem.Forbidden {
			s.consider(column, s.factor*cost)
		}
	}
}

func (s *scout) searchDense(costs []float64) {
	s.meter.Spend(len(costs))
	limit := anyCost
	if s.factor == 1 && s.limit < s.cut {
		limit = s.limit // Cells over it would spoil the guess below.
	}
	if s.factor != 1 || limit < anyCost {
		kernel.Convert(work.Resize(&s.signed, len(costs)), costs, s.factor, limit)
		costs = s.signed
	}
	start, bound := work.Scatter(int(s.row), len(costs)), s.cut
	if s.want < kernel.CutoffGroups && s.open >= kernel.CutoffGroups {
		// Without this first guess, a row whose cells get ever cheaper would have each picked in turn.
		// On random costs it takes a third off a whole solve.
		s.cut = min(bound, kernel.Cutoff(costs, s.seen, s.want-s.want/3))
	}
	guess := s.cut
	s.sweep(costs, start, len(costs))
	s.sweep(costs, 0, start)
	if guess < bound && 3*len(s.picks) < s.want {
		s.cut, s.picks = bound, s.picks[:0]
		s.sweep(costs, start, len(costs))
		s.sweep(costs, 0, start)
	}
}

func (s *scout) sweep(costs []float64, from, to int) {
	var marks [8]uint64
	for ; from < to; from += 64 * len(marks) {
		part := costs[from:min(to, from+64*len(marks))]
		kernel.MarkUpTo(marks[:], part, s.seen[from:], s.cut)
		for k, word := range marks[:(len(part)+63)/64] {
			for ; word != 0; word &= word - 1 {
				if column := from + 64*k + bits.TrailingZeros64(word); costs[column]-s.seen[column] <= s.cut {
					s.consider(int32(column), costs[column])
				}
			}
		}
	}
}

func (s *scout) searchTree() {
	distances := s.points.Points.Distances()
	for _, pair := range problem.InRow(s.points.ForbiddenPairs, int(s.row)) {
		s.skip(pair.Column)
	}
	s.meter.Spend(distances.Clouds[problem.ColumnSide].SearchEffort())
	s.tree.Search(distances.Clouds[problem.RowSide].Point(int(s.row)), s.cut, func(position int32, distance, _ float64) float64 {
		column := s.order[position]
		s.consider(column, s.factor*distance)
		if s.seen[column] < s.tree.Prices()[position] {
			s.tree.Lower(position, s.seen[column])
		}
		s.meter.Spend(16)
		return s.cut
	})
}
