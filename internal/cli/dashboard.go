package cli

import (
	"net/http"

	"assignq/internal/api"
	"assignq/internal/web"
)

// dashboard returns the pages that share the API's listener. Given the listener's URL,
// it also prints a link that signs the operator in.
func (s *servers) dashboard(server *api.Server, signInAt string) http.Handler {
	site := web.New(server, s.Service)
	if signInAt != "" {
		say("\nOpen the dashboard with this link, which signs you in as an admin:\n  %s\n", signInAt+site.OperatorLink())
	}
	return site
}
