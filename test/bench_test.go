package test

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"assignq/internal/format"
	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

// Each benchmark is one long run, on servers with every guarantee of durability on.

func onDurableServers(b *testing.B) (*testbed.Postgres, *testbed.Bed, shell) {
	postgres, err := testbed.StartPostgres()
	check(b, err)
	b.Cleanup(postgres.Close)
	bed := testbed.NewOn(b, postgres)
	b.ReportMetric(0, "ns/op")
	return postgres, bed, newShell(b, bed.Environment()...)
}

func smallJobs(sh shell, count int) string {
	path := filepath.Join(sh.t.TempDir(), "jobs.jsonl")
	sh.run("assignq", "generate", "small-ints", "--objective", "min_sum", "--count", strconv.Itoa(count), "-o", path)
	return path
}

func peakMB(state *os.ProcessState) float64 {
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "linux" {
		peak *= 1024
	}
	return peak / 1e6
}

func (s shell) peakOf(words ...string) float64 {
	command := s.command(words...)
	check(s.t, command.Run())
	return peakMB(command.ProcessState)
}

func medianMS(rounds int, work func()) float64 {
	times := make([]float64, rounds)
	for k := range times {
		start := time.Now()
		work()
		times[k] = time.Since(start).Seconds() * 1000
	}
	slices.Sort(times)
	return times[rounds/2]
}

func BenchmarkRate(b *testing.B) {
	for _, count := range []int{200_000, 2_000_000} {
		b.Run(strconv.Itoa(count), func(b *testing.B) {
			sh, _ := onEmbeddedStack(b, "data")
			input := smallJobs(sh, count)
			sh.run("assignq", "migrate")
			syscall.Sync()
			for b.Loop() {
				sh.run("assignq", "run", "--format", "summary", input)
			}
			b.ReportMetric(float64(count*b.N)/b.Elapsed().Seconds(), "jobs/s")
		})
	}
}

func BenchmarkOneJobBatches(b *testing.B) {
	const batches = 30_000
	_, bed, sh := onDurableServers(b)
	bed.SQL(b, fmt.Sprintf("SELECT count(assignq.submit('%s')) FROM generate_series(1, %d)", problem("one"), batches))
	start := time.Now()
	sh.startWorker()
	_, err := bed.Await(b.Context(), batches, nil)
	check(b, err)
	bed.AwaitSQL(b, "SELECT sum(optimal) FROM assignq.batch_summary", strconv.Itoa(batches))
	b.ReportMetric(batches/time.Since(start).Seconds(), "batches/s")
}

// BenchmarkResultRate is the rate at which Postgres takes results when solving costs nothing.
func BenchmarkResultRate(b *testing.B) {
	const count = 500_000
	for _, writers := range []int{1, 4} {
		b.Run(fmt.Sprint("writers=", writers), func(b *testing.B) {
			_, bed, sh := onDurableServers(b)
			sh.run("assignq", "run", "--format", "summary", smallJobs(sh, 1))
			sample, err := bed.Store.Result(b.Context(), 1, 0)
			check(b, err)
			sh.run("enqueue", smallJobs(sh, count))
			start := time.Now()
			var writing errgroup.Group
			for range writers {
				writing.Go(func() error { return commitCopies(b.Context(), bed.Store, *sample) })
			}
			check(b, writing.Wait())
			b.ReportMetric(count/time.Since(start).Seconds(), "results/s")
			bed.ExpectSQL(b, "SELECT count(*) FROM assignq.job_results WHERE batch_id = 2", strconv.Itoa(count))
		})
	}
}

// commitCopies gives every waiting job a copy of one result.
func commitCopies(ctx context.Context, db *store.Store, result model.Result) error {
	const workerID = 1
	var progress store.Progress
	for {
		claims, err := db.Claim(ctx, workerID, store.Subqueue{Priority: store.PriorityNormal, Submitter: store.SourceCommand}, math.MaxInt64)
		if err != nil || len(claims) == 0 {
			return err
		}
		for _, claim := range claims {
			for k := range claim.JobCount {
				result.Position = int(claim.FirstPosition + k)
				result.ID = "job-" + strconv.Itoa(result.Position)
				progress.Add(&claim.Chunk, &result)
			}
		}
		if err := db.Commit(ctx, workerID, &progress); err != nil {
			return err
		}
	}
}

