package assign_test

import (
	"context"
	"fmt"
	"log"

	"assignq/assign"
)

func ExampleSolve() {
	result, err := assign.Solve(context.Background(), &assign.Problem{
		Costs:       assign.Matrix{{4, 1, assign.Never}, {2, 0, 5}, {3, 2, 2}},
		RowNames:    []string{"Ana", "Bo", "Cy"},
		ColumnNames: []string{"weld", "paint", "pack"},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, *result.Value)
	for _, pair := range result.Pairs {
		fmt.Println(pair.RowName, pair.ColumnName, pair.Cost)
	}
	// Output:
	// optimal 2
	// Ana paint 1
	// Bo weld 2
	// Cy pack 2
}

// Each paper gets two reviewers, and no reviewer gets more than two papers.
func ExampleSolve_roster() {
	result, err := assign.Solve(context.Background(), &assign.Problem{
		Objective: assign.MaxSum,
		Costs:     assign.Matrix{{9, 7, 1}, {8, 2, 6}, {9, 5, 4}},
		RowMin:    assign.Load{2}, RowMax: assign.Load{2}, ColumnMax: assign.Load{2},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(result.Pairs), "pairs, with a total of", *result.Total)
	// Output: 6 pairs, with a total of 39
}

func ExampleSolve_points() {
	result, err := assign.Solve(context.Background(), &assign.Problem{
		RowPoints:    [][]float64{{52.52, 13.40}, {48.14, 11.58}},
		ColumnPoints: [][]float64{{48.78, 9.18}, {53.55, 9.99}},
		Metric:       "haversine",
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("nobody goes further than %.0f km\n", *result.Value)
	// Output: nobody goes further than 255 km
}

func ExampleCheck() {
	ctx, problem := context.Background(), &assign.Problem{Objective: assign.MinSum, Costs: assign.Matrix{{1, 2}, {2, 4}}}
	result, err := assign.Solve(ctx, problem)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(assign.Check(ctx, problem, result))
	*result.Total = 3
	fmt.Println(assign.Check(ctx, problem, result))
	// Output:
	// <nil>
	// the total is 3, but the pairs add up to 4
}
