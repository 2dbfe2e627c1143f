package api

// Spec is the OpenAPI document.
var Spec = spec()

// Route describes a route to the tests that hold it against the spec.
type Route struct {
	Method, Path  string
	Open, Writing bool
	Parameters    []string
}

// Routes lists the routes.
func Routes() (all []Route) {
	for _, r := range new(server).routes() {
		all = append(all, Route{r.method, r.path, r.access == open, r.access == writing, r.parameters})
	}
	return all
}
