// Package bigm deals with big-M costs: huge ones, such as 1e18, that users write for "never".
//
// Once an answer has to use one, float64 cannot tell its other pairs apart: 1e18 + 2 equals 1e18 + 9. So the
// problem is solved again on costs in which each big-M is made small, while all answers still rank the same
// (shrink.go). That works for any engine, since only the costs change. The first answer's prices prove the second
// too, as its total is no worse.
package bigm

import (
	"fmt"
	"math"
	"strings"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

const (
	// leastBigM is the greatest power of two under 1e12. Beside smaller costs float64 still holds cents with ease.
	leastBigM = 1 << 39
	// A big-M cost is about 2^gapBits times the next smaller cost, or more.
	gapBits = 20
)

// Suspected reports whether some pairs cost so much that rounding may have decided the others.
func Suspected(pairs []problem.Pair) bool {
	const widestRatio = 1 << 30
	smallest, largest, whole := math.Inf(1), 0.0, true
	for _, pair := range pairs {
		size := math.Abs(pair.Cost)
		if size > largest {
			largest = size
		}
		if size < smallest && size > 0 {
			smallest = size
		}
		whole = whole && size == math.Trunc(size)
	}
	return largest >= leastBigM || !whole && largest > widestRatio*smallest
}

// Warnings names the pairs that have a big-M cost, if any do. A huge cost that the objective seeks is a bonus, and
// gets no warning.
func (s *Shrunk) Warnings(p *problem.Problem, pairs []problem.Pair) []string {
	const mostNamed = 20
	var named []string
	count := 0
	for _, pair := range pairs {
		if p.Objective.Sign()*pair.Cost < s.level {
			continue
		}
		count++
		if count <= mostNamed {
			row, column := p.RowLabel(pair.Row), p.ColumnLabel(pair.Column)
			named = append(named, fmt.Sprintf("%s with %s (%s)", row, column, phrase.Cost(pair.Cost, false)))
		}
	}
	if count == 0 {
		return nil
	}
	if count > mostNamed {
		named = append(named, fmt.Sprintf("and %s more", phrase.Count(count-mostNamed)))
	}
	return []string{fmt.Sprintf(`%s had to use a cost that looks like a stand-in for "never": %s; `+
		"to leave such pairs out instead, forbid them and ask for partial",
		phrase.Plural(count, "pair"), strings.Join(named, ", "))}
}

// magnitudes sums up the sizes of some numbers.
type magnitudes struct {
	largest float64
	// exponents marks the biased float64 exponents that occur. Zero counts as 1.
	exponents [1 << 11]bool
}

const exponentOfOne = 1023

func (m *magnitudes) add(numbers []float64) {
	// Floats of one sign rank as their bits do.
	largest := math.Float64bits(m.largest)
	for _, x := range numbers {
		size := math.Float64bits(x) << 1 >> 1
		largest = max(largest, size)
		if size == 0 {
			size = exponentOfOne << 52
		}
		m.exponents[size>>52] = true
	}
	m.largest = math.Float64frombits(largest)
}

// aboveGap finds the first wide gap in the magnitudes. It returns the least 2^e ≥ from such that exponent e occurs,
// and the next lower one that occurs is at most e − gapBits. It is infinite if there is none.
func (m *magnitudes) aboveGap(from float64) float64 {
	below := math.MaxInt
	for exponent, held := range m.exponents[:] {
		if !held {
			continue
		}
		if power := math.Ldexp(1, exponent-exponentOfOne); exponent-gapBits >= below && power >= from {
			return power
		}
		below = exponent
	}
	return math.Inf(1)
}
