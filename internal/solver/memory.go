package solver

import (
	"assignq/internal/problem"
	"assignq/internal/solver/explain"
	"assignq/internal/solver/flow"
)

// MemoryNeeded returns an upper estimate of the most bytes that Solve holds at once, beyond the problem
// itself, at any number of threads. It goes by the problem's shape, and samples the costs of a large roster.
func MemoryNeeded(p *problem.Problem) int64 {
	if p.Asks() {
		// Some answers take solving again, beside the first solution.
		return 2*engineMemory(p) + explain.MemoryNeeded(p)
	}
	return engineMemory(p)
}

func engineMemory(p *problem.Problem) int64 {
	// The pairs, the certificate and the checker's buffers.
	return 64<<10 + 64*int64(p.Rows+p.Columns) + engineFor(p).memory(p)
}

func rosterMemory(p *problem.Problem) int64 {
	if restatable(p) {
		return max(restatedMemory(p), flow.MemoryNeeded(p))
	}
	return flow.MemoryNeeded(p)
}
