package lexicon

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

var (
	// clockPattern also takes the days that pandas and Python put in front.
	clockPattern = regexp.MustCompile(`^(-)?(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d{1,12}))?$`)
	// partPattern is one part of a time such as 1h 30min. Three decimals could be thousands.
	partPattern = regexp.MustCompile(`^(\d{1,9}(?:[.,]\d{1,2})?) ?([a-z]+) ?`)

	secondsIn = map[string]int64{"d": 86400, "day": 86400, "days": 86400, "h": 3600, "hr": 3600, "hrs": 3600,
		"hour": 3600, "hours": 3600,
		"m": 60, "min": 60, "mins": 60, "minute": 60, "minutes": 60, "s": 1, "sec": 1, "secs": 1, "second": 1, "seconds": 1}
)

func readDuration(text string) (Reading, bool) {
	if strings.Contains(text, ":") {
		return readClock(text)
	}
	rest, iso := strings.CutPrefix(text, "pt")
	if rest == "" || rest[0]-'0' > 9 || rest[len(rest)-1] < 'a' {
		return Reading{}, false
	}
	total, previous := new(big.Rat), int64(1<<62)
	for parts := 0; rest != ""; parts++ {
		match := partPattern.FindStringSubmatch(rest)
		if match == nil {
			return Reading{}, false
		}
		rest = rest[len(match[0]):]
		unit := secondsIn[match[2]]
		// Alone, 5m may be metres and 3d the name of a class.
		if alone := parts == 0 && rest == "" && !iso; unit == 0 || unit >= previous ||
			alone && (match[2] == "m" || match[2] == "d") {
			return Reading{}, false
		}
		previous = unit
		part, _ := new(big.Rat).SetString(strings.Replace(match[1], ",", ".", 1))
		total.Add(total, part.Mul(part, big.NewRat(unit, 1)))
	}
	seconds, _ := total.Float64()
	return Reading{Class: Number, Unit: Time, Value: seconds}, true
}

func readClock(text string) (Reading, bool) {
	match := clockPattern.FindStringSubmatch(text)
	// Python's "-1 day, 23:00:00" negates only the days.
	if match == nil || match[1] != "" && match[2] != "" {
		return Reading{}, false
	}
	number := func(k int) int64 {
		n, _ := strconv.ParseInt(match[k], 10, 64) // a part that is left out is 0
		return n
	}
	seconds := func(whole int64) float64 {
		x, _ := strconv.ParseFloat(match[1]+strconv.FormatInt(whole, 10)+"."+match[6], 64)
		return x + 0
	}
	minutes := number(3)*60 + number(4)
	reading := Reading{Class: Number, Unit: Time, Value: seconds(number(2)*86400 + minutes*60 + number(5))}
	switch {
	case match[5] != "" || match[2] != "":
	case match[6] != "": // only seconds have fractions
		reading.Value = seconds(minutes)
	case minutes != 0:
		reading.Doubt, reading.Other = ':', seconds(minutes)
	}
	return reading, true
}
