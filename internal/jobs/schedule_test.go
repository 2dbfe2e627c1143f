package jobs_test

import (
	"strings"
	"testing"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/testbed"
)

func TestGoAndSQLReadTimesAlike(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	newYork, err := time.LoadLocation("America/New_York")
	if err != nil {
		t.Fatal(err)
	}
	now := time.Date(2027, 3, 13, 21, 0, 0, 0, newYork) // the clocks skip from 2:00 to 3:00 that night
	for text, want := range map[string]string{
		"22:00":                            "2027-03-14 03:00",
		"10 pm":                            "2027-03-14 03:00",
		"10:15PM":                          "2027-03-14 03:15",
		"21:00":                            "2027-03-15 01:00",
		"6:30":                             "2027-03-14 10:30",
		"2:30":                             "2027-03-14 07:30",
		"2027-03-14 02:30":                 "2027-03-14 07:30",
		"2027-11-07 01:30":                 "2027-11-07 06:30", // shown twice
		"2027-10-31 02:30 Europe/Berlin":   "2027-10-31 01:30",
		"2027-03-28 02:30 Europe/Berlin":   "2027-03-28 01:30",
		"22:00 Europe/Berlin":              "2027-03-14 21:00",
		"10pm Asia/Kolkata":                "2027-03-14 16:30",
		"22:00 -08:00":                     "2027-03-14 06:00",
		"03:00 UTC":                        "2027-03-14 03:00",
		"90m":                              "2027-03-14 03:30",
		"1.5h30m":                          "2027-03-14 04:00",
		"2027-04-01":                       "2027-04-01 04:00",
		"2027-04-01T06:30Z":                "2027-04-01 06:30",
		"2027-04-01T06:30:00.123456+02:00": "2027-04-01 04:30",
		"25:00":                            "",
		"2027-02-30 10:00":                 "",
		"22:00 Europe/Atlantis":            "",
		"22:00 CET":                        "",
		"-5m":                              "",
		"tonight":                          "",
	} {
		var submission jobs.Submission
		err := submission.ScheduleFrom(now, text, "", newYork)
		if got := submission.StartAt.UTC().Format("2006-01-02 15:04"); (err != nil) != (want == "") || err == nil && got != want {
			t.Errorf("in Go, %s gave %s, %v; want %q", text, got, err, want)
		}
		got, err := testbed.Query(bed.DatabaseURL, `SET timezone = 'America/New_York';
			SELECT to_char(assignq.moment('`+text+`', '2027-03-13 21:00') AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI')`)
		if got != want || err != nil && !strings.Contains(err.Error(), "is not a time") {
			t.Errorf("in SQL, %s gave %s, %v; want %q", text, got, err, want)
		}
	}
}

func TestDueCountsFromTheStart(t *testing.T) {
	now := time.Date(2027, 1, 31, 5, 0, 0, 0, time.UTC)
	for _, test := range []struct{ at, due, want string }{
		{"22:00 UTC", "06:00 UTC", "2027-02-01 06:00"},
		{"", "06:00 UTC", "2027-01-31 06:00"},
		{"1h", "2h", "2027-01-31 08:00"},
		{"", "2027-02-01T06:00:00 01:00", "2027-02-01 05:00"}, // a query's + reads as a space
		{"", "06:00", "due: \"06:00\" needs its time zone"},
		{"2h", "2027-01-31T06:00Z", "before the batch starts"},
	} {
		var submission jobs.Submission
		err := submission.ScheduleFrom(now, test.at, test.due, nil)
		got := submission.DueAt.UTC().Format("2006-01-02 15:04")
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, test.want) {
			t.Errorf("%+v gave %s", test, got)
		}
	}
}

func FuzzSchedule(f *testing.F) {
	for _, text := range []string{"22:00 Europe/Berlin", "2027-01-31T06:30:00 01:00", "10 pm", "90m"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var submission jobs.Submission
		if submission.Schedule(text, "", time.UTC) != nil {
			return
		}
		if _, err := submission.StartAt.UTC().MarshalJSON(); err != nil {
			t.Fatalf("%q gave a time that status cannot show: %v", text, err)
		}
	})
}
