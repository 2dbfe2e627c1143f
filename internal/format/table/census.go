package table

import (
	"math"
)

const censusBits = 1 << 26

// census counts distinct hashes in fixed memory, by linear counting (Whang, Vander-Zanden and
// Taylor, 1990): each sets one bit, and the share of bits still clear tells how many there were.
type census struct {
	bits []uint64
	set  int
}

func (c *census) add(hash uint64) {
	if c.bits == nil {
		c.bits = make([]uint64, censusBits/64)
	}
	if word, bit := &c.bits[hash%censusBits/64], uint64(1)<<(hash%64); *word&bit == 0 {
		*word |= bit
		c.set++
	}
}

// atLeast is the estimate less ten standard errors, which at ten million is a tenth of a percent.
func (c *census) atLeast() int64 {
	load := -math.Log1p(-float64(min(c.set, censusBits-1)) / censusBits)
	estimate := censusBits*load - 10*math.Sqrt(censusBits*max(math.Expm1(load)-load, 0)) - 10
	return max(int64(c.set), int64(estimate))
}
