package budget

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func open(ctx context.Context, b *Budget, owner int64) context.Context {
	return b.Open(ctx, func() int64 { return owner }, func() error { return nil })
}

func TestNestedHoldsAllFinishWithinTheLimitAndOneRequest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const limit, largest, depth = 1000, 1500, 3
		b, random := New(limit), rand.New(rand.NewPCG(1, 2))
		var requests sync.WaitGroup
		for range 200 {
			ctx, sizes := open(t.Context(), b, random.Int64N(3)), make([]int64, depth)
			for k := range sizes {
				sizes[k] = 1 + random.Int64N(1+random.Int64N(largest))
			}
			var nest func(sizes []int64) error
			nest = func(sizes []int64) error {
				if held, _ := b.Load(); held > limit+depth*largest {
					t.Errorf("%d bytes are held", held)
				}
				if time.Sleep(time.Second); len(sizes) == 0 {
					return nil
				}
				return Hold(ctx, sizes[0], func() error { return nest(sizes[1:]) })
			}
			requests.Go(func() {
				if err := nest(sizes); err != nil {
					t.Error(err)
				}
			})
		}
		requests.Wait()
		if held, waiting := b.Load(); held != 0 || waiting != 0 || b.overdrawn != nil {
			t.Errorf("%d bytes are still held, and %d wait", held, waiting)
		}
	})
}

func TestNeitherALargeRequestNorOneOwnerShutsOthersOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		b := New(100)
		for k, step := range []struct {
			owner, bytes, held int64
			waiting            int
		}{{1, 500, 500, 0}, {1, 500, 500, 1}, {1, 70, 570, 1}, {1, 10, 570, 2}, {2, 30, 600, 2}, {3, 1, 600, 3}} {
			go func() {
				err := Hold(open(ctx, b, step.owner), step.bytes, func() error { <-ctx.Done(); return ctx.Err() })
				if !errors.Is(err, context.Canceled) {
					t.Errorf("step %d ended with %v", k, err)
				}
			}()
			synctest.Wait()
			if held, waiting := b.Load(); held != step.held || waiting != step.waiting {
				t.Errorf("step %d: %d bytes are held and %d wait", k, held, waiting)
			}
		}
		cancel()
		synctest.Wait()
		if held, waiting := b.Load(); held != 0 || waiting != 0 {
			t.Errorf("%d bytes are still held, and %d wait", held, waiting)
		}
	})
}
