package api_test

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"assignq/internal/gate"
	"assignq/internal/jobs"
	"assignq/internal/report"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

// listed follows the pages of the batch list.
func (c client) listed() (ids []string) {
	for cursor := new(""); cursor != nil; {
		var page struct {
			Batches []jobs.Status
			Next    *string `json:"next_cursor"`
		}
		must(c, json.Unmarshal([]byte(c.get("/v1/batches?limit=2&cursor="+*cursor).is(200).body), &page))
		for _, batch := range page.Batches {
			ids = append(ids, batch.ID)
		}
		cursor = page.Next
	}
	return ids
}

func TestKeysSeeTheirOwnBatches(t *testing.T) {
	s := newSite(t, gate.Config{})
	other, admin := s.withKey(store.NewKey{}), s.withKey(store.NewKey{Admin: true})
	for _, c := range []client{s.client, other, s.client, s.client, s.client} {
		c.submit("", problem)
	}
	for want, c := range map[string]client{"5 4 3 1": s.client, "2": other, "5 4 3 2 1": admin, "": s.withKey(store.NewKey{ReadOnly: true})} {
		if got := strings.Join(c.listed(), " "); got != want {
			t.Errorf("listed %q, want %q", got, want)
		}
	}
	admin.post("/v1/batches/2/cancel", "").is(200, `"state":"canceled"`)
	for _, query := range []string{"limit=0", "limit=1001", "limit=x", "cursor=3", "cursor=__________8"} {
		s.get("/v1/batches?" + query).is(400)
	}
	key, err := s.bed.Store.KeyByToken(t.Context(), other.token)
	must(t, err)
	must(t, s.bed.Store.RevokeKey(t.Context(), key.ID))
	other.get("/v1/batches/2").is(401)
}

func TestCancelAndRetry(t *testing.T) {
	s := newSite(t, gate.Config{})
	path := s.submit("", problems(3))
	must(t, s.bed.Store.RequestCancel(t.Context(), 1))
	s.post(path+"/retry", "").is(409, "cancel_under_way")
	s.post(path+"/cancel", "").is(200, `"state":"canceled"`, `"invalid":1,"failed":0,"canceled":2`)
	s.get(path+"/results").is(200, `"status":"canceled"`)
	s.post(path+"/retry", "").is(200, `"finished":1`)
	s.bed.StartWorker(t)
	s.finish(path)
	s.post(path+"/cancel", "").is(200, `"state":"done"`, `"optimal":2`)
}

func TestASlowDatabaseStillGivesNotices(t *testing.T) {
	s := newSite(t, gate.Config{})
	path := s.submit("", problem)
	defer time.AfterFunc(1500*time.Millisecond, s.lock("workers")).Stop()
	s.get(path).is(200, "No live worker")
}

func (c client) paged(path string) (ids []string) {
	for path != "" {
		page := c.get(path).is(200)
		if len(page.ids()) > 2 || len(page.ids()) == 0 {
			c.Fatalf("%s has %d results", path, len(page.ids()))
		}
		ids, path = append(ids, page.ids()...), page.next()
	}
	return ids
}

