package api_test

import (
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"assignq/internal/testbed"
)

var loadTime = flag.Duration("load", time.Minute, "how long BenchmarkSubmit's clients go on")

// startSystem runs api and worker as processes, on a Postgres with its usual durability.
func startSystem(b *testing.B) (client, *testbed.Bed) {
	postgres, err := testbed.StartPostgres()
	must(b, err)
	b.Cleanup(postgres.Close)
	bed := testbed.NewOn(b, postgres)
	i := install(b, bed.Environment()...)
	i.start("worker")
	c, _ := i.serve("/readyz", "api")
	c.token = i.assignq(0, "keys", "create", "load", "--rate", "1000000")
	c.post("/v1/solve?wait=50", problem).is(200)
	return c, bed
}

func randomProblem(random *rand.Rand, id string) string {
	rows := make([]string, 10)
	for row := range rows {
		costs := make([]int, len(rows))
		for column := range costs {
			costs[column] = random.IntN(1000)
		}
		rows[row] = strings.ReplaceAll(fmt.Sprint(costs), " ", ",")
	}
	return fmt.Sprintf(`{"id":%q,"costs":[%s]}`+"\n", id, strings.Join(rows, ","))
}

// timed skips the spec, whose checks would cost more than the request.
func (c client) timed(path, body string, status int) (time.Duration, error) {
	request, start := c.request(http.MethodPost, path, strings.NewReader(body)), time.Now()
	response, err := plainClient.Do(request)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if response.StatusCode != status {
		err = fmt.Errorf("%s: %s", response.Status, text)
	}
	return time.Since(start), err
}

func reportLatency(b *testing.B, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "p50-ms")
	b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "p99-ms")
}

// BenchmarkSubmit has 32 clients post batches of 10×10 problems as fast as they are accepted.
// Its jobs/s counts the time until the last result is stored.
func BenchmarkSubmit(b *testing.B) {
	for _, size := range []int{1, 100} {
		b.Run(fmt.Sprintf("jobs=%d", size), func(b *testing.B) {
			c, bed := startSystem(b)
			start := time.Now()
			accepted, times := c.load(32, size)
			submitting := time.Since(start)
			for left := int64(-1); left != 0; {
				testbed.Await(b, "the backlog to shrink", func() bool {
					backlog, err := bed.Store.Backlog(b.Context())
					must(b, err)
					changed := backlog.Jobs != left
					left = backlog.Jobs
					return changed
				})
				time.Sleep(100 * time.Millisecond)
			}
			b.ReportMetric(float64(len(accepted))/time.Since(start).Seconds(), "jobs/s")
			b.ReportMetric(float64(len(times))/submitting.Seconds(), "requests/s")
			reportLatency(b, times)
			requireOneResultEach(b, bed, accepted)
		})
	}
}

// load returns the ids of the accepted jobs, and the time that each request took.
func (c client) load(clients, size int) (accepted []string, times []time.Duration) {
	var mutex sync.Mutex
	var running sync.WaitGroup
	deadline := time.Now().Add(*loadTime)
	for number := range clients {
		running.Go(func() {
			// The costs are drawn once, to leave the cores to the system.
			random, templates := rand.New(rand.NewPCG(1, uint64(number))), make([]string, 100)
			for k := range templates {
				templates[k] = randomProblem(random, "%s")
			}
			for sent := 0; time.Now().Before(deadline); sent += size {
				var body strings.Builder
				ids := make([]string, size)
				for k := range ids {
					ids[k] = fmt.Sprintf("load-%d-%d", number, sent+k)
					fmt.Fprintf(&body, templates[(sent+k)%len(templates)], ids[k])
				}
				took, err := c.timed("/v1/batches", body.String(), http.StatusAccepted)
				if err != nil {
					c.Error(err)
					return
				}
				mutex.Lock()
				accepted, times = append(accepted, ids...), append(times, took)
				mutex.Unlock()
			}
		})
	}
	if running.Wait(); c.Failed() {
		c.FailNow()
	}
	return accepted, times
}

func requireOneResultEach(b *testing.B, bed *testbed.Bed, accepted []string) {
	conn, err := pgx.Connect(b.Context(), bed.DatabaseURL)
	must(b, err)
	defer conn.Close(b.Context())
	rows, _ := conn.Query(b.Context(), "SELECT job_id FROM assignq.job_results WHERE job_id LIKE 'load-%' AND status = 'optimal'")
	solved, err := pgx.CollectRows(rows, pgx.RowTo[string])
	must(b, err)
	slices.Sort(solved)
	if slices.Sort(accepted); !slices.Equal(solved, accepted) {
		b.Fatalf("the %d optimal results are not one for each of the %d accepted jobs", len(solved), len(accepted))
	}
}

// BenchmarkIdleSolve times POST /v1/solve, with a pause before each call so that the system is at rest.
func BenchmarkIdleSolve(b *testing.B) {
	c, _ := startSystem(b)
	random, times := rand.New(rand.NewPCG(1, 1)), make([]time.Duration, 100)
	for k := range times {
		time.Sleep(time.Duration(100+random.IntN(100)) * time.Millisecond)
		var err error
		times[k], err = c.timed("/v1/solve", randomProblem(random, "idle"), http.StatusOK)
		must(b, err)
	}
	reportLatency(b, times)
}
