// Package migrations embeds the numbered SQL files that build the schema.
//
// A released file is never edited. Each up file runs as one transaction and ends by clearing
// the dirty mark, so a version that is still dirty is known to have changed nothing.
package migrations

import "embed"

// Files holds the up and down migrations.
//
//go:embed *.sql
var Files embed.FS
