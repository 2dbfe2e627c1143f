package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"net"
	"net/http"
	"runtime"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"

	"assignq/internal/format"
	"assignq/internal/jobs"
	"assignq/internal/metrics"
)

// WorkFlags size a worker.
type WorkFlags struct {
	Concurrency uint16     `group:"Worker" env:"ASSIGNQ_CONCURRENCY" placeholder:"N" help:"How many jobs to solve at once. The default is the number of cores."`
	Memory      memorySize `group:"Worker" env:"ASSIGNQ_MEMORY" placeholder:"SIZE" help:"Memory for jobs, such as 8GiB. Large jobs wait until they fit. The default is three quarters of the machine's or its cgroup's."`
}

func (f WorkFlags) concurrency() int { return cmp.Or(int(f.Concurrency), runtime.GOMAXPROCS(0)) }

func (f WorkFlags) config() jobs.WorkerConfig {
	return jobs.WorkerConfig{Concurrency: f.concurrency(), Memory: cmp.Or(int64(f.Memory), defaultMemory()), Version: version()}
}

// RetentionFlag is for workers that stay.
type RetentionFlag struct {
	Retention age `group:"Worker" env:"ASSIGNQ_RETENTION" placeholder:"AGE" help:"Prune batches that ended longer ago than this, such as 30d. By default, and at 0, all are kept."`
}

// lastingConfig is for a worker that stays, and that the registry and a health check may watch.
func (f RetentionFlag) lastingConfig(work WorkFlags, registry *metrics.Metrics) jobs.WorkerConfig {
	config := work.config()
	config.Retention, config.Observer, config.Health = time.Duration(f.Retention), registry, new(jobs.Health)
	return config
}

func defaultMemory() int64 {
	const whenUnknown = 4 << 30
	available, err := memlimit.FromSystem()
	if err != nil {
		available = whenUnknown
	}
	if limit, err := memlimit.FromCgroup(); err == nil {
		available = min(available, limit)
	}
	return max(jobs.MinMemory, int64(available/4*3))
}

type memorySize int64

func (m *memorySize) UnmarshalText(text []byte) error {
	size, err := humanize.ParseBytes(string(text))
	if err != nil || size < jobs.MinMemory || size > math.MaxInt64 {
		return fmt.Errorf("%q is not a size of at least %s: write 512MiB or 8GB", text, humanize.IBytes(jobs.MinMemory))
	}
	*m = memorySize(size)
	return nil
}

type workerProgram struct {
	Globals
	WorkFlags
	RetentionFlag
	MetricsListen string `group:"Worker" env:"ASSIGNQ_METRICS_LISTEN" placeholder:"HOST:PORT" help:"Serve /metrics and /healthz on this address, without a key."`
	WebhookFlags
	LogFlags
	Limits format.Limits `embed:""`
}

func (p *workerProgram) Run(ctx context.Context) error {
	s, err := connect(ctx, needs{queue: mustQueue, connections: p.concurrency(), patient: true, limits: p.Limits,
		log: p.logger()})
	if err != nil {
		return err
	}
	defer s.Close()
	defer p.standIn(ctx, s)()
	registry := metrics.New(s.Store)
	config := p.lastingConfig(p.WorkFlags, registry)
	if p.MetricsListen != "" {
		listener, err := net.Listen("tcp", p.MetricsListen)
		if err != nil {
			return fmt.Errorf("--metrics-listen: %w", err)
		}
		routes := http.NewServeMux()
		routes.Handle("GET /metrics", registry.Handler())
		routes.HandleFunc("GET /healthz", func(out http.ResponseWriter, _ *http.Request) {
			if trouble := config.Health.Err(); trouble != nil {
				http.Error(out, trouble.Error(), http.StatusServiceUnavailable)
				return
			}
			fmt.Fprintln(out, "ok")
		})
		server := &http.Server{Handler: routes, ReadHeaderTimeout: 10 * time.Second}
		defer server.Close()
		go func() { _ = server.Serve(listener) }()
	}
	return s.Work(ctx, config)
}
