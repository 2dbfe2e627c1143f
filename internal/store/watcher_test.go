package store

import "testing"

func TestANotificationWakesOnlyThoseItConcerns(t *testing.T) {
	for sent, want := range map[int64][3]int{7: {1, 1, 0}, 8: {0, 1, 0}, AnyBatch: {1, 1, 0}, Cancellations: {0, 1, 1}} {
		w := &watcher{start: func() {}, watches: map[chan struct{}]int64{}}
		one, _ := w.watch(7)
		all, _ := w.watch(AnyBatch)
		canceled, _ := w.watch(Cancellations)
		w.signal(sent)
		if got := [3]int{len(one), len(all), len(canceled)}; got != want {
			t.Errorf("%d woke the watchers of batch 7, any batch and cancellations %v times, want %v", sent, got, want)
		}
	}
}