func BenchmarkPeakMemory(b *testing.B) {
	for _, count := range []int{100_000, 1_000_000} {
		b.Run(strconv.Itoa(count), func(b *testing.B) {
			_, _, sh := onDurableServers(b)
			b.ReportMetric(sh.peakOf("enqueue", smallJobs(sh, count)), "enqueue-MB")
			worker := sh.startWorker()
			sh.run("assignq", "wait")
			worker.end(syscall.SIGTERM)
			b.ReportMetric(peakMB(worker.ProcessState), "worker-MB")
			b.ReportMetric(sh.peakOf("assignq", "results", "--format", "jsonl"), "results-MB")
		})
	}
}

func BenchmarkLargeJob(b *testing.B) {
	const matrixMB = 800
	postgres, bed, sh := onDurableServers(b)
	input := filepath.Join(b.TempDir(), "large.jsonl")
	sh.run("assignq", "generate", "uniform", "-n", "10000", "-o", input)
	for _, objective := range []string{"minimax", "max_sum"} {
		b.ReportMetric(sh.peakOf("enqueue", "--objective", objective, input)/matrixMB, "enqueue-matrices")
		worker := sh.startWorker()
		sh.run("assignq", "wait")
		worker.end(syscall.SIGTERM)
		b.ReportMetric(peakMB(worker.ProcessState)/matrixMB, objective+"-worker-matrices")
	}
	restored := sh.with("ASSIGNQ_DATABASE_URL=" + dumpAndRestore(b, postgres, bed.DatabaseURL))
	restored.expectWhole("1", 1)
	restored.expectWhole("2", 1)
}

// solveOne sends a job through the queue, and waits for its result.
func solveOne(b *testing.B, bed *testbed.Bed, priority string) {
	source := format.Source{Name: "job.json", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(problem("one"))), nil }}
	receipt, err := bed.Submit(b.Context(), jobs.Submission{NewBatch: store.NewBatch{Source: store.SourceCommand, Priority: priority}, Sources: []format.Source{source}})
	check(b, err)
	_, err = bed.Await(b.Context(), receipt.Batch.ID, nil)
	check(b, err)
	_, err = bed.Store.Result(b.Context(), receipt.Batch.ID, 0)
	check(b, err)
}

func BenchmarkIdleWorker(b *testing.B) {
	_, bed, sh := onDurableServers(b)
	const idle = 20 * time.Second
	worker := sh.startWorker()
	time.Sleep(idle)
	worker.end(syscall.SIGTERM)
	b.ReportMetric(100*(worker.ProcessState.UserTime()+worker.ProcessState.SystemTime()).Seconds()/idle.Seconds(), "%-of-a-core")

	sh.startWorker()
	const rest = 100
	b.ReportMetric(medianMS(51, func() {
		time.Sleep(rest * time.Millisecond)
		solveOne(b, bed, store.PriorityNormal)
	})-rest, "one-job-ms")
}

func BenchmarkAMillionJobs(b *testing.B) {
	_, bed, sh := onDurableServers(b)
	sh.run("enqueue", smallJobs(sh, 1_000_000))
	sh.startWorker()
	b.ReportMetric(medianMS(11, func() { solveOne(b, bed, store.PriorityHigh) }), "urgent-job-ms")
	if backlog, err := bed.Store.Backlog(b.Context()); err != nil || backlog.Jobs < 500_000 {
		b.Fatalf("the urgent jobs met a backlog of only %d: %v", backlog.Jobs, err)
	}
	sh.run("assignq", "wait", "1")

	find := func(filter store.ResultFilter) (id string) {
		filter.BatchID = 1
		check(b, bed.Store.Results(b.Context(), filter, func(r *model.Result) error { id = r.ID; return nil }))
		return id
	}
	id := find(store.ResultFilter{From: 777_777, Limit: 1})
	for name, read := range map[string]func(){
		"status-ms":   func() { _, err := bed.Store.Batch(b.Context(), 1); check(b, err) },
		"list-ms":     func() { _, err := bed.Store.Batches(b.Context(), store.BatchPage{Size: 20}); check(b, err) },
		"job-ms":      func() { expectText(b, find(store.ResultFilter{JobID: id}), id) },
		"failures-ms": func() { find(store.ResultFilter{Statuses: []model.Status{model.Invalid, model.Failed}}) },
		"connect-and-sql-ms": func() {
			bed.ExpectSQL(b, fmt.Sprintf("SELECT status FROM assignq.job_results WHERE batch_id = 1 AND job_id = '%s'", id), "optimal")
		},
		"status-command-ms": func() { sh.run("assignq", "status", "1") },
	} {
		b.ReportMetric(medianMS(11, read), name)
	}
}