func TestResults(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.bed.StartWorker(t)
	path := s.submit("?name="+url.QueryEscape("../a\"\r\nX: b;\u202eé"), problems(9))
	all := s.finish(path)
	path += "/results"
	for want, got := range map[string][]string{
		"0 1 2 3 4 5 6 7 8": all.ids(), "2 5 8": s.get(path + "?status=invalid,failed").ids(), "4": s.get(path + "?job=4").ids(),
		"": s.get(path + "?status=failed&status=canceled").ids(), "0 1 3 4 6 7": s.paged(path + "?limit=2&status=optimal"),
	} {
		if strings.Join(got, " ") != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
	if got := s.paged(path + "?limit=2"); !slices.Equal(got, all.ids()) {
		t.Errorf("the pages hold %v", got)
	}
	for _, name := range report.FormatNames() {
		r := s.get(path + "?format=" + name).is(200)
		if _, parameters, err := mime.ParseMediaType(r.header.Get("Content-Disposition")); err != nil || !strings.HasPrefix(parameters["filename"], "batch-1-a-X-b-é.") || r.body == "" {
			t.Errorf("%s: %d bytes, as %s", name, len(r.body), r.header.Get("Content-Disposition"))
		}
	}
	for _, query := range []string{"format=pdf", "status=good", "job=%00", "job=%FF", "limit=-1", "cursor=AAAAAAAAAAk"} {
		s.get(path + "?" + query).is(400)
	}

	unpacker, err := gzip.NewReader(strings.NewReader(s.get(path, "Accept-Encoding", "br, gzip;q=0.5").body))
	must(t, err)
	if text, err := io.ReadAll(unpacker); err != nil || string(text) != all.body || s.get(path, "Accept-Encoding", "gzip;q=0").body != all.body {
		t.Errorf("the download differs with its encoding: %v", err)
	}
}

func TestPagesStopAtUnfinishedJobs(t *testing.T) {
	s := newSite(t, gate.Config{})
	path := s.submit("", problems(6))
	s.post(path+"/cancel", "").is(200)
	s.post(path+"/retry", "").is(200) // which leaves only the invalid jobs with results
	if r := s.get(path + "/results"); !slices.Equal(r.ids(), []string{"2", "5"}) || r.header.Get("Assignq-Batch-State") == "done" {
		t.Errorf("mid-run, the results are %v", r.ids())
	}
	first := s.get(path + "/results?limit=2").is(200)
	if filtered := s.get(path + "/results?limit=2&status=invalid"); first.body != "" || filtered.body != "" || filtered.next() == "" {
		t.Errorf("a page passed over an unfinished job: %s%s", first.body, filtered.body)
	}
	s.bed.StartWorker(t)
	if all, paged := s.finish(path).ids(), s.paged(first.next()); !slices.Equal(paged, all) {
		t.Errorf("the pages hold %v", paged)
	}
}

func TestFailedDownloadNeverLooksWhole(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.bed.StartWorker(t)
	path := s.submit("", problems(900))
	s.await(path).is(200, `"state":"done"`)
	damage := func(position int) {
		s.bed.SQL(t, "UPDATE assignq.results SET pair_costs = '{}' WHERE position = "+strconv.Itoa(position))
	}
	damage(898)
	for _, encoding := range []string{"identity", "gzip"} {
		response, err := plainClient.Do(s.request("GET", path+"/results", nil, "Accept-Encoding", encoding))
		if err == nil {
			_, err = io.ReadAll(response.Body)
			response.Body.Close()
		}
		if !errors.Is(err, io.ErrUnexpectedEOF) && !errors.Is(err, io.EOF) {
			t.Errorf("%s: the download ended with %v", encoding, err)
		}
	}
	damage(1)
	s.get(path+"/results", "Accept-Encoding", "gzip").is(500)
}

func TestPagesShareTheListenerAndTheLog(t *testing.T) {
	t.Parallel()
	s := newSiteOn(t, testbed.New(t), gate.Config{}, http.HandlerFunc(func(out http.ResponseWriter, request *http.Request) {
		if request.URL.Path == "/fault" {
			panic("a page's fault")
		}
		out.WriteHeader(http.StatusTeapot)
	}))
	for path, want := range map[string]int{"/": 418, "/enter/hush?token=hush": 418, "/v1": 404, "/v1/hush": 404, "/metrics": 200, "/fault": 500} {
		response, err := plainClient.Do(s.request("GET", path, nil))
		must(t, err)
		if response.Body.Close(); response.StatusCode != want {
			t.Errorf("%s: %d, want %d", path, response.StatusCode, want)
		}
	}
	s.submit("?name=hush", problem, "Idempotency-Key", "hush")
	s.post("/v1/batches?objective=hush", problem).is(400)
	s.get("/metrics").is(200, "assignq_backlog_jobs 1", `assignq_http_requests_total{code="202",route="POST /v1/batches"} 1`)

	log := s.log.String()
	if strings.Contains(log, "hush") || strings.Contains(log, s.token) {
		t.Errorf("the log holds a secret:\n%s", log)
	}
	for _, fragment := range []string{`"route":"POST /v1/batches","status":202`, `"key":1,"batch":1`, `"code":"bad_parameter"`, "a page's fault"} {
		if !strings.Contains(log, fragment) {
			t.Errorf("the log lacks %s:\n%s", fragment, log)
		}
	}
}
