package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

func nightResult() *model.Result {
	return &model.Result{ID: "night-7", Rows: 3, Columns: 2, SolveMS: 0.004, Tags: []byte(`{"plant": "north 2"}`),
		Names: problem.Names{RowNames: []string{"Ana", "Bo\x1b[2J", "=1+1"}, ColumnNames: []string{"", "塗装"}},
		Solution: problem.Solution{Value: problem.Some(2.25), Total: 3.25, Warnings: []string{"mind, this"},
			Pairs:       []problem.Pair{{Row: 0, Column: 1, Cost: 1}, {Row: 2, Column: 0, Cost: 2.25}},
			Certificate: problem.Certificate{Blocking: &problem.Blocking{Side: problem.ColumnSide, Members: []int32{0}}},
			Covering:    &problem.Covering{BasicLevel: problem.Some(2.25), Levels: problem.Some[int64](1), Circles: 1, ForcedSteps: 12}}}
}

var invalidResult = &model.Result{ID: "bad", Status: model.Invalid, Error: "f, line 2: no"}

func named(t *testing.T, name string) *Format {
	t.Helper()
	f, err := FormatNamed(name)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestAFormatNeedOnlyWriteRows(t *testing.T) {
	var out bytes.Buffer
	f := &Format{rows: jsonRows}
	results, err := f.Results(&out)
	if err = errors.Join(err, results.Write(invalidResult), results.Close()); err != nil {
		t.Fatal(err)
	}
	differences, err := f.Differences(&out)
	if err = errors.Join(err, differences.Write(Compare(nil, invalidResult)), differences.Close()); err != nil {
		t.Fatal(err)
	}
	want := `{"id":"bad","status":"invalid","objective":"minimax","value":null,"total":null,"row":null,"column":null,"cost":null,` +
		`"note":"f, line 2: no"}` + "\n" + `{"id":"bad","status_before":null,"status_after":"invalid",`
	if !strings.HasPrefix(out.String(), want) {
		t.Errorf("got %s", &out)
	}
}

func written(t *testing.T, format string, results ...*model.Result) string {
	t.Helper()
	var out bytes.Buffer
	w, err := named(t, format).Results(&out)
	for _, r := range results {
		err = errors.Join(err, w.Write(r))
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestResultFormats(t *testing.T) {
	for format, want := range map[string]string{
		"jsonl": `{"id":"night-7","status":"optimal","objective":"minimax","method":"matrix","rows":3,"columns":2,"value":2.25,"total":3.25,` +
			`"pairs":[{"row":0,"column":1,"cost":1,"row_name":"Ana","column_name":"塗装"},{"row":2,"column":0,"cost":2.25,"row_name":"=1+1"}],` +
			`"unassigned_rows":[{"row":1,"row_name":"Bo\u001b[2J"}],"certificate":{"blocking":{"side":"columns","members":[0]}},` +
			`"covering":{"basic_level":2.25,"final_level":null,"levels":1,"circles":1,"uncovered_basic":null,"uncovered_final":null,"forced_steps":12,` +
			`"choice_steps":0,"modifications":0,"repairs":0,"resolved_by":"deflation"},"tags":{"plant":"north 2"},"solve_ms":0.004,"warnings":["mind, this"]}
{"id":"bad","status":"invalid","objective":"minimax","method":"matrix","rows":0,"columns":0,"value":null,"total":0,"pairs":[],` +
			`"certificate":null,"covering":null,"error":"f, line 2: no","solve_ms":0,"warnings":[]}` + "\n",
		"summary": "2 jobs: 1 optimal, 1 invalid\n  bad (invalid): f, line 2: no\n",
		"csv": "\ufeff" + strings.ReplaceAll(`id,status,objective,value,total,row,column,cost,note
night-7,optimal,minimax,2.25,3.25,Ana,塗装,1,"mind, this"
night-7,optimal,minimax,2.25,3.25,'=1+1,C1,2.25,
night-7,optimal,minimax,2.25,3.25,Bo\x1b[2J,,,left out
bad,invalid,minimax,,,,,,"f, line 2: no"
`, "\n", "\r\n"),
		"table": `night-7: optimal (minimax, 3 × 2)

  row        column      cost
  ─────────  ──────────  ────
  Ana        塗装           1
  =1+1       C1          2.25  ◀ bottleneck
  Bo\x1b[2J  (left out)

  Value    2.25, the highest pair
  Total    3.25
  Proof    with only costs below 2.25, C1 cannot be filled
  Warning  mind, this

bad: invalid
  Error    f, line 2: no

2 jobs: 1 optimal, 1 invalid
`} {
		if got := written(t, format, nightResult(), invalidResult); got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
}

func TestCertificateOfAPartialSum(t *testing.T) {
	r := model.Result{Status: model.Feasible, Durations: true, Solution: problem.Solution{Bound: problem.Some(1e300), Certificate: problem.Certificate{
		Shortfall: &problem.Blocking{Members: []int32{1, 20}}, Duals: &problem.Duals{Rows: []float64{-0.5, 1e-9}, PerPair: 3}}}}
	got := AppendResult(nil, &r)
	for _, want := range []string{`"bound":1e+300,"durations":true`,
		`"certificate":{"shortfall":{"side":"rows","members":[1,20]},"duals":{"rows":[-0.5,1e-09],"columns":[],"per_pair":3}}`} {
		if !json.Valid(got) || !bytes.Contains(got, []byte(want)) {
			t.Errorf("%s lacks %s", got, want)
		}
	}
}

func TestLargeTablesStayShortAndShowWhatMatters(t *testing.T) {
	large := &model.Result{ID: "large", Rows: 5000, Columns: 5000, Solution: problem.Solution{Value: problem.Some(4999.0)}}
	var batch []*model.Result
	for k := range int32(5000) {
		large.Pairs = append(large.Pairs, problem.Pair{Row: k, Column: k, Cost: float64(k)})
		batch = append(batch, nightResult())
	}
	for text, wants := range map[string][]string{
		written(t, "table", large):                           {"R5000  C5000   4999  ◀ bottleneck", "4,979 more pairs"},
		written(t, "table", append(batch, invalidResult)...): {"f, line 2: no", "4,500 more jobs", "5,001 jobs: 5,000 optimal, 1 invalid"},
	} {
		for _, want := range wants {
			if lines := strings.Count(text, "\n"); lines > listedJobs+10 || !strings.Contains(text, want) {
				t.Errorf("%d lines, which should have %q", lines, want)
			}
		}
	}
}

func sheetRows(t *testing.T, content, sheet string) [][]string {
	t.Helper()
	f, err := excelize.OpenReader(strings.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	rows, err := f.GetRows(sheet)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestResultWorkbook(t *testing.T) {
	timed := &model.Result{ID: "<a&b>_x0041_", Rows: 1, Columns: 1, Objective: problem.MinSum, Durations: true,
		Solution: problem.Solution{Value: problem.Some(91800.0), Total: 91800, Pairs: []problem.Pair{{Cost: 91800}}}}
	content := written(t, "xlsx", nightResult(), invalidResult, timed)
	for sheet, want := range map[string][][]string{
		"Summary": {{"id", "status", "objective", "method", "rows", "columns", "value", "total", "pairs", "left out", "note", "tags", "moves"},
			{"night-7", "optimal", "minimax", "matrix", "3", "2", "2.25", "3.25", "2", "1", "mind, this", `{"plant":"north 2"}`},
			{"bad", "invalid", "minimax", "matrix", "0", "0", "", "", "", "", "f, line 2: no"},
			{"<a&b>_x0041_", "optimal", "min_sum", "matrix", "1", "1", "25:30:00", "25:30:00", "1", "0"}},
		"Pairs": {{"id", "row", "column", "cost", "note"}, {"night-7", "Ana", "塗装", "1"}, {"night-7", "=1+1", "C1", "2.25", "bottleneck"},
			{"night-7", "Bo\x1b[2J", "", "", "left out"}, {"<a&b>_x0041_", "R1", "C1", "25:30:00"}},
	} {
		if got := sheetRows(t, content, sheet); !reflect.DeepEqual(got, want) {
			t.Errorf("%s is %q", sheet, got)
		}
	}
	if got := sheetRows(t, written(t, "xlsx"), "Pairs"); len(got) != 1 {
		t.Errorf("no results gave %q", got)
	}
}

func TestRowFormats(t *testing.T) {
	rows := [][]Cell{{{"@a\n", CellText}, {"-1.50", CellNumber}, {`{"a": true}`, CellJSON}}, {{"", CellNull}, {"NaN", CellNumber}, {"false", CellJSON}}}
	table := "name      n  json\n────  ─────  ───────────\n@a\\n  -1.50  {\"a\": true}\n        NaN  false\n"
	for format, want := range map[string]string{
		"table": table, "summary": table,
		"csv":   "name,n,json\n'@a\\n,-1.50,\"{\"\"a\"\": true}\"\n,NaN,false\n",
		"jsonl": `{"name":"@a\u000a","n":-1.50,"json":{"a":true}}` + "\n" + `{"name":null,"n":"NaN","json":false}` + "\n",
		"xlsx":  `[["name" "n" "json"] ["@a\n" "-1.5" "{\"a\": true}"] ["" "NaN" "false"]]`,
	} {
		var out bytes.Buffer
		w, err := named(t, format).Rows(&out, []string{"name", "n", "json"})
		if err = errors.Join(err, w.Write(rows[0]), w.Write(rows[1]), w.Close()); err != nil {
			t.Fatal(err)
		}
		got := out.String()
		if format == "xlsx" {
			got = fmt.Sprintf("%q", sheetRows(t, got, "Report"))
		}
		if got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
}

func TestWritersReportFailure(t *testing.T) {
	reader, closed := io.Pipe()
	reader.Close()
	for _, format := range Formats {
		results, _ := format.Results(closed)
		failures := []error{errors.Join(results.Write(nightResult()), results.Close())}
		if !format.NeedsPoints {
			rows, _ := format.Rows(closed, []string{"a"})
			failures = append(failures, errors.Join(rows.Write([]Cell{{Text: "b"}}), rows.Close()))
		}
		for _, err := range failures {
			if !errors.Is(err, io.ErrClosedPipe) {
				t.Errorf("%s: %v", format.Name, err)
			}
		}
	}
	if _, err := FormatNamed("pdf"); err == nil {
		t.Error("an unknown format was accepted")
	}
}

func TestTextForPeople(t *testing.T) {
	for got, want := range map[string]string{
		phrase.Cost(0.1, false): "0.1", phrase.Cost(1e21, false): "1e+21", phrase.Cost(math.Copysign(0, -1), false): "0",
		phrase.Cost(5400, true): "1:30:00", phrase.Cost(-61.25, true): "-0:01:01.25", phrase.Cost(360000, true): "100:00:00",
		phrase.Printable("Zoë 👩‍🎨"): "Zoë 👩‍🎨", phrase.Printable("a\r\n\x1b\x7f\u009b\u202e\xff"): `a\r\n\x1b\x7f\u009b\u202e\xff`,
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
