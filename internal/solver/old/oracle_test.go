package old

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// The oracle restates the rules for answers in rational arithmetic, with none of the package's code.

func rational(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return r
}

func oracleSign(p *Problem) float64 {
	if p.Objective == Maximin || p.Objective == MaxSum {
		return -1
	}
	return 1
}

// score is an assignment's worst signed cost, their sum, and the sum of their magnitudes.
type score struct {
	worst      float64
	sum, scale *big.Rat
}

func scoreOf(p *Problem, pairs []Pair) score {
	s := score{math.Inf(-1), new(big.Rat), new(big.Rat)}
	for _, pair := range pairs {
		x := oracleSign(p) * pair.Cost
		s.worst = max(s.worst, x)
		s.sum.Add(s.sum, rational(x))
		s.scale.Add(s.scale, rational(math.Abs(x)))
	}
	return s
}

func (s score) compare(o Objective, other score) int {
	if o != MinSum && o != MaxSum && s.worst != other.worst {
		return big.NewFloat(s.worst).Cmp(big.NewFloat(other.worst))
	}
	if o == Minimax || o == Maximin {
		return 0
	}
	return s.sum.Cmp(other.sum)
}

// eachAssignment visits every full assignment, with its pairs sorted by row.
func eachAssignment(p *Problem, visit func([]Pair)) {
	used, full := make([]bool, p.Columns), min(p.Rows, p.Columns)
	var extend func(row int, pairs []Pair)
	extend = func(row int, pairs []Pair) {
		if len(pairs) == full {
			visit(pairs)
			return
		}
		if p.Rows-row > full-len(pairs) {
			extend(row+1, pairs)
		}
		for column := range used {
			if cost := p.At(row, column); !used[column] && cost != Forbidden {
				used[column] = true
				extend(row+1, append(pairs, Pair{Row: int32(row), Column: int32(column), Cost: cost}))
				used[column] = false
			}
		}
	}
	extend(0, nil)
}

func bruteForce(p *Problem) (best score, found bool) {
	eachAssignment(p, func(pairs []Pair) {
		if s := scoreOf(p, pairs); !found || s.compare(p.Objective, best) < 0 {
			best, found = s, true
		}
	})
	return best, found
}

func eachCell(p *Problem, visit func(row, column int, signed float64)) {
	for row := range p.Rows {
		for column := range p.Columns {
			if cost := p.At(row, column); cost != Forbidden {
				visit(row, column, oracleSign(p)*cost)
			}
		}
	}
}

// tolerance is how far from the optimum a total may be. It is 0 for whole costs of modest size.
func tolerance(p *Problem, s score) (_ *big.Rat, exact bool) {
	exact = s.scale.Cmp(big.NewRat(1<<53, 1)) < 0
	eachCell(p, func(_, _ int, x float64) { exact = exact && x == math.Floor(x) })
	if exact {
		return new(big.Rat), true
	}
	return new(big.Rat).Quo(s.scale, big.NewRat(1e9, 1)), false
}

func judgeBlocking(p *Problem, b *Blocking, below float64) error {
	members, reach := map[int]bool{}, map[int]bool{}
	for _, line := range b.Members {
		members[int(line)] = true
	}
	eachCell(p, func(row, column int, x float64) {
		if at := [2]int{row, column}; members[at[b.Side]] && x < below {
			reach[at[1-b.Side]] = true
		}
	})
	if [2]int{p.Rows, p.Columns}[b.Side] != min(p.Rows, p.Columns) || len(reach) >= len(members) {
		return errors.New("the blocking set does not block")
	}
	return nil
}

func judgeDuals(p *Problem, s *Solution) error {
	got, d := scoreOf(p, s.Pairs), s.Certificate.Duals
	price := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(oracleSign(p) * x) }
	excess := new(big.Rat)
	eachCell(p, func(row, column int, x float64) {
		over := price(d.Rows[row])
		over.Sub(over.Add(over, price(d.Columns[column])), rational(x))
		if (p.Objective != MinimaxSum || x <= got.worst) && over.Cmp(excess) > 0 {
			excess = over
		}
	})
	gap := excess.Add(got.sum, excess.Mul(excess, big.NewRat(int64(len(s.Pairs)), 1)))
	magnitude := new(big.Rat)
	for _, prices := range [][]float64{d.Rows, d.Columns} {
		for _, x := range prices {
			if len(prices) == len(s.Pairs) || price(x).Sign() < 0 {
				gap.Sub(gap, price(x))
			}
			magnitude.Add(magnitude, new(big.Rat).Abs(price(x)))
		}
	}
	allowed, exact := tolerance(p, got)
	allowed.Add(allowed, magnitude.Quo(magnitude, big.NewRat(1e13, 1)))
	if exact && gap.Cmp(big.NewRat(1, 1)) >= 0 || !exact && gap.Cmp(allowed) > 0 {
		return fmt.Errorf("the duals leave a gap of %s", gap.FloatString(20))
	}
	return nil
}

func judgeCovering(p *Problem, s *Solution) error {
	least := [2]map[int]float64{{}, {}}
	eachCell(p, func(row, column int, x float64) {
		for side, line := range [2]int{row, column} {
			if old, seen := least[side][line]; [2]int{p.Rows, p.Columns}[side] == len(s.Pairs) && (!seen || x < old) {
				least[side][line] = x
			}
		}
	})
	basic, final := math.Inf(-1), oracleSign(p)*s.Value.Number
	for _, side := range least {
		for _, x := range side {
			basic = max(basic, x)
		}
	}
	want := *s.Covering
	want.BasicLevel, want.FinalLevel = Some(oracleSign(p)*basic), s.Value
	want.UncoveredBasic, want.UncoveredFinal = Some[int64](0), Some[int64](0)
	levels := map[float64]bool{}
	eachCell(p, func(_, _ int, x float64) {
		if x <= basic {
			want.UncoveredBasic.Number++
		}
		if x <= final {
			want.UncoveredFinal.Number++
		}
		if basic <= x && x <= final {
			levels[x] = true
		}
	})
	if want.Levels = Some(int64(len(levels))); *s.Covering != want {
		return fmt.Errorf("the statistics are %+v, want %+v", *s.Covering, want)
	}
	return nil
}

// judge checks everything about a solution but that it equals the brute-force optimum.
func judge(p *Problem, s *Solution) error {
	if s.Outcome == Infeasible {
		return judgeBlocking(p, s.Certificate.Blocking, math.Inf(1))
	}
	if len(s.Pairs) == 0 {
		return nil
	}
	got := scoreOf(p, s.Pairs)
	if total, _ := got.sum.Float64(); oracleSign(p)*s.Total != total {
		return fmt.Errorf("the total is %v, want %v", s.Total, oracleSign(p)*total)
	}
	var faults []error
	if p.Objective != MinSum && p.Objective != MaxSum {
		faults = append(faults, judgeCovering(p, s), judgeBlocking(p, s.Certificate.Blocking, got.worst))
	}
	if p.Objective != Minimax && p.Objective != Maximin && s.Outcome == Optimal {
		faults = append(faults, judgeDuals(p, s))
	}
	return errors.Join(faults...)
}
