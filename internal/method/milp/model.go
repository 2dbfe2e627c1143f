// Package milp writes the paper's linear models as LP files, and solves them with CBC or GLPK.
package milp

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"

	"assignq/internal/solver"
)

// Model is the number of a model in the paper.
type Model int

// The linear models. The paper's (2) is not linear.
const (
	Sum        Model = 1
	Minimax    Model = 3
	Canonical  Model = 4
	Relaxation Model = 5
)

// Titles describes each model.
var Titles = map[Model]string{
	Sum:        "the total, as a 0-1 program",
	Minimax:    "the worst pair, as a mixed-integer program",
	Canonical:  "the canonical form of (3), with inequalities only",
	Relaxation: "the linear relaxation of (4)",
}

// ModelFor returns the model whose optimum is an objective's value.
func ModelFor(objective solver.Objective) Model {
	if objective.Bottleneck() {
		return Minimax
	}
	return Sum
}

// Program is one model of one matrix. It has a variable for each allowed pair.
type Program struct {
	model         Model
	maximises     bool
	rows, columns int
	// variables is sorted by row and column. Its costs are the coefficients that are written.
	variables []solver.Pair
	// floor is what was taken from every cost to leave none negative, or else 0.
	floor float64
}

// NewProgram makes a model of a plain problem. The objective says only whether to maximise.
func NewProgram(p *solver.Problem, model Model) (*Program, error) {
	if !p.Plain() {
		return nil, errors.New("the paper's models have no partial, column_capacity or unassigned_cost")
	}
	g := &Program{model: model, maximises: p.Objective.Maximises(), rows: p.Rows, columns: p.Columns, variables: allowedPairs(p)}
	if len(g.variables) == 0 {
		return nil, errors.New("the matrix has no allowed pair, so a model would have no variables")
	}
	if model == Sum {
		return g, nil
	}
	for k := range g.variables {
		if g.maximises {
			g.variables[k].Cost = -g.variables[k].Cost
		}
		g.floor = min(g.floor, g.variables[k].Cost)
	}
	// An unused pair forces y >= 0 in the paper's form, which is wrong once a cost is negative.
	for k := 0; k < len(g.variables) && g.floor < 0; k++ {
		shifted, err := solver.Total([]solver.Pair{g.variables[k], {Cost: -g.floor}})
		if err != nil {
			return nil, errors.New("the costs span more than a float64 holds, so they cannot be shifted to be positive")
		}
		g.variables[k].Cost = shifted
	}
	return g, nil
}

func allowedPairs(p *solver.Problem) []solver.Pair {
	pairs := make([]solver.Pair, 0, len(p.Costs))
	row := 0
	for k, cost := range p.Costs {
		column := 0
		if p.Sparse() {
			for int(p.RowStart[row+1]) <= k {
				row++
			}
			column = int(p.ColumnIndex[k])
		} else {
			row, column = k/p.Columns, k%p.Columns
		}
		if cost != solver.Forbidden {
			pairs = append(pairs, solver.Pair{Row: int32(row), Column: int32(column), Cost: cost})
		}
	}
	return pairs
}

// Write writes the program in the LP format of CPLEX, which holds none of the user's text.
// The variables first appear in their own order, after y if there is one.
func (g *Program) Write(w io.Writer) error {
	out := bufio.NewWriterSize(w, 64<<10) // keeps the first error for Flush
	g.writeHeading(out)
	g.writeObjective(out)
	out.WriteString("Subject To\n")
	g.writeLines(out, solver.RowSide)
	g.writeLines(out, solver.ColumnSide)
	if g.model != Sum {
		for _, v := range g.variables {
			fmt.Fprintf(out, " worst_%d_%d: y - %s %s >= %s\n", v.Row+1, v.Column+1, number(v.Cost), name(v), number(g.floor))
		}
		out.WriteString("Bounds\n y free\n")
	}
	if g.model == Relaxation {
		for _, v := range g.variables {
			fmt.Fprintf(out, " 0 <= %s <= 1\n", name(v))
		}
	} else {
		out.WriteString("Binary\n")
		writeTerms(out, slices.Values(g.variables), name)
		out.WriteString("\n")
	}
	out.WriteString("End\n")
	return out.Flush()
}

