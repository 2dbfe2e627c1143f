package gate

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"assignq/internal/metrics"
)

// statusClientGone stands, as is the custom, for a request whose client left before the answer.
const statusClientGone = 499

// exchange gathers what is learnt of one request, mostly for the log.
type exchange struct {
	keyID, batchID int64
	err            error
	// body is nil if the request has none.
	body *pacedBody
	// broken is set if a part of the answer could not be sent.
	broken bool
}

type exchangeKey struct{}

func exchangeOf(ctx context.Context) *exchange {
	if e, ok := ctx.Value(exchangeKey{}).(*exchange); ok {
		return e
	}
	return new(exchange)
}

type requestMetrics struct {
	count   *prometheus.CounterVec
	seconds *prometheus.HistogramVec
}

func newRequestMetrics(registry *metrics.Metrics) requestMetrics {
	m := requestMetrics{
		count: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "assignq_http_requests_total", Help: "HTTP requests that this process has answered, by route and status code.",
		}, []string{"route", "code"}),
		seconds: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "assignq_http_request_seconds", Help: "How long those requests took, by route.",
			Buckets: prometheus.ExponentialBuckets(0.001, 4, 9),
		}, []string{"route"}),
	}
	registry.Registry.MustRegister(m.count, m.seconds)
	return m
}

// Observe paces, logs and counts every request, and gives it an account of the memory budget.
func (g *Gate) Observe(next http.Handler) http.Handler {
	return http.HandlerFunc(func(plain http.ResponseWriter, request *http.Request) {
		start := time.Now()
		request = request.WithContext(context.WithValue(request.Context(), exchangeKey{}, new(exchange)))
		out, restore := g.pace(plain, request), resetIfCut(request)
		ctx, answer := g.withBudget(request.Context(), out)
		defer answer.unsent.close()
		request = request.WithContext(ctx)
		out.Header().Set("X-Content-Type-Options", "nosniff")
		defer func() {
			fault := recover()
			if fault != nil && fault != http.ErrAbortHandler { //nolint:errorlint // net/http compares it just so
				cause := fmt.Errorf("panic: %v\n%s", fault, debug.Stack())
				if out.status == 0 {
					WriteRefusal(out, request, errInternal)
					fault = nil
				}
				exchangeOf(request.Context()).err = cause
			}
			g.record(request, out, time.Since(start), fault != nil)
			if fault != nil {
				panic(http.ErrAbortHandler)
			}
			restore()
			out.renew() // for what net/http still holds in its buffer
		}()
		if next.ServeHTTP(answer, request); exchangeOf(ctx).broken {
			panic(http.ErrAbortHandler)
		}
	})
}

type connKey struct{}

// resetIfCut makes an HTTP/1.0 connection end in a reset until restore is called, even if the process is killed.
// That version, which nginx's plain proxy_pass speaks, takes an ordinary close for the end of the body.
func resetIfCut(request *http.Request) (restore func()) {
	conn, isTCP := request.Context().Value(connKey{}).(*net.TCPConn)
	if !isTCP || request.ProtoAtLeast(1, 1) {
		return func() {}
	}
	_ = conn.SetLinger(0)
	return func() { _ = conn.SetLinger(-1) }
}

// polledRoutes are asked for again and again by machines and open tabs, and would drown the log.
var polledRoutes = []string{
	"GET /healthz", "GET /readyz", "GET /metrics", "GET /static/{name}", "GET /{$}", "GET /batches/{id}",
	"GET /batches/{id}/jobs/{number}",
}

// record names a request by its route's pattern. The path, the query and the reasons for a refusal
// are the client's own text, which may hold secrets.
func (g *Gate) record(request *http.Request, out *pacedWriter, took time.Duration, aborted bool) {
	ctx := request.Context()
	e, status := exchangeOf(ctx), cmp.Or(out.status, http.StatusOK)
	if status >= http.StatusInternalServerError && ctx.Err() != nil {
		status = statusClientGone
	}
	g.requests.count.WithLabelValues(request.Pattern, strconv.Itoa(status)).Inc()
	g.requests.seconds.WithLabelValues(request.Pattern).Observe(took.Seconds())

	level := slog.LevelInfo
	fields := []slog.Attr{
		slog.String("route", request.Pattern), slog.Int("status", status), slog.Float64("ms", float64(took.Microseconds())/1000),
		slog.Int64("bytes", out.written), slog.String("client", request.RemoteAddr),
	}
	if e.keyID != 0 {
		fields = append(fields, slog.Int64("key", e.keyID))
	}
	if e.batchID != 0 {
		fields = append(fields, slog.Int64("batch", e.batchID))
	}
	switch {
	case aborted || status >= http.StatusInternalServerError:
		level, fields = slog.LevelWarn, append(fields, slog.Bool("aborted", aborted), slog.Any("error", e.err))
	case e.err != nil && status != statusClientGone:
		fields = append(fields, slog.String("code", cmp.Or(RefusalOf(e.err).Code, "refused")))
	case status < http.StatusBadRequest && slices.Contains(polledRoutes, request.Pattern):
		level = slog.LevelDebug
	}
	g.Service.Log.LogAttrs(ctx, level, "request", fields...)
}
