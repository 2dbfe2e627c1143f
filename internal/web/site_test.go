package web_test

import (
	"bytes"
	"fmt"
	"html"
	"io"
	"log/slog"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"assignq/internal/api"
	"assignq/internal/gate"
	"assignq/internal/metrics"
	"assignq/internal/store"
	"assignq/internal/testbed"
	"assignq/internal/web"
)

const problem = `{"costs":[[4,1,null],[2,0,5],[3,2,2]]}` + "\n"

func TestMain(m *testing.M) { testbed.Main(m) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// site is one api process's worth of pages.
type site struct {
	*testing.T
	bed       *testbed.Bed
	url, link string
	logFile   string
}

func newSite(t *testing.T) *site {
	t.Parallel()
	return newSiteOn(t, testbed.New(t))
}

func newSiteOn(t *testing.T, bed *testbed.Bed) *site {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	service := *bed.Service
	service.Log = slog.New(slog.NewJSONHandler(log, nil))
	registry := metrics.New(bed.Store)
	g := gate.New(&service, registry, gate.Config{})
	pages := web.New(g)
	listener := httptest.NewServer(api.Handler(g, registry, pages))
	t.Cleanup(func() { listener.Close(); log.Close() })
	return &site{t, bed, listener.URL, pages.OperatorLink(), log.Name()}
}

func (s *site) newKey(spec store.NewKey) (id int64, token string) {
	spec.Name = "<i>key"
	key, token, err := s.bed.Store.CreateKey(s.Context(), spec)
	must(s, err)
	return key.ID, token
}

func (s *site) awaitBatches() {
	s.bed.AwaitSQL(s, "SELECT count(*) FROM assignq.batches WHERE finished_at IS NULL", "0")
}

// visitor keeps cookies and follows redirects, as a browser without scripts does.
type visitor struct {
	*site
	client    *http.Client
	formToken string
}

func (s *site) stranger() *visitor {
	jar, err := cookiejar.New(nil)
	must(s, err)
	return &visitor{site: s, client: &http.Client{Jar: jar, Transport: &http.Transport{DisableKeepAlives: true}}}
}

func (s *site) operator() *visitor {
	v := s.stranger()
	v.formToken = v.get(s.link).at("/").find(`name="form_token" value="(\w+)"`)
	return v
}

func (s *site) signedIn(token string) *visitor {
	v := s.stranger()
	v.formToken = v.post("/sign-in", url.Values{"key": {token}}).at("/").find(`name="form_token" value="(\w+)"`)
	return v
}

// send takes headers as names and values in turn.
func (v *visitor) send(method, path string, body io.Reader, headers ...string) reply {
	v.Helper()
	request, err := http.NewRequestWithContext(v.Context(), method, v.url+path, body)
	must(v, err)
	for k := 0; k < len(headers); k += 2 {
		request.Header.Set(headers[k], headers[k+1])
	}
	response, err := v.client.Do(request)
	must(v, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	must(v, err)
	return reply{v.T, response.StatusCode, response.Request.URL.RequestURI(), response.Header, string(text)}
}

func (v *visitor) get(path string, headers ...string) reply {
	v.Helper()
	return v.send(http.MethodGet, path, nil, headers...)
}

func (v *visitor) post(path string, form url.Values, headers ...string) reply {
	v.Helper()
	body := form.Encode() + "&form_token=" + v.formToken
	return v.send(http.MethodPost, path, strings.NewReader(body), append(headers, "Content-Type", "application/x-www-form-urlencoded")...)
}

// solve sends the solve form. It takes names and values in turn; a name with a dot is a file's.
func (v *visitor) solve(fields ...string) reply {
	v.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	must(v, form.WriteField("form_token", v.formToken))
	for k := 0; k < len(fields); k += 2 {
		if !strings.Contains(fields[k], ".") {
			must(v, form.WriteField(fields[k], fields[k+1]))
			continue
		}
		file, err := form.CreateFormFile("file", fields[k])
		must(v, err)
		fmt.Fprint(file, fields[k+1])
	}
	must(v, form.Close())
	return v.send(http.MethodPost, "/solve", &body, "Content-Type", form.FormDataContentType())
}

type reply struct {
	*testing.T
	status int
	path   string
	header http.Header
	body   string
}

var markup = regexp.MustCompile(`(?s)<datalist.*?</datalist>|<[^>]*>`)

// text is what a reader sees, with single spaces.
func (r reply) text() string {
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(r.body, " "))), " ")
}

func (r reply) is(status int) reply {
	r.Helper()
	if r.status != status {
		r.Fatalf("%s gave %d, not %d: %s", r.path, r.status, status, r.text())
	}
	return r
}

func (r reply) at(path string) reply {
	r.Helper()
	if r.is(http.StatusOK); r.path != path {
		r.Fatalf("landed on %s, not %s", r.path, path)
	}
	return r
}

func (r reply) says(phrases ...string) reply {
	r.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(r.text(), phrase) {
			r.Errorf("%s does not say %q: %.3000s", r.path, phrase, r.text())
		}
	}
	return r
}

func (r reply) lacks(source string) reply {
	r.Helper()
	if strings.Contains(r.body, source) {
		r.Errorf("%s holds %q", r.path, source)
	}
	return r
}

func (r reply) find(pattern string) string {
	r.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(r.body)
	if match == nil {
		r.Fatalf("%s has no %s: %.3000s", r.path, pattern, r.text())
	}
	return html.UnescapeString(match[len(match)-1])
}

func (r reply) has(times int, pattern string) reply {
	r.Helper()
	if found := len(regexp.MustCompile(pattern).FindAllString(r.body, -1)); found != times {
		r.Errorf("%s has %s %d times, not %d", r.path, pattern, found, times)
	}
	return r
}
