package format

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"assignq/internal/model"
	"assignq/internal/report"
)

var fuzzLimits = Limits{MaxCells: 1 << 12, MaxLines: 1 << 10, MaxEntries: 1 << 12, MaxJobs: 1 << 8, MaxUnpacked: 1 << 20, MaxLineBytes: 1 << 16}

// survives checks that content is read without a crash, into jobs that keep their promises and
// that come back the same from their own JSON.
func survives(t *testing.T, o Options, content string) {
	o.Limits = fuzzLimits
	for _, j := range readAll(t, o, source("f", content)) {
		if j.Error != "" {
			continue
		}
		text := report.AppendProblem(nil, &j)
		if again := report.AppendProblem(nil, ReadProblem(text, "", "", Options{})); !json.Valid(text) || string(again) != string(text) {
			t.Fatalf("%s came back as %s", text, again)
		}
	}
}

func fuzzFormat(f *testing.F, format string, examples []example) {
	for _, e := range examples {
		f.Add(e.content)
	}
	f.Fuzz(func(t *testing.T, content string) { survives(t, Options{InputFormat: format}, content) })
}

func FuzzJSONStream(f *testing.F) {
	fuzzFormat(f, "json", append(jsonExamples, example{content: fullProblem}))
}
func FuzzORLibrary(f *testing.F)    { fuzzFormat(f, "orlib", orlibExamples) }
func FuzzMatrixMarket(f *testing.F) { fuzzFormat(f, "mtx", mtxExamples) }
func FuzzNumPy(f *testing.F)        { fuzzFormat(f, "npy", npyExamples) }

func FuzzDetection(f *testing.F) {
	fuzzFormat(f, "", slices.Concat(jsonExamples[:8], orlibExamples, spellingExamples, []example{{content: gzipped(goodLine)}, {content: zstded(planBody)}, {content: bareWorkbook("")}}))
}

var tableSettings = []string{"", "grid_names=both", "grid_names=rows", "grid_names=columns", "grid_names=none", "layout=long", "layout=grid",
	"blank=zero totals=drop", "separator=space", "decimal=comma clock=m:ss totals=keep", "ignore=Ana,cost,1,C2,R1",
	"layout=choices", "fields=1,2,3", "fields=row,column,cost", "layout=choices fields=1,2", "score=Ana=1 score=0=never"}

// Changing bytes seldom turns one layout into another, so this draws whole cells.
func TestTablesOfArbitraryCells(t *testing.T) {
	cells := []string{"", "", "0", "1", "2", "3", "1.5", "1.200", "x", "Ana", "Bo", "Total", "Max", "id", "row", "column", "cost", "problem", "notes", "1:30", "$1", "#REF!", `"1"`, "a b", "min",
		"1st", "2nd", "lat", "lon", "Timestamp", "a@b.org", "Total (a)"}
	random := rand.New(rand.NewPCG(3, 3))
	for range 6000 {
		var text strings.Builder
		width, separator := 1+random.IntN(5), []string{",", ",", " ", "  ", "\t"}[random.IntN(5)]
		for range 1 + random.IntN(5) {
			row := make([]string, width+random.IntN(8)/7-random.IntN(8)/7)
			choices := []int{7, 11, len(cells)}[random.IntN(3)]
			for k := range row {
				row[k] = cells[random.IntN(choices)]
			}
			text.WriteString(strings.Join(row, separator) + "\n")
		}
		o := options(t, "input_format=text "+tableSettings[random.IntN(2)*random.IntN(len(tableSettings))])
		survives(t, o, text.String())
		survivesBeside(t, o, text.String())
	}
}

func FuzzTable(f *testing.F) {
	for k, e := range slices.Concat(gridExamples, spellingExamples, longExamples, ignoreExamples, realTableExamples, choiceExamples) {
		f.Add(e.content, uint8(k%3*k))
	}
	f.Add("AnA 0\nA", uint8(10))
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		survives(t, options(t, "input_format=text "+tableSettings[int(choice)%len(tableSettings)]), content)
	})
}

// FuzzSheet varies a sheet's XML, since a change to the zip file itself seldom gets past its checksums.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" t="inlineStr"><is><t>a_x000D_b</t></is></c><c r="C2" s="2"><v>45000</v></c></row>` +
		`<row hidden="1"><c t="s"><v>0</v></c><c s="1"><v>0.5</v></c><c s="1"><f>B3</f><v>1</v></c></row>`)
	f.Add(`<row><c><v>1</v></c><c t="e"><v>#N/A</v></c></row><row><c t="b"><v>1</v></c><c t="str"><v>x</v></c></row>`)
	f.Add(`<row><c t="s"><v>0</v></c><c t="str"><v>b</v></c><c><v>1</v></c></row><row><c><v>2</v></c><c><v>3</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) { survives(t, Options{}, bareWorkbook(rows)) })
}

// FuzzProblem holds the parser against encoding/json.
func FuzzProblem(f *testing.F) {
	for _, e := range append(jsonExamples, example{content: fullProblem}) {
		f.Add([]byte(e.content))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		j := ReadProblem(text, "default", "", Options{Limits: fuzzLimits})
		checkPromises(t, j)
		var want struct {
			ID       string
			Costs    [][]*float64
			RowNames []string `json:"row_names"`
			Tags     map[string]any
		}
		if j.Error != "" || j.Sparse() || json.Unmarshal(text, &want) != nil {
			return
		}
		var tags map[string]any
		_ = json.Unmarshal(j.Tags, &tags) // no tags leave the map empty
		if want.ID != "" && want.ID != j.ID || !slices.Equal(want.RowNames, j.RowNames) || len(want.Tags) > 0 && !reflect.DeepEqual(tags, want.Tags) || !sameCosts(want.Costs, j) {
			t.Fatalf("%s was read as %s", text, report.AppendProblem(nil, j))
		}
	})
}

func sameCosts(want [][]*float64, j *model.Job) bool {
	return len(want) == j.Rows && slices.EqualFunc(slices.Concat(want...), j.Cells, func(want *float64, got float64) bool {
		return want == nil && got == forbidden || want != nil && *want == got
	})
}

func FuzzDIMACS(f *testing.F) { fuzzFormat(f, "dimacs", dimacsExamples) }

// FuzzNPZ varies the arrays, since a change to the zip file itself seldom gets past its checksums.
func FuzzNPZ(f *testing.F) {
	f.Add(vector(2, 0, 1), vector(0, 2, 3))
	f.Add(km, minutes)
	f.Fuzz(func(t *testing.T, a, b string) {
		survives(t, Options{}, sparseNPZ("csr", "indices", a, "indptr", b))
		survives(t, Options{}, npz("arr_0", a, "arr_1", b))
	})
}

func FuzzForeignJSON(f *testing.F) {
	for k, e := range foreignExamples {
		f.Add(e.content, uint8(k))
	}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		survives(t, options(t, "input_format=json "+[]string{"", "fields=t.s", "fields=durations", "fields=a,b,c"}[choice%4]), content)
	})
}

// survivesBeside reads content as each kind of table that goes with a job.
func survivesBeside(t *testing.T, o Options, content string) {
	o.Limits = fuzzLimits
	readAll(t, o, source("f", form), withRoleOf(ColumnLoads, "l", content))
	readAll(t, o, withRoleOf(RowPoints, "r", content), withRoleOf(ColumnPoints, "c", content))
}

func FuzzLoadsAndPoints(f *testing.F) {
	for _, content := range []string{courses, geoJSON, trips, km} {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) { survivesBeside(t, Options{}, content) })
}
