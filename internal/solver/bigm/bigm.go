// Package bigm deals with huge costs that stand in for "never", such as 1e18.
//
// Once an answer has to use one, float64 cannot tell its other pairs apart: 1e18 + 2 equals 1e18 + 9. So the
// problem is solved again on costs in which each stand-in is as small as it can be while all answers still rank
// the same (shrink.go). That works for any engine, since only the costs change. The first answer's prices
// prove the second too, as its total is no worse.
package bigm

import (
	"fmt"
	"math"
	"strings"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

const (
	// leastStandIn is the power of two under 1e12. Beside smaller costs float64 still holds cents with ease.
	leastStandIn = 1 << 39
	// gapBits is how many powers of two lie between a stand-in and the costs beneath it, at least.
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
	return largest >= leastStandIn || !whole && largest > widestRatio*smallest
}

// Warnings names the pairs that use a stand-in for "never", if any do. A huge cost that the objective
// seeks is a bonus, and gets no warning.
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
			named = append(named, fmt.Sprintf("%s with %s (%s)", p.RowLabel(pair.Row), p.ColumnLabel(pair.Column), phrase.Cost(pair.Cost, false)))
		}
	}
	if count == 0 {
		return nil
	}
	if count > mostNamed {
		named = append(named, fmt.Sprintf("and %s more", phrase.Count(count-mostNamed)))
	}
	return []string{fmt.Sprintf(`%s had to use a cost that looks like a stand-in for "never": %s; `+
		"to leave such pairs out instead, forbid them and ask for partial", phrase.Plural(count, "pair"), strings.Join(named, ", "))}
}

// magnitudes sums up the sizes of some numbers.
type magnitudes struct {
	largest float64
	// exponents has a place for each power of two, as float64 numbers them. Zero counts as 1.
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

// aboveGap returns the least power of two, from a given one on, that has numbers just above it and none for
// gapBits beneath, yet some further down. It is infinite if there is none.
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
