package generate

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"assignq/internal/format"
	"assignq/internal/problem"
	"assignq/internal/report"
	"assignq/internal/solver"
)

func lines(t *testing.T, spec Spec) (lines []string) {
	t.Helper()
	jobs, err := Jobs(spec)
	if err != nil {
		t.Fatal(err)
	}
	for job := range jobs {
		lines = append(lines, string(report.AppendProblem(nil, job)))
	}
	return lines
}

func TestExamples(t *testing.T) {
	for family, costs := range map[string]string{
		"example1": "[[15,25,30],[25,25,35],[30,35,35]]",
		"example2": "[[25,25,30],[25,35,35],[30,35,45]]",
		"example3": "[[20,25,30],[25,30,35],[30,35,40]]",
	} {
		want := `{"id":"` + family + `-1","objective":"minimax","costs":` + costs + `}`
		if got := lines(t, Spec{Family: family, Size: 3, Count: 1}); !slices.Equal(got, []string{want}) {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

// Users are promised the same bytes for a seed, so this digest may change only with a new family.
func TestSeedsGiveTheSameBytes(t *testing.T) {
	digest := sha256.New()
	for _, family := range Families {
		fmt.Fprintln(digest, lines(t, Spec{Family: family.Name, Size: 12, Count: 40, Seed: 7}))
	}
	if got, want := fmt.Sprintf("%.8x", digest.Sum(nil)), "4a3515812ed2fabc"; got != want {
		t.Errorf("the digest is %s, want %s", got, want)
	}
	few, many := lines(t, Spec{Family: "mixed", Size: 9, Count: 5}), lines(t, Spec{Family: "mixed", Size: 9, Count: 9})
	if !slices.Equal(few, many[:5]) || slices.Equal(few, lines(t, Spec{Family: "mixed", Size: 9, Count: 5, Seed: 1})) {
		t.Error("a job must depend on the seed, and not on the count")
	}
}

func TestEveryFamilyReadsBackAndSolves(t *testing.T) {
	kinds := map[string]bool{}
	for _, family := range Families {
		for _, shape := range [][2]int{{1, 1}, {2, 2}, {30, 30}, {3, 25}, {25, 3}} {
			for _, line := range lines(t, Spec{Family: family.Name, Size: shape[0], Columns: shape[1], Count: 30, Seed: uint64(shape[0])}) {
				job := format.ReadProblem([]byte(line), "", "test", format.Options{})
				solution, err := new(solver.Workspace).Solve(t.Context(), &job.Problem, solver.Options{})
				if job.Error != "" || err != nil {
					t.Fatalf("%s: %s %v", line, job.Error, err)
				}
				if family.Name == "mixed" {
					kinds[job.Objective.String()] = true
					kinds[fmt.Sprint("sparse ", job.Sparse())] = true
					kinds[fmt.Sprint("square ", job.Rows == job.Columns)] = true
					kinds[fmt.Sprint("outcome ", solution.Outcome)] = true
				} else if solution.Outcome != problem.Optimal || job.Rows != shape[0] || job.Columns != shape[1] {
					t.Fatalf("%s has no assignment, or is not %v", line, shape)
				}
			}
		}
	}
	if len(kinds) != int(problem.MinimaxSum)+1+6 {
		t.Errorf("the mixed family holds only %v", kinds)
	}
}

func TestBadSpecs(t *testing.T) {
	for _, spec := range []Spec{
		{Family: "normal", Size: 3}, {Family: "uniform"}, {Family: "uniform", Size: 3, Columns: -1},
		{Family: "uniform", Size: 20_000}, {Family: "sparse", Size: 1 << 30}, {Family: "uniform", Size: 3, Count: -1},
	} {
		if _, err := Jobs(spec); err == nil {
			t.Errorf("%+v was accepted", spec)
		}
	}
}
