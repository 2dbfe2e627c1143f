package api

// TransfersPerKey is how many uploads one key may have under way.
const TransfersPerKey = transfersPerKey

// Spec is the OpenAPI document.
var Spec = spec

// Route describes a route to the tests that hold it against the spec.
type Route struct {
	Method, Path  string
	Open, Writing bool
	Parameters    []string
}

// Routes lists the routes.
func Routes() (all []Route) {
	for _, r := range new(Server).routes() {
		all = append(all, Route{r.method, r.path, r.access == open, r.access == writing, r.parameters})
	}
	return all
}

// Transfers counts the uploads and downloads under way, and the bytes that uploads hold on disk.
func (s *Server) Transfers() (uploads, downloads, disk int64) {
	total := func(q *quota) int64 {
		q.mutex.Lock()
		defer q.mutex.Unlock()
		return q.total
	}
	return total(s.uploads), total(s.downloads), total(s.disk)
}
