// Command assignq solves assignment problems and works with stored batches.
package main

import (
	"os"

	"assignq/internal/cli"
)

func main() { os.Exit(cli.Assignq(os.Args[1:])) }
