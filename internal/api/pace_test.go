package api_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"assignq/internal/api"
	"assignq/internal/store"
)

// begin sends a request's head, and leaves the rest to the caller.
func (c client) begin(method, path string, length int) net.Conn {
	conn, err := net.Dial("tcp", c.address)
	must(c, err)
	c.Cleanup(func() { conn.Close() })
	must(c, conn.SetDeadline(time.Now().Add(time.Minute)))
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

func (s *site) awaitTransfers(uploads, downloads int64) {
	eventually(s, fmt.Sprintf("%d uploads and %d downloads are under way", uploads, downloads), func() bool {
		up, down, _ := s.server.Transfers()
		return up == uploads && down == downloads
	})
}

func TestStalledUploadsStarveNobody(t *testing.T) {
	s := newSite(t, api.Config{Patience: time.Hour})
	s.bed.StartWorker(t)
	var stalled []net.Conn
	for range api.TransfersPerKey {
		conn := s.begin("POST", "/v1/batches", 1000)
		_, _ = io.WriteString(conn, problem+"\n")
		stalled = append(stalled, conn)
	}
	s.awaitTransfers(api.TransfersPerKey, 0)
	s.answerTo(s.begin("POST", "/v1/batches", 1000), "/v1/batches").is(429, "key_busy")
	s.withKey(store.NewKey{}).post("/v1/solve?wait=50", problem).is(200)

	for _, conn := range stalled {
		conn.Close()
	}
	s.awaitTransfers(0, 0)
	s.get("/v1/batches").is(200, `"batches":[]`)
	s.post("/v1/solve?wait=50", problem).is(200)
}

func TestSlowUploads(t *testing.T) {
	const patience = time.Second
	s := newSite(t, api.Config{Patience: patience})
	drip := func(path, drop string, drops int) net.Conn {
		conn := s.begin("POST", path, len(problem)+drops*len(drop))
		go func() {
			_, err := io.WriteString(conn, problem)
			for k := 0; k < drops && err == nil; k++ {
				time.Sleep(patience / 20)
				_, err = io.WriteString(conn, drop)
			}
		}()
		return conn
	}
	stalled, trickling, steady := s.begin("POST", "/v1/solve", 10), drip("/v1/batches", " ", 2000), drip("/v1/batches", strings.Repeat(" ", 4096), 40)
	// A wait that outlasts the patience is the server's own, and must not be cut short.
	waiting := drip("/v1/solve?wait=2s", "", 0)
	s.answerTo(stalled, "/v1/solve").is(408, "too_slow")
	s.answerTo(trickling, "/v1/batches").is(408, "too_slow")
	s.answerTo(steady, "/v1/batches").is(202)
	s.answerTo(waiting, "/v1/solve").is(202, "No live worker")
}

func TestStalledDownloadIsDropped(t *testing.T) {
	s := newSite(t, api.Config{Patience: time.Second})
	s.bed.StartWorker(t)
	// The results must be more than the sockets' buffers hold.
	line := fmt.Sprintf(`{"costs":[[1]],"row_names":["%s"]}`+"\n", strings.Repeat("x", 1000))
	path := s.submit("", strings.Repeat(line, 12_000))
	s.get(path+"?wait=50").is(200, `"optimal":12000`)
	s.begin("GET", path+"/results", 0)
	eventually(t, "the download is aborted", func() bool { return strings.Contains(s.log.String(), `"aborted":true`) })
	s.awaitTransfers(0, 0)
}
