package lexicon

import (
	"math"
	"testing"
)

func TestReadings(t *testing.T) {
	for text, want := range map[string]Reading{
		"1,234":          {Class: Number, Doubt: ',', Value: 1.234, Other: 1234},
		"-1.234 €":       {Class: Number, Doubt: '.', Value: -1.234, Other: -1234, Unit: "€"},
		"0,234":          {Class: Number, Shows: ',', Value: 0.234},
		"1234.567":       {Class: Number, Shows: '.', Value: 1234.567},
		"1,234,567":      {Class: Number, Shows: '.', Value: 1234567},
		"R$ 1.234,5":     {Class: Number, Shows: ',', Value: 1234.5, Unit: "r$"},
		"Rs.500":         {Class: Number, Value: 500, Unit: "rs."},
		"$.50":           {Class: Number, Shows: '.', Value: 0.5, Unit: "$"},
		"$ (12)":         {Class: Number, Value: -12, Unit: "$"},
		"1.1%":           {Class: Number, Shows: '.', Value: 0.011, Unit: "%"},
		"5m":             {Class: Number, Value: 5, Unit: "m"},
		`="12"`:          {Class: Number, Value: 12},
		"1:30":           {Class: Number, Doubt: ':', Value: 5400, Other: 90, Unit: Time},
		"-0:01:01,5":     {Class: Number, Value: -61.5, Unit: Time},
		"1.1 h":          {Class: Number, Value: 3960, Unit: Time},
		"1 day, 2:00:00": {Class: Number, Value: 93600, Unit: Time},
	} {
		if got := Read(text); got != want {
			t.Errorf("%q: got %+v, want %+v", text, got, want)
		}
	}
}

func TestNamesAndMistakesAreText(t *testing.T) {
	for _, text := range []string{"M1", "KM-1", "A-1", "1st", "3d", "1,23,4", "1.2.3", "12,34.5", "1 2", "1-2", "--1", "(-1)", "1/2", "<5", "5k", "$5%",
		"1:75", "2024-03-01", "0x10", "1_000", "30 min 1 h", "-1 day, 23:00:00", "1.200 h", "(1", "5-"} {
		if got := Read(text); got.Class != Text {
			t.Errorf("%q was read as %+v", text, got)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"($1,234.50)", "1.234,5 €", "1 day, 2:00:00.5", "PT1H30M", "１２%", "Rs. 12,34,567", "#DIV/0!"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r := Read(Trim(text))
		if math.IsNaN(r.Value-r.Value) || math.IsNaN(r.Other-r.Other) || r.Class != Number && r.Value != 0 || r.Doubt != 0 && r.Value == r.Other {
			t.Fatalf("%q was read as %+v", text, r)
		}
	})
}
