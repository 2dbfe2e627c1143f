package cli

import (
	"net/http"

	"assignq/internal/gate"
	"assignq/internal/web"
)

// dashboard returns the pages that share the API's listener. Given the listener's URL,
// it also prints a link that signs the operator in.
func dashboard(g *gate.Gate, signInAt string) http.Handler {
	site := web.New(g)
	if signInAt != "" {
		say("\nOpen the dashboard with this link, which signs you in as an admin:\n  %s\n", signInAt+site.OperatorLink())
	}
	return site
}
