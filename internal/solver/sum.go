package solver

import (
	"assignq/internal/problem"
	"assignq/internal/solver/bigm"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/lap"
)

// sumEngine is the search for a least total, and the memory that its solution points to.
type sumEngine struct {
	lap      lap.Solver
	pairs    []problem.Pair
	duals    problem.Duals
	blocking problem.Blocking
	covering problem.Covering
	// certificate points to the duals, and for minimax_sum to the blocking set of its first stage.
	certificate problem.Certificate
}

// solveSum takes one-to-one min_sum, max_sum and minimax_sum.
func (e *engines) solveSum(p *problem.Problem) (problem.Solution, error) {
	u := &e.sum
	defer u.lap.Close()
	task := lap.Task{Costs: p.Costs(), Sign: p.Objective.Sign(), Trace: e.Trace}
	var levels problem.Solution
	if p.Objective.TwoStage() {
		levels = e.searchLevels(p)
		if levels.Outcome == problem.Infeasible {
			return e.checked(p, levels)
		}
		task.Ceiling = levels.Value
	}

	found := u.lap.Solve(&e.meter, task)
	u.covering = addStages(levels.Covering, u.lap.Stats())
	if !found && u.lap.Block(&u.blocking) {
		proof := problem.Certificate{Blocking: &u.blocking}
		return e.checked(p, problem.Solution{Outcome: problem.Infeasible, Certificate: proof})
	}
	u.certificate = problem.Certificate{Blocking: levels.Certificate.Blocking, Duals: &u.duals}
	if !found {
		return e.solveSumAgain(p, task, nil)
	}
	u.lap.Duals(&u.duals)
	u.pairs = u.lap.AppendPairs(u.pairs[:0])
	s, err := u.solution(p)
	switch {
	case err != nil || e.verify(p, &s) != nil:
		return e.solveSumAgain(p, task, nil)
	case bigm.Suspected(s.Pairs):
		return e.solveSumAgain(p, task, new(s))
	default:
		return s, nil
	}
}

// solution returns the pairs in hand as an answer that has yet to be checked.
func (u *sumEngine) solution(p *problem.Problem) (problem.Solution, error) {
	s, err := evaluate.Solution(p, u.pairs)
	s.Certificate, s.Covering = u.certificate, &u.covering
	return s, err
}

// addStages returns a sum's statistics. After a level search, they describe its levels and count both stages.
func addStages(levels *problem.Covering, sum problem.Covering) problem.Covering {
	if levels == nil {
		return sum
	}
	both := *levels
	both.Circles += sum.Circles
	both.ForcedSteps += sum.ForcedSteps
	both.ChoiceSteps += sum.ChoiceSteps
	both.Modifications += sum.Modifications
	both.Repairs += sum.Repairs
	both.ResolvedBy = sum.ResolvedBy
	return both
}

func sumMemory(p *problem.Problem) int64 {
	if p.Objective.TwoStage() {
		return lap.MemoryNeeded(&p.Matrix) + bottleneckMemory(p)
	}
	return lap.MemoryNeeded(&p.Matrix)
}
