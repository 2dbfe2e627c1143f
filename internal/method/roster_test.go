package method

import (
	"strings"
	"testing"

	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/solver/family"
)

func TestMILPTakesLoadsAndPins(t *testing.T) {
	t.Parallel()
	r := family.Seeded(1)
	for tried := 0; tried < 30; {
		job := &model.Job{ID: "roster", Method: model.MethodMILP, Problem: *family.Tiny(r)}
		if Refusal(job) == "" && !job.Plain() && len(family.Assignments(&job.Problem)) > 1 {
			requireExact(t, job)
			tried++
		}
	}
}

func TestOtherMethodsSayWhatTheyDoNotTake(t *testing.T) {
	for fields, want := range map[string]string{
		`"method":"exhaustion","row_max":2`:         "exhaustion does not take loads",
		`"method":"exhaustion","pinned":[[0,0]]`:    "exhaustion does not take pinned pairs",
		`"method":"milp","previous":[[0,0]]`:        "milp does not take previous",
		`"method":"milp","objective":"lex_minimax"`: "milp does not take the objective lex_minimax",
		`"method":"milp","explain":true`:            "milp does not take explain",
		`"method":"paper","max_cost":3`:             "paper does not take forbidden pairs",
	} {
		if got := Refusal(parseJob(`{"costs":[[1,2],[3,4]],` + fields + "}")); !strings.Contains(got, want) {
			t.Errorf("%s: %q", fields, got)
		}
	}
	requireExact(t, parseJob(`{"method":"exhaustion","costs":[[1,2],[3,4]],"forbidden":[[0,1]]}`))
	requireExact(t, parseJob(`{"method":"exhaustion","row_points":[[0],[5]],"column_points":[[4],[1],[9]]}`))
}

func TestRecheckCoversLoadsAndQuestions(t *testing.T) {
	job := parseJob(`{"objective":"min_sum","costs":[[1,2,6],[3,5,4]],"column_max":1,"explain":true,"alternatives":2}`)
	for want, damage := range map[string]func(*model.Result){
		"loads":              func(r *model.Result) { r.Bounds[problem.ColumnSide].Maxes = []int32{1, 1, 2} },
		"pair flipped":       func(r *model.Result) { r.WhatIf[2].Value.Number++ },
		"what_if is missing": func(r *model.Result) { r.WhatIf = nil },
		"not the next best":  func(r *model.Result) { r.Alternatives = r.Alternatives[1:] },
	} {
		result := solveChecked(t, job)
		damage(&result)
		if err := new(Solver).Recheck(t.Context(), job, &result); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
