package numeric

import (
	"encoding/binary"
	"math"
	"math/bits"
	"unsafe"

	"assignq/internal/problem"
)

// A converter fills costs from numbers in the machine's byte order. It calls flag with the index of
// each NaN and each integer that was rounded.
type converter func(costs []float64, raw []byte, flag func(k int))

// converters are by NumPy's name for a type, which ends in its size.
var converters = map[string]converter{
	"f8": fromFloats[float64], "f4": fromFloats[float32], "f2": fromHalves,
	"i8": fromIntegers[int64], "i4": fromIntegers[int32], "i2": fromIntegers[int16], "i1": fromIntegers[int8],
	"u8": fromIntegers[uint64], "u4": fromIntegers[uint32], "u2": fromIntegers[uint16], "u1": fromIntegers[uint8],
	"b1": fromIntegers[uint8],
}

var machineIsBigEndian = binary.NativeEndian.Uint16([]byte{0, 1}) == 1

func numbersIn[T any](raw []byte, n int) []T { return unsafe.Slice((*T)(unsafe.Pointer(&raw[0])), n) }

func fromFloats[T float32 | float64](costs []float64, raw []byte, flag func(k int)) {
	for k, x := range numbersIn[T](raw, len(costs)) {
		costs[k] = float64(x) + 0 // which makes minus zero plain zero
		if !(math.Abs(costs[k]) <= math.MaxFloat64) {
			if math.IsNaN(costs[k]) {
				flag(k)
			}
			costs[k] = problem.Forbidden
		}
	}
}

func fromIntegers[T int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64](costs []float64, raw []byte,
	flag func(k int)) {
	for k, n := range numbersIn[T](raw, len(costs)) {
		magnitude := uint64(n)
		if n < 0 {
			magnitude = -magnitude
		}
		costs[k] = float64(n)
		if magnitude>>53 != 0 && bits.Len64(magnitude)-bits.TrailingZeros64(magnitude) > 53 {
			flag(k)
		}
	}
}

func fromHalves(costs []float64, raw []byte, flag func(k int)) {
	for k, half := range numbersIn[uint16](raw, len(costs)) {
		exponent, fraction, sign := int(half>>10&31), float64(half&1023), 1-2*float64(half>>15)
		switch {
		case exponent == 0:
			costs[k] = sign*math.Ldexp(fraction, -24) + 0
		case exponent < 31:
			costs[k] = sign * math.Ldexp(1024+fraction, exponent-25)
		case fraction == 0:
			costs[k] = problem.Forbidden
		default:
			costs[k] = math.NaN()
			flag(k)
		}
	}
}
