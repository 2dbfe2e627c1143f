package check_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/family"
)

// mutated returns prices with a few of them moved.
func mutated(r *rand.Rand, p *problem.Problem, from problem.Prices) (to problem.Prices) {
	for _, side := range problem.Sides {
		amounts := make([]int32, p.Lines(side)+1)
		for _, price := range from.Lines[side] {
			amounts[price.Line] = price.Amount
		}
		for range r.IntN(3) {
			amounts[r.IntN(len(amounts))] += int32(2*r.IntN(2) - 1)
		}
		to.Base[side] = from.Base[side] + amounts[p.Lines(side)]
		for line, amount := range amounts[:p.Lines(side)] {
			to.Lines[side] = append(to.Lines[side], problem.Price{Line: int32(line), Amount: amount})
		}
	}
	return to
}

// mutatedCounts has new prices for moves, and for each level of a claim's pairs.
func mutatedCounts(r *rand.Rand, p *problem.Problem, proof problem.Certificate, pairs []problem.Pair) problem.Certificate {
	moves, known := problem.Prices{}, proof.Levels
	if proof.Moves != nil {
		moves = *proof.Moves
	}
	proof.Moves, proof.Levels = new(mutated(r, p, moves)), nil
	if !p.Objective.Lexicographic() {
		return proof
	}
	var levels []float64
	for _, pair := range pairs {
		levels = append(levels, -p.Objective.Sign()*pair.Cost)
	}
	slices.Sort(levels)
	for _, negated := range slices.Compact(levels) {
		level := problem.LevelPrices{Level: -p.Objective.Sign() * negated}
		if at := slices.IndexFunc(known, func(l problem.LevelPrices) bool { return l.Level == level.Level }); at >= 0 {
			level = known[at]
		}
		if r.IntN(2) == 0 {
			level.Prices = mutated(r, p, level.Prices)
		}
		proof.Levels = append(proof.Levels, level)
	}
	return proof
}

func TestNoPricesProveMoreMovesOrAWorseLevel(t *testing.T) {
	r, refused := family.Seeded(7), 0
	var checker check.Checker
	for range 2500 {
		p := family.Tiny(r)
		if len(p.Previous) == 0 && !p.Objective.Lexicographic() {
			continue
		}
		best, all := solved(t, p), family.Assignments(p)
		all = slices.DeleteFunc(all, func(pairs []problem.Pair) bool {
			return slices.Equal(family.Rank(p, pairs), family.Rank(p, best.Pairs))
		})
		slices.SortFunc(all, func(a, b []problem.Pair) int { return slices.Compare(family.Rank(p, a), family.Rank(p, b)) })
		for _, pairs := range all[:min(len(all), 2)] {
			claim, _ := evaluate.Solution(p, pairs)
			for range 60 {
				claim.Certificate = mutatedCounts(r, p, best.Certificate, pairs)
				err := checker.Check(t.Context(), p, &claim)
				if err == nil {
					t.Fatalf("%+v: %+v passed, but %+v is better", p, claim, best.Pairs)
				}
				if errors.Is(err, check.ErrCounts) {
					refused++
				}
			}
		}
	}
	if refused < 5000 {
		t.Errorf("only %d claims got as far as the counts", refused)
	}
}

func TestDamagedPricesOfCountsAreRefused(t *testing.T) {
	for name, damage := range map[string]func(*problem.Certificate){
		"no levels":           func(c *problem.Certificate) { c.Levels = nil },
		"a level left out":    func(c *problem.Certificate) { c.Levels = c.Levels[1:] },
		"levels out of order": func(c *problem.Certificate) { slices.Reverse(c.Levels) },
		"not a level":         func(c *problem.Certificate) { c.Levels[0].Level = math.NaN() },
		"no such line":        func(c *problem.Certificate) { c.Levels[0].Lines[0] = []problem.Price{{Line: 3, Amount: 1}} },
		"a negative line":     func(c *problem.Certificate) { c.Moves = &problem.Prices{Lines: [2][]problem.Price{{{Line: -1}}}} },
	} {
		p := &problem.Problem{
			Objective: problem.LexMinimax, Previous: []problem.Cell{{Row: 0, Column: 0}},
			Matrix: gridOf([]float64{1, 5, 8}, []float64{2, 6, 7}, []float64{3, 3, 3}),
		}
		s := solved(t, p)
		damage(&s.Certificate)
		if new(check.Checker).Check(t.Context(), p, &s) == nil {
			t.Errorf("%s: passed", name)
		}
	}
}
