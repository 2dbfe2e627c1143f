package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/report"
)

func matrixJSON(m problem.Matrix) string {
	return string(report.AppendProblem(nil, &model.Job{ID: "matrix", Problem: problem.Problem{Matrix: m}}))
}

func matrixCSV(m problem.Matrix) string {
	_, rows, _ := strings.Cut(matrixJSON(m), "[[")
	return strings.ReplaceAll(strings.TrimSuffix(rows, "]]}"), "],[", "\n")
}

func randomMatrix(n int, cost func() float64) problem.Matrix {
	m := problem.Matrix{Rows: n, Columns: n, Cells: make([]float64, n*n)}
	for k := range m.Cells {
		m.Cells[k] = cost()
	}
	return m
}

// smallJobs are 10 × 10, spaced as Python writes them.
func smallJobs(n int) string {
	random := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	for k := range n {
		_, costs, _ := strings.Cut(matrixJSON(randomMatrix(10, func() float64 { return float64(1 + random.IntN(999)) })), `"costs":`)
		fmt.Fprintf(&text, `{"id": "j%d", "objective": "min_sum", "costs": %s`+"\n", k, strings.ReplaceAll(costs, ",", ", "))
	}
	return text.String()
}

func longLines(prefix, line string, m problem.Matrix) string {
	var text []byte
	for k, x := range m.Cells {
		text = fmt.Appendf(append(text, prefix...), line, k/m.Columns, k%m.Columns, x)
	}
	return string(text)
}

func sparseLines(n, perRow int) string {
	random := rand.New(rand.NewPCG(1, 1))
	text := []byte("worker,task,cost\n")
	for k := range n * perRow {
		text = fmt.Appendf(text, "worker%d,task%d,%d\n", k/perRow, random.IntN(n/perRow)*perRow+k%perRow, 1+random.IntN(9999))
	}
	return string(text)
}

func longProblems(problems, n int) string {
	random := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	text.WriteString("problem,worker,task,cost\n")
	for k := range problems {
		text.WriteString(longLines(fmt.Sprintf("p%d,", k), "worker%d,task%d,%v\n", randomMatrix(n, func() float64 { return float64(1 + random.IntN(999)) })))
	}
	return text.String()
}

func BenchmarkRead(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	floats := randomMatrix(2000, random.Float64)
	wholes := randomMatrix(2000, func() float64 { return float64(1 + random.IntN(9999)) })
	small := randomMatrix(2000, func() float64 { return float64(1 + random.IntN(99)) })
	cents := randomMatrix(2000, func() float64 { return float64(random.IntN(100_000)) / 100 })
	withCommas := strings.NewReplacer(",", ";", ".", ",")
	for _, c := range []struct {
		name    string
		content func() string
	}{
		{"small-jobs", func() string { return smallJobs(100_000) }},
		{"json-floats", func() string { return matrixJSON(floats) }},
		{"json-integers", func() string { return matrixJSON(wholes) }},
		{"csv-floats", func() string { return matrixCSV(floats) }},
		{"csv-integers", func() string { return matrixCSV(wholes) }},
		{"csv-decimal-commas", func() string { return withCommas.Replace(matrixCSV(floats)) }},
		{"csv-small-integers", func() string { return matrixCSV(small) }},
		{"csv-cents", func() string { return matrixCSV(cents) }},
		{"csv-cents-commas", func() string { return withCommas.Replace(matrixCSV(cents)) }},
		{"long-names", func() string { return "worker,task,cost\n" + longLines("", "worker%d,task%d,%v\n", cents) }},
		{"long-indices", func() string { return "row,column,cost\n" + longLines("", "%d,%d,%v\n", wholes) }},
		{"long-sparse-names", func() string { return sparseLines(200_000, 10) }},
		{"long-10x10-problems", func() string { return longProblems(20_000, 10) }},
		{"long-3-line-problems", func() string { return manyProblems(100_000) }},
		{"orlib", func() string { return "2000\n" + strings.ReplaceAll(matrixCSV(wholes), ",", " ") }},
		{"npy", func() string { return npy("<f8", false, "2000, 2000", floats.Cells) }},
		{"npy-fortran", func() string { return npy("<f8", true, "2000, 2000", floats.Cells) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			content, path := c.content(), filepath.Join(b.TempDir(), "input")
			if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
				b.Fatal(err)
			}
			b.SetBytes(int64(len(content)))
			b.ReportAllocs()
			jobs := 0
			for b.Loop() {
				if err := Read(context.Background(), []Source{fileSource(path)}, Options{}, func(j *model.Job) error {
					if jobs++; j.Error != "" {
						return errors.New(j.Error)
					}
					return nil
				}); err != nil {
					b.Fatal(err)
				}
			}
			if jobs > b.N {
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(jobs), "ns/job")
			}
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	r := model.Result{ID: "j12345", Objective: problem.MinSum, Rows: 10, Columns: 10, SolveMS: 0.004, Solution: problem.Solution{
		Value: problem.Some(1234.0), Total: 1234, Covering: new(problem.Covering), Certificate: problem.Certificate{Duals: new(problem.Duals)}}}
	for k := range int32(10) {
		r.Pairs = append(r.Pairs, problem.Pair{Row: k, Column: 9 - k, Cost: 123})
		r.Certificate.Duals.Rows = append(r.Certificate.Duals.Rows, 150)
		r.Certificate.Duals.Columns = append(r.Certificate.Duals.Columns, -27)
	}
	for _, format := range report.Formats {
		b.Run(format.Name, func(b *testing.B) {
			w, err := format.Results(io.Discard)
			b.ReportAllocs()
			for range b.N { // not b.Loop, since Close is part of the work
				err = errors.Join(err, w.Write(&r))
			}
			if err = errors.Join(err, w.Close()); err != nil {
				b.Fatal(err)
			}
		})
	}
}
