package main

import (
	"math/rand/v2"
	"syscall"
	"time"
)

type fault struct {
	name  string
	cause func(*system, *rand.Rand) error
}

var faults = []fault{
	{"kill -9 a worker", signalWorker(syscall.SIGKILL)},
	{"SIGTERM a worker", signalWorker(syscall.SIGTERM)},
	{"freeze a worker, and resume it later", func(s *system, random *rand.Rand) error {
		worker := s.worker(random.Int())
		time.AfterFunc(seconds(random, 2, 16), func() { _ = worker.Signal(syscall.SIGCONT) })
		_ = worker.Signal(syscall.SIGSTOP)
		return nil
	}},
	{"restart Redis empty", func(s *system, random *rand.Rand) error {
		s.redis.Kill()
		time.Sleep(seconds(random, 0, 4))
		return s.redis.Start()
	}},
	{"flush Redis", func(s *system, _ *rand.Rand) error { return s.redis.Do("FLUSHALL") }},
	{"fill Redis", func(s *system, random *rand.Rand) error {
		if err := s.redis.Do("CONFIG", "SET", "maxmemory", "1"); err != nil {
			return err
		}
		time.Sleep(seconds(random, 1, 4))
		return s.redis.Do("CONFIG", "SET", "maxmemory", "0")
	}},
	{"crash Postgres", func(s *system, random *rand.Rand) error {
		s.postgres.Kill()
		time.Sleep(seconds(random, 0, 12))
		return s.postgres.Start()
	}},
	{"drop every Postgres connection", func(s *system, _ *rand.Rand) error {
		return s.postgres.Exec("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name LIKE 'assignq%'")
	}},
}

func signalWorker(signal syscall.Signal) func(*system, *rand.Rand) error {
	return func(s *system, random *rand.Rand) error {
		_ = s.worker(random.Int()).Signal(signal) // it may be on its way out already
		return nil
	}
}

func seconds(random *rand.Rand, least, most int) time.Duration {
	return time.Duration(1000*least+random.IntN(1000*(most-least))) * time.Millisecond
}
