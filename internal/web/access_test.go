package web_test

import (
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"

	"assignq/internal/store"
)

var batchPages = []string{"/batches/1", "/batches/1/jobs/1", "/batches/1/results"}

func TestOnlySignInAndAssetsAreOpen(t *testing.T) {
	s := newSite(t)
	s.operator().solve("secret.jsonl", problem+problem)
	v := s.stranger()
	for _, path := range append(batchPages, "/solve") {
		v.get(path).at("/sign-in?next=" + url.QueryEscape(path)).lacks("secret")
	}
	for _, path := range []string{"/batches/1/cancel", "/batches/1/retry", "/solve"} {
		v.post(path, nil).at("/sign-in")
	}
	page := v.get("/").at("/sign-in")
	if policy := page.header.Get("Content-Security-Policy"); !strings.Contains(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
		t.Errorf("the policy is %q", policy)
	}
	v.get(page.find(`<script src="([^"]+)"`)).is(200)
	v.get("/static/..%2Ftemplates%2Fjob.html").is(404)
	v.get("/nowhere").is(404)
	v.get("/sign-in?token=").at("/sign-in?stale")
	v.post("/sign-in", url.Values{"key": {"aq_wrong"}}).is(403).says("unknown or revoked").lacks("aq_wrong")
	v.get("/", "Authorization", "Bearer aq_wrong").is(401)
	s.bed.ExpectSQL(t, "SELECT count(*), count(canceled_at) FROM assignq.batches", "1|0")
}

func TestTheOperatorsLinkServesOneProcessAndIsNotLogged(t *testing.T) {
	s := newSite(t)
	v := s.stranger()
	v.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	cookie, err := http.ParseSetCookie(v.get(s.link, "X-Forwarded-Proto", "https").is(303).header.Get("Set-Cookie"))
	must(t, err)
	token := strings.TrimPrefix(s.link, "/sign-in?token=")
	if !cookie.HttpOnly || !cookie.Secure || cookie.SameSite != http.SameSiteLaxMode || strings.Contains(cookie.Value, token) {
		t.Errorf("the cookie is %v", cookie)
	}
	replay := []string{"Cookie", cookie.Name + "=" + cookie.Value}
	v = s.stranger()
	v.formToken = v.get("/", replay...).at("/").says("No batches yet").find(`name="form_token" value="(\w+)"`)

	other := newSiteOn(t, s.bed)
	other.stranger().get(s.link).at("/sign-in?stale").says("no longer works")
	v.post("/sign-out", nil, replay...)
	s.stranger().get("/", replay...).at("/sign-in")

	log, err := os.ReadFile(s.logFile)
	must(t, err)
	if text := string(log); !strings.Contains(text, "GET /sign-in") || strings.Contains(text, token) || strings.Contains(text, cookie.Value) {
		t.Errorf("the log is %s", text)
	}
}

func TestAFailedPageIsLoggedOnceWithItsCause(t *testing.T) {
	s := newSite(t)
	v := s.operator()
	s.bed.SQL(t, "ALTER TABLE assignq.batches RENAME TO elsewhere")
	v.get("/").is(500).lacks("assignq.batches")
	log, err := os.ReadFile(s.logFile)
	must(t, err)
	if text := string(log); strings.Count(text, `"WARN"`) != 1 || !strings.Contains(text, "does not exist") {
		t.Errorf("the log is %s", text)
	}
}

func TestASessionServesEveryProcessUntilItEnds(t *testing.T) {
	s := newSite(t)
	other := newSiteOn(t, s.bed)
	// Behind a balancer, both processes are asked under one host name.
	behindBalancer := func(v *visitor) func() reply {
		address, err := url.Parse(s.url)
		must(t, err)
		session := v.client.Jar.Cookies(address)[0].Value
		name := "assignq_session_" + other.url[strings.LastIndex(other.url, ":")+1:]
		return func() reply { return other.stranger().get("/", "Cookie", name+"="+session) }
	}
	id, token := s.newKey(store.NewKey{})
	for _, end := range []func(*visitor){
		func(v *visitor) { v.post("/sign-out", nil).at("/sign-in") },
		func(*visitor) { s.bed.SQL(t, "UPDATE assignq.sessions SET expires_at = now()") },
		func(*visitor) { must(t, s.bed.Store.RevokeKey(t.Context(), id)) },
	} {
		v := s.signedIn(token)
		elsewhere := behindBalancer(v)
		elsewhere().at("/")
		end(v)
		elsewhere().at("/sign-in")
	}
	s.bed.ExpectSQL(t, "SELECT count(*) FROM assignq.sessions", "1")
}

