// Package milp writes the paper's linear models as LP files, and solves them with CBC or GLPK.
package milp

import (
	"errors"
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/tally"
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
func ModelFor(objective problem.Objective) Model {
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
	variables []problem.Pair
	// floor is what was taken from every cost to leave none negative, or else 0.
	floor float64
}

// NewProgram makes a model of a plain problem. The objective says only whether to maximise.
func NewProgram(p *problem.Problem, model Model) (*Program, error) {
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
		shifted := tally.Total([]problem.Pair{g.variables[k], {Cost: -g.floor}})
		if math.IsInf(shifted, 0) {
			return nil, errors.New("the costs span more than a float64 holds, so they cannot be shifted to be positive")
		}
		g.variables[k].Cost = shifted
	}
	return g, nil
}

func allowedPairs(p *problem.Problem) []problem.Pair {
	pairs := make([]problem.Pair, 0, len(p.Cells))
	row := 0
	for k, cost := range p.Cells {
		column := 0
		if p.Sparse() {
			for int(p.RowStart[row+1]) <= k {
				row++
			}
			column = int(p.ColumnIndex[k])
		} else {
			row, column = k/p.Columns, k%p.Columns
		}
		if cost != problem.Forbidden {
			pairs = append(pairs, problem.Pair{Row: int32(row), Column: int32(column), Cost: cost})
		}
	}
	return pairs
}

// lineOf returns a variable's row or column.
func lineOf(v problem.Pair, side problem.Side) int32 {
	if side == problem.RowSide {
		return v.Row
	}
	return v.Column
}
