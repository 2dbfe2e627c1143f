package numeric

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// npyElement is the type of a NumPy array's numbers.
type npyElement struct {
	kind      byte // f, i, u or b
	size      int
	bigEndian bool
}

func parseElement(descr string) (npyElement, error) {
	name := strings.TrimLeft(descr, "<>|=")
	if !slices.Contains([]string{"f8", "f4", "f2", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1", "b1"}, name) {
		return npyElement{}, fmt.Errorf("the NumPy type %s is not one of costs: convert the array with astype(float)", phrase.Quote(descr))
	}
	return npyElement{kind: name[0], size: int(name[1] - '0'), bigEndian: descr[0] == '>'}, nil
}

// convert fills costs from raw, which it may change. It calls flag with the index of each NaN
// and each integer that was rounded.
func (e npyElement) convert(costs []float64, raw []byte, flag func(k int)) {
	if e.bigEndian {
		for number := range slices.Chunk(raw, e.size) {
			slices.Reverse(number)
		}
	}
	if e.kind != 'f' {
		e.convertIntegers(costs, raw, flag)
		return
	}
	for k := range costs {
		var x float64
		switch e.size {
		case 8:
			x = math.Float64frombits(binary.LittleEndian.Uint64(raw[8*k:]))
		case 4:
			x = float64(math.Float32frombits(binary.LittleEndian.Uint32(raw[4*k:])))
		default:
			x = halfFloat(binary.LittleEndian.Uint16(raw[2*k:]))
		}
		costs[k] = x + 0 // which makes minus zero plain zero
		if x-x != 0 {
			if math.IsNaN(x) {
				flag(k)
			}
			costs[k] = problem.Forbidden
		}
	}
}

func (e npyElement) convertIntegers(costs []float64, raw []byte, flag func(k int)) {
	unused := uint(64 - 8*e.size)
	for k := range costs {
		var magnitude uint64
		switch e.size {
		case 8:
			magnitude = binary.LittleEndian.Uint64(raw[8*k:])
		case 4:
			magnitude = uint64(binary.LittleEndian.Uint32(raw[4*k:]))
		case 2:
			magnitude = uint64(binary.LittleEndian.Uint16(raw[2*k:]))
		default:
			magnitude = uint64(raw[k])
		}
		if e.kind == 'i' {
			signed := int64(magnitude<<unused) >> unused
			costs[k], magnitude = float64(signed), uint64(max(signed, -signed))
		} else {
			costs[k] = float64(magnitude)
		}
		if magnitude>>53 != 0 && bits.Len64(magnitude)-bits.TrailingZeros64(magnitude) > 53 {
			flag(k)
		}
	}
}

func halfFloat(half uint16) float64 {
	exponent, fraction := int(half>>10&31), float64(half&1023)
	x := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		x = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction == 0:
		x = math.Inf(1)
	case exponent == 31:
		x = math.NaN()
	}
	if half>>15 != 0 {
		return -x
	}
	return x
}
