package testbed

import (
	"context"
	"os/exec"
	"strconv"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
)

// Redis is a private server. Unless its settings say otherwise it keeps nothing on disk, and so restarts empty.
type Redis struct {
	server
	URL string
}

// StartRedis starts a server with the given settings, such as "--appendonly", "yes".
func StartRedis(settings ...string) (*Redis, error) {
	logging.Disable()
	base, port, err := newServer()
	if err != nil {
		return nil, err
	}
	r := &Redis{server: base, URL: "redis://" + base.Address}
	r.command = func() *exec.Cmd {
		return exec.Command("redis-server", append([]string{"--bind", "127.0.0.1", "--port", port, "--dir", r.folder,
			"--save", ""}, settings...)...)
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
