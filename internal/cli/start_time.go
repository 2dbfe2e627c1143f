package cli

import (
	"fmt"
	"strings"
	"time"
)

// startTime is the value of --at.
type startTime struct{ time.Time }

func (t *startTime) UnmarshalText(text []byte) (err error) {
	t.Time, err = parseStartTime(string(text), time.Now())
	return err
}

// parseStartTime reads a delay, a time of day (its next occurrence) or a date and time,
// in now's zone unless the text names one.
func parseStartTime(text string, now time.Time) (time.Time, error) {
	text = strings.TrimSpace(text)
	if delay, err := time.ParseDuration(text); err == nil && delay >= 0 {
		return now.Add(delay), nil
	}
	for _, layout := range []string{"15:04", "15:04:05", "3:04PM", "3PM"} {
		clock, err := time.Parse(layout, strings.ToUpper(strings.ReplaceAll(text, " ", "")))
		for day := now.Day(); err == nil; day++ {
			if at := time.Date(now.Year(), now.Month(), day, clock.Hour(), clock.Minute(), clock.Second(), 0, now.Location()); at.After(now) {
				return at, nil
			}
		}
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		// A moment just gone still counts, so that a script may pass the present time.
		if at, err := time.ParseInLocation(layout, strings.Replace(text, " ", "T", 1), now.Location()); err == nil {
			if at.Before(now.Add(-time.Hour)) {
				return time.Time{}, fmt.Errorf("%s is in the past; leave the flag out to start now", text)
			}
			return at, nil
		}
	}
	return time.Time{}, fmt.Errorf("%q is not a time: write 22:00, \"2027-01-31 06:30\", 2027-01-31T06:30:00Z or 90m", text)
}
