// Package cli holds the commands of the four programs, and the configuration that they share.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"assignq/internal/field"
	"assignq/internal/phrase"
	"assignq/internal/report"
)

// Exit codes, other than 0.
const (
	exitCouldNotRun = 1
	exitUsage       = 2
	exitUnanswered  = 3
)

// errUnanswered ends a command that did all its work, and has shown that some jobs have no answer.
var errUnanswered = errors.New("some jobs are invalid, failed or canceled")

// usageError is a mistake in how a command was called.
type usageError struct{ error }

func usagef(template string, args ...any) error { return usageError{fmt.Errorf(template, args...)} }

// Globals are the flags of every program.
type Globals struct {
	Version kong.VersionFlag `help:"Print the version and exit."`
}

type assignqProgram struct {
	Globals

	Run   runCommand   `cmd:"" group:"Solving" help:"Queue files, solve them, store the results and print them."`
	Solve solveCommand `cmd:"" group:"Solving" help:"Solve files without Redis or Postgres, storing nothing."`
	Up    upCommand    `cmd:"" group:"Solving" help:"Run a worker, the HTTP API and the dashboard in one process, until interrupted."`

	Generate generateCommand `cmd:"" group:"Solving" help:"Write sample problems as JSON Lines."`
	ExportLP exportLPCommand `cmd:"" group:"Solving" help:"Write a problem as one of the paper's linear models, for any LP solver." name:"export-lp"`

	Batches batchesCommand `cmd:"" group:"Stored batches" help:"List batches, newest first."`
	Status  statusCommand  `cmd:"" group:"Stored batches" help:"Show how far a batch has come, and what holds it up."`
	Results resultsCommand `cmd:"" group:"Stored batches" help:"Print a batch's results in input order."`
	Wait    waitCommand    `cmd:"" group:"Stored batches" help:"Wait until every job of a batch has a result."`
	Cancel  cancelCommand  `cmd:"" group:"Stored batches" help:"Stop a batch, keeping its finished results."`
	Retry   retryCommand   `cmd:"" group:"Stored batches" help:"Run a batch's failed and canceled jobs again."`
	Verify  verifyCommand  `cmd:"" group:"Stored batches" help:"Recheck a batch's stored results against its stored inputs."`
	Prune   pruneCommand   `cmd:"" group:"Stored batches" help:"Remove old batches."`
	SQL     sqlCommand     `cmd:"" group:"Stored batches" help:"Run a read-only report query." name:"sql"`

	Explain explainCommand `cmd:"" group:"After the answer" help:"Say what one row's other choices would do, and who would have to move."`
	Revise  reviseCommand  `cmd:"" group:"After the answer" help:"Solve a stored job again with changes, and show who moved."`
	Diff    diffCommand    `cmd:"" group:"After the answer" help:"Show who moved between two batches, and what that did to the value."`
	Input   inputCommand   `cmd:"" group:"After the answer" help:"Print a batch's stored problems as JSON Lines."`

	Migrate     migrateCommand     `cmd:"" group:"Administration" help:"Create the database schema, or bring it up to date."`
	DatabaseURL databaseURLCommand `cmd:"" group:"Administration" help:"Print the database URL as psql and pg_dump take it." name:"database-url"`
	Keys        keysCommand        `cmd:"" group:"Administration" help:"Create, list and revoke API keys."`
}

// Assignq runs the assignq program, and returns its exit code.
func Assignq(args []string) int {
	if len(args) == 0 {
		args = []string{"help"}
	}
	switch rest := args[1:]; args[0] {
	case "help":
		return Assignq(slices.Concat(rest, []string{"--help"}))
	case "version":
		return Assignq([]string{"--version"})
	case "enqueue":
		return Enqueue(rest)
	case "worker":
		return Worker(rest)
	case "api":
		return API(rest)
	}
	return execute(&assignqProgram{}, args, "assignq", `Solve assignment problems, prove each answer, and keep the results in Postgres. The programs enqueue, worker and api also run as its commands.

Examples:
  assignq solve shifts.csv
  assignq run --objective min_sum night/
  assignq sql "select status, count(*) from job_results group by 1"
  assignq up`)
}

