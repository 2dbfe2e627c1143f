package gather

import (
	"context"
	"errors"
	"reflect"
	"sync"
	"testing"
	"testing/synctest"
)

func TestThoseWhoArriveDuringARunShareTheNext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var runs [][]int
		proceed, failure := make(chan struct{}), errors.New("the second run failed")
		group := New(func(items []int) error {
			<-proceed
			runs = append(runs, items)
			return map[int]error{2: failure}[len(runs)]
		})
		impatient, leave := context.WithCancel(t.Context())
		var callers sync.WaitGroup
		got := make([]error, 4)
		for item, ctx := range []context.Context{impatient, t.Context(), impatient, t.Context()} {
			callers.Go(func() { got[item] = group.Do(ctx, item) })
			synctest.Wait()
		}
		leave()
		synctest.Wait()
		close(proceed)
		callers.Wait()
		if !reflect.DeepEqual(runs, [][]int{{0}, {1, 3}}) || !reflect.DeepEqual(got, []error{nil, failure, context.Canceled, failure}) {
			t.Fatalf("the runs were %v, and the callers got %v", runs, got)
		}
	})
}
