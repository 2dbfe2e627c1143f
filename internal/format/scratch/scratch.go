// Package scratch is the earlier path of assignq/internal/scratch.
package scratch

import "assignq/internal/scratch"

// File is scratch.File.
var File = scratch.File
