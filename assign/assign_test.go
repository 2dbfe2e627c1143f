package assign

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"assignq/internal/format"
	"assignq/internal/method"
	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/report"
	"assignq/internal/solver"
	"assignq/internal/solver/family"
)

func decoded[T any](t *testing.T, text []byte) (value T) {
	t.Helper()
	if err := json.Unmarshal(text, &value); err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return value
}

// A problem goes from a server's JSON to ours and back, and gets the same result both ways.
func TestProblemsAndResultsAreThoseOfEveryOtherDoor(t *testing.T) {
	r := family.Seeded(1)
	for k := range 400 {
		job := model.Job{ID: "j", Tags: []byte(`{"a":1}`), Problem: *family.Tiny(r)}
		job.Explain, job.Alternatives = k%2 == 0, k%3
		if k%5 == 0 {
			job.Previous = []problem.Cell{{}}
		}
		p := decoded[Problem](t, report.AppendProblem(nil, &job))
		ours, err := Solve(t.Context(), &p)
		if err != nil {
			t.Fatalf("%+v: %v", p, err)
		}
		if err := Check(t.Context(), &p, ours); err != nil {
			t.Fatalf("%+v: %v", p, err)
		}

		sent, _ := json.Marshal(&p)
		served, _ := new(method.Solver).Solve(t.Context(), format.ReadProblem(sent, "", "", format.Options{}), solver.Options{})
		served.SolveMS, ours.SolveMS = 0, 0
		got, _ := json.Marshal(ours)
		if want := report.AppendResult(nil, &served); !reflect.DeepEqual(decoded[any](t, got), decoded[any](t, want)) {
			t.Fatalf("%s\ngot  %s\nwant %s", sent, got, want)
		}
	}
}

func TestInvalidProblemsNameTheirFault(t *testing.T) {
	one := Matrix{{1}}
	for want, p := range map[string]Problem{
		"give one of":           {},
		"costs[1] has 1 number": {Costs: Matrix{{1, 2}, {3}}},
		"costs[0][1]":           {Costs: Matrix{{1, math.NaN()}}},
		"unknown objective":     {Costs: one, Objective: "least"},
		"outside the 1 × 1":     {Costs: one, Pinned: []Cell{{1 << 32, 0}}},
		"row_max has 2 numbers": {Costs: one, RowMax: Load{1, 1}},
		"is repeated":           {Rows: 1, Columns: 1, Entries: []Entry{{Cost: 1}, {Cost: 2}}},
		"[1, 0] is outside":     {Rows: 1, Columns: 1, Entries: []Entry{{Row: 1}}},
		"column_points":         {RowPoints: [][]float64{{1, 2}}, ColumnPoints: [][]float64{{1}}},
		"does not take":         {Costs: one, Method: "paper", Partial: true},
		"invalid duration":      {Costs: one, TimeLimit: "soon"},
	} {
		if _, err := Solve(t.Context(), &p); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
