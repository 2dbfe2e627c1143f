package web

import (
	"assignq/internal/model"
	"assignq/internal/narrate"
	"assignq/internal/problem"
	"assignq/internal/report"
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

	levels *levelCensus
	// blocking is nil unless the answer has a blocking set.
	blocking *narrate.Neighbourhood
}

type block struct {
	cells           int
	best, scaledSum float64
}

func newSurvey(job *model.Job, result *model.Result) *survey {
	s := &survey{job: job, sign: job.Objective.Sign()}
	s.height, s.down = cut(job.Rows)
	s.width, s.across = cut(job.Columns)
	s.blocks = make([]block, s.down*s.across)
	if result == nil || !result.Status.Answered() {
		return s
	}
	s.result = result
	if result.Objective.Bottleneck() && result.Value.Valid {
		value := s.sign * result.Value.Number
		basic, final := value, value
		if c := result.Covering; c != nil && c.BasicLevel.Valid && c.FinalLevel.Valid {
			basic, final = s.sign*c.BasicLevel.Number, s.sign*c.FinalLevel.Number
		}
		s.levels = newLevelCensus(min(basic, final), final)
	}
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
}

// meanScale keeps the sum of a block's costs finite.
const meanScale = 1.0 / (1 << 32)

func (b *block) average() float64 {
	if b.cells == 1 {
		return b.best
	}
	return b.scaledSum / float64(b.cells) / meanScale
}

// bottleneck counts the worst pairs, and picks one of them: if it can, one that the proof speaks of.
func (s *survey) bottleneck() (worst problem.Pair, ties int) {
	if s.result == nil {
		return worst, 0
	}
	inProof := func(pair problem.Pair) bool {
		return s.blocking.Role(problem.RowSide, int(pair.Row)) == "member" ||
			s.blocking.Role(problem.ColumnSide, int(pair.Column)) == "member"
	}
	for _, pair := range s.result.Pairs {
		if !report.IsBottleneck(s.result, pair) {
			continue
		}
		if ties++; ties == 1 || inProof(pair) && !inProof(worst) {
			worst = pair
		}
	}
	return worst, ties
}
