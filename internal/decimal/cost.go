package decimal

import (
	"bytes"
	"errors"
	"math"
	"regexp"
)

// The ways in which a word fails to be a cost. Each reads on from the word's place.
var (
	ErrNaN       = errors.New("is NaN, which is not a cost")
	ErrTooLarge  = errors.New("is past the range of float64")
	ErrNotNumber = errors.New("is not a number")
)

// maxLength is far more than any number takes. A parser may cut a longer word there.
const maxLength = 4 << 10

// ParseCost reads a plain number, or an infinity of either sign as +Inf.
func ParseCost(word []byte) (x float64, rounded bool, err error) {
	x, verdict := Parse(word)
	switch {
	case len(word) >= maxLength:
		return 0, false, ErrNotNumber
	case verdict == TooLarge:
		return 0, false, ErrTooLarge
	case verdict != Missing:
		return x, verdict == Rounded, nil
	}
	if len(word) > 0 && (word[0] == '-' || word[0] == '+') {
		word = word[1:]
	}
	switch {
	case bytes.EqualFold(word, []byte("inf")), bytes.EqualFold(word, []byte("infinity")):
		return math.Inf(1), false, nil
	case bytes.EqualFold(word, []byte("nan")):
		return 0, false, ErrNaN
	}
	return 0, false, ErrNotNumber
}

// IsCount reports whether a number is whole and not negative.
func IsCount(x float64) bool { return x >= 0 && x == math.Trunc(x) }

var fortranNumber = regexp.MustCompile(`^([-+]?(?:\d+\.?\d*|\.\d+))[dD]([-+]?\d+)$`)

// FromFortran respells a number such as 4.0D+00 with an e, and leaves any other text as it is.
func FromFortran(text []byte) []byte { return fortranNumber.ReplaceAll(text, []byte("${1}e$2")) }
