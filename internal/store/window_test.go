package store_test

import (
	"math"
	"sync"
	"sync/atomic"
	"testing"

	"assignq/internal/model"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

func TestDispatchersAtOnceFillTheWindowOnlyOnce(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	upload := store.NewUpload()
	defer upload.Close()
	for range 50 {
		check(t, upload.Add(&model.Job{ID: "job"}, 1<<20))
		upload.EndChunk()
	}
	_, _, err := bed.Store.CreateBatch(t.Context(), store.NewBatch{Source: store.SourceCommand, Priority: store.PriorityNormal}, upload)
	check(t, err)
	// Slow updates make the dispatchers overlap on any machine.
	bed.SQL(t, `CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.05); RETURN NEW; END';
		CREATE TRIGGER dawdle BEFORE UPDATE ON assignq.chunks FOR EACH ROW EXECUTE FUNCTION dawdle()`)

	var queued atomic.Int32
	var dispatchers sync.WaitGroup
	for range 8 {
		dispatchers.Go(func() {
			chunks, err := bed.Store.QueueChunks(t.Context(), math.MaxInt64)
			if err != nil {
				t.Error(err)
			}
			queued.Add(int32(len(chunks)))
		})
	}
	if dispatchers.Wait(); queued.Load() != 4 {
		t.Fatalf("%d chunks were queued, and the window holds 4", queued.Load())
	}
	bed.ExpectSQL(t, "SELECT array_agg(first_position ORDER BY id) FROM assignq.chunks WHERE state = 'queued'", "{0,1,2,3}")
}
