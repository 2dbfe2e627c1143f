package jobs_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"assignq/internal/jobs"
	"assignq/internal/testbed"
)

// These tests are not parallel, since a trial watches the heap of the whole process.

func TestAJobThatFitsDoesNotWaitOnItsEstimate(t *testing.T) {
	bed := testbed.New(t)
	var points []string
	for k := range 5000 {
		points = append(points, fmt.Sprintf("[%d,%d]", k%70, k/70))
	}
	side := "[" + strings.Join(points, ",") + "]"
	id := submit(t, bed, submission(`{"id":"near","objective":"max_sum","row_min":0,"column_min":0,"max_cost":1,`+
		`"row_points":`+side+`,"column_points":`+side+"}\n"))
	bed.SQL(t, "UPDATE assignq.chunks SET memory = 48::bigint << 30")
	bed.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 2, Memory: 64 << 20})
	if batch := await(t, bed, id); batch.Optimal != 1 {
		t.Fatalf("%d jobs are optimal", batch.Optimal)
	}
}

func TestAJobThatOutgrowsItsTrialWaitsForALargerWorker(t *testing.T) {
	bed := testbed.New(t)
	var attempts atomic.Int32
	jobs.Intercept("hog", func(ctx context.Context) error {
		if attempts.Add(1) > 1 {
			return nil
		}
		hoard := make([]byte, 128<<20)
		<-ctx.Done()
		runtime.KeepAlive(hoard)
		return ctx.Err()
	})
	hog := submit(t, bed, submission(problem("hog")))
	later := submit(t, bed, submission(problem("later")))
	bed.SQL(t, "UPDATE assignq.chunks SET memory = 1 << 30")
	bed.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 2, Memory: 64 << 20})
	await(t, bed, later)
	bed.ExpectSQL(t, "SELECT state <> 'running', casualties FROM assignq.chunks WHERE state <> 'done'", "t|{}")
	expectNotice(t, bed, hog, "No worker can hold job number 1")

	bed.StartWorkerWith(t, jobs.WorkerConfig{Concurrency: 2, Memory: 2 << 30})
	if batch := await(t, bed, hog); batch.Optimal != 1 || attempts.Load() != 2 {
		t.Fatalf("%d optimal after %d attempts", batch.Optimal, attempts.Load())
	}
}
