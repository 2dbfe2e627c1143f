package format

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"assignq/internal/format/table"
)

// The shortcuts only start far from a table's top and left edges.
func TestLargeGridsAgreeWithStrconv(t *testing.T) {
	const rows, columns = 3 * table.MaxTopRows, 5 * table.NameColumns
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	var want []float64
	for row := range rows {
		text.WriteString("r" + strconv.Itoa(row))
		for range columns {
			cell := strconv.FormatFloat(random.Float64()*math.Pow10(random.IntN(7)), 'f', random.IntN(9), 64)
			x, _ := strconv.ParseFloat(cell, 64)
			if row%2 == 1 && random.IntN(columns) == 0 {
				cell, x = "x", forbidden
			}
			text.WriteString(";" + cell)
			want = append(want, x)
		}
		text.WriteString("\n")
	}
	for _, style := range [][]string{{";", ","}, {";", " "}, {".", ","}} {
		job := readAll(t, Options{}, source("f", strings.ReplaceAll(text.String(), style[0], style[1])))[0]
		if !slices.Equal(job.Cells, want) {
			t.Errorf("with %q for %q, the costs differ: %s", style[1], style[0], job.Error)
		}
	}
}

func TestOneFarCellShowsTheDecimalMark(t *testing.T) {
	wholes := strings.Repeat("7;", 2*table.NameColumns)
	for last, want := range map[string]float64{"2,5": 1200, "2.5": 1.2} {
		job := readAll(t, Options{}, source("f", strings.Repeat(wholes+"1.200;7\n", 2*table.MaxTopRows)+wholes+last+";7\n"))[0]
		if job.Error != "" || job.Cells[(table.MaxTopRows+1)*job.Columns+2*table.NameColumns] != want {
			t.Errorf("beside %s, 1.200 was not read as %v: %s", last, want, job.Error)
		}
	}
}
