package old

import (
	"flag"
	"fmt"
	"math"
	"runtime/debug"
	"testing"
	"time"
)

// TestMain shortens the default -benchtime, since the package has some 700 benchmarks.
func TestMain(m *testing.M) {
	if err := flag.Set("test.benchtime", "100ms"); err != nil {
		panic(err)
	}
	m.Run()
}

// benchmarkLarge times a first solve, whose buffers the system has yet to map. It reports passes
// too: that time over the time that one plain scan of the matrix takes.
func benchmarkLarge(b *testing.B, m Matrix, o Options) {
	pass := time.Duration(math.MaxInt64)
	for range 5 {
		start := time.Now()
		leastOf(m.Cells)
		pass = min(pass, time.Since(start))
	}
	for _, objective := range allObjectives {
		b.Run(objective.String(), func(b *testing.B) {
			p := &Problem{Matrix: m, Objective: objective}
			b.ReportAllocs()
			for b.Loop() {
				b.StopTimer()
				debug.FreeOSMemory()
				b.StartTimer()
				if s := mustSolve(b, p, o); s.Outcome != Optimal {
					b.Fatalf("the outcome is %v", s.Outcome)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(pass), "passes")
		})
	}
}

func BenchmarkDense(b *testing.B) {
	for _, shape := range [][2]int{{1000, 1000}, {4000, 4000}, {500, 8000}, {8000, 500}} {
		for _, f := range families {
			b.Run(fmt.Sprintf("%dx%d/%s", shape[0], shape[1], f.name), func(b *testing.B) {
				benchmarkLarge(b, f.matrix(1, shape[0], shape[1]), Options{})
			})
		}
	}
}

func BenchmarkThreads(b *testing.B) {
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprint(threads), func(b *testing.B) {
			benchmarkLarge(b, families[0].matrix(1, 4000, 4000), Options{Threads: threads})
		})
	}
}

func BenchmarkSparse(b *testing.B) {
	for _, size := range []struct{ rows, perRow, costs int }{{800, 125, 100}, {3000, 33, 100}, {200_000, 10, 1_000_000}} {
		b.Run(fmt.Sprintf("%dx%d", size.rows, size.perRow), func(b *testing.B) {
			benchmarkLarge(b, randomSparse(1, size.rows, size.rows, size.perRow, size.costs), Options{})
		})
	}
	for _, f := range sparseFamilies {
		b.Run(f.name, func(b *testing.B) { benchmarkLarge(b, f.sparse(1, 200_000, 200_000), Options{}) })
	}
	b.Run("ties", func(b *testing.B) { benchmarkLarge(b, randomSparse(1, 180_000, 190_000, 10, 7), Options{}) })
}

// BenchmarkSmall reuses a workspace, over enough problems that the processor cannot learn their branches.
func BenchmarkSmall(b *testing.B) {
	for _, n := range []int{10, 30, 100, 300} {
		for _, f := range []family{families[0], families[2], families[5]} {
			problems := make([]Problem, 10_000/n)
			for _, objective := range allObjectives {
				b.Run(fmt.Sprintf("%d/%s/%v", n, f.name, objective), func(b *testing.B) {
					for k := range problems {
						problems[k] = Problem{Matrix: f.matrix(uint64(k), n, n), Objective: objective}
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
