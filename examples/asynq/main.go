// Command asynq submits a problem and takes its result with nothing but plain asynq, as another system would.
//
//	ASSIGNQ_REDIS_URL=redis://HOST:6379 go run ./examples/asynq
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
)

const problem = `{"id":"order-1042","reply_queue":"plans","row_names":["Ana","Bo"],"column_names":["weld","paint"],"costs":[[4,1],[2,3]]}`

func main() {
	if err := solve(os.Getenv("ASSIGNQ_REDIS_URL")); err != nil {
		log.Fatal(err)
	}
}

func solve(redisURL string) error {
	options, err := redis.ParseURL(redisURL)
	if err != nil {
		return errors.New("set ASSIGNQ_REDIS_URL to the workers' Redis, which `assignq up` prints")
	}
	connection := redis.NewClient(options)
	defer connection.Close()

	// With an asynq.TaskID of your own, sending the task again is safe: it is recorded, and replied to, once.
	task := asynq.NewTask("assignment:solve", []byte(problem), asynq.Queue("assignq"))
	if _, err := asynq.NewClientFromRedisClient(connection).Enqueue(task); err != nil {
		return err
	}

	replied, done := context.WithCancel(context.Background())
	defer done()
	server := asynq.NewServerFromRedisClient(connection,
		asynq.Config{Queues: map[string]int{"plans": 1}, LogLevel: asynq.ErrorLevel})
	err = server.Start(asynq.HandlerFunc(func(_ context.Context, reply *asynq.Task) error {
		defer done()
		_, err := fmt.Printf("%s\n", reply.Payload())
		return err
	}))
	if err != nil {
		return err
	}
	<-replied.Done()
	server.Shutdown()
	return nil
}
