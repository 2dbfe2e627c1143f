package cli

import (
	"testing"
	"time"
)

func TestAStartLongGoneIsRefused(t *testing.T) {
	for ago, taken := range map[time.Duration]bool{-time.Hour: true, time.Minute: true, 2 * time.Hour: false} {
		if err := new(startTime).UnmarshalText([]byte(time.Now().Add(-ago).Format(time.RFC3339))); (err == nil) != taken {
			t.Errorf("%v ago gave %v", ago, err)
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
