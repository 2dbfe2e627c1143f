package milp

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"

	"assignq/internal/problem"
)

// Write writes the program in the LP format of CPLEX, which holds none of the user's text.
// The variables first appear in their own order, after y if there is one.
func (g *Program) Write(w io.Writer) error {
	out := bufio.NewWriterSize(w, 64<<10) // keeps the first error for Flush
	g.writeHeading(out)
	g.writeObjective(out)
	fmt.Fprint(out, "Subject To\n")
	g.writeLines(out, problem.RowSide)
	g.writeLines(out, problem.ColumnSide)
	for _, pin := range g.pinned {
		fmt.Fprintf(out, " pin_%d_%d: %s = 1\n",
			pin.Row+1, pin.Column+1, name(problem.Pair{Row: pin.Row, Column: pin.Column}))
	}
	if g.model != Sum {
		for _, v := range g.variables {
			fmt.Fprintf(out, " worst_%d_%d: y - %s %s >= %s\n",
				v.Row+1, v.Column+1, number(v.Cost), name(v), number(g.floor))
		}
		fmt.Fprint(out, "Bounds\n y free\n")
	}
	if g.model == Relaxation {
		for _, v := range g.variables {
			fmt.Fprintf(out, " 0 <= %s <= 1\n", name(v))
		}
	} else {
		fmt.Fprint(out, "Binary\n")
		writeTerms(out, slices.Values(g.variables), name)
		fmt.Fprint(out, "\n")
	}
	fmt.Fprint(out, "End\n")
	return out.Flush()
}

func (g *Program) writeHeading(out io.Writer) {
	fmt.Fprintf(out, "\\ Model (%d) of Yang, Nie, Wu and Nie (2008): %s.\n", g.model, Titles[g.model])
	fmt.Fprintf(out, "\\ The matrix is %d by %d. x_i_j is 1 when row i takes column j, counting from 1.\n",
		g.rows, g.columns)
	switch {
	case g.model != Sum && g.maximises:
		fmt.Fprint(out, "\\ The costs are negated, so the lowest pair is -y.\n")
	case g.model != Sum:
		fmt.Fprint(out, "\\ The highest pair is y.\n")
	}
	if g.floor < 0 {
		fmt.Fprintf(out, "\\ The coefficients are raised by %s to leave none negative; the right-hand sides undo that.\n",
			number(-g.floor))
	}
}

func (g *Program) writeObjective(out io.Writer) {
	switch g.model {
	case Minimax:
		fmt.Fprint(out, "Minimize\n z: y\n")
	case Canonical, Relaxation:
		fmt.Fprint(out, "Maximize\n z: - y\n")
	default:
		if g.maximises {
			fmt.Fprint(out, "Maximize\n z:")
		} else {
			fmt.Fprint(out, "Minimize\n z:")
		}
		writeTerms(out, slices.Values(g.variables), func(v problem.Pair) string {
			if v.Cost < 0 {
				return "- " + number(-v.Cost) + " " + name(v)
			}
			return "+ " + number(v.Cost) + " " + name(v)
		})
		fmt.Fprint(out, "\n")
	}
}

// writeLines holds each line of a side to its bounds.
func (g *Program) writeLines(out io.Writer, side problem.Side) {
	label, count := "row", g.rows
	if side == problem.ColumnSide {
		label, count = "column", g.columns
	}
	members := make([][]int32, count)
	for k, v := range g.variables {
		line := v.Cell().Line(side)
		members[line] = append(members[line], int32(k))
	}
	if g.model == Relaxation && g.plain && side == problem.RowSide && g.rows == g.columns {
		members = members[:count-1] // the paper's (5) leaves out the last row
	}
	for line, indices := range members {
		constrain := func(suffix, sign, relation string) {
			fmt.Fprintf(out, " %s_%d%s:", label, line+1, suffix)
			if len(indices) == 0 {
				fmt.Fprint(out, " 0 "+name(g.variables[0])) // the format needs a term, even in a line that cannot be met
			}
			writeTerms(out, g.pick(indices), func(v problem.Pair) string { return sign + name(v) })
			fmt.Fprint(out, " "+relation+"\n")
		}
		switch least, most := g.bounds[side].Min(line), g.bounds[side].Max(line); {
		case least == 0 && len(indices) == 0:
		case g.model >= Canonical:
			// The paper widens each bound by 0.15, which lets in no other whole number.
			if least > 0 {
				constrain("_low", "+ ", fmt.Sprintf(">= %d.85", least-1))
			}
			if most != problem.NoLimit {
				constrain("_high", "- ", fmt.Sprintf(">= -%d.15", most))
			}
		case least == most:
			constrain("", "+ ", fmt.Sprint("= ", most))
		default:
			if least > 0 {
				constrain("_low", "+ ", fmt.Sprint(">= ", least))
			}
			if most != problem.NoLimit {
				constrain("", "+ ", fmt.Sprint("<= ", most))
			}
		}
	}
}

func (g *Program) pick(indices []int32) iter.Seq[problem.Pair] {
	return func(yield func(problem.Pair) bool) {
		for _, k := range indices {
			if !yield(g.variables[k]) {
				return
			}
		}
	}
}

// writeTerms wraps its lines, since some readers of the format take only 255 characters in one.
func writeTerms(out io.Writer, variables iter.Seq[problem.Pair], term func(problem.Pair) string) {
	const width = 90
	used := 0
	for v := range variables {
		text := term(v)
		if used += len(text) + 1; used > width {
			fmt.Fprint(out, "\n  ")
			used = len(text)
		}
		fmt.Fprint(out, " ", text)
	}
}

func name(v problem.Pair) string {
	return "x_" + strconv.Itoa(int(v.Row)+1) + "_" + strconv.Itoa(int(v.Column)+1)
}

func number(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
