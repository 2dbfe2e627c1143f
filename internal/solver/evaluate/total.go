package evaluate

import (
	"math"
	"strconv"

	"assignq/internal/problem"
)

// Total returns the float64 nearest to the sum of the pairs' costs, each taken as the shortest
// decimal that stands for it, so that 0.1 + 0.2 is 0.3. It is infinite if that is past float64.
func Total(pairs []problem.Pair) float64 {
	sum, magnitude := 0.0, 0.0
	for _, pair := range pairs {
		sum += pair.Cost
		if magnitude += math.Abs(pair.Cost); pair.Cost != math.Trunc(pair.Cost) || magnitude >= 1<<53 {
			return decimalTotal(pairs)
		}
	}
	return sum
}

const (
	// unitsPlace is the index of the units among a sum's digits. No shortest decimal of a float64
	// has a digit below 1e-324 or above 1e308, and carries add fewer than 20 places.
	unitsPlace    = 324
	decimalPlaces = unitsPlace + 309 + 20
)

// decimalTotal adds exactly in base ten: it sums each decimal place, and propagates the carries last.
func decimalTotal(pairs []problem.Pair) float64 {
	var places [decimalPlaces]int64
	var buffer [decimalPlaces + 16]byte
	low, high := unitsPlace, unitsPlace
	for _, pair := range pairs {
		if math.IsInf(pair.Cost, 0) {
			return pair.Cost
		}
		text := strconv.AppendFloat(buffer[:0], math.Abs(pair.Cost), 'e', -1, 64)
		digits, exponent := splitDecimal(text)
		first, sign := unitsPlace+exponent, int64(math.Copysign(1, pair.Cost))
		for k, digit := range digits {
			places[first-k] += sign * int64(digit-'0')
		}
		low, high = min(low, first+1-len(digits)), max(high, first)
	}

	text := buffer[:0]
	digits, negative := carry(places[low:], high+1-low)
	if negative {
		text = append(text, '-')
	}
	for k := len(digits) - 1; k >= 0; k-- {
		text = append(text, byte('0'+max(digits[k], -digits[k])))
	}
	text = strconv.AppendInt(append(text, 'e'), int64(low-unitsPlace), 10)
	total, _ := strconv.ParseFloat(string(text), 64) // The only error is overflow, which gives an infinity.
	return total
}

// splitDecimal takes apart text such as 1.25e-07, which it overwrites, into 125 and -7.
func splitDecimal(text []byte) (digits []byte, exponent int) {
	end, unit := len(text)-1, 1
	for ; text[end] >= '0'; end, unit = end-1, unit*10 {
		exponent += unit * int(text[end]-'0')
	}
	if text[end] == '-' {
		exponent = -exponent
	}
	if digits = text[:end-1]; len(digits) > 1 {
		digits[1] = digits[0]
		return digits[1:], exponent
	}
	return digits, exponent
}

// carry turns the first used places, lowest first, into single digits of one sign.
func carry(places []int64, used int) (digits []int64, negative bool) {
	carried := int64(0)
	for k := 0; k < used || carried != 0; k++ {
		carried += places[k]
		places[k], carried = carried%10, carried/10
		used = max(used, k+1)
	}
	for used > 1 && places[used-1] == 0 {
		used--
	}
	// Each digit is now within ±9, so the highest gives the sign, and the others borrow to match it.
	sign := int64(1)
	if places[used-1] < 0 {
		sign = -1
	}
	for k := range used - 1 {
		if places[k]*sign < 0 {
			places[k] += 10 * sign
			places[k+1] -= sign
		}
	}
	return places[:used], sign < 0
}
