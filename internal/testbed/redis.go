package testbed

import (
	"context"
	"os/exec"
	"strconv"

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
	client := r.client()
	defer client.Close()
	args := make([]any, len(words))
	for k, word := range words {
		args[k] = word
	}
	return client.Do(context.Background(), args...).Err()
}

// CommandsProcessed counts the commands served since the start, or since CONFIG RESETSTAT.
func (r *Redis) CommandsProcessed() (int, error) {
	client := r.client()
	defer client.Close()
	return strconv.Atoi(client.InfoMap(context.Background(), "stats").Item("Stats", "total_commands_processed"))
}

func (r *Redis) client() *redis.Client {
	return redis.NewClient(&redis.Options{Addr: r.Address, MaxRetries: -1, DialerRetries: 1})
}
