package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"syscall"

	"assignq/internal/testbed"
)

// system is the servers and workers under test.
type system struct {
	folder      string
	postgres    *testbed.Postgres
	redis       *testbed.Redis
	databaseURL string

	mutex    sync.Mutex
	workers  []*os.Process
	closing  bool
	keepers  sync.WaitGroup
	unbidden atomic.Int32
}

func newSystem() (s *system, err error) {
	s = &system{}
	if s.folder, err = os.MkdirTemp("", "assignq-soak-"); err != nil {
		return s, err
	}
	if err := testbed.BuildPrograms(s.folder); err != nil {
		return s, err
	}
	if s.postgres, err = testbed.StartPostgres(); err != nil {
		return s, err
	}
	if s.redis, err = testbed.StartRedis(); err != nil {
		return s, err
	}
	s.databaseURL, err = s.postgres.NewDatabase()
	return s, err
}

func (s *system) command(words ...string) *exec.Cmd {
	command := exec.Command(filepath.Join(s.folder, words[0]), words[1:]...)
	command.Env = []string{"ASSIGNQ_DATABASE_URL=" + s.databaseURL, "ASSIGNQ_REDIS_URL=" + s.redis.URL, "ASSIGNQ_LOG_LEVEL=error"}
	command.Stderr = os.Stderr
	testbed.TieToParent(command)
	return command
}

func (s *system) run(words ...string) (string, error) {
	output, err := s.command(words...).Output()
	if err != nil {
		err = fmt.Errorf("%s: %w", words, err)
	}
	return string(output), err
}

// keepWorker adds a worker, and replaces it whenever it ends, as a service manager would.
func (s *system) keepWorker() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	slot := len(s.workers)
	s.workers = append(s.workers, nil)
	s.keepers.Go(func() {
		for worker := s.startWorker(slot); worker != nil; worker = s.startWorker(slot) {
			if _ = worker.Wait(); worker.ProcessState.ExitCode() > 0 {
				s.unbidden.Add(1)
			}
		}
	})
}

func (s *system) startWorker(slot int) *exec.Cmd {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.closing {
		return nil
	}
	worker := s.command("worker")
	if err := worker.Start(); err != nil {
		log.Print(err)
		return nil
	}
	s.workers[slot] = worker.Process
	return worker
}

func (s *system) worker(choice int) *os.Process {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.workers[choice%len(s.workers)]
}

func (s *system) close() {
	s.mutex.Lock()
	s.closing = true
	for _, worker := range s.workers {
		if worker != nil {
			_ = worker.Signal(syscall.SIGKILL)
		}
	}
	s.mutex.Unlock()
	s.keepers.Wait()
	if s.redis != nil {
		s.redis.Close()
	}
	if s.postgres != nil {
		s.postgres.Close()
	}
	_ = os.RemoveAll(s.folder)
}
