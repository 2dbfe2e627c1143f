package family

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"assignq/internal/problem"
)

// SparseOf lists a matrix's allowed cells.
func SparseOf(m problem.Matrix) problem.Matrix {
	lists := make([][]int32, m.Rows)
	for row := range lists {
		for column := range m.Row(row, nil).Allowed() {
			lists[row] = append(lists[row], column)
		}
	}
	return listed(lists, m.Columns, m.At)
}

// listed makes a sparse matrix from each row's columns, which may repeat and come in any order.
func listed(lists [][]int32, columns int, cost costFunc) problem.Matrix {
	m := problem.Matrix{Rows: len(lists), Columns: columns, RowStart: []int32{0}}
	for row, list := range lists {
		slices.Sort(list)
		for _, column := range slices.Compact(list) {
			m.Cells, m.ColumnIndex = append(m.Cells, cost(row, int(column))), append(m.ColumnIndex, column)
		}
		m.RowStart = append(m.RowStart, int32(len(m.Cells)))
	}
	return m
}

// Scattered has so many cells in each row, at random but for one that lies on a hidden full assignment.
// It needs at least as many columns as rows.
func Scattered(r *rand.Rand, rows, columns, perRow int, cost func(row, column int) float64) problem.Matrix {
	lists := make([][]int32, rows)
	for row, hidden := range r.Perm(columns)[:rows] {
		lists[row] = append(make([]int32, 0, perRow), int32(hidden))
		for range perRow - 1 {
			lists[row] = append(lists[row], r.Int32N(int32(columns)))
		}
	}
	return listed(lists, columns, cost)
}

// Sparse is a kind of square sparse matrix, with whole costs and a full assignment.
type Sparse struct {
	Name string
	// Draw makes one of about n rows.
	Draw func(r *rand.Rand, n int) problem.Matrix
}

// AllSparse lists the families of sparse matrices.
var AllSparse = []Sparse{
	{"wide", func(r *rand.Rand, n int) problem.Matrix { return Scattered(r, n, n, 16, Below(r, 1e8)) }},
	{"narrow", func(r *rand.Rand, n int) problem.Matrix { return Scattered(r, n, n, 16, Below(r, 101)) }},
	{"product", func(r *rand.Rand, n int) problem.Matrix {
		return Scattered(r, n, n, 16, func(i, j int) float64 { return float64((i + 1) * (j + 1) / 1000) })
	}},
	{"picture", picture},
	{"band", band},
	{"nearest", nearest},
}

// Below draws whole costs from 0 up to a limit.
func Below(r *rand.Rand, limit int) func(row, column int) float64 {
	return func(_, _ int) float64 { return float64(r.IntN(limit)) }
}

// picture pairs each black square of a chessboard of grey pixels with one of its four neighbours.
func picture(r *rand.Rand, n int) problem.Matrix {
	side := int(math.Sqrt(float64(2*n))) / 2 * 2
	grey := make([]float64, side*side)
	for at := range grey {
		grey[at] = math.Round(60*math.Sin(float64(at/side)/9)*math.Cos(float64(at%side)/7) + 2*r.NormFloat64())
	}
	// pixel is that of a row for colour 0, and of a column for colour 1.
	pixel := func(line, colour int) int { return 2*line + (2*line/side+colour)%2 }
	lists := make([][]int32, side*side/2)
	for row := range lists {
		y, x := pixel(row, 0)/side, pixel(row, 0)%side
		for _, to := range [][2]int{{y - 1, x}, {y + 1, x}, {y, x - 1}, {y, x + 1}} {
			if min(to[0], to[1]) >= 0 && max(to[0], to[1]) < side {
				lists[row] = append(lists[row], int32(to[0]*side+to[1])/2)
			}
		}
	}
	return listed(lists, len(lists), func(i, j int) float64 { return math.Abs(grey[pixel(i, 0)] - grey[pixel(j, 1)]) })
}

// band has twelve cells a row, within 30 of the diagonal.
func band(r *rand.Rand, n int) problem.Matrix {
	lists := make([][]int32, n)
	for row := range lists {
		lists[row] = append(make([]int32, 0, 12), int32(row))
		for range 11 {
			lists[row] = append(lists[row], int32(min(max(row+r.IntN(61)-30, 0), n-1)))
		}
	}
	return listed(lists, n, Below(r, 1e6))
}

// nearest joins random points of a square to those of the other side within a radius that holds 18 on
// average. A pairing of both sides strip by strip makes sure of a full assignment.
func nearest(r *rand.Rand, n int) problem.Matrix {
	var places [2][][]float64
	for side := range places {
		for range n {
			places[side] = append(places[side], []float64{r.Float64(), r.Float64()})
		}
	}
	radius := math.Sqrt(18 / math.Pi / float64(n))
	squareOf := func(place []float64) [2]int { return [2]int{int(place[0] / radius), int(place[1] / radius)} }
	squares := map[[2]int][]int32{}
	for column, place := range places[1] {
		squares[squareOf(place)] = append(squares[squareOf(place)], int32(column))
	}
	distance := func(row, column int) float64 { return euclidean(r, places[0][row], places[1][column]) }
	lists, partners := make([][]int32, n), byStrips(places[1])
	for k, row := range byStrips(places[0]) {
		lists[row] = append(lists[row], int32(partners[k]))
		home := squareOf(places[0][row])
		for near := range 9 {
			for _, column := range squares[[2]int{home[0] + near/3 - 1, home[1] + near%3 - 1}] {
				if distance(row, int(column)) <= radius {
					lists[row] = append(lists[row], column)
				}
			}
		}
	}
	return listed(lists, n, func(row, column int) float64 { return math.Round(1e7 * distance(row, column)) })
}

func byStrips(places [][]float64) []int {
	order := make([]int, len(places))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(places[a][0], places[b][0]) })
	for strip := range slices.Chunk(order, int(math.Sqrt(float64(len(order))))) {
		slices.SortFunc(strip, func(a, b int) int { return cmp.Compare(places[a][1], places[b][1]) })
	}
	return order
}
