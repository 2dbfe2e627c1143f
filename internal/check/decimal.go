package check

import (
	"bytes"
	"math"
	"math/big"
	"strconv"
)

// A cost stands for the shortest decimal that reads back as its float64, so 0.1 is one tenth.

// exactWhole is the magnitude up to which float64 holds every whole number.
const exactWhole = 1 << 53

func isWhole(x float64) bool { return x == math.Trunc(x) }

func smallWhole(x float64) bool { return math.Abs(x) <= exactWhole && isWhole(x) }

// asDecimal returns the number that a cost stands for.
func asDecimal(x float64) *big.Rat {
	if smallWhole(x) {
		return new(big.Rat).SetInt64(int64(x))
	}
	decimal, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return decimal
}

const (
	// A decimalSum counts in limbs of nine digits, from 1e-342 up to past 1e330.
	limbDigits, limbBase = 9, 1_000_000_000
	unitsLimb, limbCount = 38, 78
)

// decimalSum adds up to 2^32 costs exactly. Sums of asDecimal are the same, but allocate.
type decimalSum struct {
	// The sum is Σ limbs[k] × limbBase^(k − unitsLimb), and only limbs[low:high] are not zero.
	limbs     [limbCount]int64
	low, high int
}

func (s *decimalSum) reset() {
	clear(s.limbs[s.low:s.high])
	s.low, s.high = unitsLimb, unitsLimb+2
}

// add adds cost × times. The cost must be finite.
func (s *decimalSum) add(cost float64, times int64) {
	if smallWhole(cost) {
		s.limbs[unitsLimb] += int64(cost) % limbBase * times
		s.limbs[unitsLimb+1] += int64(cost) / limbBase * times
		return
	}
	digits, power := shortestDigits(math.Abs(cost))
	if cost < 0 {
		times = -times
	}
	place := power + unitsLimb*limbDigits
	limb, shift := place/limbDigits, int64(math.Pow10(place%limbDigits))
	lower := digits % limbBase * shift
	upper := digits/limbBase*shift + lower/limbBase
	s.limbs[limb] += lower % limbBase * times
	s.limbs[limb+1] += upper % limbBase * times
	s.limbs[limb+2] += upper / limbBase * times
	s.low, s.high = min(s.low, limb), max(s.high, limb+3)
}

// shortestDigits returns a positive float's decimal as digits × 10^power.
func shortestDigits(x float64) (digits int64, power int) {
	var buffer [32]byte
	mantissa, exponent, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], x, 'e', -1, 64), []byte("e"))
	power, _ = strconv.Atoi(string(exponent))
	digits = int64(mantissa[0] - '0')
	for _, digit := range mantissa[min(2, len(mantissa)):] {
		digits, power = 10*digits+int64(digit-'0'), power-1
	}
	return digits, power
}

// nearestFloat rounds the sum, to an infinity if it is past float64.
func (s *decimalSum) nearestFloat() float64 {
	// Whole costs are the common case, and converting an int64 rounds just once.
	if billions := s.limbs[unitsLimb+1]; s.low == unitsLimb && s.high == unitsLimb+2 && max(billions, -billions) < limbBase {
		return float64(billions*limbBase + s.limbs[unitsLimb])
	}
	var buffer [limbCount*limbDigits + 8]byte
	sign := int64(1)
	text, negative := s.appendDigits(buffer[:0], sign)
	if negative {
		sign = -1
		text, _ = s.appendDigits(buffer[:0], sign)
	}
	significant := bytes.TrimRight(text, "0")
	if len(significant) == 0 {
		return 0
	}
	power := (s.low-unitsLimb)*limbDigits + len(text) - len(significant)
	text = strconv.AppendInt(append(bytes.TrimLeft(significant, "0"), 'e'), int64(power), 10)
	magnitude, _ := strconv.ParseFloat(string(text), 64)
	return float64(sign) * magnitude
}

// appendDigits writes sign × the sum down to its lowest limb, unless that is negative.
func (s *decimalSum) appendDigits(text []byte, sign int64) (_ []byte, negative bool) {
	// Two limbs more take every carry.
	limbs := s.limbs[s.low : s.high+2]
	text = text[:len(limbs)*limbDigits]
	carry, at := int64(0), len(text)
	for _, limb := range limbs {
		carry += sign * limb
		rest := (carry%limbBase + limbBase) % limbBase
		carry = (carry - rest) / limbBase
		for range limbDigits {
			at--
			text[at], rest = byte('0'+rest%10), rest/10
		}
	}
	return text, carry < 0
}
