package solver

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"assignq/internal/problem"
	"assignq/internal/solver/family"
)

// benchmarkRoster times a problem under each of some objectives, proof included.
func benchmarkRoster(b *testing.B, name string, draw func(*rand.Rand) *problem.Problem, objectives ...problem.Objective) {
	b.Run(name, func(b *testing.B) {
		p := draw(family.Seeded(9))
		for _, p.Objective = range objectives {
			if p.Validate() != nil {
				continue
			}
			b.Run(p.Objective.String(), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if s, err := new(Workspace).Solve(b.Context(), p, Options{}); err != nil || s.Outcome != problem.Optimal {
						b.Fatal(s.Outcome, err)
					}
				}
			})
		}
	})
}

func evenLoads(p *problem.Problem, rowMin, rowMax, columnMin, columnMax int32) *problem.Problem {
	each := func(load int32, lines int) []int32 { return slices.Repeat([]int32{load}, lines) }
	p.Loads = problem.Loads{
		RowMin: each(rowMin, p.Rows), RowMax: each(rowMax, p.Rows), ColumnMin: each(columnMin, p.Columns), ColumnMax: each(columnMax, p.Columns),
	}
	return p
}

// rankedCourses has 20,000 students rank 200 courses, some of them popular, and take two each.
func rankedCourses(r *rand.Rand) *problem.Problem {
	const students, courses = 20_000, 200
	p := &problem.Problem{Matrix: family.MatrixOf(students, courses, func(_, _ int) float64 { return 0 })}
	popularity, appeal, order := make([]float64, courses), make([]float64, courses), r.Perm(courses)
	for j := range popularity {
		popularity[j] = r.NormFloat64()
	}
	for i := range students {
		for j := range appeal {
			appeal[j] = popularity[j] - math.Log(r.ExpFloat64())
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(appeal[b], appeal[a]) })
		for rank, j := range order {
			p.Cells[i*courses+j] = float64(rank + 1)
		}
	}
	return evenLoads(p, 2, 2, 150, 250)
}

func BenchmarkLexicographic(b *testing.B) {
	for _, name := range []string{"uniform", "distances", "small-ints"} {
		benchmarkRoster(b, name+"-2000x2000", func(*rand.Rand) *problem.Problem {
			return &problem.Problem{Matrix: family.Named(name).Matrix(1, 2000, 2000)}
		}, problem.LexMinimax)
	}
	benchmarkRoster(b, "courses", rankedCourses, problem.LexMinimax)
}

func BenchmarkRosters(b *testing.B) {
	both := []problem.Objective{problem.Minimax, problem.MinSum}
	benchmarkRoster(b, "courses", rankedCourses, both...)
	benchmarkRoster(b, "shifts", func(*rand.Rand) *problem.Problem {
		return evenLoads(&problem.Problem{Matrix: family.Named("low-rank").Matrix(1, 100, 10_000)}, 150, 250, 2, 2)
	}, both...)
	for _, prefer := range []problem.Preference{problem.PreferValue, problem.PreferPrevious} {
		benchmarkRoster(b, "revised-"+prefer.String(), func(r *rand.Rand) *problem.Problem {
			p := rankedCourses(r)
			p.Objective = problem.MinimaxSum
			s, _ := new(Workspace).Solve(b.Context(), p, Options{})
			for _, pair := range s.Pairs {
				p.Previous = append(p.Previous, pair.Cell())
			}
			p.Prefer, p.ColumnMin[0], p.ColumnMax[0] = prefer, 0, 0
			return p
		}, both...)
	}
}

// drawPoints scatters the points of each side round centres of its own, or evenly if there are none.
func drawPoints(r *rand.Rand, rows, columns, centres int) *problem.Problem {
	p := &problem.Problem{Matrix: problem.Matrix{Rows: rows, Columns: columns}, Points: &problem.Points{Dimensions: 2}}
	for _, side := range problem.Sides {
		places := family.MatrixOf(centres, 2, func(_, _ int) float64 { return r.Float64() })
		for k := range 2 * p.Lines(side) {
			at := r.Float64()
			if centres > 0 {
				at = places.At(k/2%centres, k%2) + r.NormFloat64()/30
			}
			p.Points.Coordinates[side] = append(p.Points.Coordinates[side], at)
		}
	}
	return p
}

