package field

import (
	"slices"
	"testing"
	"time"

	"assignq/internal/model"
)

// Stored jobs depend on these numbers.
func TestTagsNeverChangeAndLeaveNoGap(t *testing.T) {
	released := []string{"ranked", "row_min", "row_max", "column_min", "pinned", "forbidden", "max_cost", "previous",
		"prefer", "metric", "explain", "alternatives"}
	for k, f := range Tagged {
		if f.Tag != k+1 || k < len(released) && f.Name != released[k] {
			t.Errorf("%s has the tag %d, in place %d", f.Name, f.Tag, k+1)
		}
	}
}

func TestAmounts(t *testing.T) {
	job := model.Job{TimeLimit: 90 * time.Second, Durations: true}
	job.MaxCost, job.UnassignedCost = new(61.0), new(5.0)
	want := []string{"max cost 0:01:01", "unassigned cost 0:00:05", "time limit 1m30s"}
	if got := Amounts(&job); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestEveryEntryIsComplete(t *testing.T) {
	storedFirst := []string{"objective", "method", "time_limit", "partial", "unassigned_cost", "durations", "column_max"}
	if len(All) > 64 {
		t.Error("the JSON reader has only 64 bits for the fields that it has seen")
	}
	for _, f := range All {
		if f.Kind != nil && f.AliasOf == "" && (f.Tag == 0) != slices.Contains(storedFirst, f.Name) {
			t.Errorf("%s needs a tag to be stored", f.Name)
		}
	}
	for _, f := range Options {
		if f.AliasOf == "" && (f.Form.Label == "" || f.Form.Place == 0 && f.Name != "objective") {
			t.Errorf("%s needs a label and a place on the form", f.Name)
		}
	}
}
