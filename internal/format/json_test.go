package format

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/report"
)

const goodLine = `{"id":"good","costs":[[7]]}`

func problemWith(fields string) string { return `{"costs":[[1]],` + fields + `}` }

var jsonExamples = []example{
	{"dense", "", `{"costs":[[4,1.5,null],[-2,0,1e3]],"row_names":["Ana",7],"column_names":["a","\u00e9\ud83d\ude00",null]}`, "Ana,7|a,é😀,|4 1.5 x/-2 0 1000", ""},
	{"sparse", "", `{"entries":[[1,1,3],[0,1,0],[1,0,2],[0,0,null]],"columns":2,"rows":2}`, "x 0/2 3", ""},
	{"infinities", "", `{"costs":[[Infinity,-Infinity,"Infinity",1]]}`, "x x x 1", ""},
	{"pretty", "", "\xef\xbb\xbf{\r\n \"tags\":\r\n{\"a\":1},\r\n \"costs\": [\r\n  [ 1 ,\r\n 2 ]\r\n ]\r\n}\r\n{\n\"costs\":[[3]]}", "1 2 & 3", ""},
	{"tags on the second line", "", "{\"costs\":[[1]],\"tags\":\n{\"a\":1}}\n" + goodLine, "1 & 7", ""},
	{"array", "", "[\n" + problemWith(`"id":"a"`) + ",\n" + goodLine + "\n]", "1 & 7", ""},
	{"empty array", "", "[]", "", ""},
	{"bare matrix", "", "[[1,2],[3,4]]", "1 2/3 4", ""},
	{"last commas", "", `{"costs":[[1,2,],[3,4],],}`, "1 2/3 4", ""},
	{"nulls are absent", "", problemWith(`"tags":null,"objective":null,"entries":null,"id":null`), "1", ""},
	{"too many digits", "", `{"costs":[[1,9007199254740993],[9007199254740995,1e18]]}`, "1 9007199254740992/9.007199254740996e+15 1e+18", "costs[0][1] is a whole number & 2 numbers"},

	{"NaN", "", `{"costs":[[1,NaN]]}`, "invalid", "costs[0][1] is NaN"},
	{"too large", "", `{"costs":[[1,-1e999]]}`, "invalid", "costs[0][1] & range of float64"},
	{"text", "", `{"costs":[[1,"1,5"]]}`, "invalid", `costs[0][1] is the text "1,5"`},
	{"empty text", "", `{"costs":[[1,""]]}`, "invalid", `costs[0][1] is the text ""`},
	{"numbers in quotes", "", `{"costs":[["2"," -4.50 ","0.125","1e3"]]}`, "2 -4.5 0.125 1000", ""},
	{"sizes in quotes", "", `{"rows":"1","columns":"2","entries":[["0","1","7"]],"column_capacity":"2"}`, "x 7", ""},
	{"a size in words", "", `{"rows":"two","columns":1,"entries":[]}`, "invalid", `rows must be a whole number from 0 up, not "two"`},
	{"thousands in quotes", "", `{"costs":[["1.200","950"]]}`, "1.2 950", `costs[0][0], "1.200", was read as 1.2, not 1200`},
	{"too large in quotes", "", `{"costs":[["1e999"]]}`, "invalid", "range of float64"},
	{"boolean", "", `{"costs":[[true]]}`, "invalid", "not a number"},
	{"ragged", "", `{"costs":[[1,2],[3]]}`, "invalid", "costs[1] has 1 cell"},
	{"flat", "", `{"costs":[1,2]}`, "invalid", "costs[0] must be an array"},
	{"misspelt", "", problemWith(`"objectve":"min_sum"`), "invalid", `did you mean "objective"?`},
	{"like no field", "", problemWith(`"jobs":[]`), "invalid", "the fields are"},
	{"named entry twice", "", `{"rows":1,"columns":1,"entries":[[0,0,2],[0,0,1]],"row_names":["Ana"],"column_names":["weld"]}`, "invalid", `row 0 ("Ana"), column 0 ("weld") is given twice`},
	{"twice", "", problemWith(`"costs":[[2]]`), "invalid", "given twice"},
	{"both forms", "", problemWith(`"entries":[]`), "invalid", "not both"},
	{"wrong size", "", problemWith(`"rows":2`), "invalid", "do not match"},
	{"entry outside", "", `{"rows":2,"columns":2,"entries":[[0,0,1],[0,2,1]]}`, "invalid", "entries[1] is in column 2"},
	{"entry twice", "", `{"rows":1,"columns":1,"entries":[[0,0,null],[0,0,1]]}`, "invalid", "row 0, column 0 is given twice"},
	{"fractional index", "", `{"rows":1,"columns":1,"entries":[[0.5,0,1]]}`, "invalid", "entries[0][0]"},
	{"names do not fit", "", problemWith(`"row_names":[]`), "invalid", "row_names has 0 names"},
	{"NUL in the id", "", problemWith(`"id":"a\u0000"`), "invalid", "NUL"},
	{"long id", "", problemWith(`"id":"` + strings.Repeat("é", 600) + `"`), "invalid", "longer than 1024"},
	{"Windows-1252", "", problemWith("\"row_names\":[\"Zo\xeb \x80\\u00e9\"],\"tags\":{\"K\xf6ln\":1}"), "Zoë €é||1", ""},
	{"another code page", "", problemWith("\"row_names\":[\"\xc8\xe2\xe0\xed\"]"), "Èâàí||1", "--encoding"},
	{"another code page, settled", "encoding=windows-1251", problemWith("\"row_names\":[\"\xc8\xe2\xe0\xed\"]"), "Иван||1", ""},
	{"not the encoding given", "encoding=utf-8", problemWith("\"row_names\":[\"Zo\xeb\"]"), "invalid", "not valid UTF-8"},
	{"lone surrogate in tags", "", problemWith(`"tags":{"\ud83d":1}`), "invalid", "surrogate"},
	{"huge number in tags", "", problemWith(`"tags":{"a":[1e200000]}`), "invalid", "1e200000"},
	{"NaN in tags", "", problemWith(`"tags":{"a":NaN}`), "invalid", "tags hold NaN"},
	{"negative capacity", "", problemWith(`"column_capacity":-1`), "invalid", "whole number from 0"},
	{"fractional capacity", "", problemWith(`"column_capacity":[1.5]`), "invalid", "whole number from 0"},
	{"capacities do not fit", "", problemWith(`"column_capacity":[1,1]`), "invalid", "has 2 numbers"},
	{"price under minimax", "", problemWith(`"unassigned_cost":1`), "invalid", "needs the objective min_sum or max_sum"},
	{"price and partial", "", problemWith(`"objective":"min_sum","unassigned_cost":1,"partial":true`), "invalid", "do not go together"},
	{"bad time limit", "", problemWith(`"time_limit":"soon"`), "invalid", "time_limit"},

	{"two broken lines", "", goodLine + "\n{\"costs\":[[1\nnot json\n{\"costs\":[[2]]}", "7 & invalid & invalid & 2", "line 2: broken JSON & line 3"},
	{"broken first line", "", "costs\n" + goodLine, "invalid & 7", "line 1"},
	{"broken pretty problem", "", "{\n \"costs\": [[1 2]],\n \"tags\": {\n  \"a\": 1\n }\n}\n" + goodLine, "invalid & 7", "line 2: broken JSON"},
	{"broken element", "", `[{"costs":[[1 2]],"tags":{"a":1}},` + goodLine + "]", "invalid & 7", "broken JSON"},
	{"array cut short", "", "[" + goodLine + ",", "7 & invalid", "never closed"},
}

