// Command api serves assignq over HTTP.
package main

import (
	"os"

	"assignq/internal/cli"
)

func main() { os.Exit(cli.API(os.Args[1:])) }
