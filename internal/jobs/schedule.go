package jobs

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // so that a zone's name means the same on every machine
)

// ScheduleError is a bad value of the option at, or of the option due.
type ScheduleError struct {
	Option string
	Reason error
}

func (e *ScheduleError) Error() string { return e.Option + ": " + e.Reason.Error() }
func (e *ScheduleError) Unwrap() error { return e.Reason }

// Schedule sets when the batch starts and when it is due, from a user's words. Either may be empty.
// A time that names no zone is in the given one, and is refused if that is nil.
// The SQL function assignq.moment reads the same words in the same way.
func (s *Submission) Schedule(at, due string, zone *time.Location) error {
	return s.scheduleFrom(time.Now(), at, due, zone)
}

func (s *Submission) scheduleFrom(start time.Time, at, due string, zone *time.Location) (err error) {
	if at != "" {
		if s.StartAt, err = parseMoment(at, start, zone); err != nil {
			return &ScheduleError{"at", err}
		}
		start = later(start, s.StartAt)
	}
	if due == "" {
		return nil
	}
	if s.DueAt, err = parseMoment(due, start, zone); err != nil {
		return &ScheduleError{"due", err}
	}
	if at != "" && s.DueAt.Before(s.StartAt) {
		return &ScheduleError{"due", fmt.Errorf("%s is before the batch starts", due)}
	}
	return nil
}

var (
	// An offset may have lost its + to a URL's query, and then follows a whole time and a space.
	zoneSuffix = regexp.MustCompile(`^(.*?(?:\d|[AaPp][Mm])) *(Z|UTC|[A-Za-z]+/[\w/+-]+|[-+ ]\d\d:\d\d)$`)

	clockLayouts = []string{"15:04", "15:04:05", "3:04PM", "3PM"}
	dateLayouts  = []string{"2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly}
)

// parseMoment reads a delay after from, the next time of day after from, or a date and time.
func parseMoment(text string, from time.Time, zone *time.Location) (time.Time, error) {
	text = strings.TrimSpace(text)
	if delay, err := time.ParseDuration(text); err == nil && delay >= 0 {
		return from.Add(delay), nil
	}
	reading, zone, err := cutZone(text, zone)
	if err != nil {
		return time.Time{}, err
	}
	clock, isClock := parseAny(clockLayouts, strings.ToUpper(strings.ReplaceAll(reading, " ", "")))
	date, isDate := parseAny(dateLayouts, strings.Replace(reading, " ", "T", 1))
	switch {
	case !isClock && (!isDate || date.Year() < 2 || date.Year() > 9998):
		return time.Time{}, fmt.Errorf(
			`%q is not a time: write 90m, "22:00 Europe/Berlin", "2027-01-31 06:30 UTC" or 2027-01-31T06:30:00Z`, text)
	case zone == nil:
		return time.Time{}, fmt.Errorf(`%q needs its time zone, as in "%s Europe/Berlin" or "%[2]s UTC"`, text, reading)
	case isDate:
		return fromWallClock(date, zone), nil
	}
	year, month, day := from.In(zone).Date()
	for ; ; day++ {
		at := fromWallClock(time.Date(year, month, day, clock.Hour(), clock.Minute(), clock.Second(), 0, time.UTC), zone)
		if at.After(from) {
			return at, nil
		}
	}
}

// cutZone parts a time from the zone that it names, if it does.
func cutZone(text string, otherwise *time.Location) (reading string, zone *time.Location, err error) {
	parts := zoneSuffix.FindStringSubmatch(text)
	if parts == nil || parts[2][0] == ' ' && !strings.Contains(parts[1], ":") {
		return text, otherwise, nil
	}
	reading, name := parts[1], strings.Replace(parts[2], " ", "+", 1)
	if fixed, err := time.Parse("Z07:00", name); err == nil {
		_, offset := fixed.Zone()
		return reading, time.FixedZone("", offset), nil
	}
	if zone, err = time.LoadLocation(name); err != nil {
		return "", nil, errors.New(name + " is not a time zone: write one such as Europe/Berlin, UTC or +01:00")
	}
	return reading, zone, nil
}

func parseAny(layouts []string, text string) (time.Time, bool) {
	for _, layout := range layouts {
		if parsed, err := time.Parse(layout, text); err == nil {
			return parsed, true
		}
	}
	return time.Time{}, false
}

// fromWallClock returns the instant at which a zone's clocks show a reading, which is given as if in UTC. A
// daylight saving change can skip a reading or show it twice. It then takes the later of the two instants that
// might be meant, so that nothing starts before the time asked.
func fromWallClock(reading time.Time, zone *time.Location) time.Time {
	byOffsetOf := func(day int) time.Time {
		_, offset := reading.AddDate(0, 0, day).In(zone).Zone()
		return reading.Add(-time.Duration(offset) * time.Second).In(zone)
	}
	before, after := byOffsetOf(-1), byOffsetOf(1)
	if after.Format(time.DateTime) == reading.Format(time.DateTime) {
		return after
	}
	return before
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}
