// Package milp writes the paper's linear models as LP files, and solves them with CBC or GLPK.
package milp

import (
	"errors"
	"fmt"
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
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
	// bounds, by side, and pinned are the problem's. plain is set if it has no loads or pins of its own.
	bounds [2]problem.Bounds
	pinned []problem.Cell
	plain  bool
	// variables is sorted by row and column. Its costs are the coefficients that are written.
	variables []problem.Pair
	// floor is what was taken from every cost to leave none negative, or else 0.
	floor float64
}

func newProgram(p *problem.Problem, model Model) *Program {
	g := &Program{model: model, rows: p.Rows, columns: p.Columns, pinned: p.Pinned, plain: p.Plain()}
	g.bounds = [...]problem.Bounds{p.Bounds(problem.RowSide), p.Bounds(problem.ColumnSide)}
	costs, buffer := p.Costs(), new(problem.Buffer)
	for row := range p.Rows {
		for column, cost := range costs.Row(row, buffer).Allowed() {
			g.variables = append(g.variables, problem.Pair{Row: int32(row), Column: column, Cost: cost})
		}
	}
	return g
}

// Fields are those that a model can state.
const Fields = problem.CostFields | problem.LoadFields | problem.PinnedField

// NewProgram makes a model of a problem, with its loads and pins. The objective says only whether to maximise.
func NewProgram(p *problem.Problem, model Model) (*Program, error) {
	// Questions after the answer change nothing in a model.
	switch extra := p.Uses() &^ (Fields | problem.QuestionFields); {
	case extra&(problem.PartialField|problem.UnassignedCostField|problem.PreviousField) != 0:
		return nil, errors.New("the paper's models have no partial, unassigned_cost or previous")
	case extra != 0:
		return nil, fmt.Errorf("the paper's models have no %s", extra.First())
	case p.Objective.Lexicographic():
		return nil, fmt.Errorf("the paper's models have one aim, and %s has one for each level: "+
			"use minimax or maximin for the first", p.Objective)
	case !p.Source().Stored() && p.CellCount() > MaxCells:
		return nil, fmt.Errorf("a model of these points would have %d variables, and the limit is %d",
			p.CellCount(), MaxCells)
	}
	g := newProgram(p, model)
	g.maximises = p.Objective.Maximises()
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
		shifted := evaluate.Total([]problem.Pair{g.variables[k], {Cost: -g.floor}})
		if math.IsInf(shifted, 0) {
			return nil, errors.New("the costs span more than a float64 holds, so they cannot be shifted to be positive")
		}
		g.variables[k].Cost = shifted
	}
	return g, nil
}
