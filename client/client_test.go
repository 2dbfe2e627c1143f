package client_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"assignq/assign"
	"assignq/client"
	"assignq/internal/api"
	"assignq/internal/gate"
	"assignq/internal/metrics"
	"assignq/internal/store"
	"assignq/internal/testbed"
	"assignq/internal/webhook"
)

func TestMain(m *testing.M) { testbed.Main(m) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type server struct {
	*client.Client
	url, token, secret string
}

// serve runs a real server and a worker. Each request first goes to meddle, if that is set, which may pass it on.
func serve(t *testing.T, meddle func(http.ResponseWriter, *http.Request, http.Handler)) server {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	key, token, err := bed.Store.CreateKey(t.Context(), store.NewKey{Name: "test"})
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	registry := metrics.New(bed.Store)
	g := gate.New(bed.Service, registry, gate.Config{Webhooks: webhook.Guard{Allowed: []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}}})
	handler := api.Handler(g, registry, nil)
	if routes := handler; meddle != nil {
		handler = http.HandlerFunc(func(out http.ResponseWriter, request *http.Request) { meddle(out, request, routes) })
	}
	var serving sync.WaitGroup
	serving.Go(func() { _ = g.Serve(t.Context(), listener, handler) })
	t.Cleanup(serving.Wait)
	address := "http://" + listener.Addr().String()
	return server{client.New(address, token), address, token, key.WebhookSecret}
}

func numbered(count int) iter.Seq[*assign.Problem] {
	return func(yield func(*assign.Problem) bool) {
		for k := range count {
			if !yield(&assign.Problem{ID: strconv.Itoa(k), Costs: assign.Matrix{{1e6}, {float64(k)}}}) {
				return
			}
		}
	}
}

func expectNumbered(t *testing.T, c *client.Client, batchID string, count int) {
	t.Helper()
	seen := 0
	for result, err := range c.CompactResults(t.Context(), batchID) {
		must(t, err)
		if *result.Value != float64(seen) || fmt.Sprint(result.Assignment) != "[[] [0]]" {
			t.Fatalf("result %d is %+v", seen, result)
		}
		seen++
	}
	if seen != count {
		t.Errorf("%d results came, not %d", seen, count)
	}
}

func TestOneProblemIsSolvedOrItsFaultIsTold(t *testing.T) {
	s, ctx := serve(t, nil), t.Context()
	problem := &assign.Problem{Costs: assign.Matrix{{4, 1, assign.Never}, {2, 0, 5}, {3, 2, 2}}}
	result, err := s.Solve(ctx, problem)
	must(t, err)
	if must(t, assign.Check(ctx, problem, result)); *result.Value != 2 {
		t.Errorf("the value is %v", *result.Value)
	}
	ragged := &assign.Problem{ID: "ragged", Costs: assign.Matrix{{1, 2}, {3}}}
	if _, err := s.Solve(ctx, ragged); !errors.As(err, new(*client.JobError)) {
		t.Errorf("a ragged matrix gave %v", err)
	}
	_, err = s.Submit(ctx, slices.Values([]*assign.Problem{ragged}), &client.Options{Strict: true})
	if refusal, ok := errors.AsType[*client.Error](err); !ok || refusal.Code != "invalid_jobs" || !strings.Contains(err.Error(), "job ragged: ") {
		t.Errorf("a strict batch gave %v", err)
	}
}

func TestABatchIsCanceledRetriedAwaitedAndAnnounced(t *testing.T) {
	s, ctx, events := serve(t, nil), t.Context(), make(chan *client.Event, 8)
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, request *http.Request) {
		body, _ := io.ReadAll(request.Body)
		request.Body = io.NopCloser(strings.NewReader(string(body) + " "))
		if _, err := client.VerifyWebhook(s.secret, request); err == nil {
			t.Error("a changed body passed")
		}
		request.Body = io.NopCloser(bytes.NewReader(body))
		event, err := client.VerifyWebhook(s.secret, request)
		if events <- event; err != nil {
			t.Error(err)
		}
	}))
	defer receiver.Close()
	batch, err := s.Submit(ctx, numbered(500), &client.Options{Name: "night", At: time.Now().Add(time.Hour), Webhook: receiver.URL})
	must(t, err)
	_, err = s.Cancel(ctx, batch.ID)
	must(t, err)
	if event := <-events; event.Type != "batch.canceled" || event.Batch.Counts[assign.Canceled] != 500 {
		t.Errorf("the event is %+v", event)
	}
	_, err = s.Retry(ctx, batch.ID)
	must(t, err)
	expectNumbered(t, s.Client, batch.ID, 500)
	if batch, err = s.Wait(ctx, batch.ID); err != nil || batch.State != "done" {
		t.Errorf("the wait gave %+v, %v", batch, err)
	}
}

