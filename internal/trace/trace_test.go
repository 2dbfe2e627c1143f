package trace

import (
	"strings"
	"testing"

	"assignq/internal/format"
	"assignq/internal/generate"
	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/solver"
)

func traced(t *testing.T, job *model.Job) string {
	t.Helper()
	var text strings.Builder
	tracer := New(&text, job)
	result, err := new(method.Solver).Solve(t.Context(), job, solver.Options{Trace: tracer.Listener()})
	if err != nil || !result.Status.Answered() || tracer.Close(&result) != nil {
		t.Fatalf("%s: %v %s", job.ID, err, result.Error)
	}
	return text.String()
}

func TestSmallMatricesAreDrawn(t *testing.T) {
	for problem, wants := range map[string][]string{
		`{"method":"paper","costs":[[2,2,2,1,1],[2,2,2,1,1],[2,1,1,2,1],[1,1,1,2,2],[1,2,2,1,1]]}`: {
			"choice R4 → C1 at 1, one of 2", "dead end column C3", "modification cover R4 → C1", "R4 # [1] 1 · ·", "by modification",
		},
		`{"method":"paper","objective":"min_sum","costs":[[0.3,0.3,0.1],[0.3,0.2,0],[0.1,0,0]]}`: {
			"Circle 2: relative costs above 0.1 are covered", "R1 [0.1] · 0",
		},
		`{"method":"paper","objective":"max_sum","costs":[[-3,-3,-1],[-3,-2,0],[-1,0,0]]}`: {
			"Circle 2: relative costs below -1 are covered", "R1 [-1] · 0",
		},
		`{"method":"paper","objective":"min_sum","costs":[[38,91,59,85],[17,46,20,82],[57,93,74,85],[81,42,33,26]]}`: {
			"R3 0 · [14] · R4 · 0 4 [0] swap", "R3 0 [20] 14 ·", "value 177",
		},
		`{"costs":[[1,5,null],[2,6,7],[3,3,3]],"row_names":["Ana","B\u001b[o","Cy"],"column_names":["weld","paint","pack"]}`: {
			"weld paint pack Ana 1 · x", "Circle 2: costs above 5", "repair a path from row", "Ana 1 [5] x", "value 5",
		},
		`{"objective":"min_sum","costs":[[1,5,9],[2,6,7],[3,3,3]]}`: {"relative costs above 0", "repair", "value 10"},
		`{"method":"exhaustion","costs":[[1]]}`:                     {"Only the methods matrix and paper"},
	} {
		text := traced(t, format.ReadProblem([]byte(problem), "job", "test", format.Options{}))
		for _, want := range wants {
			if !strings.Contains(strings.Join(strings.Fields(text), " "), want) || strings.Contains(text, "\x1b") {
				t.Errorf("the trace of %s lacks %q, or holds an escape:\n%s", problem, want, text)
			}
		}
	}
}

func TestEveryTraceIsShortAndEnds(t *testing.T) {
	for _, spec := range []generate.Spec{
		{Family: "mixed", Size: 16, Count: 100},
		{Family: "mixed", Size: 90, Count: 30},
		{Family: "distances", Size: 16, Count: 5, Method: model.MethodPaper, Objective: problem.MaxSum},
		{Family: "sparse", Size: tracedSize + 1, Count: 1},
	} {
		jobs, err := generate.Jobs(spec)
		if err != nil {
			t.Fatal(err)
		}
		for job := range jobs {
			lines := strings.Split(strings.TrimSpace(traced(t, job)), "\n")
			if len(lines) > lineBudget+4*drawnSize || !strings.HasPrefix(lines[len(lines)-1], "Result: ") {
				t.Fatalf("%s: %d lines that end in %q", job.ID, len(lines), lines[len(lines)-1])
			}
		}
	}
}
