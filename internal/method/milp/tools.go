package milp

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"time"

	"assignq/internal/problem"
)

// SolverVariable names the environment variable that picks a solver, cbc or glpk.
const SolverVariable = "ASSIGNQ_MILP_SOLVER"

// tool is a solver's command. It reads the model on standard input, and writes its solution to descriptor 3.
type tool struct {
	name, command, aptPackage string
	// arguments takes a limit of 0 for none.
	arguments func(limit time.Duration) []string
	read      func(*bufio.Scanner, *Program) (answer, error)
}

// answer is what a solver says it found.
type answer struct {
	pairs    []problem.Pair
	cutShort bool
}

var errNoSolution = errors.New("it wrote no solution that can be read")

// tools is in order of preference.
var tools = []*tool{
	{"cbc", "cbc", "coinor-cbc", cbcArguments, readCBC},
	{"glpk", "glpsol", "glpk-utils", glpkArguments, readGLPK},
}

func findTool() (*tool, string, error) {
	wanted := strings.ToLower(os.Getenv(SolverVariable))
	var missing *tool
	for _, t := range tools {
		if wanted != "" && wanted != t.name {
			continue
		}
		if path, err := exec.LookPath(t.command); err == nil {
			return t, path, nil
		}
		if missing == nil {
			missing = t
		}
	}
	if missing == nil {
		return nil, "", fmt.Errorf("%s must be cbc or glpk, not %q", SolverVariable, wanted)
	}
	install := "sudo apt-get install " + missing.aptPackage
	if runtime.GOOS == "darwin" {
		install = "brew install " + missing.name
	}
	if wanted == "" {
		wanted = "CBC or GLPK"
	}
	return nil, "", fmt.Errorf("the method milp needs %s on the machine that solves the job: "+
		"run `%s` there and retry, or use the method matrix", wanted, install)
}

func cbcArguments(limit time.Duration) []string {
	arguments := []string{"-import", "stdin_lp", "-ratioGap", "0", "-allowableGap", "0"}
	if limit > 0 {
		arguments = append(arguments, "-timeMode", "elapsed", "-seconds", strconv.FormatFloat(limit.Seconds(), 'f', 3, 64))
	}
	return append(arguments, "-solve", "-solution", "/dev/fd/3")
}

// readCBC reads a line of status, then lines of a variable's index, name, value and reduced cost.
func readCBC(lines *bufio.Scanner, g *Program) (answer, error) {
	if !lines.Scan() {
		return answer{}, errNoSolution
	}
	status := lines.Text()
	found := answer{cutShort: strings.HasPrefix(status, "Stopped")}
	if !found.cutShort && !strings.HasPrefix(status, "Optimal") {
		return found, nil
	}
	for lines.Scan() {
		fields := strings.Fields(strings.TrimPrefix(lines.Text(), "**"))
		if len(fields) < 3 {
			return answer{}, errNoSolution
		}
		if fields[1] == "y" || !chosen(fields[2]) {
			continue
		}
		var row, column int32
		if _, err := fmt.Sscanf(fields[1], "x_%d_%d", &row, &column); err != nil ||
			row < 1 || int(row) > g.rows || column < 1 || int(column) > g.columns {
			return answer{}, errNoSolution
		}
		found.pairs = append(found.pairs, problem.Pair{Row: row - 1, Column: column - 1})
	}
	return found, nil
}

func glpkArguments(limit time.Duration) []string {
	arguments := []string{"--lp", "/dev/stdin", "--write", "/dev/fd/3"}
	// GLPK counts whole seconds, and keeps them as milliseconds in 32 bits.
	if seconds := max(1, math.Round(limit.Seconds())); limit > 0 && seconds < math.MaxInt32/1000 {
		arguments = append(arguments, "--tmlim", strconv.Itoa(int(seconds)))
	}
	return arguments
}

// readGLPK reads "s mip ROWS COLUMNS STATUS VALUE", then "j NUMBER VALUE" for each variable.
// They are numbered from 1 as they first appear in the model.
func readGLPK(lines *bufio.Scanner, g *Program) (answer, error) {
	first := 1
	if g.model != Sum {
		first++ // after y
	}
	var found answer
	status := ""
	for lines.Scan() {
		switch fields := strings.Fields(lines.Text()); {
		case len(fields) == 6 && fields[0] == "s":
			status = fields[4]
			found.cutShort = status == "f" || status == "u"
		case len(fields) == 3 && fields[0] == "j" && (status == "o" || status == "f") && chosen(fields[2]):
			number, err := strconv.Atoi(fields[1])
			if err != nil || number-first >= len(g.variables) {
				return answer{}, errNoSolution
			}
			if number >= first {
				found.pairs = append(found.pairs, g.variables[number-first])
			}
		}
	}
	if status == "" {
		return answer{}, errNoSolution
	}
	return found, nil
}

// chosen reports whether a 0-1 variable's value is 1, give or take the solver's tolerance.
func chosen(value string) bool {
	x, err := strconv.ParseFloat(value, 64)
	return err == nil && x > 0.5
}
