package decimal

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func agreesWithStrconv(t *testing.T, text string) {
	t.Helper()
	got, end, verdict := Scan([]byte(text), 0, '.')
	if verdict == Missing {
		if _, err := strconv.ParseFloat(text, 64); err == nil && !strings.ContainsAny(text, "nNxX") {
			t.Fatalf("%q was not read", text)
		}
		return
	}
	want, err := strconv.ParseFloat(text[:end], 64)
	if (err != nil) != (verdict == TooLarge) || err == nil && math.Float64bits(got) != math.Float64bits(want+0) {
		t.Fatalf("%q gave %v (verdict %d), want %v (%v)", text[:end], got, verdict, want, err)
	}
}

func TestRoundsLikeStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 150_000 {
		x := (random.Float64() - 0.5) * math.Pow(10, float64(random.IntN(100)-60))
		agreesWithStrconv(t, strconv.FormatFloat(x, 'g', -1, 64))
		agreesWithStrconv(t, strconv.FormatFloat(x, 'e', random.IntN(22), 64))
		agreesWithStrconv(t, strconv.FormatFloat(x, 'f', random.IntN(30), 64))
		agreesWithStrconv(t, fmt.Sprintf("%de%d", random.Uint64()>>random.IntN(64), random.IntN(700)-350))
		// Exact ties between two floats, and their neighbours.
		whole := 1<<51 + random.Uint64N(1<<51)
		for _, fraction := range []string{"25", "75", "249", "251"} {
			agreesWithStrconv(t, fmt.Sprintf("%d.%s", whole, fraction))
		}
	}
}

func TestVerdicts(t *testing.T) {
	for text, want := range map[string]Verdict{
		"9007199254740992": Held, "9007199254740993": Rounded, "-9007199254740993.0": Rounded, "9007199254740994": Held,
		"18014398509481990": Rounded, "9.007199254740993e15": Rounded, "1000000000000000000": Held, "1e23": Held,
		"100000000000000000000000": Rounded, "1.7976931348623157e308": Held, "1.000000000000000020e+30": Held,
		"1e309": TooLarge, "-1e99999999999999999999": TooLarge, "1e-999": Held, "0e999": Held,
		"": Missing, "-": Missing, ".": Missing, "1e": Missing, "0x10": Missing, "1_000": Missing,
	} {
		if _, got := Parse([]byte(text)); got != want {
			t.Errorf("%q: verdict %d, want %d", text, got, want)
		}
	}
}

func FuzzScan(f *testing.F) {
	for _, seed := range []string{"0.12345678901234567", "-1e-48", "4503599627370496.5", "000000000000000000001.5", "1e308"} {
		f.Add(seed)
	}
	f.Fuzz(agreesWithStrconv)
}
