// This program solves one problem by itself and on a server, from a module of its own.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"assignq/assign"
	"assignq/client"
)

func main() {
	ctx, problem := context.Background(), &assign.Problem{Objective: assign.MinSum, Costs: assign.Matrix{{4, 1}, {2, 3}}}
	local, err := assign.Solve(ctx, problem)
	if err != nil {
		log.Fatal(err)
	}
	served, err := client.New(os.Args[1], os.Args[2]).Solve(ctx, problem)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(*local.Value, *served.Value)
}
