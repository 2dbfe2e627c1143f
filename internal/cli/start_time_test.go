package cli

import (
	"testing"
	"time"
	_ "time/tzdata"
)

func TestStartTimes(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	now := time.Date(2027, 3, 27, 21, 0, 0, 0, berlin) // the clocks go forward that night
	for text, want := range map[string]string{
		"22:00":                "2027-03-27T22:00:00+01:00",
		"10 pm":                "2027-03-27T22:00:00+01:00",
		"21:00":                "2027-03-28T21:00:00+02:00",
		"6:30":                 "2027-03-28T06:30:00+02:00",
		"90m":                  "2027-03-27T22:30:00+01:00",
		"2027-04-01 06:30":     "2027-04-01T06:30:00+02:00",
		"2027-04-01T06:30:00Z": "2027-04-01T06:30:00Z",
		"2026-04-01 06:30":     "",
		"25:00":                "",
		"-5m":                  "",
		"tonight":              "",
	} {
		at, err := parseStartTime(text, now)
		if (err != nil) != (want == "") || err == nil && at.Format(time.RFC3339) != want {
			t.Errorf("%s gave %v, %v; want %q", text, at, err, want)
		}
	}
}

func TestAges(t *testing.T) {
	for text, want := range map[string]time.Duration{"30d": 720 * time.Hour, "90m": 90 * time.Minute, "0s": 0, "0d": 0, "-1d": -1, "-1h": -1, "30": -1} {
		var a age
		if err := a.UnmarshalText([]byte(text)); (err != nil) != (want < 0) || err == nil && time.Duration(a) != want {
			t.Errorf("%s gave %v, %v", text, time.Duration(a), err)
		}
	}
}
