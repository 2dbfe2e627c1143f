// Package api is the routes under /v1, and those for operations. docs/http.md and openapi.json describe them.
package api

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"assignq/internal/format"
	"assignq/internal/gate"
	"assignq/internal/metrics"
)

type server struct {
	*gate.Gate
	metrics *metrics.Metrics
}

// access is what a route asks of its caller.
type access int

const (
	open access = iota
	reading
	writing
)

type route struct {
	method, path string
	access       access
	// parameters are the names that the query may hold.
	parameters []string
	handle     func(*call) error
}

// call is a request that its route has accepted.
type call struct {
	*gate.Caller
	query url.Values
}

func (s *server) routes() []route {
	return []route{
		{http.MethodPost, "/v1/batches", writing, uploadParameters("priority", "at", "due"), s.createBatch},
		{http.MethodGet, "/v1/batches", reading, []string{"name", "state", "since", "until", "limit", "cursor"},
			s.listBatches},
		{http.MethodGet, "/v1/batches/{id}", reading, []string{"wait"}, s.showBatch},
		{http.MethodGet, "/v1/batches/{id}/results", reading,
			[]string{"format", "status", "job", "follow", "from", "limit", "cursor"}, s.showResults},
		{http.MethodGet, "/v1/batches/{id}/webhooks", reading, nil, s.listDeliveries},
		{http.MethodPost, "/v1/batches/{id}/cancel", writing, nil, s.cancelBatch},
		{http.MethodPost, "/v1/batches/{id}/retry", writing, nil, s.retryBatch},
		{http.MethodGet, "/v1/batches/{id}/input", reading, []string{"job"}, s.showInput},
		{http.MethodGet, "/v1/batches/{id}/explain", reading, []string{"job", "row", "column", "format"}, s.explain},
		{http.MethodPost, "/v1/batches/{id}/revise", writing,
			slices.Concat([]string{"job", "name", "wait"}, revisionLists, namesOf(problemSettings)), s.revise},
		{http.MethodGet, "/v1/batches/{id}/diff", reading, []string{"from", "format"}, s.diff},
		{http.MethodPost, "/v1/solve", writing, uploadParameters("wait", "format"), s.solve},
		{http.MethodGet, "/v1/key", reading, nil, showKey},
		{http.MethodGet, "/metrics", reading, nil, s.showMetrics},
		{http.MethodGet, "/healthz", open, nil, s.showHealth},
		{http.MethodGet, "/readyz", open, nil, s.showReadiness},
		{http.MethodGet, "/openapi.json", open, nil, showSpec},
	}
}

var revisionLists = []string{"unpin", "allow", "drop_row", "drop_column"}

func uploadParameters(own ...string) []string {
	return slices.Concat([]string{"name", "strict", "webhook"}, own, namesOf(problemSettings), namesOf(readingSettings))
}

func namesOf(settings []format.Setting) (names []string) {
	for _, setting := range settings {
		names = append(names, setting.Name)
	}
	return names
}

// Handler serves the API, and hands every other path to pages, which may be nil. Requests for pages
// are logged, counted and limited in size and slowness too, but pages must check keys themselves.
func Handler(g *gate.Gate, registry *metrics.Metrics, pages http.Handler) http.Handler {
	s := &server{g, registry}
	mux := http.NewServeMux()
	methods := map[string][]string{}
	for _, r := range s.routes() {
		mux.Handle(r.method+" "+r.path, gate.Answer(func(out http.ResponseWriter, request *http.Request) error {
			return s.enter(&r, out, request)
		}))
		if methods[r.path] = append(methods[r.path], r.method); r.method == http.MethodGet {
			methods[r.path] = append(methods[r.path], http.MethodHead)
		}
	}
	for path, allowed := range methods {
		mux.Handle(path, gate.Answer(func(out http.ResponseWriter, _ *http.Request) error {
			out.Header().Set("Allow", strings.Join(allowed, ", "))
			return gate.Refuse(http.StatusMethodNotAllowed, "method_not_allowed", "this route takes %s",
				strings.Join(allowed, ", "))
		}))
	}
	unknown := gate.Answer(func(http.ResponseWriter, *http.Request) error {
		return gate.Refuse(http.StatusNotFound, "no_route", "there is no such route; /openapi.json lists them")
	})
	if pages == nil {
		pages = unknown
	}
	mux.Handle("/v1", unknown)
	mux.Handle("/v1/", unknown)
	mux.Handle("/", pages)
	return s.Observe(mux)
}

// enter checks the key and the query's names, and runs the route.
func (s *server) enter(r *route, out http.ResponseWriter, request *http.Request) error {
	out.Header().Set("Cache-Control", "no-store")
	c := &call{Caller: &gate.Caller{Request: request, Out: out}}
	if r.access == open {
		return r.handle(c)
	}
	var err error
	token, _ := gate.BearerToken(request)
	if c.Key, err = s.Authenticate(request.Context(), token); err != nil {
		return err
	}
	if r.access == writing && c.Key.ReadOnly {
		return gate.ErrReadOnly
	}
	if c.query, err = url.ParseQuery(request.URL.RawQuery); err != nil {
		return gate.BadParameter("the query is malformed: percent-encode its values, and write ; as %%3B")
	}
	for _, name := range slices.Sorted(maps.Keys(c.query)) {
		switch {
		case r.parameters == nil:
			return gate.BadParameter("unknown parameter %.60q: this route takes none", name)
		case !slices.Contains(r.parameters, name):
			return gate.BadParameter("unknown parameter %.60q: this route takes %s", name, strings.Join(r.parameters, ", "))
		case len(c.query[name]) > 1 && !repeats(name):
			return gate.BadParameter("%s is given more than once", name)
		}
	}
	return r.handle(c)
}

func repeats(parameter string) bool {
	named := func(setting format.Setting) bool { return setting.Name == parameter && setting.Repeats }
	return parameter == "status" || slices.Contains(revisionLists, parameter) ||
		slices.ContainsFunc(problemSettings, named) || slices.ContainsFunc(readingSettings, named)
}

func (c *call) reply(status int, body any) error {
	return gate.WriteJSON(c.Out, status, "application/json", body)
}
