package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"
)

// What other systems' asynq clients use to submit a problem.
const (
	TaskSolve   = "assignment:solve"
	PublicQueue = "assignq"
)

const taskChunk = "assignq:chunk"

// chunkTimeout stands for no limit, which asynq cannot express. Jobs have time limits of their own.
const chunkTimeout = 365 * 24 * time.Hour

// chunkTask is the payload of taskChunk.
type chunkTask struct {
	ChunkID    int64 `json:"chunk"`
	Generation int32 `json:"generation"`
}

func (t chunkTask) id() string { return fmt.Sprintf("chunk-%d-%d", t.ChunkID, t.Generation) }

func chunkQueue(priority string) string { return "assignq-" + priority }

// pendingKey is where asynq lists a queue's waiting tasks. Its Inspector cannot serve instead:
// after Redis is flushed, it calls a queue missing even while the queue holds tasks.
func pendingKey(queue string) string { return "asynq:{" + queue + "}:pending" }

// Queue is a connection to Redis.
type Queue struct {
	redis  *redis.Client
	client *asynq.Client
}

// OpenQueue prepares a connection to a redis://, rediss://, unix://, redis-sentinel:// or
// rediss-sentinel:// URL. It connects when first used.
func OpenQueue(url string) (*Queue, error) {
	logging.Disable() // each failure also comes back as an error, and is logged once from there
	client, err := redisClient(url)
	if err != nil {
		// The parser's own message may quote the password.
		return nil, errors.New("the Redis URL is malformed: write it as redis://[USER:PASSWORD@]HOST:PORT[/DB], with special characters percent-encoded")
	}
	return &Queue{redis: client, client: asynq.NewClientFromRedisClient(client)}, nil
}

func redisClient(url string) (*redis.Client, error) {
	// Callers back off by themselves, so an unreachable server should fail fast.
	const dialTimeout, attempts = 2 * time.Second, 1
	if scheme, rest, _ := strings.Cut(url, "://"); strings.HasSuffix(scheme, "-sentinel") {
		options, err := redis.ParseFailoverURL(strings.TrimSuffix(scheme, "-sentinel") + "://" + rest)
		if err != nil {
			return nil, err
		}
		options.ContextTimeoutEnabled, options.DialerRetries = true, attempts
		return redis.NewFailoverClient(options), nil
	}
	options, err := redis.ParseURL(url)
	if err != nil {
		return nil, err
	}
	if options.DialTimeout == 0 {
		options.DialTimeout = dialTimeout
	}
	if options.MaxRetries == 0 {
		options.MaxRetries = attempts
	}
	options.ContextTimeoutEnabled, options.DialerRetries = true, attempts
	options.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
	return redis.NewClient(options), nil
}

// Ping reports whether Redis answers.
func (q *Queue) Ping(ctx context.Context) error { return q.redis.Ping(ctx).Err() }

// Close ends the connection.
func (q *Queue) Close() error { return q.redis.Close() }

func (q *Queue) enqueue(ctx context.Context, task chunkTask, priority string) error {
	payload, err := json.Marshal(task)
	if err != nil {
		return err
	}
	// Postgres decides whether a chunk runs again, so asynq never retries one.
	_, err = q.client.EnqueueContext(ctx, asynq.NewTask(taskChunk, payload),
		asynq.Queue(chunkQueue(priority)), asynq.TaskID(task.id()), asynq.MaxRetry(0), asynq.Timeout(chunkTimeout))
	if errors.Is(err, asynq.ErrTaskIDConflict) {
		return nil
	}
	return err
}

// evicts reports whether Redis is set to drop keys when full. Servers that will not say get the benefit of the doubt.
func (q *Queue) evicts(ctx context.Context) bool {
	info, err := q.redis.Info(ctx, "memory").Result()
	return err == nil && strings.Contains(info, "maxmemory_policy:allkeys")
}
