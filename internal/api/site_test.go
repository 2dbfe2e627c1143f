package api_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"assignq/internal/api"
	"assignq/internal/gate"
	"assignq/internal/jobs"
	"assignq/internal/metrics"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

const problem = `{"costs":[[4,1,null],[2,0,5],[3,2,2]]}`

// plainClient leaves a response's encoding alone, and uses no proxy.
var plainClient = &http.Client{Transport: &http.Transport{DisableCompression: true, MaxIdleConnsPerHost: 64}, Timeout: 2 * time.Minute}

// client calls a server with one key, and holds every response against the spec.
type client struct {
	testing.TB
	address, token string
}

// site is a server in this process, with a client that may submit.
type site struct {
	client
	bed    *testbed.Bed
	server *gate.Gate
	log    *syncBuffer
	stop   context.CancelFunc
}

func newSite(t *testing.T, config gate.Config) *site {
	t.Parallel()
	return newSiteOn(t, testbed.New(t), config, nil)
}

func newServer(bed *testbed.Bed, registry *metrics.Metrics, config gate.Config, log io.Writer) *gate.Gate {
	service := *bed.Service
	service.Log = slog.New(slog.NewJSONHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug}))
	return gate.New(&service, registry, config)
}

func newSiteOn(t *testing.T, bed *testbed.Bed, config gate.Config, pages http.Handler) *site {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	s := &site{client: client{TB: t, address: listener.Addr().String()}, bed: bed, log: new(syncBuffer)}
	registry := metrics.New(bed.Store)
	s.server = newServer(bed, registry, config, s.log)
	ctx, stop := context.WithCancel(t.Context())
	var serving sync.WaitGroup
	serving.Go(func() {
		if err := s.server.Serve(ctx, listener, api.Handler(s.server, registry, pages)); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(func() { stop(); serving.Wait() })
	s.stop, s.client = stop, s.withKey(store.NewKey{})
	return s
}

func (s *site) withKey(spec store.NewKey) client {
	spec.Name = "test"
	_, token, err := s.bed.Store.CreateKey(s.Context(), spec)
	must(s, err)
	return client{s.TB, s.address, token}
}

// lock holds up every query of a table, until it is released or the test ends.
func (s *site) lock(table string) (release func()) {
	conn, err := pgx.Connect(s.Context(), s.bed.DatabaseURL)
	must(s, err)
	release = sync.OnceFunc(func() { _ = conn.Close(context.Background()) })
	s.Cleanup(release)
	_, err = conn.Exec(s.Context(), "BEGIN; LOCK assignq."+table)
	must(s, err)
	return release
}

type reply struct {
	testing.TB
	status int
	header http.Header
	body   string
}

// request takes headers as names and values in turn.
func (c client) request(method, path string, body io.Reader, headers ...string) *http.Request {
	request, err := http.NewRequestWithContext(c.Context(), method, "http://"+c.address+path, body)
	must(c, err)
	if c.token != "" {
		request.Header.Set("Authorization", "Bearer "+c.token)
	}
	for k := 0; k < len(headers); k += 2 {
		request.Header.Set(headers[k], headers[k+1])
	}
	return request
}

func (c client) send(request *http.Request) reply {
	c.Helper()
	response, err := plainClient.Do(request) //nolint:bodyclose // read closes it
	must(c, err)
	return c.read(request, response)
}

func (c client) read(request *http.Request, response *http.Response) reply {
	c.Helper()
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	must(c, err)
	r := reply{c.TB, response.StatusCode, response.Header, string(body)}
	r.conforms(request)
	return r
}

func (c client) get(path string, headers ...string) reply {
	c.Helper()
	return c.send(c.request(http.MethodGet, path, nil, headers...))
}

func (c client) post(path, body string, headers ...string) reply {
	c.Helper()
	return c.send(c.request(http.MethodPost, path, strings.NewReader(body), headers...))
}

// submit stores a batch, and returns its path.
func (c client) submit(query, body string, headers ...string) string {
	c.Helper()
	return c.post("/v1/batches"+query, body, headers...).is(202).header.Get("Location")
}

// finish waits for a batch to end, and returns its results.
func (c client) finish(path string) reply {
	c.Helper()
	c.await(path).is(200, `"state":"done"`)
	return c.get(path + "/results").is(200)
}

// await returns a batch's status once it has ended.
func (c client) await(path string) (r reply) {
	c.Helper()
	testbed.Await(c, path+" to end", func() bool {
		r = c.get(path + "?wait=50").is(200)
		return r.batch().FinishedAt != nil
	})
	return r
}

// is checks the status, and that the body holds each of the fragments.
func (r reply) is(status int, fragments ...string) reply {
	r.Helper()
	if r.status != status {
		r.Fatalf("status %d, want %d: %.500s", r.status, status, r.body)
	}
	for _, fragment := range fragments {
		if !strings.Contains(r.body, fragment) {
			r.Errorf("%q is not in %.800s", fragment, r.body)
		}
	}
	return r
}

func (r reply) batch() (batch jobs.Status) {
	must(r, json.Unmarshal([]byte(r.body), &batch))
	return batch
}

// ids lists the ids of JSON Lines.
func (r reply) ids() (ids []string) {
	for line := range strings.Lines(r.body) {
		var result struct{ ID string }
		must(r, json.Unmarshal([]byte(line), &result))
		ids = append(ids, result.ID)
	}
	return ids
}

// next returns the path of the next page, if there is one.
func (r reply) next() string {
	path, _, _ := strings.Cut(strings.TrimPrefix(r.header.Get("Link"), "<"), ">")
	return path
}

// problems writes jobs with the ids 0, 1 and so on, of which every third is invalid.
func problems(count int) string {
	var lines strings.Builder
	for k := range count {
		fmt.Fprintf(&lines, `{"id":"%d","costs":[[1,2],%s]}`+"\n", k, []string{"[3,4]", "[4,3]", "[5]"}[k%3])
	}
	return lines.String()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type syncBuffer struct {
	mutex  sync.Mutex
	buffer bytes.Buffer
}

func (b *syncBuffer) Write(data []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.Write(data)
}

func (b *syncBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.String()
}
