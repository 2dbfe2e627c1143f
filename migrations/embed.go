// Package migrations embeds the numbered SQL files that build the schema.
//
// A released file is never edited. On a database in use, an up file runs as several transactions, and
// internal/store/migration_steps.go says where it is cut. Older programs must work between any two of them.
package migrations

import "embed"

// Files holds the up and down migrations.
//
//go:embed *.sql
var Files embed.FS
