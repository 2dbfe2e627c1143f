package api_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"mime/multipart"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/klauspost/compress/zstd"

	"assignq/internal/gate"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

const (
	grid     = ",weld,paint,pack\nAna,4,1,x\nBo,2,0,5\nCy,3,2,2\n"
	curlType = "application/x-www-form-urlencoded"
)

func gzipped(text string) string {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = io.WriteString(packer, text)
	_ = packer.Close()
	return packed.String()
}

// form takes file names and contents in turn.
func form(files ...string) (body, contentType string) {
	var text strings.Builder
	writer := multipart.NewWriter(&text)
	for k := 0; k < len(files); k += 2 {
		part, _ := writer.CreateFormFile("file", files[k])
		_, _ = io.WriteString(part, files[k+1])
	}
	_ = writer.Close()
	return text.String(), writer.FormDataContentType()
}

func TestEveryWayOfSendingGivesTheSameAnswer(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.bed.StartWorker(t)
	packer, err := zstd.NewWriter(nil)
	must(t, err)
	formBody, formType := form("shifts.csv.gz", gzipped(grid))
	for _, way := range []struct{ body, contentType, encoding string }{
		{problem, "", ""}, {problem, curlType, ""}, {problem, "text/csv", ""}, {"[" + problem + "]", "application/json", ""},
		{grid, curlType, ""}, {grid, "application/json", ""}, {grid, "application/x-ndjson", ""}, {grid, "text/csv; charset=utf-8", ""},
		{gzipped(grid), curlType, ""}, {gzipped(grid), "application/json", ""}, {gzipped(problem), "", "gzip"}, {string(packer.EncodeAll([]byte(grid), nil)), "", "zstd"},
		{formBody, formType, ""}, {gzipped(formBody), formType, "GZIP"}, {problem + strings.Repeat(" ", 2<<20), "", ""},
	} {
		s.post("/v1/solve?wait=50s", way.body, "Content-Type", way.contentType, "Content-Encoding", way.encoding).is(200, `"value":2,"total":5`)
	}
	if uploads, _, disk := s.server.Transfers(); uploads != 0 || disk != 0 {
		t.Errorf("%d uploads and %d bytes are still held", uploads, disk)
	}
}

func TestATableOfOneRowIsTakenWhereItCannotHaveLostLines(t *testing.T) {
	s := newSite(t, gate.Config{})
	body, contentType := form("row.csv", "1,23,4")
	s.submit("", body, "Content-Type", contentType, "User-Agent", "curl/8.0.0")
	s.submit("", "1,23,4\n", "Content-Type", curlType, "User-Agent", "curl/8.0.0")
	s.submit("", "1,23,4", "Content-Type", "text/csv")
}

func TestOptionsReachTheBatch(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.bed.StartWorker(t)
	body, contentType := form("a.csv", grid, "b.jsonl", problems(3))
	accepted := s.post("/v1/batches?objective=max_sum&priority=low", body, "Content-Type", contentType)
	accepted.is(202, `"name":"a.csv and 1 more"`, `"priority":"low"`, `"source":"http"`, `"jobs":4`, "Invalid: job 2: b.jsonl")
	s.finish(accepted.header.Get("Location")).is(200, `{"id":"a.csv","status":"optimal","objective":"max_sum"`, `"value":11`)

	later := s.post("/v1/batches?at=2999-01-31T22:00:00+02:00&name=a%3Bb", problem).is(202).batch()
	if at := later.StartAt.UTC().Format("2006-01-02 15:04"); at != "2999-01-31 20:00" || later.Name != "a;b" {
		t.Errorf("the batch %q starts at %s", later.Name, at)
	}
	s.get("/v1/batches/"+later.ID+"?wait=10ms").is(200, `"state":"queued"`, "The batch starts at")
}