func TestJSON(t *testing.T) { runExamples(t, "jobs", jsonExamples) }

const fullProblem = `{"id":"a\"\\","objective":"max_sum","method":"milp","time_limit":"1m30s","unassigned_cost":-1.5,"column_min":[2,0],` +
	`"durations":true,"row_names":["Ana"],"column_names":["é","\u001b"],"tags":{"a":{"b":[1,true,null,{"c":"d e"}]}},"costs":[[0.1,null]]}`

func TestBrokenLineNeverSwallowsTheNext(t *testing.T) {
	for _, line := range []string{fullProblem, `{"own":{"a":[1,{"b":2}]},"rows":1,"columns":1,"entries":[[0,0,1]]}`} {
		for cut := 1; cut < len(line); cut++ {
			for _, name := range []string{"jobs", "jobs.jsonl"} {
				for _, next := range []string{goodLine, "  " + goodLine, `{"id":"good"}`} {
					jobs := readAll(t, Options{}, source(name, line[:cut]+"\n"+next+"\n"+`{"id":"last","costs":[]}`))
					if len(jobs) != 3 || jobs[0].Error == "" || ids(jobs[1:]) != "good last" {
						t.Fatalf("%s: %s and then %s gave %s", name, line[:cut], next, ids(jobs))
					}
				}
			}
		}
	}
}

