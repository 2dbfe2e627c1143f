package api_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"assignq/internal/api"
	"assignq/internal/gate"
	"assignq/internal/metrics"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

// begin sends a request's head, and leaves the rest to the caller.
func (c client) begin(method, path string, length int) net.Conn {
	conn, err := net.Dial("tcp", c.address)
	must(c, err)
	c.Cleanup(func() { conn.Close() })
	must(c, conn.SetDeadline(time.Now().Add(plainClient.Timeout)))
	_, err = fmt.Fprintf(conn, "%s %s HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n", method, path, c.token, length)
	must(c, err)
	return conn
}

func (c client) answerTo(conn net.Conn, path string) reply {
	request := c.request("POST", path, nil)
	response, err := http.ReadResponse(bufio.NewReader(conn), request) //nolint:bodyclose // read closes it
	must(c, err)
	return c.read(request, response)
}

func (s *site) awaitTransfers(uploads int64) {
	testbed.Await(s, fmt.Sprintf("%d uploads and no download under way", uploads), func() bool {
		up, down, _ := s.server.Transfers()
		return up == uploads && down == 0
	})
}

func TestStalledUploadsStarveNobody(t *testing.T) {
	s := newSite(t, gate.Config{Patience: time.Hour})
	s.bed.StartWorker(t)
	var stalled []net.Conn
	for range gate.TransfersPerKey {
		conn := s.begin("POST", "/v1/batches", 1000)
		_, _ = io.WriteString(conn, problem+"\n")
		stalled = append(stalled, conn)
	}
	s.awaitTransfers(gate.TransfersPerKey)
	s.answerTo(s.begin("POST", "/v1/batches", 1000), "/v1/batches").is(429, "key_busy")
	s.withKey(store.NewKey{}).post("/v1/solve?wait=50", problem).is(200)

	for _, conn := range stalled {
		conn.Close()
	}
	s.awaitTransfers(0)
	s.get("/v1/batches").is(200, `"batches":[]`)
	s.post("/v1/solve?wait=50", problem).is(200)
}

// impatient serves the same batches and key as s, and drops a client that stalls for a second. Only clients that
// must be dropped may use it, as a busy machine can stall any. Those that must not be are tested on a false clock.
func (s *site) impatient() *site {
	other := &site{client: s.client, bed: s.bed, log: new(syncBuffer)}
	registry := metrics.New(s.bed.Store)
	other.server = newServer(s.bed, registry, gate.Config{Patience: time.Second}, other.log)
	listener := httptest.NewServer(api.Handler(other.server, registry, nil))
	s.Cleanup(listener.Close)
	other.address = listener.Listener.Addr().String()
	return other
}

func TestStalledUploadIsRefused(t *testing.T) {
	s := newSite(t, gate.Config{}).impatient()
	s.answerTo(s.begin("POST", "/v1/solve", 10), "/v1/solve").is(408, "too_slow")
	s.awaitTransfers(0)
}

func TestStalledDownloadIsDropped(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.bed.StartWorker(t)
	// The results must be more than the sockets' buffers hold.
	line := fmt.Sprintf(`{"costs":[[1]],"row_names":["%s"]}`+"\n", strings.Repeat("x", 1000))
	path := s.submit("", strings.Repeat(line, 12_000))
	s.await(path).is(200, `"optimal":12000`)
	s = s.impatient()
	s.begin("GET", path+"/results", 0)
	testbed.Await(t, "the download to be aborted", func() bool { return strings.Contains(s.log.String(), `"aborted":true`) })
	s.awaitTransfers(0)
}
