package api_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"assignq/internal/api"
	"assignq/internal/field"
	"assignq/internal/gate"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

// strictSpec closes the spec's objects, so that a field which it leaves out fails a test.
var strictSpec = sync.OnceValues(func() (*openapi3.T, error) {
	closed := strings.ReplaceAll(string(api.Spec), `"properties":`, `"additionalProperties": false, "properties":`)
	return openapi3.NewLoader().LoadFromData([]byte(closed))
})

var batchPath = regexp.MustCompile(`^/v1/batches/[^/]+`)

// conforms holds a reply against the spec. A request that is not in the spec must get an error.
func (r reply) conforms(request *http.Request) {
	r.Helper()
	spec, err := strictSpec()
	must(r, err)
	route := &routers.Route{Spec: spec, Method: request.Method, Path: batchPath.ReplaceAllLiteralString(request.URL.Path, "/v1/batches/{id}")}
	if route.PathItem = spec.Paths.Value(route.Path); route.PathItem != nil {
		route.Operation = route.PathItem.GetOperation(request.Method)
	}
	if route.Operation == nil {
		r.fits("Error", r.body)
		return
	}
	media, _, _ := strings.Cut(r.header.Get("Content-Type"), ";")
	isJSON := media == "application/json" || media == "application/problem+json"
	if err := openapi3filter.ValidateResponse(context.Background(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, Route: route},
		Status:                 r.status, Header: r.header, Body: io.NopCloser(strings.NewReader(r.body)),
		Options: &openapi3filter.Options{IncludeResponseStatus: true, ExcludeResponseBody: !isJSON},
	}); err != nil {
		r.Fatalf("%s %s: %d %.500s\n%v", request.Method, request.URL, r.status, r.body, err)
	}
	if route.Operation.Responses.Status(r.status).Value.Content[media] == nil {
		r.Errorf("%s %s: the spec lacks %s", request.Method, request.URL, media)
	}
	if media == "application/x-ndjson" && r.header.Get("Content-Encoding") == "" {
		for line := range strings.Lines(r.body) {
			r.fits(lineSchema(request), line)
		}
	}
}

func lineSchema(request *http.Request) string {
	switch {
	case strings.HasSuffix(request.URL.Path, "/input"):
		return "Problem"
	case strings.HasSuffix(request.URL.Path, "/diff"):
		return "Difference"
	case request.URL.Query().Get("format") == "compact":
		return "CompactResult"
	}
	return "Result"
}

func (r reply) fits(schema, text string) {
	r.Helper()
	spec, err := strictSpec()
	must(r, err)
	var value any
	must(r, json.Unmarshal([]byte(text), &value))
	if err := spec.Components.Schemas[schema].Value.VisitJSON(value); err != nil {
		r.Errorf("%.500s is not a %s: %v", text, schema, err)
	}
}

func TestSpecListsExactlyTheRoutesAndParameters(t *testing.T) {
	spec, err := openapi3.NewLoader().LoadFromData(api.Spec)
	must(t, err)
	must(t, spec.Validate(t.Context()))
	operations := 0
	for _, item := range spec.Paths.Map() {
		operations += len(item.Operations())
	}
	if operations != len(api.Routes()) {
		t.Errorf("the spec has %d operations for %d routes", operations, len(api.Routes()))
	}
	for _, route := range api.Routes() {
		operation := spec.Paths.Value(route.Path).GetOperation(route.Method)
		var names []string
		for _, parameter := range operation.Parameters {
			if parameter.Value.In == "query" {
				names = append(names, parameter.Value.Name)
			}
		}
		if slices.Sort(names); !slices.Equal(names, slices.Sorted(slices.Values(route.Parameters))) || route.Open != (operation.Security != nil) {
			t.Errorf("%+v: the spec has the parameters %v and the security %v", route, names, operation.Security)
		}
	}
}

