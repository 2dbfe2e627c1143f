package store_test

import (
	"errors"
	"fmt"
	"sync"
	"testing"
	"time"

	"assignq/internal/model"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

// arrival is a batch to store, and what became of it.
type arrival struct {
	spec    store.NewBatch
	jobs    int
	batch   store.Batch
	created bool
	err     error
}

func (a *arrival) store(t *testing.T, bed *testbed.Bed) {
	upload := store.NewUpload()
	defer upload.Close()
	for range a.jobs {
		a.err = errors.Join(a.err, upload.Add(&model.Job{ID: a.spec.Name}, 1<<20))
	}
	if a.err == nil {
		a.batch, a.created, a.err = bed.Store.CreateBatch(t.Context(), a.spec, upload)
	}
}

func TestBatchesThatShareACommitKeepTheirOwnRowsAndInputs(t *testing.T) {
	const keys = 10
	bed, due := testbed.New(t), time.Now().Add(time.Hour).Truncate(time.Second)
	arrivals := make([]arrival, 120)
	var running sync.WaitGroup
	for k := range arrivals {
		a := &arrivals[k]
		a.jobs, a.spec = 1+k%7, store.NewBatch{Name: fmt.Sprint("batch ", k), Source: store.SourceCommand,
			Priority: store.PriorityNormal}
		if k%2 == 0 {
			a.spec.IdempotencyKey, a.spec.Fingerprint = fmt.Sprint(k/2%keys), []byte{byte(k)}
		}
		if k%3 == 0 {
			a.spec.DueAt = due
		}
		running.Go(func() { a.store(t, bed) })
	}
	running.Wait()

	created := 0
	for _, a := range arrivals {
		if !a.created {
			if !errors.Is(a.err, store.ErrIdempotencyConflict) || a.spec.IdempotencyKey == "" {
				t.Errorf("%s was not stored: %v", a.spec.Name, a.err)
			}
			continue
		}
		created++
		chunk, err := bed.Store.ChunkAt(t.Context(), a.batch.ID, 0)
		check(t, err)
		job, err := bed.Store.OpenInput(t.Context(), &chunk, nil).Next()
		check(t, err)
		if a.batch.Name != a.spec.Name || job.ID != a.spec.Name || int(a.batch.JobCount) != a.jobs ||
			int(chunk.JobCount) != a.jobs {
			t.Errorf("%s, of %d jobs, got the row %+v and the input of %s", a.spec.Name, a.jobs, a.batch, job.ID)
		}
		if (a.batch.DueAt == nil) != a.spec.DueAt.IsZero() || a.batch.DueAt != nil && !a.batch.DueAt.Equal(due) {
			t.Errorf("%s is due at %v, not %v", a.spec.Name, a.batch.DueAt, a.spec.DueAt)
		}
	}
	if want := len(arrivals)/2 + keys; created != want {
		t.Errorf("%d batches were stored, not %d", created, want)
	}
}
