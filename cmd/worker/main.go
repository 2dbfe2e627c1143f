// Command worker solves queued assignment problems.
package main

import (
	"os"

	"assignq/internal/cli"
)

func main() { os.Exit(cli.Worker(os.Args[1:])) }
