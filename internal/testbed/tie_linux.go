package testbed

import (
	"os/exec"
	"syscall"
)

// TieToParent makes a command end with this process, even if a test panics or times out.
func TieToParent(command *exec.Cmd) {
	if command.SysProcAttr == nil {
		command.SysProcAttr = &syscall.SysProcAttr{}
	}
	command.SysProcAttr.Pdeathsig = syscall.SIGKILL
}