// Enqueue runs the enqueue program, and returns its exit code.
func Enqueue(args []string) int {
	return execute(&enqueueProgram{}, args, "enqueue", `Store a batch of assignment problems, queue it, and print its id.

Examples:
  enqueue jobs.jsonl
  enqueue --name plant-north --at 22:00 night/
  enqueue --priority high --wait shifts.xlsx`)
}

// Worker runs the worker program, and returns its exit code.
func Worker(args []string) int {
	return execute(&workerProgram{}, args, "worker", `Solve queued jobs until interrupted. Run as many workers as you like.

Examples:
  worker
  worker --concurrency 8 --memory 12GiB`)
}

func execute[Grammar any](grammar *Grammar, args []string, name, description string) int {
	addProblemFlags(reflect.ValueOf(grammar).Elem())
	parser := kong.Must(grammar, kong.Name(name), kong.Description(description),
		kong.Vars{"version": name + " " + version(), "formats": strings.Join(report.FormatNames(), ", ")},
		kong.TypeMapper(reflect.TypeFor[time.Duration](), kong.MapperFunc(decodeDuration)),
		kong.ConfigureHelp(kong.HelpOptions{NoExpandSubcommands: true, Compact: true, WrapUpperBound: 110}))
	command, err := parser.Parse(args)
	if err != nil {
		message := err.Error()
		if failure, ok := errors.AsType[*kong.ParseError](err); ok && failure.Context != nil &&
			failure.Context.Selected() != nil {
			name = failure.Context.Selected().FullPath()
			message = strings.TrimPrefix(message, failure.Context.Selected().Name+": ")
		}
		fmt.Fprintf(os.Stderr, "%s: %s\nSee `%s --help`.\n", name, printableLines(message), name)
		return exitUsage
	}

	sayDroppedFlags(command)

	endings := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // asking for it would undo nohup
		endings = append(endings, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), endings...)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	command.BindTo(ctx, (*context.Context)(nil))
	err = command.Run()
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errUnanswered):
		return exitUnanswered
	case errors.Is(err, syscall.EPIPE) && errors.As(err, new(*os.PathError)): // as under `| head`
		return exitCouldNotRun
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	}
	fmt.Fprintf(os.Stderr, "%s: %s\n", name, printableLines(err.Error()))
	if errors.As(err, new(usageError)) {
		return exitUsage
	}
	return exitCouldNotRun
}

// sayDroppedFlags tells of each flag that takes one value and was given several. That is no error,
// since scripts override their own defaults this way.
func sayDroppedFlags(command *kong.Context) {
	times := map[*kong.Flag]int{}
	for _, step := range command.Path {
		times[step.Flag]++
	}
	for _, flag := range command.Flags() {
		if times[flag] > 1 && !flag.IsCumulative() {
			say("--%s is given %d times, and only the last counts.", flag.Name, times[flag])
		}
	}
}

// decodeDuration gives flags the spellings that a job's time_limit takes.
func decodeDuration(decoding *kong.DecodeContext, target reflect.Value) error {
	var text string
	if err := decoding.Scan.PopValueInto("duration", &text); err != nil {
		return err
	}
	duration, err := field.ParseDuration(text)
	target.SetInt(int64(duration))
	return err
}

// say tells the user something on standard error, which data never uses.
func say(template string, args ...any) {
	fmt.Fprintln(os.Stderr, printableLines(fmt.Sprintf(template, args...)))
}

func printableLines(text string) string {
	lines := strings.Split(text, "\n")
	for k, line := range lines {
		lines[k] = phrase.Printable(strings.ReplaceAll(line, "\t", "  "))
	}
	return strings.Join(lines, "\n")
}
