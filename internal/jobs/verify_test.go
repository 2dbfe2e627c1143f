package jobs_test

import (
	"fmt"
	"strings"
	"testing"

	"assignq/internal/jobs"
	"assignq/internal/testbed"
)

func TestVerifyCatchesEachAlteration(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	const input = `{"id":"worst","costs":[[4,1],[2,3]],"row_names":["Ana","Bo"],"tags":{"z":1.0,"a":"b"}}
{"id":"sum","objective":"min_sum","costs":[[4,1],[2,3]]}
{"id":"none","costs":[[1,null],[1,null]]}
{"id":"bad"}
`
	expectSound(t, bed, await(t, bed, submit(t, bed, submission(input))).ID, 4)
	for _, test := range []struct{ job, change string }{
		{"worst", "value = 1"},
		{"worst", "total = 4"},
		{"worst", "pair_costs = '{1,1}'"},
		{"worst", "pair_columns = '{0,1}', pair_costs = '{4,3}', value = 4, final_level = 4, total = 7"},
		{"worst", "pair_columns = '{1,99}'"},
		{"worst", "pair_columns = '{1}'"},
		{"worst", "pair_rows = '{0,NULL}'"},
		{"worst", "pair_row_names = '{Bo,Ana}'"},
		{"worst", "certificate = set_byte(certificate, length(certificate) - 1, 9)"},
		{"worst", "certificate = NULL"},
		{"worst", "status = 'superb'"},
		{"worst", "uncovered_final = 4"},
		{"worst", "job_id = 'other'"},
		{"worst", "tags = '{}'"},
		{"worst", "objective = 'best'"},
		{"worst", "status = 'infeasible'"},
		{"sum", "certificate = set_byte(certificate, length(certificate) - 1, 9)"},
		{"sum", "certificate = substring(certificate FOR 5)"},
		{"none", "status = 'optimal'"},
		{"none", "status = 'invalid', error = 'no'"},
		{"none", "status = 'failed', error = 'no'"},
		{"bad", "status = 'optimal'"},
		{"sum", "position = 9"},
	} {
		id := await(t, bed, submit(t, bed, submission(input))).ID
		bed.SQL(t, fmt.Sprintf("UPDATE assignq.results SET %s WHERE batch_id = %d AND job_id = '%s'", test.change, id, test.job))
		var blamed []string
		_, err := bed.Verify(t.Context(), id, func(f jobs.Finding) { blamed = append(blamed, f.JobID) })
		if check(t, err); len(blamed) == 0 || strings.ReplaceAll(strings.Join(blamed, ""), test.job, "") != "" {
			t.Errorf("after SET %s on %s, verify blamed %q", test.change, test.job, blamed)
		}
	}
}
