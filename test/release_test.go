package test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"assignq/internal/testbed"
)

// upgraded loads what the release stored, with a reader's grant and view on top, and migrates it.
func upgraded(t *testing.T) (*testbed.Bed, shell) {
	bed, sh := unmigratedBed(t)
	bed.SQL(t, fixture(t, "database.sql"))
	for _, view := range releasedViews {
		bed.SQL(t, fmt.Sprintf("GRANT SELECT ON assignq.%s TO pg_monitor; CREATE VIEW public.own_%[1]s AS SELECT * FROM assignq.%[1]s", view))
	}
	sh.run("assignq", "migrate")
	return bed, sh
}

func TestWhatTheReleaseStoredOpensWhole(t *testing.T) {
	t.Parallel()
	bed, sh := upgraded(t)
	expectAllOf(t, "results", fixture(t, "results.jsonl"), endedResults(sh))
	for _, view := range releasedViews {
		expectAllOf(t, view, fixture(t, view+".jsonl"), viewRows(t, bed, view))
		bed.ExpectSQL(t, fmt.Sprintf("SELECT has_table_privilege('pg_monitor', 'assignq.%s', 'SELECT'), count(*) > 0 FROM public.own_%[1]s", view), "t|t")
	}
	// The release kept neither loads nor the names of columns left out, and the newer views must not make them up.
	bed.ExpectSQL(t, `SELECT line_name, pair_count, total, minimum, maximum FROM assignq.line_loads
		WHERE job_id = 'capacity-minimax' AND side = 'column' ORDER BY line_index`, "art|2|3||\nchess|1|4||\n|0|0||")
	bed.ExpectSQL(t, "SELECT job_id, (SELECT count(*) - count(bits) FROM assignq.name_filters) FROM assignq.assignments_of('Łucja')", "named|0")

	for k, name := range keyedInputs {
		if batch := sh.feed(fixture(t, name), "enqueue", "--idempotency-key", name, "-"); batch != endedBatches[k] {
			t.Errorf("%s, sent again under its key, became batch %s", name, batch)
		}
	}
	sh.run("assignq", "retry", "5")
	sh.startWorker()
	sh.expectWhole("5", 2)
	for _, batch := range waitingBatches {
		sh.run("assignq", "wait", batch, "--timeout", "2m")
	}
	bed.ExpectSQL(t, waitingAnswers, strings.TrimSpace(fixture(t, "waiting.txt")))
	for _, batch := range slices.Concat(endedBatches, waitingBatches) {
		sh.run("assignq", "verify", batch)
	}
}

func TestNothingThatTheReleaseOfferedIsGone(t *testing.T) {
	t.Parallel()
	bed, sh := upgraded(t)
	offered := surfaceOf(t, bed, sh)
	for item := range strings.Lines(fixture(t, "surface.txt")) {
		if item = strings.TrimSpace(item); !slices.Contains(offered, item) && !takesUnlistedFlag(sh, item) {
			t.Errorf("gone: %s", item)
		}
	}
}

// expectAllOf checks that each line of JSON still has every value that it had. It may have more.
func expectAllOf(t *testing.T, what, released, present string) {
	t.Helper()
	before, after := slices.Collect(strings.Lines(released)), slices.Collect(strings.Lines(present))
	if len(before) != len(after) {
		t.Fatalf("%s has %d lines, and had %d", what, len(after), len(before))
	}
	for k := range before {
		values := leavesOf(t, after[k])
		for path, value := range leavesOf(t, before[k]) {
			if values[path] != value {
				t.Errorf("%s, line %d: %s is %s, and was %s", what, k+1, path, values[path], value)
			}
		}
	}
}

// leavesOf gives the text of each value in some JSON, and the length of each array, by paths such as .pairs[0].row.
func leavesOf(t testing.TB, text string) map[string]string {
	leaves := map[string]string{}
	var walk func(path string, value json.RawMessage)
	walk = func(path string, value json.RawMessage) {
		var fields map[string]json.RawMessage
		var items []json.RawMessage
		switch value[0] {
		case '{':
			check(t, json.Unmarshal(value, &fields))
		case '[':
			check(t, json.Unmarshal(value, &items))
			leaves[path] = fmt.Sprint(len(items), " items")
		default:
			leaves[path] = string(value)
		}
		for name, field := range fields {
			walk(path+"."+name, field)
		}
		for k, item := range items {
			walk(fmt.Sprintf("%s[%d]", path, k), item)
		}
	}
	walk("", bytes.TrimSpace([]byte(text)))
	return leaves
}
