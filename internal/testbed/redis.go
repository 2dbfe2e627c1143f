package testbed

import (
	"context"
	"os/exec"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
)

// Redis is a private server that keeps nothing on disk, so it restarts empty.
type Redis struct {
	server
	URL string
}

// StartRedis starts a server.
func StartRedis() (*Redis, error) {
	logging.Disable()
	base, port, err := newServer()
	if err != nil {
		return nil, err
	}
	r := &Redis{server: base, URL: "redis://" + base.Address}
	r.command = func() *exec.Cmd {
		return exec.Command("redis-server", "--bind", "127.0.0.1", "--port", port, "--dir", r.folder, "--save", "", "--appendonly", "no")
	}
	r.ready = func() error { return r.Do("PING") }
	return r, r.Start()
}

// Do sends one command.
func (r *Redis) Do(words ...string) error {
	client := redis.NewClient(&redis.Options{Addr: r.Address, MaxRetries: -1, DialerRetries: 1})
	defer client.Close()
	args := make([]any, len(words))
	for k, word := range words {
		args[k] = word
	}
	return client.Do(context.Background(), args...).Err()
}
