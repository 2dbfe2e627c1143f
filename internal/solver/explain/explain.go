// Package explain answers the questions that follow a plan, which is an assignment: what flipping one cell would
// do, and which plans come next. To flip a cell is to make it a pair if it is not one, and to drop it if it is.
//
// Both rest on one fact about flows (Ahuja, Magnanti and Orlin, "Network Flows", chapter 9). The best plan that
// differs from an optimal one in a given cell differs from it by a single cycle of the residual graph: the cheapest
// through that cell for a sum, and the one whose worst cell is least for a bottleneck. So each answer is a
// shortest-path search from the solved state. A path's key is its length in that sense (see search).
//
//	residual.go      the graph of the changes that a plan allows
//	columns.go       costs read by column
//	search.go        Dijkstra's search over the graph
//	what_if.go       the best value with one cell flipped
//	choices.go       the same for one row, with who would move
//	alternatives.go  the k best plans, from the least cycles of cycles.go
//	resolve.go       the same answers by solving again, where potentials cannot give them
package explain

import (
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// Explainer answers questions about one solved problem.
type Explainer struct {
	Meter   *work.Meter
	Problem *problem.Problem
	// Solution is the problem's optimum, and has been checked.
	Solution *problem.Solution
	// Solve solves another problem. Its solution need only last until the next call.
	Solve func(*problem.Problem) (problem.Solution, error)
}

// plan is an assignment that is best among those which agree with it on the frozen cells.
type plan struct {
	problem.Alternative
	// frozen starts with the pins. Each cell stays as the plan has it, made or not.
	frozen []problem.Cell
	// potential makes the reduced cost of every residual arc non-negative: cost + potential[tail] − potential[head]
	// ≥ 0. It is nil where no total is compared.
	potential []float64
}

func (e *Explainer) optimum() *plan {
	s := e.Solution
	return &plan{Alternative: problem.Alternative{Pairs: s.Pairs, Value: s.Value, Total: s.Total}, frozen: e.Problem.Pinned}
}

func comparePairs(a, b problem.Pair) int { return a.Cell().Compare(b.Cell()) }

func (p *plan) makes(cell problem.Cell) bool { return problem.Makes(p.Pairs, cell) }

// flipped returns the symmetric difference of two lists of pairs, sorted.
func flipped(pairs, flips []problem.Pair) []problem.Pair {
	all := slices.Concat(pairs, flips)
	slices.SortFunc(all, comparePairs)
	kept := all[:0]
	for _, pair := range all {
		if last := len(kept) - 1; last >= 0 && kept[last].Cell() == pair.Cell() {
			kept = kept[:last]
		} else {
			kept = append(kept, pair)
		}
	}
	return kept
}

// MemoryNeeded is an upper estimate of the bytes that the problem's questions take, beside any solving.
func MemoryNeeded(p *problem.Problem) int64 {
	const perNode, perPair, perWhatIf, perCopiedCell = 1024, 64, 32, 12
	nodes, pairs := int64(p.Rows+p.Columns), p.MostPairs()
	if pairs > 64*nodes { // only then is a sample of the costs worth its time
		pairs = p.LikelyPairs(p.TakeCensus())
	}
	need := perNode*nodes + perPair*pairs
	if p.Sparse() || p.CellCount() <= copiedCells {
		need += perCopiedCell * p.CellCount()
	}
	if p.Explain {
		need += perWhatIf * min(p.CellCount(), problem.MaxExplainedPairs)
	}
	// Each part of the partition holds two plans, with their pairs and potentials.
	return need + int64(p.Alternatives)*2*(16*pairs+8*nodes)
}