func TestSpecListsExactlyTheFieldsOfAProblem(t *testing.T) {
	spec, err := strictSpec()
	must(t, err)
	properties := maps.Clone(spec.Components.Schemas["Problem"].Value.Properties)
	for _, f := range field.All {
		property := properties[f.Name]
		delete(properties, f.Name)
		switch {
		case f.Name == "reply_queue": // only a task has it
		case property == nil:
			t.Errorf("the spec lacks %s", f.Name)
		case fmt.Sprint(property.Value.Enum) != fmt.Sprint(f.Choices()):
			t.Errorf("%s takes %v, and the spec has %v", f.Name, f.Choices(), property.Value.Enum)
		}
	}
	for name, property := range properties {
		if !property.Value.ReadOnly {
			t.Errorf("%s is not a field", name)
		}
	}
}

// eachRoute calls every route that needs a key.
func (c client) eachRoute(id, query string, check func(api.Route, reply)) {
	for _, route := range api.Routes() {
		if !route.Open {
			check(route, c.send(c.request(route.Method, strings.Replace(route.Path, "{id}", id, 1)+query, strings.NewReader(problem))))
		}
	}
}

func (c client) everyRouteIs(query string, status int, code string) {
	c.eachRoute("1", query, func(_ api.Route, r reply) { r.is(status, `"code":"`+code+`"`) })
}

func TestEveryRouteRefusesAlike(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.submit("", problem)
	for _, token := range []string{"", "wrong", s.token + "A"} {
		client{t, s.address, token}.everyRouteIs("", 401, "unauthorized")
	}
	s.everyRouteIs("?colour=red", 400, "bad_parameter")
	s.everyRouteIs("?a=%zz", 400, "bad_parameter")
	s.withKey(store.NewKey{ReadOnly: true, Admin: true}).eachRoute("1", "", func(route api.Route, r reply) {
		if needsMore := strings.HasSuffix(route.Path, "/explain") || strings.HasSuffix(route.Path, "/diff"); needsMore {
			r.is(400, "is missing")
			return
		}
		r.is(map[bool]int{true: 403, false: 200}[route.Writing])
	})
	for id, caller := range map[string]client{"1": s.withKey(store.NewKey{}), "2000": s.client, "x": s.client, "01": s.client, "-1": s.client, "99999999999999999999": s.client} {
		for _, route := range api.Routes() {
			if strings.Contains(route.Path, "{id}") {
				caller.send(caller.request(route.Method, strings.Replace(route.Path, "{id}", id, 1), nil)).is(404, `"code":"no_batch"`)
			}
		}
	}
	limited := s.withKey(store.NewKey{Rate: 1})
	for _, route := range api.Routes() {
		testbed.Await(t, route.Path+" to be rate limited", func() bool {
			return route.Open || limited.send(limited.request(route.Method, strings.Replace(route.Path, "{id}", "1", 1), nil)).status == 429
		})
	}
	s.get("/v1/key").is(200, `"rate":1000`)
	s.get("/v1/nothing").is(404, "no_route")
	s.get("/").is(404, "no_route")
	if allowed := s.post("/v1/batches/1", "").is(405).header.Get("Allow"); allowed != "GET, HEAD" {
		t.Errorf("Allow: %s", allowed)
	}
	for _, path := range []string{"/healthz", "/readyz", "/openapi.json"} {
		client{t, s.address, ""}.get(path).is(200)
	}
	s.bed.SQL(t, "ALTER TABLE assignq.api_keys RENAME TO elsewhere")
	s.everyRouteIs("", 500, "internal")
}

func TestOutages(t *testing.T) {
	t.Parallel()
	postgres, err := testbed.StartPostgres("fsync=off")
	must(t, err)
	t.Cleanup(postgres.Close)
	s := newSiteOn(t, testbed.NewOn(t, postgres), gate.Config{}, nil)
	s.bed.Redis.Kill()
	path := s.submit("", problem)
	s.get("/readyz").is(200)

	postgres.Kill()
	s.everyRouteIs("", 503, "unavailable")
	s.get("/readyz").is(503)
	s.get("/healthz").is(200)
	late, _ := install(t, s.bed.Environment()...).serve("/healthz", "api")
	late.get("/readyz").is(503)

	must(t, postgres.Start())
	must(t, s.bed.Redis.Start())
	testbed.Await(t, "the server to be ready again", func() bool { return s.get("/readyz").status == 200 })
	testbed.Await(t, "a process that began in the outage to be ready", func() bool { return late.get("/readyz").status == 200 })
	s.bed.StartWorker(t)
	s.finish(path).is(200, `"status":"optimal"`)
}
