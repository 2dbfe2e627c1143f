package milp

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"assignq/internal/problem"
	"assignq/internal/scratch"
)

const (
	// MaxCells is the largest matrix that Solve is given.
	MaxCells = 2_000_000
	// BytesToStart and BytesPerCell estimate a solver's memory. A long search can outgrow them.
	BytesToStart = 64 << 20
	BytesPerCell = 6 << 10
	// A solver is slow to notice its limit and write what it has. So it is asked to stop early, by one
	// part in noticeShare of the time left and at most by maxNotice, and is killed grace after the deadline.
	noticeShare, maxNotice = 5, 2 * time.Second
	grace                  = 500 * time.Millisecond
)

// Solve runs an installed solver on model (1) or (3) of a problem that has an assignment.
// Near the deadline, unless that is zero, it returns the best assignment so far with a warning, or
// else context.DeadlineExceeded. How good the pairs are has not been checked.
func Solve(ctx context.Context, p *problem.Problem, deadline time.Time) (pairs []problem.Pair, warnings []string, err error) {
	tool, path, err := findTool()
	if err != nil {
		return nil, nil, err
	}
	if !deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(grace))
		defer cancel()
		deadline = deadline.Add(-min(time.Until(deadline)/noticeShare, maxNotice))
	}
	program, err := conditioned(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	found, err := tool.solve(ctx, path, program, deadline)
	switch {
	case ctx.Err() != nil && err != nil:
		return nil, nil, ctx.Err()
	case err != nil:
		return nil, nil, fmt.Errorf("%s failed: %w", tool.name, err)
	case !program.assigns(found.pairs) && !deadline.IsZero() && (found.cutShort || time.Now().After(deadline)):
		// CBC calls a model infeasible when its time runs out in presolve.
		return nil, nil, context.DeadlineExceeded
	case !program.assigns(found.pairs):
		return nil, nil, fmt.Errorf("%s found no assignment, though there is one: use the method matrix", tool.name)
	case found.cutShort:
		warnings = []string{tool.name + " was stopped by the time limit"}
	}
	for _, pair := range found.pairs {
		pair.Cost = p.Costs().At(int(pair.Row), int(pair.Column))
		pairs = append(pairs, pair)
	}
	return pairs, warnings, nil
}

// assigns reports whether pairs keep to every line's bounds. A search that was cut short can leave too few.
func (g *Program) assigns(pairs []problem.Pair) bool {
	for side, lines := range [...]int{g.rows, g.columns} {
		taken := make([]int32, lines)
		for _, pair := range pairs {
			taken[pair.Cell().Line(problem.Side(side))]++
		}
		for line, count := range taken {
			if count < g.bounds[side].Min(line) || count > g.bounds[side].Max(line) {
				return false
			}
		}
	}
	return true
}

// solve passes the model and the solution through files without names, which nothing can leave behind.
func (t *tool) solve(ctx context.Context, path string, program *Program, deadline time.Time) (answer, error) {
	input, err := scratch.File()
	if err != nil {
		return answer{}, err
	}
	defer input.Close()
	output, err := scratch.File()
	if err != nil {
		return answer{}, err
	}
	defer output.Close()
	if err := cmp.Or(program.Write(interruptible{ctx, input}), rewind(input)); err != nil {
		return answer{}, fmt.Errorf("write the model: %w", err)
	}

	limit := time.Duration(0)
	if !deadline.IsZero() {
		limit = max(time.Until(deadline), time.Millisecond)
	}
	var log lastWords
	command := exec.CommandContext(ctx, path, t.arguments(limit)...)
	command.Stdin, command.Stdout, command.Stderr, command.ExtraFiles = input, &log, &log, []*os.File{output}
	if err := cmp.Or(runTied(command), rewind(output)); err != nil {
		return answer{}, fmt.Errorf("%w%s", err, log)
	}
	lines := bufio.NewScanner(output)
	found, err := t.read(lines, program)
	if err = cmp.Or(lines.Err(), err); err != nil {
		return answer{}, fmt.Errorf("%w%s", err, log)
	}
	return found, nil
}

func rewind(file *os.File) error {
	_, err := file.Seek(0, io.SeekStart)
	return err
}

// runTied runs a command that cannot outlive this process, even one killed by SIGKILL. It shares
// a process group with a shell that waits for our end of a pipe to close, and then kills that group.
func runTied(command *exec.Cmd) error {
	watcher := exec.Command("/bin/sh", "-c", "read -r _; kill -s KILL 0")
	watcher.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	lifeline, err := watcher.StdinPipe()
	if err != nil {
		return err
	}
	if err := watcher.Start(); err != nil {
		return err
	}
	defer func() { _, _ = lifeline.Close(), watcher.Wait() }() // the watcher always ends by its own signal
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: watcher.Process.Pid}
	command.Cancel = lifeline.Close
	command.WaitDelay = time.Second
	if err := command.Run(); !errors.Is(err, exec.ErrWaitDelay) {
		return err
	}
	return nil
}

// interruptible stops a long write when its context ends.
type interruptible struct {
	ctx context.Context
	to  io.Writer
}

func (w interruptible) Write(data []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.to.Write(data)
}

// lastWords keeps the end of a solver's log, for an error message.
type lastWords []byte

func (w *lastWords) Write(data []byte) (int, error) {
	const kept = 300
	*w = append(*w, data...)
	*w = (*w)[max(0, len(*w)-kept):]
	return len(data), nil
}

func (w lastWords) String() string {
	if len(w) == 0 {
		return ""
	}
	return fmt.Sprintf("; its log ends %+q", strings.Join(strings.Fields(string(w)), " "))
}
