package old

import "slices"

// marketLevels searches for the least level whose cells give as many pairs as the whole matrix.
// It gallops and then bisects over a sample of the costs, and samples again between the two it
// ends on. Each try starts from the pairs of the highest level known to be too low.
type marketLevels struct {
	*market
	// best has all the pairs, the worst of them at high. short has as many as low allows.
	best, short, trial *marketMatching
	low, high          float64
	// cheapest is the least signed cost, and basic the least level that the lines' minima allow.
	cheapest, basic float64

	// thin lists the few cells up to its limit. It is nil until needed, and once they are too many.
	thin    *market
	tooMany bool
}

const (
	// marketSample is the most costs that a sample holds.
	marketSample = 4096
	// marketThinShare says when cells are few: at most one in so many.
	marketThinShare = 8
)

// leastLevel moves the pairs of best, which must have some, to the least level that keeps their
// number. It returns that level, and the rows that block any lower one.
func (m *market) leastLevel(best *marketMatching) (float64, *Blocking) {
	s := m.openLevels(best)
	m.stats.BasicLevel = Some(m.callers(s.basic))
	if !m.oneToOne || s.high == s.basic || !s.byPlainEngine() {
		s.narrow(func() bool { return false })
	}
	// The search may have had no need to try the level just under its answer.
	if s.short.market = m.upTo(m.justUnder(s.high)); s.short.size == 0 {
		s.short.adopt(best.column, s.short.limit)
		s.short.growTo(best.size)
	}
	return s.high, s.short.shortfall()
}

// byPlainEngine reports whether the plain engine found the level of a one-to-one problem.
func (s *marketLevels) byPlainEngine() bool {
	answer := s.inTwoParts(s.best, Minimax)
	if answer != nil {
		s.best.adopt(answer.column, s.limit)
		s.high = s.best.worst()
	}
	return answer != nil
}

// costRange returns the least signed cost, and a level that keeps all the pairs of best, moved there,
// and is not far above the least such. Stand-ins for "never" that need not be used are outside it.
func (m *market) costRange(best *marketMatching) (cheapest, level float64) {
	const nearEnough = 8
	s := m.openLevels(best)
	if m.problem.Objective == MinimaxSum {
		return s.cheapest, s.high // The pairs are at the least level already.
	}
	s.narrow(func() bool { return (s.high-s.cheapest)/nearEnough <= max(s.low, s.basic)-s.cheapest })
	return s.cheapest, s.high
}

func (m *market) openLevels(best *marketMatching) *marketLevels {
	s := &marketLevels{market: m, best: best, short: m.emptyMatching(), trial: m.emptyMatching(), high: best.worst()}
	ofRows, ofColumns := make([]float64, m.Rows), slices.Repeat([]float64{Forbidden}, m.Columns)
	for j, room := range m.room {
		if room == 0 {
			ofColumns[j] = -Forbidden
		}
	}
	for row := range int32(m.Rows) {
		least := Forbidden
		columns, costs := m.scan(row)
		for at, j := range columns {
			if cost := m.sign * costs[at]; (cost < least || cost < ofColumns[j]) && m.usable(costs[at]) && m.room[j] > 0 {
				least, ofColumns[j] = min(least, cost), min(ofColumns[j], cost)
			}
		}
		ofRows[row] = least
	}
	if s.cheapest, s.basic = slices.Min(ofRows), slices.Max(ofRows); best.size < m.Rows {
		s.basic = m.nthLeast(ofRows, best.size-1)
	}
	if best.size == m.places {
		s.basic = max(s.basic, slices.Max(ofColumns))
	}
	s.low = m.justUnder(s.basic)
	return s
}

// nthLeast returns the value that sorting would put at index n. It reorders values.
func (m *market) nthLeast(values []float64, n int) float64 {
	for seed := uint64(1); ; {
		seed = seed*6364136223846793005 + 1442695040888963407
		pivot := values[(seed>>33)%uint64(len(values))]
		below, above := 0, len(values)
		for k := 0; k < above; m.spend(4) {
			switch x := values[k]; {
			case x < pivot:
				values[k], values[below] = values[below], x
				below, k = below+1, k+1
			case x > pivot:
				above--
				values[k], values[above] = values[above], x
			default:
				k++
			}
		}
		switch {
		case n < below:
			values = values[:below]
		case n >= above:
			values, n = values[above:], n-above
		default:
			return pivot
		}
	}
}

// narrow closes in until no cost lies between low and high, or until that is enough.
func (s *marketLevels) narrow(enough func() bool) {
	if s.high == s.basic || enough() || s.try(s.basic) {
		return
	}
	for stride := 1; !enough(); {
		levels := s.sample()
		if len(levels) == 0 {
			return
		}
		for len(levels) > 0 && !enough() {
			at := min(stride, len(levels)/2)
			if s.try(levels[at]) {
				under, _ := slices.BinarySearch(levels, s.high)
				levels, stride = levels[:under], marketSample
			} else {
				levels, stride = levels[at+1:], min(4*stride, marketSample)
			}
		}
	}
}

// try reports whether a level keeps all the pairs, and moves high or low to it.
func (s *marketLevels) try(level float64) bool {
	s.trial.market = s.at(level)
	s.trial.copyPairs(s.short)
	if !s.trial.growTo(s.best.size) {
		s.short, s.trial, s.low = s.trial, s.short, level
		return false
	}
	s.best.copyPairs(s.trial)
	s.high = s.best.worst()
	return true
}

// sample returns, in order, distinct signed costs drawn evenly from those between low and high.
func (s *marketLevels) sample() []float64 {
	from := s.market
	if s.thin != nil && s.high <= s.thin.limit {
		from = s.thin
	}
	var levels []float64
	stride, wait, sign, low, high := 1, 1, s.sign, s.low, s.high
	for row := range int32(s.Rows) {
		_, costs := from.scan(row)
		for _, cost := range costs {
			// Counting without a branch is quicker while about half the cells are between.
			above, below := 0, 0
			if cost *= sign; cost > low {
				above = 1
			}
			if cost < high {
				below = 1
			}
			if wait -= above & below; wait > 0 {
				continue
			}
			if levels = append(levels, cost); len(levels) == marketSample {
				for k := range marketSample / 2 {
					levels[k] = levels[2*k]
				}
				levels, stride = levels[:marketSample/2], 2*stride+1
			}
			wait = stride
		}
	}
	slices.Sort(levels)
	return slices.Compact(levels)
}

// at returns the market under a level, as a list of its cells if they are few.
func (s *marketLevels) at(level float64) *market {
	if !s.tooMany && (s.thin == nil || level > s.thin.limit) {
		s.tooMany = !s.listUpTo(level)
	}
	if s.tooMany {
		s.thin = nil
		return s.upTo(level)
	}
	return s.thin.upTo(level)
}

// listUpTo fills thin, and reports whether the cells were few.
func (s *marketLevels) listUpTo(level float64) bool {
	few := len(s.Cells) / marketThinShare
	if s.thin == nil {
		s.thin = s.upTo(level)
		s.thin.Cells, s.thin.ColumnIndex, s.thin.RowStart = make([]float64, few), make([]int32, few), make([]int32, s.Rows+1)
	}
	thin, listed := s.thin, int32(0)
	thin.limit = level
	for row := range int32(s.Rows) {
		columns, costs := s.scan(row)
		for at, cost := range costs {
			if !thin.usable(cost) {
				continue
			}
			if int(listed) == few {
				return false
			}
			thin.Cells[listed], thin.ColumnIndex[listed] = cost, columns[at]
			listed++
		}
		thin.RowStart[row+1] = listed
	}
	return true
}
