package format

import (
	"hash/maphash"
	"math"
)

const censusBits = 1 << 26

var censusSeed = maphash.MakeSeed()

// census counts distinct hashes in fixed memory, by linear counting (Whang, Vander-Zanden and
// Taylor, 1990): each sets one bit, and the share of bits still clear tells how many there were.
type census struct {
	bits []uint64
	set  int
}

// add reports whether a hash is certainly new.
func (c *census) add(hash uint64) bool {
	if c.bits == nil {
		c.bits = make([]uint64, censusBits/64)
	}
	word, bit := &c.bits[hash%censusBits/64], uint64(1)<<(hash%64)
	if *word&bit != 0 {
		return false
	}
	*word |= bit
	c.set++
	return true
}

// atLeast is the estimate less ten standard errors, which at ten million is a tenth of a percent.
func (c *census) atLeast() int64 {
	load := -math.Log1p(-float64(min(c.set, censusBits-1)) / censusBits)
	estimate := censusBits*load - 10*math.Sqrt(censusBits*max(math.Expm1(load)-load, 0)) - 10
	return max(int64(c.set), int64(estimate))
}