func TestProblemReadsBackTheSame(t *testing.T) {
	want := model.Job{ID: `a"\`, Method: model.MethodMILP, TimeLimit: 90 * time.Second, Durations: true,
		Tags: []byte(`{"a":{"b":[1,true,null,{"c":"d e"}]}}`),
		Problem: problem.Problem{Objective: problem.MaxSum, Loads: problem.Loads{ColumnMin: []int32{2, 0}},
			Names: problem.Names{RowNames: []string{"Ana"}, ColumnNames: []string{"é", "\x1b"}}, UnassignedCost: new(-1.5),
			Matrix: problem.Matrix{Rows: 1, Columns: 2, Cells: []float64{0.1, forbidden}}}}
	if got := ReadProblem([]byte(fullProblem), "", "", Options{}); !reflect.DeepEqual(*got, want) {
		t.Errorf("got %+v", got)
	}
	for _, text := range []string{fullProblem, `{"id":"s","objective":"minimax","partial":true,"rows":3,"columns":2,"entries":[[0,1,1e+23],[2,0,5e-324]]}`} {
		if job := ReadProblem([]byte(text), "", "", Options{}); string(report.AppendProblem(nil, job)) != text || job.Warnings != nil {
			t.Errorf("got %s %s %v", report.AppendProblem(nil, job), job.Error, job.Warnings)
		}
	}
}

func TestReadProblemTakesExactlyOne(t *testing.T) {
	for _, text := range []string{"", "[]", "{", `{"costs":[[1]]} {}`} {
		if job := ReadProblem([]byte(text), "t1", "task t1", Options{}); job.ID != "t1" || !strings.HasPrefix(job.Error, "task t1: broken JSON") {
			t.Errorf("%q gave %s: %s", text, job.ID, job.Error)
		}
	}
}

func TestReadProblemTakesABareMatrix(t *testing.T) {
	job := ReadProblem([]byte(" [ [4,1],\n[2,null]] "), "t1", "task t1", Options{})
	if got := string(report.AppendProblem(nil, job)); got != `{"id":"t1","objective":"minimax","costs":[[4,1],[2,null]]}` {
		t.Errorf("got %s %s", got, job.Error)
	}
}

func TestDefaultsApplySensibly(t *testing.T) {
	for _, c := range []struct{ settings, fields, want string }{
		{"objective=MIN-SUM method=Paper time_limit=5", `"id":"a"`, `"min_sum","method":"paper","time_limit":"5s"`},
		{"objective=min_sum method=paper", `"id":"a","objective":"MiniMax","method":"matrix"`, `"minimax"`},
		{"partial=true column_min=3", `"id":"a"`, `"minimax","partial":true,"column_min":[3]`},
		{"partial=true column_min=3", `"id":"a","partial":false,"column_min":1`, `"minimax","column_min":[1]`},
		{"partial=true", `"id":"a","objective":"min_sum","unassigned_cost":0`, `"min_sum","unassigned_cost":0`},
		{"unassigned_cost=2", `"id":"a","objective":"max_sum"`, `"max_sum","unassigned_cost":2`},
		{"unassigned_cost=2", `"id":"a","objective":"maximin"`, `"maximin"`},
		{"unassigned_cost=2 objective=min_sum", `"id":"a","partial":true`, `"min_sum","partial":true`},
	} {
		job := ReadProblem([]byte(problemWith(c.fields)), "", "", options(t, c.settings))
		if got, want := string(report.AppendProblem(nil, job)), `{"id":"a","objective":`+c.want+`,"costs":[[1]]}`; got != want {
			t.Errorf("%s: got %s %s, want %s", c.settings, got, job.Error, want)
		}
	}
}