func BenchmarkRostersOfPoints(b *testing.B) {
	both := []problem.Objective{problem.Minimax, problem.MinSum}
	for _, centres := range []int{0, 30} {
		benchmarkRoster(b, fmt.Sprintf("caliper-%d", centres), func(r *rand.Rand) *problem.Problem {
			p := drawPoints(r, 20_000, 20_000, centres)
			p.Partial, p.MaxCost = true, new(0.02)
			return p
		}, both...)
		benchmarkRoster(b, fmt.Sprintf("controls-%d", centres), func(r *rand.Rand) *problem.Problem {
			return evenLoads(drawPoints(r, 10_000, 50_000, centres), 2, 2, 0, 1)
		}, both...)
		benchmarkRoster(b, fmt.Sprintf("depots-%d", centres), func(r *rand.Rand) *problem.Problem {
			return evenLoads(drawPoints(r, 100_000, 1000, centres), 1, 1, 50, 120)
		}, both...)
	}
}

var constrainedFamilies = []struct {
	name string
	cost func(r *rand.Rand, row, column int) float64
}{
	{"uniform", func(r *rand.Rand, _, _ int) float64 { return r.Float64() }},
	{"ties", func(r *rand.Rand, _, j int) float64 { return float64(r.IntN(3)+j%5) / 10 }},
	{"popular", func(r *rand.Rand, _, j int) float64 { return 3*r.Float64() + math.Sqrt(float64(j)) }},
	{"alike", func(_ *rand.Rand, _, j int) float64 { return float64(j) }},
	{"product", func(_ *rand.Rand, i, j int) float64 { return float64((i + 1) * (j + 1)) }},
	{"stand-ins", func(r *rand.Rand, _, j int) float64 { return []float64{1e18, float64(r.IntN(1000) + j)}[r.IntN(2)] }},
}

// constrainedShape is a size and a kind of problem whose rows take one pair. It is sparse if it has perRow.
type constrainedShape struct {
	rows, columns, perRow int
	capacity              int32
	// leaving is "partial", "priced" or "full".
	leaving string
}

func (s constrainedShape) draw(r *rand.Rand, cost func(*rand.Rand, int, int) float64) *problem.Problem {
	// One-to-one problems get a tenth of their rows crowded into a twentieth of the columns.
	reach := func(row int) int {
		if s.capacity == 0 && row%10 == 0 {
			return s.columns / 20
		}
		return s.columns
	}
	p := &problem.Problem{Partial: s.leaving == "partial"}
	if s.perRow == 0 {
		p.Matrix = family.MatrixOf(s.rows, s.columns, func(i, j int) float64 {
			if j >= reach(i) {
				return problem.Forbidden
			}
			return cost(r, i, j)
		})
	} else {
		p.Matrix = problem.Matrix{Rows: s.rows, Columns: s.columns, RowStart: []int32{0}}
		for i := range s.rows {
			columns := make([]int32, s.perRow)
			for k := range columns {
				columns[k] = int32(r.IntN(reach(i)))
			}
			slices.Sort(columns)
			for _, j := range slices.Compact(columns) {
				p.Cells, p.ColumnIndex = append(p.Cells, cost(r, i, int(j))), append(p.ColumnIndex, j)
			}
			p.RowStart = append(p.RowStart, int32(len(p.Cells)))
		}
	}
	if s.capacity > 0 {
		p.ColumnMax = slices.Repeat([]int32{s.capacity}, s.columns)
	}
	if s.leaving == "priced" {
		p.UnassignedCost = new(min(cost(r, s.rows/2, s.columns/2), 1e4*float64(s.rows)) + 0.5)
	}
	return p
}

func BenchmarkConstrained(b *testing.B) {
	for _, s := range []constrainedShape{
		{20000, 50, 0, 500, "full"},
		{20000, 50, 0, 400, "full"},
		{20000, 50, 0, 300, "partial"},
		{20000, 50, 0, 400, "priced"},
		{5000, 1000, 0, 5, "full"},
		{4000, 4000, 0, 0, "partial"},
		{4000, 4000, 0, 0, "priced"},
		{200000, 200000, 10, 0, "partial"},
		{200000, 200000, 10, 0, "priced"},
		{200000, 2000, 10, 100, "partial"},
		{200000, 40000, 10, 6, "full"},
	} {
		families := constrainedFamilies
		if s.perRow > 0 {
			families = families[:2]
		}
		for _, f := range families {
			name := fmt.Sprintf("%dx%d-%d-%s/%s", s.rows, s.columns, s.capacity, s.leaving, f.name)
			benchmarkRoster(b, name, func(r *rand.Rand) *problem.Problem { return s.draw(r, f.cost) }, problem.Minimax, problem.MinSum)
		}
	}
}
