package solver

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
	"assignq/internal/solver/kernel"
)

var benchmarkedObjectives = []problem.Objective{problem.Minimax, problem.Maximin, problem.MinSum, problem.MaxSum, problem.MinimaxSum}

// firstSolve times a solve whose buffers the system has yet to map, and counts the bytes that it allocates.
func firstSolve(b *testing.B, p *problem.Problem, o Options) (time.Duration, uint64) {
	b.Helper()
	var before, after runtime.MemStats
	debug.FreeOSMemory()
	runtime.ReadMemStats(&before)
	start := time.Now()
	s, err := new(Workspace).Solve(b.Context(), p, o)
	took := time.Since(start)
	if err != nil || s.Outcome != problem.Optimal {
		b.Fatalf("the outcome is %v: %v", s.Outcome, err)
	}
	runtime.ReadMemStats(&after)
	return took, after.TotalAlloc - before.TotalAlloc
}

// benchmarkFirstSolves reports the fastest, also in passes: its time over that of one plain scan of the cells.
func benchmarkFirstSolves(b *testing.B, m problem.Matrix, o Options) {
	pass := time.Duration(math.MaxInt64)
	for range 5 {
		start := time.Now()
		kernel.LeastOf(m.Cells)
		pass = min(pass, time.Since(start))
	}
	for _, objective := range benchmarkedObjectives {
		b.Run(objective.String(), func(b *testing.B) {
			fastest := time.Duration(math.MaxInt64)
			for b.Loop() {
				took, _ := firstSolve(b, &problem.Problem{Matrix: m, Objective: objective}, o)
				fastest = min(fastest, took)
			}
			b.ReportMetric(float64(fastest), "ns/op")
			b.ReportMetric(float64(fastest)/float64(pass), "passes")
		})
	}
}

func BenchmarkDense(b *testing.B) {
	for _, shape := range [][2]int{{1000, 1000}, {4000, 4000}, {500, 8000}, {8000, 500}, {4000, 3900}} {
		for _, f := range family.All {
			b.Run(fmt.Sprintf("%dx%d/%s", shape[0], shape[1], f.Name), func(b *testing.B) {
				benchmarkFirstSolves(b, f.Matrix(1, shape[0], shape[1]), Options{})
			})
		}
	}
}

func BenchmarkThreads(b *testing.B) {
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprint(threads), func(b *testing.B) {
			benchmarkFirstSolves(b, family.Named("uniform").Matrix(1, 4000, 4000), Options{Threads: threads})
		})
	}
}

func BenchmarkSparse(b *testing.B) {
	for _, f := range family.AllSparse {
		b.Run(f.Name, func(b *testing.B) { benchmarkFirstSolves(b, f.Draw(family.Seeded(1), 200_000), Options{}) })
	}
}

// BenchmarkScaling reports how time and allocated memory grow from 100,000 to 1,000,000 sparse rows.
func BenchmarkScaling(b *testing.B) {
	for _, f := range family.AllSparse {
		b.Run(f.Name, func(b *testing.B) {
			sizes := [2]problem.Matrix{f.Draw(family.Seeded(1), 100_000), f.Draw(family.Seeded(1), 1_000_000)}
			for _, objective := range []problem.Objective{problem.Minimax, problem.MinSum} {
				b.Run(objective.String(), func(b *testing.B) { benchmarkGrowth(b, sizes, objective) })
			}
		})
	}
}

func benchmarkGrowth(b *testing.B, sizes [2]problem.Matrix, objective problem.Objective) {
	ms, mb := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{}
	for b.Loop() {
		for k, m := range sizes {
			took, bytes := firstSolve(b, &problem.Problem{Matrix: m, Objective: objective}, Options{})
			ms[k], mb[k] = min(ms[k], 1000*took.Seconds()), float64(bytes)/1e6
		}
	}
	b.ReportMetric(0, "ns/op")
	for unit, figures := range map[string][2]float64{"ms": ms, "MB": mb} {
		b.ReportMetric(figures[0], unit+"-100k")
		b.ReportMetric(figures[1], unit+"-1M")
		b.ReportMetric(figures[1]/figures[0], unit+"-growth")
	}
}

// BenchmarkSmall reuses a workspace, over enough problems that the processor cannot learn their branches.
func BenchmarkSmall(b *testing.B) {
	for _, n := range []int{10, 30, 100, 300} {
		for _, name := range []string{"uniform", "ints", "distances", "product"} {
			for _, objective := range benchmarkedObjectives {
				b.Run(fmt.Sprintf("%d/%s/%v", n, name, objective), func(b *testing.B) {
					problems := make([]problem.Problem, 10_000/n)
					for k := range problems {
						problems[k] = problem.Problem{Matrix: family.Named(name).Matrix(uint64(k), n, n), Objective: objective}
					}
					var w Workspace
					b.ReportAllocs()
					for k := 0; b.Loop(); k++ {
						if _, err := w.Solve(b.Context(), &problems[k%len(problems)], Options{}); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
		}
	}
}
