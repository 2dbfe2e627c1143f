package idset

import (
	"strconv"
	"testing"
)

func TestFindsEveryRepeatAndNothingElse(t *testing.T) {
	const n = 400_000 // enough for runs to be merged twice over
	var s Set
	defer s.Close()
	add := func(k int, want bool) {
		if fresh, err := s.Add(strconv.Itoa(k)); fresh != want || err != nil {
			t.Fatalf("id %d: new is %v, want %v (%v)", k, fresh, want, err)
		}
	}
	for k := range n {
		if add(k, true); k%5 == 0 {
			add(k/2, false)
		}
	}
	for k := 0; k < n; k += 3 {
		add(k, false)
	}
	if len(s.runs) != 2 || len(s.table) > 1<<maxTableBits+64 {
		t.Errorf("%d runs and %d slots, want 2 runs and a table of fixed size", len(s.runs), len(s.table))
	}
}

func TestSmallSetsNeedNoDisk(t *testing.T) {
	t.Setenv("TMPDIR", "/no/such/folder")
	var s Set
	defer s.Close()
	for k := range 1 << maxTableBits {
		if _, err := s.Add(strconv.Itoa(k)); err != nil {
			if k < 50_000 {
				t.Fatalf("id %d: %v", k, err)
			}
			return
		}
	}
	t.Fatal("the failure to spill went unreported")
}

func BenchmarkAdd(b *testing.B) {
	var s Set
	defer s.Close()
	for k := 0; b.Loop(); k++ {
		if _, err := s.Add(strconv.Itoa(k)); err != nil {
			b.Fatal(err)
		}
	}
}
