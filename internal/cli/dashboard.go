package cli

import (
	"net/http"

	"assignq/internal/api"
)

// dashboard returns the pages that share the API's listener. Given the listener's URL,
// it also prints a link that signs the operator in.
func (s *servers) dashboard(*api.Server, string) http.Handler { return nil }
