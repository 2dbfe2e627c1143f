package method

import (
	"context"
	"errors"
	"iter"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"assignq/internal/format"
	"assignq/internal/generate"
	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/report"
	"assignq/internal/solver"
)

func parseJob(text string) *model.Job {
	return format.ReadProblem([]byte(text), "job", "test", format.Options{})
}

func sampleJobs(tb testing.TB, spec generate.Spec) iter.Seq[*model.Job] {
	tb.Helper()
	jobs, err := generate.Jobs(spec)
	if err != nil {
		tb.Fatal(err)
	}
	return jobs
}

func sampleJob(tb testing.TB, family string, n int, objective problem.Objective, method model.Method) *model.Job {
	tb.Helper()
	for job := range sampleJobs(tb, generate.Spec{Family: family, Size: n, Count: 1, Objective: objective, Method: method}) {
		return job
	}
	return nil
}

// solveChecked solves a job, and holds an answer to the checker.
func solveChecked(t *testing.T, job *model.Job) model.Result {
	t.Helper()
	result, err := new(Solver).Solve(t.Context(), job, solver.Options{})
	if err == nil && result.Status.Answered() {
		err = new(Solver).Recheck(t.Context(), job, &result)
	}
	if err != nil {
		t.Fatalf("%s: %v", report.AppendProblem(nil, job), err)
	}
	return result
}

// requireExact fails unless a job's method gives the status and value that matrix does.
func requireExact(t *testing.T, job *model.Job) {
	t.Helper()
	exactJob := *job
	exactJob.Method = model.MethodMatrix
	got, want := solveChecked(t, job), solveChecked(t, &exactJob)
	if got.Status != want.Status || got.Value != want.Value || got.Covering != nil {
		t.Fatalf("%s gave %s, want %s", report.AppendProblem(nil, job), report.AppendResult(nil, &got), report.AppendResult(nil, &want))
	}
}

// awkward holds costs that a careless float sum or solver tolerance gets wrong.
var awkward = []string{
	`[[-4,-1,-7],[-2,-9,-5],[-3,-2,-8]]`,
	`[[1,2,1e18],[2,1e18,4],[1e18,4,6]]`,
	`[[1,2,1.7976931348623157e308],[2,-1e18,4],[3,4,8]]`,
	`[[3e-12,1e-12,9e-12],[1e-12,4e-12,2e-12],[8e-12,2e-12,7e-12]]`,
	`[[1000000000003,1000000000001],[1000000000002,1000000000001]]`,
	`[[0.1,0.2],[0.2,0.3]]`,
	`[[0,0],[0,0]]`,
	`[[5,null,null],[null,null,2]]`,
	`[[7]]`,
	`[]`,
}

func TestExhaustionIsExact(t *testing.T) {
	for job := range sampleJobs(t, generate.Spec{Family: "mixed", Size: 7, Count: 500, Method: model.MethodExhaustion}) {
		requireExact(t, job)
	}
	for _, costs := range awkward {
		for _, objective := range problem.ObjectiveNames[:problem.LexMinimax] {
			requireExact(t, parseJob(`{"method":"exhaustion","objective":"`+objective+`","costs":`+costs+`}`))
		}
	}
	requireExact(t, parseJob(`{"method":"exhaustion","objective":"min_sum","costs":[[1e308,1.1e308,null],[1.1e308,1e308,null],[null,null,-1e308]]}`))
}

func TestPaperIsGraded(t *testing.T) {
	var counts model.Counts
	for _, objective := range []problem.Objective{problem.Minimax, problem.MinSum, problem.MaxSum} {
		for job := range sampleJobs(t, generate.Spec{Family: "decimals", Size: 9, Count: 100, Objective: objective, Method: model.MethodPaper}) {
			got := solveChecked(t, job)
			job.Method = model.MethodMatrix
			best := solveChecked(t, job).Value
			if (got.Status == model.Optimal) != (got.Value == best) || got.Status == model.Feasible && got.Bound != best {
				t.Fatalf("%s: the optimum is %v", report.AppendResult(nil, &got), best)
			}
			counts[got.Status]++
		}
	}
	if counts[model.Optimal] == 0 || counts[model.Feasible] == 0 {
		t.Errorf("only one grade was tested: %v", counts)
	}
}

func TestPaperTakesFullSparseAndEmptyMatrices(t *testing.T) {
	for text, want := range map[string]float64{
		`"rows":2,"columns":2,"entries":[[0,0,4],[0,1,1],[1,0,2],[1,1,3]]`: 3,
		`"costs":[]`: 0,
	} {
		got := solveChecked(t, parseJob(`{"method":"paper","objective":"min_sum",`+text+`}`))
		if got.Status != model.Optimal || got.Total != want || got.Covering == nil {
			t.Errorf("%s gave %s", text, report.AppendResult(nil, &got))
		}
	}
}

