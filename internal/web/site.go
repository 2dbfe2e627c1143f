// Package web serves the dashboard: pages rendered on the server, behind the API's keys.
//
// Make a Site with New, and pass it to the API's Handler. docs/dashboard.md describes the pages.
package web

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"assignq/internal/gate"
	"assignq/internal/jobs"
)

const (
	securityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
		"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
	// queryTimeout bounds a page's queries, in case Postgres hangs rather than refuses.
	queryTimeout = 15 * time.Second
)

// Site is the dashboard's handler.
type Site struct {
	gate    *gate.Gate
	service *jobs.Service
	mux     *http.ServeMux
	origins http.CrossOriginProtection
	// operatorToken is in the link that signs the operator in.
	operatorToken string
	operators     operatorSessions
}

// access is what a page asks of its visitor.
type access int

const (
	open access = iota
	reading
	// posting needs the session's form token, and changing also a key that may submit.
	posting
	changing
	// uploading leaves the form token to the handler, which alone may read the body.
	uploading
)

// visit is one request for a page.
type visit struct {
	*gate.Caller
	// session is empty if the key came in a header.
	session string
}

// New returns the dashboard behind a gate.
func New(g *gate.Gate) *Site {
	s := &Site{gate: g, service: g.Service, mux: http.NewServeMux(), operatorToken: rand.Text()}
	s.route("GET /static/{name}", open, sendAsset)
	s.route("GET /sign-in", open, s.showSignIn)
	s.route("POST /sign-in", open, s.signIn)
	s.route("POST /sign-out", posting, s.signOut)
	s.route("GET /{$}", reading, s.showOverview)
	s.route("GET /batches/{id}", reading, s.showBatch)
	s.route("GET /batches/{id}/results", reading, s.download)
	s.route("GET /batches/{id}/jobs/{number}", reading, s.showJob)
	s.route("GET /batches/{id}/jobs/{number}/plot.svg", reading, s.sendScatter)
	s.route("POST /batches/{id}/jobs/{number}", changing, s.revise)
	s.route("POST /batches/{id}/cancel", changing, s.cancel)
	s.route("POST /batches/{id}/retry", changing, s.retry)
	s.route("GET /solve", reading, showSolve)
	s.route("POST /solve", uploading, s.solve)
	s.route("/", open, func(*visit) error {
		return refusal(http.StatusNotFound, "there is no such page; the routes of the API begin with /v1")
	})
	return s
}

// OperatorLink is the path and query of a link that signs its holder in as an admin, for the life of this Site.
func (s *Site) OperatorLink() string { return "/sign-in?token=" + s.operatorToken }

func (s *Site) ServeHTTP(out http.ResponseWriter, request *http.Request) {
	header := out.Header()
	header.Set("Content-Security-Policy", securityPolicy)
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")
	s.mux.ServeHTTP(out, request)
}

func (s *Site) route(pattern string, needs access, handle func(*visit) error) {
	s.mux.HandleFunc(pattern, func(out http.ResponseWriter, request *http.Request) {
		v := &visit{Caller: &gate.Caller{Request: request, Out: out}}
		err := s.admit(v, needs)
		if err == nil {
			err = handle(v)
		}
		if err != nil {
			s.fail(v, err)
		}
	})
}

func (s *Site) admit(v *visit, needs access) error {
	if s.origins.Check(v.Request) != nil {
		return refusal(http.StatusForbidden, "this form was sent from another site, so nothing was done")
	}
	for name, values := range v.URL.Query() {
		if len(slices.Compact(values)) > 1 && !slices.Contains(changeState, name) {
			return refusal(http.StatusBadRequest, "the address gives %.60q more than once", name)
		}
	}
	if needs != uploading {
		v.Body = http.MaxBytesReader(v.Out, v.Body, maxFieldBytes)
	}
	if needs == open {
		return nil
	}
	if err := s.identify(v); err != nil {
		return err
	}
	switch {
	case needs >= changing && v.Key.ReadOnly:
		return gate.ErrReadOnly
	case needs == posting || needs == changing:
		return v.checkFormToken(v.PostFormValue(formTokenField))
	}
	return nil
}

func (s *Site) fail(v *visit, err error) {
	if errors.Is(err, errSignedOut) {
		target := "/sign-in"
		if v.Method == http.MethodGet && v.URL.RequestURI() != "/" {
			target += "?next=" + url.QueryEscape(v.URL.RequestURI())
		}
		v.redirect(target)
		return
	}
	problem := gate.BeginRefusal(v.Out, v.Request, err)
	if v.render(page{Template: "error", Title: http.StatusText(problem.Status), Status: problem.Status,
		Content: problem}) != nil {
		http.Error(v.Out, problem.Detail, problem.Status)
	}
}

func refusal(status int, template string, args ...any) *gate.Refusal {
	return &gate.Refusal{Status: status, Detail: fmt.Sprintf(template, args...)}
}

func (v *visit) redirect(path string) { http.Redirect(v.Out, v.Request, path, http.StatusSeeOther) }

func (v *visit) queryContext() (context.Context, context.CancelFunc) {
	return context.WithTimeout(v.Context(), queryTimeout)
}

// number reads a whole number from the query. Anything else counts as absent, and gives 0.
func (v *visit) number(name string) int {
	number, err := strconv.Atoi(v.URL.Query().Get(name))
	if err != nil {
		return 0
	}
	return max(number, 0)
}
