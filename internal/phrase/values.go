package phrase

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Cost writes a cost as people read it: in its shortest exact form, or, for durations in
// seconds, as h:mm:ss.
func Cost(x float64, durations bool) string {
	switch {
	case math.IsInf(x, 0) || math.IsNaN(x):
		return strconv.FormatFloat(x, 'g', -1, 64)
	case !durations || math.Abs(x) >= 1e15:
		return string(AppendNumber(nil, x))
	}
	sign := ""
	if x < 0 {
		sign = "-"
	}
	seconds := int64(math.Abs(x))
	clock := fmt.Sprintf("%s%d:%02d:%02d", sign, seconds/3600, seconds/60%60, seconds%60)
	if _, fraction, found := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), "."); found {
		clock += "." + fraction
	}
	return clock
}

// AppendNumber writes the shortest decimal that reads back as x, or null if x is not finite.
// Past 2^53 it uses an exponent, so that nobody takes the padding zeros for exact digits.
func AppendNumber(dst []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size <= 1<<53 && x == math.Trunc(x):
		return strconv.AppendInt(dst, int64(x), 10)
	case size >= 1e-6 && size < 1<<53:
		return strconv.AppendFloat(dst, x, 'f', -1, 64)
	case size <= math.MaxFloat64:
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return append(dst, "null"...)
}

// AppendJSONString appends text in quotes, with all that Printable escapes written as JSON escapes.
func AppendJSONString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, c := range s {
		switch {
		case c == '"' || c == '\\':
			dst = append(dst, '\\', byte(c))
		case c >= ' ' && c <= '~':
			dst = append(dst, byte(c))
		default:
			dst = AppendJSONRune(dst, c)
		}
	}
	return append(dst, '"')
}

// AppendJSONRune appends a character of a JSON string, as an escape if a terminal would act on it.
func AppendJSONRune(dst []byte, c rune) []byte {
	if !unprintable(c) {
		return utf8.AppendRune(dst, c)
	}
	const hex = "0123456789abcdef"
	return append(dst, '\\', 'u', hex[c>>12&15], hex[c>>8&15], hex[c>>4&15], hex[c&15])
}
