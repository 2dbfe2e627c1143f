package store

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"assignq/internal/problem"
)

// packing is how a run of costs is written: a byte with the bits that each takes, and then,
// unless they are floats, the base as a varint.
//
// At floatBits, the costs are little-endian float64. Otherwise they are whole, and each is its
// distance above the base, or all ones for forbidden, packed from the lowest bit of each byte up.
type packing struct {
	bits int
	base int64
}

const (
	floatBits      = 64
	maxPackedBits  = 32
	maxPackingSize = 1 + binary.MaxVarintLen64
)

// packingFor finds the fewest bits that hold every cost exactly.
func packingFor(costs []float64) packing {
	least, most := int64(math.MaxInt64), int64(math.MinInt64)
	for _, cost := range costs {
		whole := int64(cost)
		if math.Float64bits(float64(whole)) != math.Float64bits(cost) || math.Abs(cost) > 1<<53 {
			if cost > math.MaxFloat64 {
				continue
			}
			return packing{bits: floatBits}
		}
		least, most = min(least, whole), max(most, whole)
	}
	if least > most {
		return packing{bits: 1}
	}
	if width := bits.Len64(uint64(most-least) + 1); width <= maxPackedBits {
		return packing{bits: width, base: least}
	}
	return packing{bits: floatBits}
}

func (p packing) appendHeader(data []byte) []byte {
	if data = append(data, byte(p.bits)); p.bits == floatBits {
		return data
	}
	return binary.AppendVarint(data, p.base)
}

// readPacking returns a packing and the size of its header, which is 0 if that is malformed.
func readPacking(data []byte) (p packing, size int) {
	if len(data) == 0 {
		return p, 0
	}
	if p.bits = int(data[0]); p.bits == floatBits {
		return p, 1
	}
	if p.base, size = binary.Varint(data[1:]); size <= 0 || p.bits == 0 || p.bits > maxPackedBits {
		return packing{}, 0
	}
	return p, 1 + size
}

// size is the bytes that so many costs take.
func (p packing) size(count int) int { return (count*p.bits + 7) / 8 }

func (p packing) append(data []byte, costs []float64) []byte {
	data = slices.Grow(data, p.size(len(costs)))
	if p.bits == floatBits {
		for _, cost := range costs {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(cost))
		}
		return data
	}
	var pending uint64
	held := 0
	for _, cost := range costs {
		code := uint64(1)<<p.bits - 1
		if cost <= math.MaxFloat64 {
			code = uint64(int64(cost) - p.base)
		}
		pending |= code << held
		if held += p.bits; held >= 32 {
			data = binary.LittleEndian.AppendUint32(data, uint32(pending))
			pending, held = pending>>32, held-32
		}
	}
	for ; held > 0; pending, held = pending>>8, held-8 {
		data = append(data, byte(pending))
	}
	return data
}

// read fills costs from data, which holds their size in bytes.
func (p packing) read(costs []float64, data []byte) {
	if p.bits == floatBits {
		for k := range costs {
			costs[k] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*k:]))
		}
		return
	}
	var pending uint64
	held, forbidden := 0, uint64(1)<<p.bits-1
	for k := range costs {
		if held < p.bits {
			var word [4]byte
			if len(data) >= len(word) {
				word, data = [4]byte(data), data[len(word):]
			} else {
				copy(word[:], data)
			}
			pending, held = pending|uint64(binary.LittleEndian.Uint32(word[:]))<<held, held+32
		}
		if code := pending & forbidden; code == forbidden {
			costs[k] = problem.Forbidden
		} else {
			costs[k] = float64(p.base + int64(code))
		}
		pending, held = pending>>p.bits, held-p.bits
	}
}
