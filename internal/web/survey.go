package web

import (
	"math"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// mostBlocks is how many blocks a heat map has on a side.
const mostBlocks = 100

// survey gathers all that a job's page says of its matrix, in one pass.
// It works in signed costs, of which the lower is the better under every objective.
type survey struct {
	job *model.Job
	// result is nil unless the job has an answer.
	result *model.Result
	sign   float64

	// The matrix is cut into down × across blocks, each of up to height × width cells.
	height, width, down, across int
	blocks                      []block
	allowed                     int

	levels              *levelCensus
	blocking, shortfall *reach
}

type block struct {
	cells           int
	best, scaledSum float64
}

// reach follows one of a certificate's sets of lines, through the cells under a signed cost.
type reach struct {
	*problem.Blocking
	under           float64
	member, reached []bool
}

func newSurvey(job *model.Job, result *model.Result) *survey {
	s := &survey{job: job, sign: 1}
	if job.Objective.Maximises() {
		s.sign = -1
	}
	s.height, s.down = cut(job.Rows)
	s.width, s.across = cut(job.Columns)
	s.blocks = make([]block, s.down*s.across)
	if result == nil || !result.Status.Answered() {
		return s
	}
	s.result = result
	value, stayingOut := math.Inf(1), math.Inf(1)
	if result.Objective.Bottleneck() && result.Value.Valid {
		value = s.sign * result.Value.Number
		basic, final := value, value
		if c := result.Covering; c != nil && c.BasicLevel.Valid && c.FinalLevel.Valid {
			basic, final = s.sign*c.BasicLevel.Number, s.sign*c.FinalLevel.Number
		}
		s.levels = newLevelCensus(min(basic, final), final)
	}
	if job.UnassignedCost != nil {
		stayingOut = s.sign * *job.UnassignedCost
	}
	s.blocking, s.shortfall = newReach(job, result.Certificate.Blocking, value), newReach(job, result.Certificate.Shortfall, stayingOut)
	return s
}

// cut parts a side into at most mostBlocks runs of lines, all but the last of one size.
func cut(lines int) (size, runs int) {
	size = max(1, (lines+mostBlocks-1)/mostBlocks)
	return size, (lines + size - 1) / size
}

// blockOf divides in 32 bits, which is quicker, and is done for every cell.
func (s *survey) blockOf(row, column int) int {
	return int(uint32(row)/uint32(s.height))*s.across + int(uint32(column)/uint32(s.width))
}

func (s *survey) read() {
	costs, buffer := s.job.Costs(), new(problem.Buffer)
	for row := range s.job.Rows {
		for column, cost := range costs.Row(row, buffer).Allowed() {
			s.add(row, int(column), cost)
		}
	}
}

func (s *survey) add(row, column int, cost float64) {
	cost *= s.sign
	s.allowed++
	b := &s.blocks[s.blockOf(row, column)]
	if b.cells++; b.cells == 1 || cost < b.best {
		b.best = cost
	}
	b.scaledSum += cost * meanScale
	if s.levels != nil && cost <= s.levels.final {
		s.levels.add(cost)
	}
	s.blocking.add(row, column, cost)
	s.shortfall.add(row, column, cost)
}

// meanScale keeps the sum of a block's costs finite.
const meanScale = 1.0 / (1 << 32)

func (b *block) average() float64 {
	if b.cells == 1 {
		return b.best
	}
	return b.scaledSum / float64(b.cells) / meanScale
}

func newReach(job *model.Job, set *problem.Blocking, under float64) *reach {
	if set == nil {
		return nil
	}
	r := &reach{Blocking: set, under: under, member: make([]bool, job.Rows), reached: make([]bool, job.Columns)}
	if set.Side == problem.ColumnSide {
		r.member, r.reached = r.reached, r.member
	}
	for _, line := range set.Members {
		r.member[line] = true
	}
	return r
}

func (r *reach) add(row, column int, cost float64) {
	if r == nil || cost >= r.under {
		return
	}
	if r.Side == problem.ColumnSide {
		row, column = column, row
	}
	if r.member[row] {
		r.reached[column] = true
	}
}

// role says whether a line is in the set, is reached by it, or is neither.
func (r *reach) role(side problem.Side, line int) string {
	switch {
	case r == nil:
	case side == r.Side && r.member[line]:
		return "member"
	case side != r.Side && r.reached[line]:
		return "reached"
	}
	return ""
}

// bottleneck counts the worst pairs, and picks one of them: if it can, one that the proof speaks of.
func (s *survey) bottleneck() (worst problem.Pair, ties int) {
	if s.result == nil {
		return worst, 0
	}
	inProof := func(pair problem.Pair) bool {
		return s.blocking.role(problem.RowSide, int(pair.Row)) == "member" || s.blocking.role(problem.ColumnSide, int(pair.Column)) == "member"
	}
	for _, pair := range s.result.Pairs {
		if !isBottleneck(s.result, pair) {
			continue
		}
		if ties++; ties == 1 || inProof(pair) && !inProof(worst) {
			worst = pair
		}
	}
	return worst, ties
}

func isBottleneck(result *model.Result, pair problem.Pair) bool {
	return result.Objective.Bottleneck() && result.Value.Valid && pair.Cost == result.Value.Number
}
