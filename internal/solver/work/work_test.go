package work

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPassVisitsEachRowOnceInLaneOrder(t *testing.T) {
	const rows, cells = 1000, 20 * CellsPerLane
	for _, threads := range []int{0, 1, 3, 100} {
		m := NewMeter(t.Context(), threads)
		seen := make([][]int, m.Lanes(rows, cells))
		Pass(&m, rows, cells, seen, func(seen [][]int, lane, from, to int) {
			for row := from; row < to; row++ {
				seen[lane] = append(seen[lane], row)
			}
		})
		if all := slices.Concat(seen...); len(slices.Compact(all)) != rows || !slices.IsSorted(all) || m.Spent() != cells {
			t.Errorf("%d threads visited %d rows and spent %d", threads, len(all), m.Spent())
		}
	}
}

func TestAnEndedContextAbandonsAPass(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	visits := 0
	search := func() (err error) {
		defer Recover(&err)
		m := NewMeter(ctx, 1)
		Pass(&m, 100, 100*CellsPerLane, 0, func(_, _, _, _ int) { visits++; cancel() })
		return nil
	}
	if err := search(); !errors.Is(err, context.Canceled) || visits != 1 {
		t.Errorf("got %v after %d visits", err, visits)
	}
}

func TestRecoverLetsOtherPanicsThrough(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "fault" {
			t.Errorf("recovered %v", cause)
		}
	}()
	var err error
	defer Recover(&err)
	panic("fault")
}

func TestBitsetListsItsMembers(t *testing.T) {
	var set Bitset
	if count := set.ResetFull(130).Count(); count != 130 {
		t.Errorf("a full set has %d members", count)
	}
	want := []int32{0, 5, 63, 64, 129}
	set.ResetEmpty(130)
	for _, line := range want {
		set.Add(line)
	}
	for limit := range len(want) + 1 {
		if got := set.AppendTo(make([]int32, 0, 8), 0, limit); !slices.Equal(got, want[:limit]) {
			t.Errorf("up to %d: %v", limit, got)
		}
	}
}

func TestRankedAgreesWithSorting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for size := 1; size < 200; size++ {
		numbers, kinds := make([]float64, size), 1+r.IntN(size)
		for k := range numbers {
			numbers[k] = float64(r.IntN(kinds))
		}
		place := r.IntN(size)
		if want := slices.Sorted(slices.Values(numbers))[place]; Ranked(numbers, place) != want {
			t.Fatalf("%v has %v at %d", numbers, want, place)
		}
	}
}

func TestAHeapGivesItsKeysInOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for size := 1; size < 40; size++ {
		var h Heap
		for line := range int32(size) {
			h = append(h, Keyed{float64(r.IntN(20)), line})
		}
		h.Order()
		h.Replace(float64(r.IntN(20)), 0)
		h.Push(float64(r.IntN(20)), 0)
		var keys []float64
		for least := h.Least(); len(h) > 0 && h.Pop().Key == least; least = h.Least() {
			keys = append(keys, least)
		}
		if len(keys) != size+1 || !slices.IsSorted(keys) {
			t.Errorf("%d entries came out as %v", size+1, keys)
		}
	}
}