func TestRefusal(t *testing.T) {
	for text, want := range map[string]string{
		`"method":"paper","costs":[[1,2,3],[4,5,6]]`:                                    "not square",
		`"method":"paper","costs":[[1,null],[4,5]]`:                                     "forbidden pairs",
		`"method":"paper","rows":2,"columns":2,"entries":[[0,0,1],[1,1,1]]`:             "forbidden pairs",
		`"method":"paper","objective":"maximin","costs":[[1]]`:                          "maximin",
		`"method":"paper","objective":"minimax_sum","costs":[[1]]`:                      "minimax_sum",
		`"method":"milp","objective":"minimax_sum","costs":[[1]]`:                       "minimax_sum",
		`"method":"milp","partial":true,"costs":[[1]]`:                                  "partial",
		`"method":"paper","column_capacity":2,"costs":[[1]]`:                            "column_capacity",
		`"method":"exhaustion","objective":"min_sum","unassigned_cost":1,"costs":[[1]]`: "unassigned_cost",
		`"method":"exhaustion","rows":13,"columns":13,"entries":[]`:                     "12×12",
		`"method":"exhaustion","rows":1000,"columns":3,"entries":[]`:                    "479001600 assignments",
	} {
		got := solveChecked(t, parseJob("{"+text+"}"))
		if got.Status != model.Invalid || !strings.Contains(got.Error, want) || !strings.Contains(got.Error, "use the method matrix") {
			t.Errorf("%s is %s with %q, want invalid for %s", text, got.Status, got.Error, want)
		}
	}
	if reason := Refusal(sampleJob(t, "uniform", exhaustionSize, problem.Minimax, model.MethodExhaustion)); reason != "" {
		t.Errorf("at the limit itself: %s", reason)
	}
	if job := sampleJob(t, "example1", 1500, problem.MinSum, model.MethodMILP); !strings.Contains(Refusal(job), "2250000 cells") {
		t.Errorf("a large milp job got %q", Refusal(job))
	}
}

func TestEstimatesNeedNoCosts(t *testing.T) {
	for method := range model.Method(len(model.MethodNames)) {
		for _, family := range []string{"uniform", "sparse"} {
			for _, n := range []int{3, 12, 300} {
				job := sampleJob(t, family, n, problem.MinSum, method)
				unloaded := *job
				unloaded.Cells = nil
				if Refusal(&unloaded) != Refusal(job) || Work(&unloaded) != Work(job) || Memory(&unloaded) < Memory(job) {
					t.Errorf("%s, %s, n = %d: without its costs the job is judged otherwise", method, family, n)
				}
			}
		}
	}
}

func TestSlowJobsFillAChunk(t *testing.T) {
	const chunk = 20 * time.Millisecond
	for _, c := range []struct {
		method model.Method
		n      int
		slow   bool
	}{
		{model.MethodMatrix, 100, false}, {model.MethodPaper, 10, false}, {model.MethodPaper, 60, true},
		{model.MethodExhaustion, 6, false}, {model.MethodExhaustion, 10, true}, {model.MethodExhaustion, 13, false}, {model.MethodMILP, 2, true},
	} {
		if work := Work(sampleJob(t, "uniform", c.n, problem.Minimax, c.method)); work > chunk != c.slow {
			t.Errorf("%s at n = %d is estimated at %s", c.method, c.n, work)
		}
	}
}

func TestMemoryCoversThePaperMethod(t *testing.T) {
	job := sampleJob(t, "example1", 400, problem.MinSum, model.MethodPaper)
	allocated := func() int64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _ = new(Solver).Solve(t.Context(), job, solver.Options{})
		runtime.ReadMemStats(&after)
		return int64(after.TotalAlloc - before.TotalAlloc)
	}
	estimate, used := methodMemory(job), allocated()
	job.Method = model.MethodMatrix
	if used -= allocated(); used > estimate || used < estimate/2 {
		t.Errorf("the method allocated %d bytes beside the engine, against an estimate of %d", used, estimate)
	}
}

func TestSlowMethodsStop(t *testing.T) {
	for _, job := range []*model.Job{
		sampleJob(t, "distances", 400, problem.MinSum, model.MethodPaper),
		sampleJob(t, "uniform", exhaustionSize, problem.MinSum, model.MethodExhaustion),
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		_, err := new(Solver).Solve(ctx, job, solver.Options{})
		if cancel(); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v when its context ended", job.Method, err)
		}
		job.TimeLimit = 30 * time.Millisecond
		if got := solveChecked(t, job); got.Status != model.Failed || !strings.Contains(got.Error, "time limit of 30ms") {
			t.Errorf("%s is %s with %q at its time limit", job.Method, got.Status, got.Error)
		}
	}
}

func TestGradeRefusesWhatIsNoAssignment(t *testing.T) {
	job := parseJob(`{"costs":[[1,null],[2,3]]}`)
	exact := solveChecked(t, job).Solution
	for _, pairs := range [][]problem.Pair{
		{{Row: 0, Column: 0, Cost: 1}},
		{{Row: 0, Column: 0, Cost: 1}, {Row: 1, Column: 0, Cost: 2}},
		{{Row: 0, Column: 1, Cost: math.Inf(1)}, {Row: 1, Column: 0, Cost: 2}},
	} {
		if err := grade(t.Context(), &job.Problem, &problem.Solution{Pairs: pairs}, &exact); err == nil {
			t.Errorf("%v passed", pairs)
		}
	}
}

func TestMatrixAllocatesNothing(t *testing.T) {
	var engine Solver
	for _, objective := range []problem.Objective{problem.Minimax, problem.MinSum} {
		job, ctx := sampleJob(t, "uniform", 10, objective, model.MethodMatrix), t.Context()
		if count := testing.AllocsPerRun(20, func() { _, _ = engine.Solve(ctx, job, solver.Options{}) }); count > 0 {
			t.Errorf("%s made %v allocations", objective, count)
		}
	}
}
