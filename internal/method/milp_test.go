package method

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"assignq/internal/generate"
	"assignq/internal/method/milp"
	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/solver"
)

// withEachSolver also checks that a solver leaves no file behind.
func withEachSolver(t *testing.T, test func(*testing.T)) {
	for _, name := range []string{"cbc", "glpk"} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			t.Setenv(milp.SolverVariable, name)
			t.Setenv("TMPDIR", folder)
			test(t)
			if left, _ := os.ReadDir(folder); len(left) > 0 {
				t.Errorf("%v were left behind", left)
			}
		})
	}
}

func TestMILPIsExact(t *testing.T) {
	withEachSolver(t, func(t *testing.T) {
		for job := range sampleJobs(t, generate.Spec{Family: "mixed", Size: 6, Count: 50, Method: model.MethodMILP}) {
			if job.Objective != problem.MinimaxSum {
				requireExact(t, job)
			}
		}
		for _, costs := range awkward {
			for _, objective := range problem.ObjectiveNames[:problem.MinimaxSum] {
				requireExact(t, parseJob(`{"method":"milp","objective":"`+objective+`","costs":`+costs+`}`))
			}
		}
	})
}

func TestMILPKeepsWhatItHasAtTheTimeLimit(t *testing.T) {
	withEachSolver(t, func(t *testing.T) {
		// Both solvers find an assignment here at once, and CBC needs minutes to finish. A busy machine
		// may leave them no time for even that, so a limit that runs out is doubled.
		job := sampleJob(t, "product", 16, problem.Minimax, model.MethodMILP)
		for job.TimeLimit = time.Second; ; job.TimeLimit *= 2 {
			got := solveChecked(t, job)
			switch {
			case got.Status == model.Optimal, got.Status == model.Feasible && got.Bound.Valid && strings.Contains(strings.Join(got.Warnings, ""), "time limit"):
				return
			case got.Status != model.Failed || !strings.Contains(got.Error, "time limit") || job.TimeLimit > 2*time.Minute:
				t.Fatalf("%s after %s: %s", got.Status, job.TimeLimit, got.Error)
			}
		}
	})
}

func TestMILPIsAskedToStopBeforeItsTimeLimit(t *testing.T) {
	fakeCBC(t, `while [ "$1" != -seconds ]; do shift; done; echo "[$2]"; exit 1`)
	got := solveChecked(t, parseJob(`{"method":"milp","time_limit":"1h","costs":[[1]]}`))
	_, logged, _ := strings.Cut(got.Error, "[")
	var seconds float64
	if _, err := fmt.Sscanf(logged, "%f]", &seconds); err != nil || seconds > 3598 || seconds < 1800 {
		t.Errorf("the solver was given %v s of an hour: %s", seconds, got.Error)
	}
}

func TestMILPThatIgnoresItsTimeLimitIsKilled(t *testing.T) {
	fakeCBC(t, "sleep 3600")
	got := solveChecked(t, parseJob(`{"method":"milp","time_limit":"50ms","costs":[[1]]}`))
	if got.Status != model.Failed || !strings.Contains(got.Error, "time limit of 50ms") {
		t.Errorf("the job is %s with %q", got.Status, got.Error)
	}
}

func TestMILPWithoutASolver(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	t.Setenv(milp.SolverVariable, "")
	job := parseJob(`{"method":"milp","costs":[[1]]}`)
	if got := solveChecked(t, job); Refusal(job) != "" || got.Status != model.Failed || !strings.Contains(got.Error, " install ") {
		t.Errorf("the job is %s with %q", got.Status, got.Error)
	}
}

// fakeCBC puts a shell script in CBC's place.
func fakeCBC(t *testing.T, script string) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "cbc"), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	t.Setenv(milp.SolverVariable, "cbc")
}

func TestMILPIsNotTakenAtItsWord(t *testing.T) {
	for script, want := range map[string]model.Status{
		`printf 'Optimal\n0 x_1_2 1 0\n1 x_2_1 1 0\n' >&3`:         model.Optimal,
		`printf 'Optimal\n0 x_1_1 1 0\n1 x_2_2 1 0\n' >&3`:         model.Feasible,
		`printf 'Stopped on time\n0 x_1_1 1 0\n1 x_2_2 1 0\n' >&3`: model.Feasible,
		`printf 'Optimal\n0 x_1_1 1 0\n1 x_2_1 1 0\n' >&3`:         model.Failed,
		`printf 'Optimal\n0 x_1_9 1 0\n1 x_2_1 1 0\n' >&3`:         model.Failed,
		`echo Infeasible >&3`:                                      model.Failed,
		`printf 'out of memory \377\000'; exit 1`:                  model.Failed,
		`exit 0`: model.Failed,
	} {
		fakeCBC(t, script)
		got := solveChecked(t, parseJob(`{"method":"milp","costs":[[4,1],[2,3]]}`))
		if got.Status != want || strings.ContainsFunc(got.Error, func(c rune) bool { return c < ' ' || c > '~' }) {
			t.Errorf("%s: the job is %s with %q, want %s", script, got.Status, got.Error, want)
		}
	}
}

// stuckCBC fakes a solver that never ends. Opening the pipe waits for it to start, and reading, for it to die.
func stuckCBC(t *testing.T) (pipe string) {
	pipe = filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	fakeCBC(t, "sleep 120 >'"+pipe+"'")
	return pipe
}

func requireDeath(t *testing.T, pipe string, cause func()) {
	alive, err := os.Open(pipe)
	if err != nil {
		t.Fatal(err)
	}
	defer alive.Close()
	cause()
	_ = alive.SetReadDeadline(time.Now().Add(time.Minute))
	if _, err := io.ReadAll(alive); err != nil {
		t.Errorf("the solver lives on: %v", err)
	}
}

func TestSolverDiesWithTheContext(t *testing.T) {
	pipe := stuckCBC(t)
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() {
		_, err := new(Solver).Solve(ctx, parseJob(`{"method":"milp","costs":[[1]]}`), solver.Options{})
		ended <- err
	}()
	requireDeath(t, pipe, cancel)
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSolverDiesWithItsParent(t *testing.T) {
	const asParent = "ASSIGNQ_TEST_MILP_PARENT"
	if os.Getenv(asParent) != "" {
		solveChecked(t, parseJob(`{"method":"milp","costs":[[1]]}`))
		return
	}
	pipe := stuckCBC(t)
	t.Setenv(asParent, "1")
	parent := exec.Command(os.Args[0], "-test.run", "^"+t.Name()+"$")
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	requireDeath(t, pipe, func() { _, _ = parent.Process.Kill(), parent.Wait() })
}