func TestSigningInLeadsOnlyToThisSite(t *testing.T) {
	s := newSite(t)
	_, token := s.newKey(store.NewKey{})
	v := s.stranger()
	v.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	for next, want := range map[string]string{
		"/batches/1?status=failed": "/batches/1?status=failed", "//a.invalid": "/", `/\a.invalid`: "/", "https://a.invalid": "/", "/\t/a": "/",
	} {
		if got := v.post("/sign-in", url.Values{"key": {token}, "next": {next}}).is(303).header.Get("Location"); got != want {
			t.Errorf("%q led to %q", next, got)
		}
	}
}

func TestAKeySeesAndChangesOnlyWhatItMay(t *testing.T) {
	s := newSite(t)
	_, ownerKey := s.newKey(store.NewKey{})
	_, otherKey := s.newKey(store.NewKey{})
	_, readerKey := s.newKey(store.NewKey{Admin: true, ReadOnly: true})
	owner, other, reader := s.signedIn(ownerKey), s.signedIn(otherKey), s.signedIn(readerKey)
	owner.solve("secret.jsonl", problem+problem).at("/batches/1").says("No live worker")

	other.get("/").lacks("secret").says("in 0 batches")
	reader.get("/").says("secret.jsonl", "in 1 batch ")
	for _, path := range batchPages {
		other.get(path).is(404)
		owner.get(path).is(200)
		reader.get(path).is(200).lacks("/cancel")
		s.stranger().get(path, "Authorization", "Bearer "+ownerKey).at(path)
	}
	for _, path := range []string{"/batches/1/cancel", "/batches/1/retry"} {
		other.post(path, nil).is(404)
		reader.post(path, nil).is(403).says("read-only")
	}
	reader.solve("cells", "1").is(403)
	s.bed.ExpectSQL(t, "SELECT count(*), count(canceled_at) FROM assignq.batches", "1|0")
	s.stranger().post("/batches/1/cancel", nil, "Authorization", "Bearer "+ownerKey).at("/batches/1").says("2 canceled", "Retry 2 jobs")
}

func TestForgedFormsChangeNothing(t *testing.T) {
	s := newSite(t)
	_, key := s.newKey(store.NewKey{Admin: true})
	v := s.signedIn(key)
	v.solve("a.jsonl", problem+problem)
	paths := []string{"/batches/1/cancel", "/batches/1/retry", "/sign-out"}
	for _, path := range append(paths, "/sign-in", "/solve") {
		v.post(path, url.Values{"key": {key}}, "Sec-Fetch-Site", "same-site").is(403).says("another site")
		v.post(path, url.Values{"key": {key}}, "Origin", "http://a.invalid").is(403).says("another site")
	}
	for _, v.formToken = range []string{"", s.signedIn(key).formToken} {
		for _, path := range paths {
			v.post(path, nil).is(403).says("out of date")
		}
		v.solve("cells", "1").is(403)
	}
	v.get("/").at("/")
	s.bed.ExpectSQL(t, "SELECT count(*), count(canceled_at) FROM assignq.batches", "1|0")
}

func TestHostileNamesStayText(t *testing.T) {
	s := newSite(t)
	s.bed.StartWorker(t)
	_, key := s.newKey(store.NewKey{})
	v := s.signedIn(key)
	const hostile = `"'></textarea><img/src=x>`
	jobs := strings.ReplaceAll(`{"id":"@1\u202e","row_names":["@a","@b"],"column_names":["@c"],"tags":{"@":"@"},"costs":[[1],[2]]}
{"id":"@2","row_names":["@a","@b"],"costs":[[1,null],[2,null]]}
{"id":"@3","@":1}
{"id":"@4","rows":50,"columns":1,"column_names":["@"],"entries":[[0,0,1]]}`, "@", strings.ReplaceAll(hostile, `"`, `\"`))
	v.solve("a.jsonl", jobs, "name", hostile).at("/batches/1")
	s.awaitBatches()
	pages := []reply{v.solve("cells", hostile, "sheet", hostile, "objective", hostile).is(422), v.solve("preview", "true", "a.jsonl", jobs)}
	for _, path := range []string{"/", "/batches/1", "/batches/1?job=" + url.QueryEscape(hostile), "/batches/1/jobs/1", "/batches/1/jobs/2", "/batches/1/jobs/3", "/batches/1/jobs/4", "/batches/1/jobs/1?view=columns&row=1&pin=" + url.QueryEscape(hostile)} {
		pages = append(pages, v.get(path).is(200))
	}
	for _, page := range pages {
		page.says(hostile).lacks("<img/").lacks("<i>key").lacks("\u202e").lacks("ZgotmplZ").lacks(" style=").has(0, `<script[^ ]|<script [^s]|<script src="[^/]`)
	}
}
