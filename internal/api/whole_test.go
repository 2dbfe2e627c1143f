package api_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"assignq/internal/gate"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

// bulky writes jobs whose results are far more than a connection's buffers take.
func bulky(jobs int) string {
	var lines strings.Builder
	for k := range jobs {
		fmt.Fprintf(&lines, `{"id":"%d","costs":[[1]],"row_names":["%s"]}`+"\n", k, strings.Repeat("x", 1000))
	}
	return lines.String()
}

// headersOf asks for a path on a connection of its own, and reads no further than the headers.
func (c client) headersOf(path, version string) *http.Response {
	conn, err := net.Dial("tcp", c.address)
	must(c, err)
	c.Cleanup(func() { conn.Close() })
	must(c, conn.(*net.TCPConn).SetReadBuffer(64<<10))
	fmt.Fprintf(conn, "GET %s %s\r\nHost: test\r\nAuthorization: Bearer %s\r\n\r\n", path, version, c.token)
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	must(c, err)
	return response
}

func (s *site) prune() {
	must(s, s.bed.Prune(s.Context(), time.Now().Add(time.Hour), false, func(*store.Batch) error { return nil }))
}

//nolint:bodyclose // headersOf's connections close with the test
func TestADownloadThatAPruneOvertakesIsAborted(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.bed.StartWorker(t)
	path := s.submit("", bulky(20_000))
	s.await(path)
	if whole, err := io.ReadAll(s.headersOf(path+"/results", "HTTP/1.0").Body); err != nil || strings.Count(string(whole), "\n") != 20_000 {
		t.Fatalf("an undisturbed download has %d bytes: %v", len(whole), err)
	}
	downloads := map[string]*http.Response{"HTTP/1.0": s.headersOf(path+"/results", "HTTP/1.0")}
	for _, route := range []string{"/results", "/results?format=csv", "/results?status=optimal", "/results?follow", "/input"} {
		downloads[route] = s.headersOf(path+route, "HTTP/1.1")
	}
	s.prune()
	for name, response := range downloads {
		if part, err := io.ReadAll(response.Body); err == nil && strings.Count(string(part), "\n") < 20_000 {
			t.Errorf("%s ended cleanly after %d bytes", name, len(part))
		}
	}
}

func TestAQuestionThatAPruneOvertakesIsNotFound(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.bed.StartWorker(t)
	for method, route := range map[string]string{http.MethodGet: "/explain?row=R1", http.MethodPost: "/revise"} {
		path := s.submit("", problem)
		s.await(path)
		conn, err := pgx.Connect(t.Context(), s.bed.DatabaseURL)
		must(t, err)
		defer conn.Close(t.Context())
		_, err = conn.Exec(t.Context(), "BEGIN; LOCK assignq.inputs")
		must(t, err)
		answer := make(chan reply)
		go func() { answer <- s.send(s.request(method, path+route, nil)) }()
		s.bed.AwaitSQL(t, "SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'assignq.inputs'::regclass", "1")
		_, err = conn.Exec(t.Context(), "UPDATE assignq.batches SET pruning = true; DELETE FROM assignq.inputs; COMMIT")
		must(t, err)
		(<-answer).is(404, "no_batch")
	}
}

//nolint:bodyclose // headersOf's connections close with the test
func TestDownloadsWaitForMemoryButNotForEachOthersClients(t *testing.T) {
	s := newSite(t, gate.Config{Memory: 1 << 20})
	s.bed.StartWorker(t)
	path := s.submit("?explain=true", `{"row_points":[[0]],"column_points":[`+strings.Repeat("[0.123456789],", 400_000)+`[1]]}`)
	s.await(path)
	release, done := s.lock("what_if_blocks"), make(chan *http.Response)
	for range 3 {
		go func() { done <- s.headersOf(path+"/results", "HTTP/1.1") }()
	}
	testbed.Await(t, "two downloads to wait for the third", func() bool {
		held, waiting := s.server.Memory.Load()
		return held > 400_000*32 && waiting == 2
	})
	release()
	stalled := []*http.Response{<-done, <-done, <-done}
	if held, waiting := s.server.Memory.Load(); held != 0 || waiting != 0 {
		t.Errorf("clients that read nothing hold %d bytes, and %d wait", held, waiting)
	}
	want := s.get(path + "/results?format=jsonl").is(200).body
	for _, response := range stalled {
		if got, err := io.ReadAll(response.Body); err != nil || string(got) != want {
			t.Errorf("a download has %d bytes of %d: %v", len(got), len(want), err)
		}
	}
}

func TestARowsChoicesListABoundedNumberOfMoves(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.bed.StartWorker(t)
	// On a line, giving the first row the kth column moves k rows.
	const size = 700
	var points []string
	for k := range size {
		points = append(points, fmt.Sprintf("[%d]", k))
	}
	path := s.submit("", fmt.Sprintf(`{"objective":"min_sum","metric":"squared_euclidean","row_points":[%s],"column_points":[%[1]s]}`,
		strings.Join(points, ",")))
	s.await(path)
	for query, most := range map[string]int{"": 110_000, "&column=C700": size + 2} {
		response := s.headersOf(path+"/explain?row=R1"+query, "HTTP/1.1")
		var answer struct {
			Choices []struct {
				Column   int
				Moved    []struct{}
				Unlisted int `json:"moves_unlisted"`
			}
		}
		must(t, json.NewDecoder(response.Body).Decode(&answer))
		must(t, response.Body.Close())
		listed := 0
		for k, choice := range answer.Choices[1:] {
			listed += len(choice.Moved)
			if len(choice.Moved)+choice.Unlisted != choice.Column+1 || k < 400 && choice.Unlisted > 0 {
				t.Fatalf("column %d lists %d moves, and counts %d more", choice.Column, len(choice.Moved), choice.Unlisted)
			}
		}
		if listed > most || listed < size {
			t.Errorf("%q lists %d moves", query, listed)
		}
	}
	s.get(path+"/explain?row=R1&column=C2").is(200, "With C2, at 1, the value would be 2 (+2).")
	s.get(path + "/explain?row=R1&column=nobody").is(422)
}
