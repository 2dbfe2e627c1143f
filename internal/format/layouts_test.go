package format

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"assignq/internal/phrase"
)

// randomTable writes a random matrix in a random one of the ways that people and programs do.
// ordinary is false if the way is one that no reader could be sure of.
func randomTable(random *rand.Rand) (text string, costs []float64, ordinary bool) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	rows := 3 + random.IntN(5)
	columns := rows
	if random.IntN(3) == 0 {
		columns = 2 + random.IntN(6)
	}
	separator := pick(",", ",", ";", "\t", " ", "|", ", ", "   ")
	spaced := strings.TrimLeft(separator, " ") == ""
	style := pick("whole", "whole", "large", "fraction", "comma", "money", "euro", "time")
	mark := pick("x", "-", "inf", "NA", "N/A", "–", "")
	if spaced && mark == "" {
		mark = "x"
	}
	forbid := random.IntN(2) == 0
	cost := func() (string, float64) {
		n := 1 + random.IntN(99)
		switch {
		case forbid && random.IntN(7) == 0:
			return mark, forbidden
		case style == "whole":
			return strconv.Itoa(n), float64(n)
		case style == "large":
			return strconv.Itoa(n * 97), float64(n * 97)
		case style == "fraction":
			return fmt.Sprint(float64(n) / 4), float64(n) / 4
		case style == "comma":
			return strings.Replace(fmt.Sprint(float64(n)/4), ".", ",", 1), float64(n) / 4
		case style == "money":
			return "$" + phrase.Count(n*97) + ".50", float64(n*97) + 0.5
		case style == "euro":
			return strings.ReplaceAll(phrase.Count(n*97), ",", ".") + ",50 €", float64(n*97) + 0.5
		}
		return phrase.Cost(float64(n*97), true), float64(n * 97)
	}
	name := func(kind string, k int, words ...string) string {
		switch kind {
		case "words":
			return words[k]
		case "numbered":
			return words[7] + " " + strconv.Itoa(k+1)
		case "from 0":
			return strconv.Itoa(k)
		}
		return strconv.Itoa(101 + k)
	}
	rowKind, columnKind := pick("", "words", "words", "numbered", "from 0", "ids"), pick("", "words", "words", "numbered", "from 0", "ids")
	numeric := func(kind string) bool { return kind == "from 0" || kind == "ids" }
	if numeric(rowKind) && columnKind == "" || numeric(columnKind) && rowKind == "" { // nothing would mark these as names
		rowKind, columnKind = "", ""
	}

	var grid [][]string
	corner := pick("", "", "person", "Name", "Pracownik")
	if columnKind != "" {
		header := []string{corner}[:min(len(rowKind), 1)]
		for k := range columns {
			header = append(header, name(columnKind, k, "weld", "paint", "pack", "drill", "saw", "sand", "glue", "Task"))
		}
		grid = append(grid, header)
	}
	for k := range rows {
		var row []string
		if rowKind != "" {
			row = append(row, name(rowKind, k, "Ana", "Bo Lee", "Zoë", "Di", "Ng, Al", "Max", "Eve", "Worker"))
		}
		for range columns {
			text, x := cost()
			row, costs = append(row, text), append(costs, x)
		}
		grid = append(grid, row)
	}

	width, margin := len(grid[0]), 0
	padded := !spaced && random.IntN(2) == 0
	if padded {
		margin = random.IntN(2)
		width += margin + random.IntN(2)
	}
	title := [][][]string{nil, nil, {{"Shift plan"}}, {{"Plan for week 7"}, {}}, {{"Exported", "2024-03-01"}, {"By", "Jo"}, {}}}[random.IntN(5)]
	var lines []string
	for _, row := range slices.Concat(title, grid, [][]string{{}}) {
		cells := make([]string, margin, width)
		for _, cell := range row {
			if spaced && (cell == "" || strings.Contains(cell, " ") && separator == " ") || !spaced && strings.Contains(cell, separator[:1]) {
				cell = `"` + cell + `"`
			}
			cells = append(cells, cell)
		}
		if padded && len(cells) < width {
			cells = cells[:width]
		}
		lines = append(lines, strings.Join(cells, separator))
	}
	unknownCorner := corner == "Pracownik" && (numeric(rowKind) || numeric(columnKind))
	blanksWithoutNames := forbid && mark == "" && (rowKind == "" || columnKind == "")
	return strings.Join(lines, pick("\n", "\r\n")), costs, !unknownCorner && !blanksWithoutNames
}

func TestRandomLayoutsAreNeverSilentlyMisread(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	const trials = 5000
	var ordinaryFiles, troubled []string
	for range trials {
		text, want, ordinary := randomTable(random)
		j := readAll(t, Options{}, source("plan", text))[0]
		right := j.Error == "" && slices.Equal(j.Cells, want)
		warned := slices.ContainsFunc(j.Warnings, func(warning string) bool { return !strings.Contains(warning, "blank cell") })
		if !right && j.Error == "" && !warned {
			t.Errorf("misread %q as %s", text, sketch(j))
		}
		if ordinary {
			if ordinaryFiles = append(ordinaryFiles, text); !right {
				troubled = append(troubled, fmt.Sprintf("%q: %s %v", text, j.Error, j.Warnings))
			}
		}
	}
	// By chance, random costs sometimes count up or add up.
	if len(troubled) > len(ordinaryFiles)/500 {
		t.Errorf("%d of %d ordinary files were refused or doubted:\n%s", len(troubled), len(ordinaryFiles), strings.Join(troubled[:min(len(troubled), 25)], "\n"))
	}
}
