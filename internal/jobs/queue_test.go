package jobs

import (
	"errors"
	"strings"
	"testing"

	"github.com/redis/go-redis/v9"
)

func TestALaneNeverSubscribes(t *testing.T) {
	queue, err := OpenQueue("unix://" + t.TempDir() + "/absent")
	if err != nil {
		t.Fatal(err)
	}
	defer queue.Close()
	l := &lane{UniversalClient: queue.redis}
	if _, err := l.Subscribe(t.Context(), "asynq:cancel").Receive(t.Context()); !errors.Is(err, redis.ErrClosed) {
		t.Fatalf("got %v", err)
	}
}

func TestRedisURLsKeepTheirParts(t *testing.T) {
	client, err := redisClient("rediss://ana:secret@cache.invalid:6380/3?read_timeout=9s")
	if err != nil {
		t.Fatal(err)
	}
	defer client.Close()
	if o := client.Options(); o.Username != "ana" || o.Password != "secret" || o.DB != 3 || o.TLSConfig == nil || o.ReadTimeout.Seconds() != 9 {
		t.Fatalf("%+v", o)
	}
	for _, url := range []string{"redis://ana:hunter2%zz@host", "http://ana:hunter2@host", "redis-sentinel://ana:hunter2@host?nonsense=1"} {
		if _, err := OpenQueue(url); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s gave %v", url, err)
		}
	}
}
