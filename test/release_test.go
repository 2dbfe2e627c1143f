package test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// upgraded loads what the release stored, with a reader's grant and view on top, and migrates it.
func (r release) upgraded(t *testing.T) *installation {
	in := r.restore(t)
	for _, view := range r.views {
		in.bed.SQL(t, fmt.Sprintf(`GRANT SELECT ON assignq.%s TO pg_monitor;
			CREATE VIEW public.own_%[1]s AS SELECT * FROM assignq.%[1]s`, view))
	}
	in.sh.run("assignq", "migrate")
	in.startAPI()
	return in
}

func TestWhatAReleaseStoredOpensWhole(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, r release) {
		in := r.upgraded(t)
		bed, sh := in.bed, in.sh
		for _, reading := range strings.Split("\n"+fixture(t, r.commit, "readings.txt"), "\n"+prompt)[1:] {
			question, released, _ := strings.Cut(reading, "\n")
			expectAllOf(t, question, released, in.ask(question))
		}
		for _, view := range r.views {
			bed.ExpectSQL(t, fmt.Sprintf(`SELECT has_table_privilege('pg_monitor', 'assignq.%s', 'SELECT'), count(*) > 0
				FROM public.own_%[1]s`, view), "t|t")
		}
		for k, name := range r.inputs {
			again := sh.try(fixture(t, "inputs", name), "enqueue", "--idempotency-key", name, "-")
			if again.stdout != fmt.Sprintln(k+1) {
				t.Errorf("%s, sent again under its key, gave %+v", name, again)
			}
		}

		waiting, canceled := in.batches("finished_at IS NULL"), in.batches("state = 'canceled'")[0]
		sh.run("assignq", "retry", canceled)
		if got, want := in.answers(waiting...)+"\n", fixture(t, r.commit, "waiting.txt"); got != want {
			t.Errorf("the waiting batches gave\n%swant\n%s", got, want)
		}
		sh.expectWhole(canceled, 2)
		for _, batch := range in.batches("true") {
			sh.run("assignq", "verify", batch)
		}
	})
}

func TestWhatAReleaseReadGetsTheSameAnswers(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, r release) {
		in := r.upgraded(t)
		for k, name := range r.inputs {
			batch := strings.TrimSpace(in.sh.try(fixture(t, "inputs", name), "enqueue", "-").stdout)
			if got, want := in.answers(batch), in.answers(fmt.Sprint(k+1)); got != want {
				t.Errorf("%s gave\n%s\nwant\n%s", name, got, want)
			}
		}
	})
}

// The first release kept neither loads, nor the names of columns left out, nor name filters.
func TestNewerViewsMakeNothingUpForOlderResults(t *testing.T) {
	t.Parallel()
	bed := releases[0].upgraded(t).bed
	bed.ExpectSQL(t, `SELECT line_name, pair_count, total, minimum, maximum FROM assignq.line_loads
		WHERE job_id = 'capacity-minimax' AND side = 'column' ORDER BY line_index`, "art|2|3||\nchess|1|4||\n|0|0||")
	bed.ExpectSQL(t, `SELECT job_id, (SELECT count(*) - count(bits) FROM assignq.name_filters)
		FROM assignq.assignments_of('Łucja')`, "named|0")
}

func TestNothingThatAReleaseOfferedIsGone(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, r release) {
		in := r.upgraded(t)
		offered := in.surface("..")
		for item := range strings.Lines(fixture(t, r.commit, "surface.txt")) {
			if item = strings.TrimSpace(item); !slices.Contains(offered, item) && !takesUnlistedFlag(in.sh, item) {
				t.Errorf("gone: %s", item)
			}
		}
	})
}

// expectAllOf checks that each line of JSON still has every value that it had. It may have more.
func expectAllOf(t *testing.T, what, released, present string) {
	t.Helper()
	before, after := slices.Collect(strings.Lines(released)), slices.Collect(strings.Lines(present))
	if len(before) != len(after) {
		t.Errorf("%s has %d lines, and had %d", what, len(after), len(before))
		return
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
