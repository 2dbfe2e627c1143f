// Command soak runs a large mixed batch through real workers, Redis and Postgres while it
// breaks each of them, and then checks that every job has exactly one sound result.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"assignq/internal/testbed"
)

// stallLimit is how long the batch may go without a new result before the run fails.
const stallLimit = 2 * time.Minute

func main() {
	jobs := flag.Int("jobs", 1_000_000, "jobs in the batch")
	faults := flag.Int("faults", 40, "faults to cause, evenly spread over the batch")
	workers := flag.Int("workers", 3, "worker processes")
	seed := flag.Uint64("seed", 1, "seed of the jobs and of the order of faults")
	flag.Parse()
	log.SetFlags(log.Ltime)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := soak(ctx, *jobs, *faults, *workers, *seed)
	if stop(); err != nil {
		log.Fatal(err)
	}
}

func soak(ctx context.Context, jobs, faultCount, workers int, seed uint64) error {
	s, err := newSystem()
	defer s.close()
	if err != nil {
		return err
	}
	input := filepath.Join(s.folder, "jobs.jsonl")
	for _, words := range [][]string{
		{"assignq", "migrate"},
		{"assignq", "generate", "mixed", "-n", "30", "--count", strconv.Itoa(jobs), "--seed", fmt.Sprint(seed), "-o", input},
		{"enqueue", input},
	} {
		if _, err := s.run(words...); err != nil {
			return err
		}
	}
	start := time.Now()
	for range workers {
		s.keepWorker()
	}

	random, caused, longestStall := rand.New(rand.NewPCG(seed, 0)), 0, time.Duration(0)
	var order []int
	for finished := 0; finished < jobs; {
		// The last twentieth is left alone, so that every fault lands on a batch that is still running.
		due := jobs
		if caused < faultCount {
			due = max(finished+1, (caused+1)*(jobs-jobs/20)/faultCount)
		}
		var stall time.Duration
		if finished, stall, err = s.awaitFinished(ctx, due); err != nil {
			return err
		}
		if longestStall = max(longestStall, stall); finished == jobs {
			break
		}
		if len(order) == 0 {
			order = random.Perm(len(faults))
		}
		fault := faults[order[0]]
		order, caused = order[1:], caused+1
		log.Printf("%7d finished; fault %d: %s", finished, caused, fault.name)
		if err := fault.cause(s, random); err != nil {
			return fmt.Errorf("%s: %w", fault.name, err)
		}
	}
	fmt.Printf("%d jobs, %d workers, %d faults, %.0f s; longest time with no new result after a fault ended: %.1f s\n",
		jobs, workers, caused, time.Since(start).Seconds(), longestStall.Seconds())
	if caused < faultCount {
		return fmt.Errorf("the batch ended after only %d faults: use more -jobs", caused)
	}
	return s.audit(jobs)
}

// awaitFinished returns once so many jobs have results, with the longest wait for any progress.
func (s *system) awaitFinished(ctx context.Context, wanted int) (finished int, stall time.Duration, err error) {
	finished = -1
	for progressed := time.Now(); finished < wanted; time.Sleep(20 * time.Millisecond) {
		if stall = max(stall, time.Since(progressed)); stall > stallLimit || ctx.Err() != nil {
			return finished, stall, errors.Join(ctx.Err(), fmt.Errorf("stuck at %d finished jobs", finished))
		}
		answer, _ := testbed.Query(s.databaseURL, "SELECT finished FROM assignq.batch_summary")
		if count, err := strconv.Atoi(answer); err == nil && count > finished {
			finished, progressed = count, time.Now()
		}
	}
	return finished, stall, nil
}

// audit counts the stored rows themselves, rather than trust the batch's own counts.
func (s *system) audit(jobs int) error {
	answer, err := testbed.Query(s.databaseURL, fmt.Sprintf(`
		SELECT %d - count(DISTINCT job_id), count(*) - count(DISTINCT job_id),
		       count(*) FILTER (WHERE status NOT IN ('optimal', 'infeasible'))
		FROM assignq.job_results`, jobs))
	if err != nil {
		return err
	}
	counts := strings.Split(answer, "|")
	fmt.Printf("%s lost, %s duplicated, %s without an answer; %d workers died unbidden\n", counts[0], counts[1],
		counts[2], s.unbidden.Load())
	verdict, err := s.run("assignq", "verify")
	fmt.Print(verdict)
	if err == nil && (answer != "0|0|0" || s.unbidden.Load() > 0) {
		err = errors.New("the soak run failed")
	}
	return err
}