func (g *Program) writeHeading(out *bufio.Writer) {
	fmt.Fprintf(out, "\\ Model (%d) of Yang, Nie, Wu and Nie (2008): %s.\n", g.model, Titles[g.model])
	fmt.Fprintf(out, "\\ The matrix is %d by %d. x_i_j is 1 when row i takes column j, counting from 1.\n", g.rows, g.columns)
	switch {
	case g.model != Sum && g.maximises:
		out.WriteString("\\ The costs are negated, so the lowest pair is -y.\n")
	case g.model != Sum:
		out.WriteString("\\ The highest pair is y.\n")
	}
	if g.floor < 0 {
		fmt.Fprintf(out, "\\ The coefficients are raised by %s to leave none negative; the right-hand sides undo that.\n", number(-g.floor))
	}
}

func (g *Program) writeObjective(out *bufio.Writer) {
	switch g.model {
	case Minimax:
		out.WriteString("Minimize\n z: y\n")
	case Canonical, Relaxation:
		out.WriteString("Maximize\n z: - y\n")
	default:
		if g.maximises {
			out.WriteString("Maximize\n z:")
		} else {
			out.WriteString("Minimize\n z:")
		}
		writeTerms(out, slices.Values(g.variables), func(v solver.Pair) string {
			if v.Cost < 0 {
				return "- " + number(-v.Cost) + " " + name(v)
			}
			return "+ " + number(v.Cost) + " " + name(v)
		})
		out.WriteString("\n")
	}
}

// writeLines gives each line of a side one pair, or at most one if the side is the larger.
func (g *Program) writeLines(out *bufio.Writer, side solver.Side) {
	label, count := "row", g.rows
	if side == solver.ColumnSide {
		label, count = "column", g.columns
	}
	members := make([][]int32, count)
	for k, v := range g.variables {
		line := [...]int32{v.Row, v.Column}[side]
		members[line] = append(members[line], int32(k))
	}
	if g.model == Relaxation && side == solver.RowSide && g.rows == g.columns {
		members = members[:count-1] // the paper's (5) leaves out the last row
	}
	full := count == min(g.rows, g.columns)
	for line, indices := range members {
		constrain := func(suffix, sign, relation string) {
			fmt.Fprintf(out, " %s_%d%s:", label, line+1, suffix)
			if len(indices) == 0 {
				out.WriteString(" 0 " + name(g.variables[0])) // the format needs a term, even in a line that cannot be met
			}
			writeTerms(out, g.pick(indices), func(v solver.Pair) string { return sign + name(v) })
			out.WriteString(" " + relation + "\n")
		}
		switch {
		case !full && len(indices) == 0:
		case g.model >= Canonical:
			if full {
				constrain("_low", "+ ", ">= 0.85")
			}
			constrain("_high", "- ", ">= -1.15")
		case full:
			constrain("", "+ ", "= 1")
		default:
			constrain("", "+ ", "<= 1")
		}
	}
}

func (g *Program) pick(indices []int32) iter.Seq[solver.Pair] {
	return func(yield func(solver.Pair) bool) {
		for _, k := range indices {
			if !yield(g.variables[k]) {
				return
			}
		}
	}
}

// writeTerms wraps its lines, since some readers of the format take only 255 characters in one.
func writeTerms(out *bufio.Writer, variables iter.Seq[solver.Pair], term func(solver.Pair) string) {
	const width = 90
	used := 0
	for v := range variables {
		text := term(v)
		if used += len(text) + 1; used > width {
			out.WriteString("\n  ")
			used = len(text)
		}
		out.WriteByte(' ')
		out.WriteString(text)
	}
}

func name(v solver.Pair) string {
	return "x_" + strconv.Itoa(int(v.Row)+1) + "_" + strconv.Itoa(int(v.Column)+1)
}

func number(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
