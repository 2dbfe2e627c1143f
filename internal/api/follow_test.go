package api_test

import (
	"bufio"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"assignq/internal/gate"
)

func TestResultsAreFollowedInOrderAsTheyArrive(t *testing.T) {
	s := newSite(t, gate.Config{})
	// The wide job is a chunk of its own, which no worker will find room for.
	wide := `{"rows":1,"columns":400000,"entries":[[0,0,1]]}` + "\n"
	path := s.submit("", problems(3)+wide+problems(1))
	response, err := (&http.Client{Timeout: time.Minute}).Do(s.request(http.MethodGet, path+"/results?follow&format=compact", nil))
	must(t, err)
	defer response.Body.Close()
	if !response.Uncompressed || response.Header.Get("Assignq-Batch-State") != "queued" {
		t.Fatalf("the stream began as %v", response.Header)
	}
	s.bed.SQL(t, "UPDATE assignq.chunks SET memory = 1e15 WHERE first_position = 3")
	s.bed.StartWorker(t)
	lines := bufio.NewScanner(response.Body)
	expect := func(fragments ...string) {
		t.Helper()
		for _, fragment := range fragments {
			if !lines.Scan() || !strings.Contains(lines.Text(), fragment) {
				t.Fatalf("%q is not in %q: %v", fragment, lines.Text(), lines.Err())
			}
		}
	}
	expect(`{"id":"0","status":"optimal","value":3,"assignment":[1,0]}`, `"id":"1"`, `"status":"invalid","value":null,"assignment":null,"error":`)
	s.post(path+"/cancel", "").is(200)
	if expect(`"status":"canceled"`, `"id":"0"`); lines.Scan() || lines.Err() != nil {
		t.Errorf("the stream went on with %q: %v", lines.Text(), lines.Err())
	}
	if ids := s.get(path + "/results?follow=true&from=1&status=optimal").is(200).ids(); !slices.Equal(ids, []string{"1"}) {
		t.Errorf("a resumed stream has %v", ids)
	}
	for _, query := range []string{"follow&format=csv", "follow&limit=1", "follow=perhaps", "from=-1"} {
		s.get(path + "/results?" + query).is(400)
	}
}

func TestAFollowedStreamIsAbortedWhenTheServerStops(t *testing.T) {
	s := newSite(t, gate.Config{})
	response, err := plainClient.Do(s.request(http.MethodGet, s.submit("", problem)+"/results?follow", nil))
	must(t, err)
	defer response.Body.Close()
	s.stop()
	if _, err := io.ReadAll(response.Body); err == nil {
		t.Error("an unfinished stream ended as if it were whole")
	}
}

func TestTheCompactFormHasEachRowsColumns(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.bed.StartWorker(t)
	for body, want := range map[string]string{
		`{"costs":[[9],[1]],"tags":{"a":1}}`:                             `"value":1,"assignment":[null,0],"tags":{"a":1}}`,
		`{"costs":[[1,1,9],[9,9,1],[9,9,9]],"row_max":2,"column_min":1}`: `"value":1,"assignment":[[0,1],[2],[]]}`,
		`{"costs":[[null]]}`:                                             `"assignment":null,"message":`,
	} {
		s.post("/v1/solve?wait=50&format=compact&job_id=mine", body).is(200, `{"id":"mine",`, want)
	}
	s.post("/v1/solve?format=csv", problem).is(400)
}
