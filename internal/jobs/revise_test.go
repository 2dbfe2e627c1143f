package jobs

import (
	"strings"
	"testing"

	"assignq/internal/format"
)

func TestAPinThatLapsesIsNamed(t *testing.T) {
	const pinned = `{"row_names":["Ana","Bo"],"column_names":["weld","paint"],"costs":[[1,2],[3,4]],"pinned":[["Bo","weld"]]}`
	for _, c := range []struct {
		revision Revision
		want     string
	}{
		{Revision{DropColumns: []string{"weld"}}, `1 pin lapsed with a dropped column: "Bo=weld"`},
		{Revision{DropRows: []string{"Bo"}}, `1 pin lapsed with a dropped row: "Bo=weld"`},
		{Revision{DropColumns: []string{"paint"}}, ""},
		{Revision{DropColumns: []string{"weld"}, Unpin: []string{"Bo=weld"}}, ""},
	} {
		job := format.ReadProblem([]byte(pinned), "", "", format.Options{})
		if err := c.revision.apply(job); err != nil || strings.Join(job.Warnings, "; ") != c.want {
			t.Errorf("got %q and %v, want %q", job.Warnings, err, c.want)
		}
	}
}
