// Errorrates measures how often the published method misses the optimum, and prints the table of
// docs/method.md. The matrices are those of `assignq generate`, and the optima the exact engine's.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"

	"assignq/internal/generate"
	"assignq/internal/method/paper"
	"assignq/internal/problem"
	"assignq/internal/solver"
	"assignq/internal/solver/evaluate"
)

func main() {
	seed := flag.Uint64("seed", 1, "the seed of the matrices")
	flag.Parse()
	fmt.Println("| Family | n | Matrices | Minimax wrong, without modification | Minimax wrong | `min_sum` wrong | Mean excess of the total |")
	fmt.Println("|---|--:|--:|--:|--:|--:|--:|")
	for _, family := range []string{"uniform", "distances"} {
		for _, size := range []struct{ n, count int }{{5, 10_000}, {10, 10_000}, {20, 2000}, {50, 500}} {
			t, err := measure(generate.Spec{Family: family, Size: size.n, Count: size.count, Seed: *seed})
			if err != nil {
				log.Fatal(err)
			}
			share := func(count int) string {
				return fmt.Sprintf("%d (%.2f%%)", count, 100*float64(count)/float64(size.count))
			}
			fmt.Printf("| %s | %d | %d | %s | %s | %s | %.1f%% |\n",
				family, size.n, size.count, share(t.wrong[unmodified]), share(t.wrong[minimax]), share(t.wrong[sum]),
				100*t.excess/float64(size.count))
		}
	}
}

// The three ways each matrix is solved.
const (
	unmodified = iota
	minimax
	sum
)

type errorCount struct {
	wrong [3]int
	// excess adds up how far each total lies above the optimum, as a share of it.
	excess float64
}

func measure(spec generate.Spec) (t errorCount, err error) {
	jobs, err := generate.Jobs(spec)
	if err != nil {
		return t, err
	}
	ctx := context.Background()
	var engine solver.Workspace
	for job := range jobs {
		for way := range t.wrong {
			if way == sum {
				job.Objective = problem.MinSum
			}
			exact, err := engine.Solve(ctx, &job.Problem, solver.Options{})
			if err != nil {
				return t, err
			}
			pairs, covering, err := paper.Solve(ctx, &job.Problem, paper.Options{SkipModification: way == unmodified})
			if err != nil {
				return t, err
			}
			value := covering.FinalLevel.Number
			if way == sum {
				value = evaluate.Total(pairs)
				t.excess += value/exact.Total - 1
			}
			if value != exact.Value.Number {
				t.wrong[way]++
			}
		}
	}
	return t, nil
}
