// Command enqueue stores a batch of assignment problems and queues it.
package main

import (
	"os"

	"assignq/internal/cli"
)

func main() { os.Exit(cli.Enqueue(os.Args[1:])) }
