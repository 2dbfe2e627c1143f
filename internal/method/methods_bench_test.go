package method

import (
	"fmt"
	"testing"
	"time"

	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/solver"
)

// BenchmarkMethods sets the four methods side by side on the paper's Example 1 under minimax, at
// the sizes of its Table 2 and beyond. Times include the grading. A method drops out at the first
// size that it refuses or cannot finish in time.
func BenchmarkMethods(b *testing.B) {
	const timeLimit = 8 * time.Second
	outrun := map[model.Method]bool{}
	for _, n := range []int{5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 100, 1000} {
		for method := range model.Method(len(model.MethodNames)) {
			job := sampleJob(b, "example1", n, problem.Minimax, method)
			if outrun[method] || Refusal(job) != "" {
				continue
			}
			if method == model.MethodMILP {
				job.TimeLimit = timeLimit
			}
			b.Run(fmt.Sprintf("n=%d/%s", n, method), func(b *testing.B) {
				var engine Solver
				for b.Loop() {
					result, err := engine.Solve(b.Context(), job, solver.Options{})
					// A solver may round its limit down.
					if job.TimeLimit > 0 && result.SolveMS > 0.9*float64(timeLimit.Milliseconds()) {
						outrun[method] = true
						b.Skipf("not finished in %s", timeLimit)
					}
					if err != nil || result.Status != model.Optimal || result.Value.Number != float64(15+5*n) {
						b.Fatalf("%s with %v: %v %s", result.Status, result.Value, err, result.Error)
					}
				}
			})
		}
	}
}
