// Package scratch holds what is too large for memory in temporary files that no crash can leave behind.
package scratch

import (
	"fmt"
	"os"
)

// File returns an open file that has no name, and so vanishes when it is closed.
func File() (*os.File, error) {
	file, err := os.CreateTemp("", "assignq-")
	if err != nil {
		return nil, fmt.Errorf("make a temporary file (TMPDIR says where): %w", err)
	}
	if err := os.Remove(file.Name()); err != nil {
		file.Close()
		return nil, fmt.Errorf("unlink a temporary file: %w", err)
	}
	return file, nil
}
