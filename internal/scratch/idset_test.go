package scratch

import (
	"strconv"
	"testing"
)

func TestFindsEveryRepeatAndNothingElse(t *testing.T) {
	const n = buckets * pageBytes / hashBytes * 9 / 8 // enough for some buckets to start a second page
	var s IDSet
	defer s.Close()
	add := func(k int, want bool) {
		if fresh, err := s.Add(strconv.Itoa(k)); fresh != want || err != nil {
			t.Fatalf("id %d: new is %v, want %v (%v)", k, fresh, want, err)
		}
	}
	for k := range n {
		if add(k, true); k%200 == 0 {
			add(k/2, false)
		}
	}
	for k := 0; k < n; k += 61 {
		add(k, false)
	}
	if b := s.buckets[0]; b.stored < pageBytes/2 || len(b.held) >= heldBytes {
		t.Errorf("a bucket has %d bytes in the file and %d in memory", b.stored, len(b.held))
	}
}

func TestSmallSetsNeedNoDisk(t *testing.T) {
	t.Setenv("TMPDIR", "/no/such/folder")
	var s IDSet
	defer s.Close()
	for k := range buckets * heldBytes / hashBytes {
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
	var s IDSet
	defer s.Close()
	for k := 0; b.Loop(); k++ {
		if _, err := s.Add(strconv.Itoa(k)); err != nil {
			b.Fatal(err)
		}
	}
}
