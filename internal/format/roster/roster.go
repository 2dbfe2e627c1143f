// Package roster is the earlier path of assignq/internal/roster.
package roster

import "assignq/internal/roster"

// LinesOf is roster.LinesOf.
var LinesOf = roster.LinesOf
