package solver

import ("testing";"os";"unsafe";"math/rand/v2";"assignq/internal/problem")
func BenchmarkZ(b *testing.B) {
	load := func(n string, r, c int) *problem.Problem { d,_ := os.ReadFile("/tmp/aq/flow/"+n+".f64"); return &problem.Problem{Matrix: problem.Matrix{Rows:r,Columns:c,Cells: unsafe.Slice((*float64)(unsafe.Pointer(&d[0])), r*c)}} }
	benchmarkRoster(b, "conference", func(*rand.Rand) *problem.Problem { return evenLoads(load("conference",6000,2800),3,3,4,8)}, problem.Minimax, problem.MinSum)
	benchmarkRoster(b, "courses", func(*rand.Rand) *problem.Problem { return evenLoads(load("courses",20000,200),2,2,150,250)}, problem.Minimax, problem.MinSum)
}
