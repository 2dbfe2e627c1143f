//go:build !linux

package testbed

import "os/exec"

// TieToParent does nothing where the system cannot end a child with its parent.
func TieToParent(*exec.Cmd) {}