// cutShort breaks the connection after some bytes of a response.
type cutShort struct {
	http.ResponseWriter
	left int
}

func (c *cutShort) Unwrap() http.ResponseWriter { return c.ResponseWriter }

func (c *cutShort) Write(data []byte) (int, error) {
	n, err := c.ResponseWriter.Write(data[:min(len(data), c.left)])
	if c.left -= n; c.left == 0 {
		_ = http.NewResponseController(c).Flush()
		panic(http.ErrAbortHandler)
	}
	return n, err
}

func TestLostAnswersAndBrokenStreamsLoseAndDoubleNothing(t *testing.T) {
	var posts atomic.Int32
	s := serve(t, func(out http.ResponseWriter, request *http.Request, routes http.Handler) {
		request.Header.Del("Accept-Encoding")
		switch {
		case strings.HasSuffix(request.URL.Path, "/results"):
			out = &cutShort{out, 1000}
		case request.URL.Path == "/v1/solve":
			request.URL.RawQuery = "wait=0"
		case request.Method == http.MethodPost && posts.Add(1) == 1:
			out = &cutShort{out, 5}
		case request.Method == http.MethodPost && posts.Load() == 2:
			out.Header().Set("Retry-After", "1")
			out.WriteHeader(http.StatusTooManyRequests)
			return
		}
		routes.ServeHTTP(out, request)
	})
	start := time.Now()
	batch, err := s.Submit(t.Context(), numbered(40), nil)
	if must(t, err); time.Since(start) < time.Second {
		t.Error("Retry-After was not honoured")
	}
	expectNumbered(t, s.Client, batch.ID, 40)
	for listed, err := range s.Batches(t.Context(), client.Filter{Since: start.Add(-time.Hour)}) {
		if must(t, err); listed.ID != batch.ID {
			t.Errorf("batch %s is a double", listed.ID)
		}
	}
	if result, err := s.Solve(t.Context(), &assign.Problem{Costs: assign.Matrix{{7}}}); err != nil || *result.Value != 7 {
		t.Errorf("a slow solve gave %+v, %v", result, err)
	}
}

// endEarly passes on some lines of a response, and then ends it cleanly, as a proxy that speaks HTTP/1.0 may.
func endEarly(lines int) func(http.ResponseWriter, *http.Request, http.Handler) {
	return func(out http.ResponseWriter, request *http.Request, routes http.Handler) {
		if !strings.HasSuffix(request.URL.Path, "/results") {
			routes.ServeHTTP(out, request)
			return
		}
		whole := httptest.NewRecorder()
		request.Header.Del("Accept-Encoding")
		routes.ServeHTTP(whole, request)
		all := strings.SplitAfter(whole.Body.String(), "\n")
		fmt.Fprint(out, strings.Join(all[:min(lines, len(all))], ""))
	}
}

func TestAStreamThatEndsEarlyIsTakenUp(t *testing.T) {
	s := serve(t, endEarly(5))
	batch, err := s.Submit(t.Context(), numbered(12), nil)
	must(t, err)
	expectNumbered(t, s.Client, batch.ID, 12)
}

func TestAStreamThatAlwaysEndsEarlyIsAnError(t *testing.T) {
	s := serve(t, endEarly(0))
	batch, err := s.Submit(t.Context(), numbered(12), nil)
	must(t, err)
	s.Retries = 1
	for _, err = range s.Results(t.Context(), batch.ID) {
		t.Log(err)
	}
	if !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("the results ended with %v", err)
	}
}

func TestAProgramInAnotherModuleSolvesBothWays(t *testing.T) {
	s, folder := serve(t, nil), t.TempDir()
	root, err := filepath.Abs("..")
	must(t, err)
	must(t, os.CopyFS(folder, os.DirFS("testdata/program")))
	// The checkout's own requirements and sums spare the build any download.
	for _, name := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(root, name))
		must(t, err)
		must(t, os.WriteFile(filepath.Join(folder, name), text, 0o600))
	}
	var output []byte
	for _, args := range [][]string{
		{"mod", "edit", "-module=example.com/planner", "-require=assignq@v0.0.0", "-replace=assignq=" + root},
		{"run", ".", s.url, s.token},
	} {
		command := exec.Command("go", args...)
		command.Dir = folder
		if output, err = command.CombinedOutput(); err != nil {
			t.Fatalf("go %s: %v\n%s", args[0], err, output)
		}
	}
	if string(output) != "3 3\n" {
		t.Errorf("the program printed %s", output)
	}
}
