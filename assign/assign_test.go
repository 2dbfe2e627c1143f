package assign

import (
	"encoding/json"
	"errors"
	"math"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"assignq/internal/field"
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
		if k%7 == 0 {
			job.RowNames = slices.Repeat([]string{"Ana"}, job.Rows)
			job.ColumnNames = slices.Repeat([]string{"weld"}, job.Columns)
		}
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
		if want := decoded[Result](t, report.AppendResult(nil, &served)); !reflect.DeepEqual(*ours, want) {
			t.Fatalf("%s\ngot  %+v\nwant %+v", sent, *ours, want)
		}
		got, _ := json.Marshal(ours)
		if want := report.AppendResult(nil, &served); !reflect.DeepEqual(decoded[any](t, got), decoded[any](t, want)) {
			t.Fatalf("%s\ngot  %s\nwant %s", sent, got, want)
		}
	}
}

func TestProblemHasEveryFieldOfTheTable(t *testing.T) {
	// Only files' readers set the first two, and only a task has the third.
	names := []string{"durations", "ranked", "reply_queue"}
	for member := range reflect.TypeFor[Problem]().Fields() {
		name, _, _ := strings.Cut(member.Tag.Get("json"), ",")
		names = append(names, name)
	}
	var want []string
	for _, f := range field.All {
		if f.AliasOf == "" {
			want = append(want, f.Name)
		}
	}
	if slices.Sort(names); !slices.Equal(names, slices.Sorted(slices.Values(want))) {
		t.Errorf("Problem has %v, and the table %v", names, want)
	}
}

func TestEveryFieldReachesTheSolver(t *testing.T) {
	given := map[string]bool{"durations": true, "ranked": true}
	for _, text := range []string{
		`"method":"paper","time_limit":"5s","partial":true,"max_cost":9,"row_min":[0],"row_max":[2],"column_min":[0,0],` +
			`"column_max":[2,1],"pinned":[[0,0]],"forbidden":[[0,1]],"previous":[[0,0]],"prefer":"previous","costs":[[1,2]]`,
		`"unassigned_cost":3,"explain":true,"alternatives":2,"metric":"manhattan","row_points":[[0]],"column_points":[[1]]`,
	} {
		text = `{"id":"j","objective":"min_sum",` + text + "}"
		job, err := new(decoded[Problem](t, []byte(text))).job()
		if err != nil {
			t.Fatal(err)
		}
		if got := report.AppendProblem(nil, job); !reflect.DeepEqual(decoded[any](t, got), decoded[any](t, []byte(text))) {
			t.Errorf("got %s, want %s", got, text)
		}
		for name := range decoded[map[string]any](t, []byte(text)) {
			given[name] = true
		}
	}
	for _, f := range field.All {
		if f.Kind != nil && f.AliasOf == "" && !given[f.Name] {
			t.Errorf("no problem here gives %s", f.Name)
		}
	}
}

func TestThePackageLinksNoReaderOrWriterOfFiles(t *testing.T) {
	listed, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	if err != nil || !strings.Contains(string(listed), "assignq/internal/solver") {
		t.Fatalf("%v: %s", err, listed)
	}
	unwanted := regexp.MustCompile(`internal/format|internal/report|klauspost/compress|x/text/encoding`)
	for _, path := range strings.Fields(string(listed)) {
		if unwanted.MatchString(path) {
			t.Errorf("assign links %s", path)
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