func TestRefusedUploadsStoreNothing(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.Limits.MaxJobs = 5
	s := newSiteOn(t, bed, gate.Config{MaxBody: 200_000}, nil)
	own := httptest.NewServer(nil)
	defer own.Close()
	formBody, formType := form("a.csv", grid)
	field, fieldType := form("", "min_sum")
	huge, packed := strings.Repeat(" ", 200_001), gzipped(problem)
	for _, path := range []string{"/v1/batches", "/v1/solve"} {
		for _, query := range []string{"priority=urgent", "at=22:00", "strict=perhaps", "objective=best", "name=a&name=b", "max_cells=9", "wait=2h", "webhook=ftp://x", "webhook=" + url.QueryEscape(own.URL)} {
			s.post(path+"?"+query, problem).is(400, "bad_parameter")
		}
		s.post(path, "").is(422, "empty")
		s.post(path, "[]").is(422, "no jobs")
		s.post(path+"?name=%00", problem).is(422, "batch name")
		s.post(path, problem, "Idempotency-Key", strings.Repeat("k", 256)).is(422, "idempotency key")
		s.post(path+"?strict", `{"id":"odd","costs":[[1,2],[3]]}`).is(422, "invalid_jobs", `"errors":["job odd:`)
		s.post(path, "1,23,4", "Content-Type", curlType).is(400, "--data-binary")
		for _, contentType := range []string{"text/csv", "application/json", ""} {
			s.post(path, "1,23,4", "Content-Type", contentType, "User-Agent", "curl/8.0.0").is(400, "--data-binary")
		}
		s.post(path, problem, "Content-Encoding", "br").is(415)
		s.post(path, problem, "Content-Encoding", "gzip").is(400, "bad_body")
		s.post(path, packed[:len(packed)-4], "Content-Encoding", "gzip").is(400, "bad_body")
		s.post(path, formBody[:len(formBody)-70], "Content-Type", formType).is(400, "bad_body")
		s.post(path, formBody, "Content-Type", "multipart/form-data").is(400, "bad_body")
		s.post(path, field, "Content-Type", fieldType).is(400, "is not a file")
		s.post(path, huge).is(413, "too_large")
		s.post(path, gzipped(huge), "Content-Encoding", "gzip").is(413, "too_large")
		s.send(s.request("POST", path, io.MultiReader(strings.NewReader(huge)))).is(413, "too_large")
	}
	s.post("/v1/batches", problems(6)).is(413, "too_many_jobs")
	s.post("/v1/solve", problems(2)).is(422, "more than one problem")
	s.get("/v1/batches").is(200, `"batches":[]`)
	if uploads, _, disk := s.server.Transfers(); uploads != 0 || disk != 0 {
		t.Errorf("%d uploads and %d bytes are still held", uploads, disk)
	}
}

func TestIdempotencyKey(t *testing.T) {
	s := newSite(t, gate.Config{})
	replies := make([]reply, 16)
	var clients sync.WaitGroup
	for k := range replies {
		clients.Go(func() { replies[k] = s.post("/v1/batches?name=n&strict=true", problem, "Idempotency-Key", "a") })
	}
	clients.Wait()
	fresh, path := 0, replies[0].header.Get("Location")
	for _, r := range append(replies, s.post("/v1/batches?strict=true&name=n", gzipped(problem), "Idempotency-Key", `"a"`, "Content-Encoding", "gzip")) {
		if r.is(202).header.Get("Location") != path {
			t.Errorf("a repeat got %s, not %s", r.header.Get("Location"), path)
		}
		if r.header.Get("Idempotent-Replayed") == "" {
			fresh++
		}
	}
	if fresh != 1 {
		t.Errorf("%d requests stored a batch", fresh)
	}
	for query, body := range map[string]string{"name=n&strict=true": problem + " ", "name=m&strict=true": problem, "name=n&strict=true&priority=low": problem} {
		s.post("/v1/batches?"+query, body, "Idempotency-Key", "a").is(422, "idempotency_conflict")
	}
	if s.withKey(store.NewKey{}).submit("?name=n&strict=true", problem, "Idempotency-Key", "a") == path {
		t.Error("another key got the first key's batch")
	}
	asForm := func() string {
		body, contentType := form("a.csv", grid)
		return s.submit("", body, "Idempotency-Key", "b", "Content-Type", contentType)
	}
	if first, second := asForm(), asForm(); first != second {
		t.Errorf("one form with two boundaries made %s and %s", first, second)
	}
}

func TestSolve(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.post("/v1/solve?wait=20ms", problem, "Idempotency-Key", "a").is(202, `"priority":"high"`, "No live worker")
	s.bed.StartWorker(t)
	if path := s.post("/v1/solve?wait=50", problem, "Idempotency-Key", "a").is(200, `"value":2`).header.Get("Location"); path != "/v1/batches/1" {
		t.Errorf("the repeat is in %s", path)
	}
	for body, status := range map[string]string{
		`{"costs":[[1,null],[2,null]]}`: "infeasible", `{"costs":[[1],[]]}`: "invalid", `{"costs":[]}`: "optimal",
		`{"costs":[[1],[2]],"row_names":["a","b"],"tags":{"k":1},"objective":"minimax_sum","durations":true}`: "optimal",
	} {
		s.post("/v1/solve?wait=50", body).is(200, fmt.Sprintf(`"status":%q`, status))
	}
}

func TestShutdownAnswersThoseWhoWait(t *testing.T) {
	s := newSite(t, gate.Config{})
	solving := s.begin("POST", "/v1/solve?wait=60s", len(problem))
	_, err := io.WriteString(solving, problem)
	must(t, err)
	testbed.Await(t, "the batch to be stored", func() bool { return s.get("/v1/batches/1").status == 200 })

	s.lock("results") // which keeps a cancel from ending
	canceling := s.begin("POST", "/v1/batches/1/cancel", 0)
	s.bed.AwaitSQL(t, "SELECT count(canceled_at) FROM assignq.batches", "1")

	s.stop()
	s.answerTo(solving, "/v1/solve").is(202, `"id":"1"`)
	s.answerTo(canceling, "/v1/batches/1/cancel").is(202, `"id":"1"`)
}
