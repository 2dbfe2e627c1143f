// Package testbed starts real, private Postgres and Redis servers for tests and the soak run.
// It never touches a default address.
package testbed

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"
)

const startPatience = time.Minute

// server is a process that listens on a loopback port of its own, and can be stopped and started again.
type server struct {
	// Address is its host and port.
	Address string

	folder  string
	command func() *exec.Cmd
	ready   func() error
	process *exec.Cmd
	exited  chan struct{}
}

func newServer() (s server, port string, err error) {
	if s.Address, err = FreeAddress(); err != nil {
		return s, "", err
	}
	_, port, _ = net.SplitHostPort(s.Address)
	// Not TMPDIR, which the account that Postgres runs under may be unable to enter.
	s.folder, err = os.MkdirTemp("/tmp", "assignq-testbed-")
	return s, port, err
}

// Start starts the server again after Kill, and returns once it answers.
func (s *server) Start() error {
	logPath := filepath.Join(s.folder, "log")
	var err error
	// Trying again outwaits a killed server's children.
	for deadline := time.Now().Add(startPatience); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if !s.running() {
			if err := s.launch(logPath); err != nil {
				return err
			}
		}
		if err = s.ready(); err == nil {
			return nil
		}
	}
	log, _ := os.ReadFile(logPath)
	return fmt.Errorf("the server did not start: %w\n%s", err, log[max(0, len(log)-2000):])
}

func (s *server) launch(logPath string) error {
	log, err := os.OpenFile(logPath, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	process, exited := s.command(), make(chan struct{})
	process.Stdout, process.Stderr = log, log
	TieToParent(process)
	if err := process.Start(); err != nil {
		return errors.Join(err, errors.New("`make test` installs what the tests need"))
	}
	s.process, s.exited = process, exited
	go func() {
		_ = process.Wait()
		close(exited)
	}()
	return nil
}

func (s *server) running() bool {
	if s.process == nil {
		return false
	}
	select {
	case <-s.exited:
		return false
	default:
		return true
	}
}

// Kill ends the server as a crash would. To Postgres, SIGQUIT means to drop everything at once.
func (s *server) Kill() {
	if s.running() {
		_ = s.process.Process.Signal(syscall.SIGQUIT)
		<-s.exited
	}
}

// Close ends the server and removes its files.
func (s *server) Close() {
	s.Kill()
	_ = os.RemoveAll(s.folder)
}
