package gate

import (
	"bufio"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"assignq/internal/jobs"
	"assignq/internal/metrics"
)

// These tests run on a false clock, over a connection in memory, so the machine's speed plays no part.

// pipeListener hands out the connections that are sent to it.
type pipeListener chan net.Conn

func (l pipeListener) Accept() (net.Conn, error) {
	if conn, ok := <-l; ok {
		return conn, nil
	}
	return nil, net.ErrClosed
}

func (l pipeListener) Close() error { close(l); return nil }

func (pipeListener) Addr() net.Addr { return &net.UnixAddr{} }

// beginPaced sends a request's head to a handler that runs under the server's default limits.
func beginPaced(t *testing.T, length int, handle func(http.ResponseWriter, *http.Request) error) net.Conn {
	g := New(&jobs.Service{Log: slog.New(slog.DiscardHandler)}, metrics.New(nil), Config{})
	server, listener := &http.Server{Handler: g.Observe(Answer(handle))}, make(pipeListener)
	go func() { _ = server.Serve(listener) }()
	near, far := net.Pipe()
	listener <- far
	t.Cleanup(func() {
		near.Close()
		_ = server.Close()
		time.Sleep(time.Hour) // a bubble may not end while anything in it sleeps
	})
	fmt.Fprintf(near, "POST / HTTP/1.1\r\nHost: test\r\nContent-Length: %d\r\n\r\n", length)
	return near
}

func TestUploadsMustKeepUpThePace(t *testing.T) {
	for name, c := range map[string]struct {
		drops, size int
		pause       time.Duration
		status      int
	}{
		"steady":    {1000, 2 * minBytesPerSecond, time.Second, 200},
		"in bursts": {10, 64 * minBytesPerSecond, DefaultPatience - time.Second, 200},
		"trickling": {1000, minBytesPerSecond / 2, time.Second, 408},
		"stalling":  {10, 64 * minBytesPerSecond, DefaultPatience + time.Second, 408},
	} {
		synctest.Test(t, func(t *testing.T) {
			conn := beginPaced(t, c.drops*c.size, func(_ http.ResponseWriter, request *http.Request) error {
				if _, err := io.Copy(io.Discard, request.Body); err != nil {
					return err
				}
				// A wait that outlasts the patience is the server's own, and must not be cut short.
				time.Sleep(3 * DefaultPatience)
				return request.Context().Err()
			})
			go func() {
				for range c.drops {
					_, _ = io.WriteString(conn, strings.Repeat(" ", c.size))
					time.Sleep(c.pause)
				}
			}()
			response, err := http.ReadResponse(bufio.NewReader(conn), nil)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if response.Body.Close(); response.StatusCode != c.status {
				t.Errorf("%s: status %d, want %d", name, response.StatusCode, c.status)
			}
		})
	}
}

func TestDownloadsMustKeepUpThePace(t *testing.T) {
	const steps = 20
	for pause, whole := range map[time.Duration]bool{DefaultPatience / 3: true, 2 * DefaultPatience: false} {
		synctest.Test(t, func(t *testing.T) {
			conn := beginPaced(t, 0, func(out http.ResponseWriter, _ *http.Request) error {
				_, _ = out.Write(make([]byte, steps*writeStep))
				return nil
			})
			var err error
			for k := 0; k < steps && err == nil; k++ {
				_, err = io.CopyN(io.Discard, conn, writeStep)
				time.Sleep(pause)
			}
			if (err == nil) != whole {
				t.Errorf("with pauses of %s, the download ended with %v", pause, err)
			}
		})
	}
}
