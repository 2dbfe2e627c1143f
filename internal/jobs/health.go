package jobs

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"assignq/internal/store"
)

// reminderInterval is how often the log repeats a failure that goes on, as its cause may have changed.
const reminderInterval = time.Minute

// Health records which of a worker's activities are failing. Its zero value is healthy.
type Health struct {
	mutex    sync.Mutex
	failures map[string]*failure
}

// failure is one activity's current trouble. It lasts until every goroutine that met it has succeeded or given up.
type failure struct {
	cause    error
	stalled  int // goroutines whose last attempt failed
	loggedAt time.Time
}

// Err names everything that is failing, with its latest cause, in one line. It is nil while all is well.
func (h *Health) Err() error {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if len(h.failures) == 0 {
		return nil
	}
	var reports []string
	for _, what := range slices.Sorted(maps.Keys(h.failures)) {
		reports = append(reports, what+" is failing: "+h.failures[what].cause.Error())
	}
	return errors.New(strings.Join(strings.Fields(strings.Join(reports, "; ")), " "))
}

// outage tracks one goroutine's attempts at one activity, named by what. It updates its Health, and logs the start
// and the end of a failure rather than every attempt in between.
type outage struct {
	health *Health
	log    *slog.Logger
	what   string
	down   bool
}

func (h *Health) watch(log *slog.Logger, what string) *outage {
	return &outage{health: h, log: log, what: what}
}

// note records an attempt's outcome. Once ctx has ended, an error is no failure: the goroutine has given up.
func (o *outage) note(ctx context.Context, err error) {
	switch {
	case err != nil && ctx.Err() == nil:
		o.fail(err)
	case o.down:
		if last := o.end(); last && ctx.Err() == nil {
			o.log.Info(o.what + " works again")
		}
	}
}

func (o *outage) fail(cause error) {
	h := o.health
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.failures == nil {
		h.failures = map[string]*failure{}
	}
	f := cmp.Or(h.failures[o.what], &failure{})
	h.failures[o.what], f.cause = f, cause
	if !o.down {
		o.down = true
		f.stalled++
	}
	if time.Since(f.loggedAt) > reminderInterval {
		f.loggedAt = time.Now()
		o.log.Warn(o.what+" is failing; will keep trying", "error", cause)
	}
}

func (o *outage) end() (last bool) {
	h := o.health
	h.mutex.Lock()
	defer h.mutex.Unlock()
	o.down = false
	f := h.failures[o.what]
	f.stalled--
	if f.stalled == 0 {
		delete(h.failures, o.what)
	}
	return f.stalled == 0
}

// persist repeats a database operation until it succeeds, ctx ends, or repeating cannot help.
func (o *outage) persist(ctx context.Context, operation func() error) error {
	defer o.note(ctx, nil)
	for pause := (backoff{}); ; {
		err := operation()
		if err == nil || errors.Is(err, store.ErrChunkLost) || store.Rejected(err) {
			return err
		}
		o.note(ctx, err)
		if !pause.wait(ctx) {
			return err
		}
	}
}

// repeat runs a round after each interval, or sooner if wake signals, until ctx ends. After a failed round it
// ignores wake, so that signals cannot cause a tight loop of failures.
func (o *outage) repeat(ctx context.Context, interval time.Duration, wake <-chan struct{}, round func(context.Context) error) {
	for trigger := wake; sleep(ctx, interval, trigger); {
		err := round(ctx)
		o.note(ctx, err)
		trigger = wake
		if err != nil {
			trigger = nil
		}
	}
}

// bounded gives a round attemptTimeout, in case a server hangs rather than refuses.
func bounded(round func(context.Context) error) func(context.Context) error {
	return func(ctx context.Context) error {
		ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
		defer cancel()
		return round(ctx)
	}
}
