package milp

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"assignq/internal/generate"
	"assignq/internal/problem"
	"assignq/internal/solver"
)

func written(t *testing.T, p *problem.Problem, model Model) string {
	t.Helper()
	program, err := NewProgram(p, model)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := program.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

var reportedOptimum = regexp.MustCompile(`^Optimal - objective value (\S+)|OPTIMAL\nObjective: +z = (\S+)`)

// optima solves an LP file as a user would, with each real solver. NaN stands for no optimum.
func optima(t *testing.T, text string) map[string]float64 {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "model.lp"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	values := map[string]float64{}
	for name, arguments := range map[string]string{"cbc": "model.lp solve solution cbc", "glpsol": "--lp model.lp -o glpsol"} {
		command := exec.CommandContext(t.Context(), name, strings.Fields(arguments)...)
		command.Dir = folder
		log, err := command.CombinedOutput()
		report, unread := os.ReadFile(filepath.Join(folder, name))
		if err != nil || unread != nil {
			t.Fatalf("%s: %v, %v\n%s\n%s", name, err, unread, log, text)
		}
		values[name] = math.NaN()
		if match := reportedOptimum.FindStringSubmatch(string(report)); match != nil {
			values[name], _ = strconv.ParseFloat(match[1]+match[2], 64)
		}
	}
	return values
}

func TestRealSolversAgreeWithTheEngine(t *testing.T) {
	problems := []problem.Matrix{
		{Rows: 3, Columns: 3, Cells: []float64{-4, -1, -7, -2, -9, -5, -3, -2, -8}},
		{Rows: 2, Columns: 3, Cells: []float64{-0.1, 0.2, problem.Forbidden, 3, 0, problem.Forbidden}},
		{Rows: 3, Columns: 2, Cells: []float64{7, 2.5, 1e-3}, RowStart: []int32{0, 2, 2, 3}, ColumnIndex: []int32{0, 1, 1}},
		{Rows: 2, Columns: 2, Cells: []float64{1, 2, problem.Forbidden, problem.Forbidden}},
	}
	jobs, _ := generate.Jobs(generate.Spec{Family: "decimals", Size: 5, Count: 1})
	for job := range jobs {
		problems = append(problems, job.Matrix)
	}
	for _, matrix := range problems {
		for objective := range problem.MinimaxSum {
			p := &problem.Problem{Matrix: matrix, Objective: objective}
			exact, err := new(solver.Workspace).Solve(t.Context(), p, solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			// Each model comes with the sign that turns its optimum into the value.
			models := map[problem.Objective]map[Model]float64{
				problem.Minimax: {Minimax: 1, Canonical: -1}, problem.Maximin: {Minimax: -1, Canonical: 1},
				problem.MinSum: {Sum: 1}, problem.MaxSum: {Sum: 1},
			}[objective]
			for model, sign := range models {
				text := written(t, p, model)
				for name, got := range optima(t, text) {
					if math.IsNaN(got) == exact.Value.Valid || math.Abs(sign*got-exact.Value.Number) > 1e-6 {
						t.Errorf("%s gives %v where the %s value is %v:\n%s", name, got, objective, exact.Value, text)
					}
				}
			}
		}
	}
}

func TestRelaxation(t *testing.T) {
	// With equal costs c, each column spreads its 0.85 over n rows, so y is 0.85c/n.
	const n, cost = 4, 8
	p := &problem.Problem{Matrix: problem.Matrix{Rows: n, Columns: n}}
	for range n * n {
		p.Cells = append(p.Cells, cost)
	}
	text := written(t, p, Relaxation)
	if got, want := strings.Count(text, ">=")+strings.Count(text, "<="), 3*n*n+4*n-2; got != want {
		t.Errorf("there are %d inequalities, and the paper counts %d", got, want)
	}
	for name, got := range optima(t, text) {
		if !(math.Abs(got+0.85*cost/n) < 1e-6) {
			t.Errorf("%s gives %v:\n%s", name, got, text)
		}
	}
}

func TestWhatHasNoModel(t *testing.T) {
	for want, p := range map[string]*problem.Problem{
		"no allowed pair": {},
		"partial":         {Matrix: problem.Matrix{Rows: 1, Columns: 1, Cells: []float64{1}}, Partial: true},
		"span":            {Matrix: problem.Matrix{Rows: 1, Columns: 2, Cells: []float64{-1e308, 1e308}}},
	} {
		if _, err := NewProgram(p, Minimax); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
}
