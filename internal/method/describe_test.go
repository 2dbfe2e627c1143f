package method_test

import (
	"strings"
	"testing"

	"assignq/internal/format"
	"assignq/internal/method"
	"assignq/internal/solver"
)

func TestInfeasibilityIsExplainedByName(t *testing.T) {
	for problem, want := range map[string]string{
		`{"row_names":["Ana","Bo"],"costs":[[1,2,3],[null,null,null]]}`:                                    "row Bo has no allowed pair",
		`{"row_names":["Ana","Bo"],"column_names":["weld","x","y"],"costs":[[1,null,null],[2,null,null]]}`: "the 2 rows Ana and Bo can only be paired with column weld.",
		`{"rows":3,"columns":2,"entries":[[2,0,1],[2,1,1]]}`:                                               "the 2 columns C1 and C2 can only be paired with row R3.",
		`{"column_capacity":0,"costs":[[1]]}`:                                                              "row R1 can only be paired with column C1, with no room at all.",
		`{"column_capacity":[4,5],"costs":[[1,1],[1,1],[1,1],[1,1],[1,1],[1,1],[1,1],[1,1],[1,1],[1,1]]}`:  "R8 and 2 more can only be paired with the 2 columns C1 and C2, with room for 9.",
	} {
		var engine method.Solver
		result, err := engine.Solve(t.Context(), format.ReadProblem([]byte(problem), "id", "test", format.Options{}), solver.Options{})
		if err != nil || !strings.Contains(result.Message, want) || !strings.Contains(result.Message, "--partial") {
			t.Errorf("%s: %v, %q", problem, err, result.Message)
		}
	}
}

func TestAnInfeasibleRosterSaysWhoIsShortAndWhatWouldMendIt(t *testing.T) {
	const names = `"row_names":["Ana","Bo","Cy"],"column_names":["Art","Chess"],`
	for fields, want := range map[string]string{
		`"costs":[[1,null],[1,null],[1,1]],"column_max":[1,5]`: "the 2 rows Ana and Bo can only be paired with column Art, with room for 1. " +
			"They need 2 pairs, and are 1 short. To mend that, raise column_max. To place as many",
		`"costs":[[1,null],[1,null],[1,1]],"column_min":[0,2]`: "column Chess can only be paired with row Cy. " +
			"It needs 2 pairs, and is 1 short. To mend that, lower column_min.",
		`"costs":[[1,1],[1,1],[1,9]],"row_min":2,"column_max":3,"max_cost":5`: "row Cy can only be paired with column Art. " +
			"It needs 2 pairs, and is 1 short. To mend that, lower row_min, or raise max_cost.",
		`"costs":[[1,1],[1,null],[1,1]],"column_max":[1,2],"pinned":[["Ana","Art"]]`: "or take a pair out of pinned.",
	} {
		job := format.ReadProblem([]byte("{"+names+fields+"}"), "id", "test", format.Options{})
		result, err := new(method.Solver).Solve(t.Context(), job, solver.Options{})
		if err != nil || !strings.Contains(result.Message, want) {
			t.Errorf("%s: %v, %q", fields, err, result.Message+result.Error)
		}
	}
}
