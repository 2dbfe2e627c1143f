// Command asynq submits a problem with nothing but a plain asynq client, as another system would.
//
//	ASSIGNQ_REDIS_URL=redis://HOST:6379 go run ./examples/asynq
package main

import (
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
)

const problem = `{"id":"order-1042","row_names":["Ana","Bo"],"column_names":["weld","paint"],"costs":[[4,1],[2,3]]}`

func main() {
	if err := submit(os.Getenv("ASSIGNQ_REDIS_URL")); err != nil {
		log.Fatal(err)
	}
	fmt.Println(`Queued. See it with: assignq sql "select * from assignments where job_id = 'order-1042'"`)
}

func submit(redisURL string) error {
	options, err := redis.ParseURL(redisURL)
	if err != nil {
		return errors.New("set ASSIGNQ_REDIS_URL to the workers' Redis, which `assignq up` prints")
	}
	connection := redis.NewClient(options)
	defer connection.Close()

	// A task id of your own makes it safe to send the task again: it is recorded once.
	task := asynq.NewTask("assignment:solve", []byte(problem))
	_, err = asynq.NewClientFromRedisClient(connection).Enqueue(task, asynq.Queue("assignq"), asynq.TaskID("order-1042"))
	if errors.Is(err, asynq.ErrTaskIDConflict) {
		return nil // it is in the queue already
	}
	return err
}
