package report

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"assignq/internal/model"
	"assignq/internal/problem"
)

func electives() *model.Result {
	pairs := []problem.Pair{{Row: 0, Column: 0, Cost: 1}, {Row: 1, Column: 2, Cost: 3}, {Row: 2, Column: 0, Cost: 1}}
	return &model.Result{
		ID: "form", Objective: problem.MinSum, Rows: 4, Columns: 3, Ranked: true, Reading: "ranked choices",
		Names:  problem.Names{RowNames: []string{"Ana", "Bo", "Cy", "Dee"}, ColumnNames: []string{"Art", "=Chess", "Drama"}},
		Bounds: [2]problem.Bounds{{EachMax: 1}, {Mins: []int32{1, 0, 1}, Maxes: []int32{2, 4, problem.NoLimit}}},
		Solution: problem.Solution{
			Pairs: pairs, Value: problem.Some(5.0), Total: 5, Moves: problem.Some[int64](1),
			WhatIf:       []problem.WhatIf{{Pair: pairs[0], Value: problem.Some(6.0)}, {Pair: pairs[1]}},
			Alternatives: []problem.Alternative{{Pairs: []problem.Pair{{Column: 1, Cost: 2}, pairs[1], pairs[2]}, Value: problem.Some(6.0), Total: 6}},
		},
	}
}

func TestARosterIsListedByGroup(t *testing.T) {
	table := strings.Join(strings.Fields(written(t, "table", electives())), " ")
	for _, want := range []string{
		"Read as ranked choices", "Art 2 1 to 2 Ana 1 value without it: 6 Cy 1 =Chess 0 up to 4 Drama 1 1 or more Bo 3 forced (left out) Dee",
		"2 got their 1st choice, 1 their 3rd", "1 previous pair not kept", "1 6 6 Ana → =Chess",
	} {
		if !strings.Contains(table, want) {
			t.Errorf("no %q in %s", want, table)
		}
	}
	book := written(t, "xlsx", electives())
	for sheet, want := range map[string][][]string{
		"Groups": {
			{"form", "Art", "2", "1", "2", "Ana", "1"}, {"form", "Art", "2", "1", "2", "Cy", "1"},
			{"form", "=Chess", "0", "0", "4"}, {"form", "Drama", "1", "1", "", "Bo", "3"},
		},
		"Choices": {{"form", "1", "2"}, {"form", "2", "0"}, {"form", "3", "1"}},
		"What if": {{"form", "Ana", "Art", "1", "yes", "6"}, {"form", "Bo", "Drama", "3", "yes"}},
	} {
		if got := sheetRows(t, book, sheet)[1:]; !reflect.DeepEqual(got, want) {
			t.Errorf("%s is %q", sheet, got)
		}
	}
}

func TestALargeRosterHasALineForEachGroup(t *testing.T) {
	r := &model.Result{ID: "large", Objective: problem.MinSum, Rows: 300, Columns: 2, Bounds: [2]problem.Bounds{{}, {Maxes: []int32{150, 200}}}}
	for row := range int32(r.Rows) {
		r.Pairs = append(r.Pairs, problem.Pair{Row: row, Column: row % 2})
	}
	if table := strings.Join(strings.Fields(written(t, "table", r)), " "); !strings.Contains(table, "C2 150 up to 200 R2, R4, R6, R8 and 146 more") {
		t.Error(table)
	}
}

func TestATotalPastFloat64IsNull(t *testing.T) {
	r := nightResult()
	r.Total = math.Inf(1)
	for format, want := range map[string]string{"jsonl": `"total":null`, "csv": "minimax,2.25,,Ana", "table": "past float64"} {
		if got := written(t, format, r); !strings.Contains(got, want) {
			t.Errorf("%s: %s", format, got)
		}
	}
	if total := sheetRows(t, written(t, "xlsx", r), "Summary")[1][7]; total != "" {
		t.Errorf("xlsx has %q", total)
	}
}
