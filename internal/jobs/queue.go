package jobs

import (
	"context"
	"strings"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
)

// What other systems' asynq clients use to submit a problem, and their servers to take its result.
const (
	TaskSolve   = "assignment:solve"
	TaskResult  = "assignment:result"
	PublicQueue = "assignq"
)

// The queues of turns: for a slot that takes any work, and for the one kept for high priority.
const (
	turnQueue    = "assignq-normal"
	expressQueue = "assignq-high"
)

// ownQueues includes one that only older workers serve.
var ownQueues = []string{PublicQueue, turnQueue, expressQueue, "assignq-low"}

// Queue is a connection to Redis.
type Queue struct {
	connect   func() *redis.Client
	redis     *redis.Client
	inspector *asynq.Inspector
}

// OpenQueue prepares a connection to a redis://, rediss://, unix://, redis-socket://,
// redis-sentinel:// or rediss-sentinel:// URL. It connects when first used.
func OpenQueue(url string) (*Queue, error) {
	logging.Disable() // each failure also comes back as an error, and is logged once from there
	connect, err := parseRedisURL(url)
	if err != nil {
		return nil, err
	}
	shared := connect()
	return &Queue{connect: connect, redis: shared, inspector: asynq.NewInspectorFromRedisClient(shared)}, nil
}

// Ping reports whether Redis answers.
func (q *Queue) Ping(ctx context.Context) error { return q.redis.Ping(ctx).Err() }

// Close ends the connection.
func (q *Queue) Close() error { return q.redis.Close() }

// client returns a new asynq client. A client registers a queue only with its first task, so after Redis has been
// emptied a reused one would leave the queue invisible to the Inspector.
func (q *Queue) client() *asynq.Client { return asynq.NewClientFromRedisClient(q.redis) }

// evicts reports whether Redis is set to drop keys when full. It is false for a server that refuses INFO.
func (q *Queue) evicts(ctx context.Context) bool {
	info, err := q.redis.Info(ctx, "memory").Result()
	return err == nil && strings.Contains(info, "maxmemory_policy:allkeys")
}
