// Package metrics publishes the state of the system to Prometheus.
package metrics

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"assignq/internal/model"
	"assignq/internal/store"
)

const scrapeTimeout = 5 * time.Second

// Metrics holds one process's registry.
type Metrics struct {
	// Registry takes further collectors.
	Registry *prometheus.Registry

	recorded  [len(model.Counts{})]prometheus.Counter
	solveTime prometheus.Histogram
	conflicts prometheus.Counter
}

// New returns a registry of the whole system's state, read from Postgres at each scrape,
// and of what this process does itself.
func New(db *store.Store) *Metrics {
	recorded := prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "assignq_results_total", Help: "Results that this process has stored, by status.",
	}, []string{"status"})
	m := &Metrics{Registry: prometheus.NewRegistry(), solveTime: prometheus.NewHistogram(prometheus.HistogramOpts{
		Name: "assignq_solve_seconds", Help: "Solve times of the jobs that this process has answered.",
		Buckets: prometheus.ExponentialBuckets(1e-5, 10, 9),
	})}
	m.conflicts = prometheus.NewCounter(prometheus.CounterOpts{
		Name: "assignq_task_conflicts_total", Help: "Tasks that this process has dropped, as their id was recorded with another payload.",
	})
	for status, name := range model.StatusNames {
		m.recorded[status] = recorded.WithLabelValues(name)
	}
	m.Registry.MustRegister(recorded, m.solveTime, m.conflicts, systemCollector{db},
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

// Recorded counts a result that this process has stored.
func (m *Metrics) Recorded(status model.Status, solveMS float64) {
	m.recorded[status].Inc()
	if status.Answered() {
		m.solveTime.Observe(solveMS / 1000)
	}
}

// TaskConflicted counts a task that this process has dropped.
func (m *Metrics) TaskConflicted() { m.conflicts.Inc() }

// Handler serves the metrics.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.Registry, promhttp.HandlerOpts{})
}

var (
	databaseUp = prometheus.NewDesc("assignq_database_up",
		"1 if Postgres answered this scrape. The other figures of the whole system are absent when it did not.", nil, nil)
	backlog    = prometheus.NewDesc("assignq_backlog_jobs", "Jobs that are due and have no result.", nil, nil)
	oldestWait = prometheus.NewDesc("assignq_oldest_wait_seconds",
		"How long the oldest unfinished batch has been due.", nil, nil)
	liveWorkers = prometheus.NewDesc("assignq_live_workers",
		"Workers heard from in the last ten seconds that report no trouble.", nil, nil)
	troubled    = prometheus.NewDesc("assignq_troubled_workers", "Workers that report something which keeps failing.", nil, nil)
	lateBatches = prometheus.NewDesc("assignq_late_batches",
		"Unfinished batches that are past their due time, or on course to be.", []string{"lateness"}, nil)
	unsent     = prometheus.NewDesc("assignq_unsent_replies", "Results that have yet to reach their reply queue.", nil, nil)
	stored     = prometheus.NewDesc("assignq_stored_results", "Results in the database, by status.", []string{"status"}, nil)
	storedTime = prometheus.NewDesc("assignq_stored_solve_seconds",
		"Sum of the solve times of the results in the database.", nil, nil)
)

type systemCollector struct{ db *store.Store }

func (systemCollector) Describe(out chan<- *prometheus.Desc) {
	for _, description := range []*prometheus.Desc{databaseUp, backlog, oldestWait, liveWorkers, troubled, lateBatches,
		unsent, stored, storedTime} {
		out <- description
	}
}

func (c systemCollector) Collect(out chan<- prometheus.Metric) {
	gauge := func(description *prometheus.Desc, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(description, prometheus.GaugeValue, value, labels...)
	}
	ctx, cancel := context.WithTimeout(context.Background(), scrapeTimeout)
	defer cancel()
	waiting, backlogErr := c.db.Backlog(ctx)
	workers, workersErr := c.db.LiveWorkers(ctx)
	totals, totalsErr := c.db.Totals(ctx)
	late, lateErr := c.db.LateBatches(ctx)
	replies, repliesErr := c.db.UnsentReplies(ctx)
	if errors.Join(backlogErr, workersErr, totalsErr, lateErr, repliesErr) != nil {
		gauge(databaseUp, 0)
		return
	}
	gauge(databaseUp, 1)
	gauge(backlog, float64(waiting.Jobs))
	gauge(oldestWait, waiting.OldestWaitSeconds)
	heard := len(workers)
	well := len(slices.DeleteFunc(workers, func(w store.Worker) bool { return w.Trouble != "" }))
	gauge(liveWorkers, float64(well))
	gauge(troubled, float64(heard-well))
	gauge(lateBatches, float64(late.Late), store.Late)
	gauge(lateBatches, float64(late.AtRisk), store.AtRisk)
	gauge(unsent, float64(replies))
	gauge(storedTime, totals.SolveMS/1000)
	for status, count := range []int64{totals.Optimal, totals.Feasible, totals.Infeasible, totals.Invalid,
		totals.Failed, totals.Canceled} {
		gauge(stored, float64(count), model.StatusNames[status])
	}
}
