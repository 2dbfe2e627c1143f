package old

import (
	"math"
	"math/big"
	"slices"
	"strconv"
)

// marketNumber is the arithmetic that shortest paths need. No method changes its operands.
type marketNumber[N any] interface {
	of(float64) N
	plus(N) N
	minus(N) N
	less(N) bool
	float() float64
}

type marketFloat float64

func (marketFloat) of(x float64) marketFloat          { return marketFloat(x) }
func (a marketFloat) plus(b marketFloat) marketFloat  { return a + b }
func (a marketFloat) minus(b marketFloat) marketFloat { return a - b }
func (a marketFloat) less(b marketFloat) bool         { return a < b }
func (a marketFloat) float() float64                  { return float64(a) }

// marketExact has enough bits for any sum of float64s, and so never rounds.
type marketExact struct{ *big.Float }

func (marketExact) blank() *big.Float { return new(big.Float).SetPrec(1024 + 1074 + 64) }

func (a marketExact) of(x float64) marketExact {
	if math.Abs(x) <= 1<<53 {
		return marketExact{big.NewFloat(x)}
	}
	// A larger cost stands for its shortest decimal, which is a whole number.
	decimal, _ := a.blank().SetString(strconv.FormatFloat(x, 'f', -1, 64))
	return marketExact{decimal}
}

func (a marketExact) plus(b marketExact) marketExact {
	return marketExact{a.blank().Add(a.Float, b.Float)}
}

func (a marketExact) minus(b marketExact) marketExact {
	return marketExact{a.blank().Sub(a.Float, b.Float)}
}

func (a marketExact) less(b marketExact) bool { return a.Cmp(b.Float) < 0 }

func (a marketExact) float() float64 {
	x, _ := a.Float64()
	return x
}

func (m *market) byFloatPaths(goal marketGoal) *marketAnswer {
	return new(marketPaths[marketFloat]).solve(m, goal)
}

func (m *market) byExactPaths(goal marketGoal) *marketAnswer {
	answer := new(marketPaths[marketExact]).solve(m, goal)
	answer.settled = true
	return answer
}

// marketPaths places one row after another by Dijkstra's search over the columns, where a step moves
// a row from one to another. Prices rise only as far as they must, which suits costs of very
// different sizes, but one search may visit every cell.
type marketPaths[N marketNumber[N]] struct {
	*market
	out     marketExit
	column  []int32
	members [][]int32
	price   []N

	distance []N
	// via is the row that would move into each column, or marketOut if the search has not reached it.
	via           []int32
	closed        []bool
	open, settled []int32
}

// marketStepWork is the work of one step of arithmetic, in cells, if it is of the slow kind.
const marketStepWork = 64

func (s *marketPaths[N]) solve(m *market, goal marketGoal) *marketAnswer {
	var number N
	columns := m.Columns + 1
	*s = marketPaths[N]{
		market: m, out: m.exit(goal, 0), column: m.nobodyPlaced(), members: make([][]int32, columns),
		price: slices.Repeat([]N{number.of(0)}, columns), distance: make([]N, columns),
		via: slices.Repeat([]int32{marketOut}, columns), closed: make([]bool, columns),
	}
	m.stats.Circles++
	for row := range int32(m.Rows) {
		s.place(row, number.of(0))
	}
	answer := &marketAnswer{column: s.column, price: make([]float64, m.Columns)}
	for _, row := range s.members[m.Columns] {
		answer.column[row] = marketOut
	}
	for j := range answer.price {
		answer.price[j] = s.price[j].float()
		m.spend(marketStepWork)
	}
	return answer
}

func (s *marketPaths[N]) hasRoom(j int32) bool {
	if int(j) == s.Columns {
		return len(s.members[j]) < int(s.out.room)
	}
	return len(s.members[j]) < int(s.room[j])
}

func (s *marketPaths[N]) place(root int32, zero N) {
	s.relax(root, zero)
	end := s.closeNearest()
	for ; !s.hasRoom(end); end = s.closeNearest() {
		base := s.distance[end].minus(s.price[end])
		for _, row := range s.members[end] {
			own := s.out.cost
			if int(end) < s.Columns {
				own = s.signedAt(int(row), end)
			}
			s.relax(row, base.minus(zero.of(own)))
		}
	}
	if s.via[end] == root {
		s.stats.ChoiceSteps++
	} else {
		s.stats.Repairs++
	}
	for j := end; j != marketOut; {
		row := s.via[j]
		s.members[j] = append(s.members[j], row)
		if j, s.column[row] = s.column[row], j; j != marketOut {
			at := slices.Index(s.members[j], row)
			s.members[j] = slices.Delete(s.members[j], at, at+1)
		}
	}
	for _, j := range s.settled {
		s.price[j] = s.price[j].plus(s.distance[end].minus(s.distance[j]))
		s.via[j], s.closed[j] = marketOut, false
		s.spend(marketStepWork)
	}
	for _, j := range s.open {
		s.via[j] = marketOut
	}
	s.open, s.settled = s.open[:0], s.settled[:0]
}

// relax offers a row's cells to the search, each at offset beyond its cost and price.
func (s *marketPaths[N]) relax(row int32, offset N) {
	columns, costs := s.scan(row)
	for at, j := range columns {
		if s.room[j] > 0 && s.usable(costs[at]) {
			s.offer(row, j, s.sign*costs[at], offset)
		}
	}
	if s.out.room > 0 {
		s.offer(row, int32(s.Columns), s.out.cost, offset)
	}
}

func (s *marketPaths[N]) offer(row, j int32, cost float64, offset N) {
	if s.closed[j] {
		return
	}
	s.spend(marketStepWork)
	distance := offset.of(cost).plus(offset).plus(s.price[j])
	if s.via[j] == marketOut {
		s.open = append(s.open, j)
	} else if !distance.less(s.distance[j]) {
		return
	}
	s.distance[j], s.via[j] = distance, row
}

// closeNearest settles the nearest open column, one with room if there is a tie. There always is
// an open column, since the goal can be reached.
func (s *marketPaths[N]) closeNearest() int32 {
	nearest := 0
	for k, j := range s.open {
		least := s.distance[s.open[nearest]]
		if s.distance[j].less(least) || s.hasRoom(j) && !s.hasRoom(s.open[nearest]) && !least.less(s.distance[j]) {
			nearest = k
		}
		s.spend(8)
	}
	j := s.open[nearest]
	s.open, s.settled, s.closed[j] = slices.Delete(s.open, nearest, nearest+1), append(s.settled, j), true
	return j
}
