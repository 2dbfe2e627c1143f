package api_test

import (
	"slices"
	"strings"
	"testing"

	"assignq/internal/gate"
	"assignq/internal/store"
)

const shifts = `{"id":"north","objective":"min_sum","row_names":["Ana","Bo","Cy"],"column_names":["weld","paint","pack"],` +
	`"costs":[[0.4,0.1,null],[0.2,0,0.5],[0.3,0.2,0.2]]}` + "\n"

// newPlan returns a site with a finished batch, whose first job is shifts.
func newPlan(t *testing.T) (s *site, path string) {
	s = newSite(t, gate.Config{})
	s.bed.StartWorker(t)
	path = s.submit("?name=night", shifts+problems(3)+`{"id":"stuck","costs":[[1,null],[2,null]]}`)
	s.finish(path)
	return s, path
}

func TestTheStoredInputSolvesToTheSameResults(t *testing.T) {
	s, path := newPlan(t)
	again := s.submit("", s.get(path+"/input").is(200, `{"id":"2","error":"`).body)
	s.finish(again)
	s.get(again+"/diff?from=1&format=summary").is(200, "0 jobs changed, 5 the same.")
	if ids := s.get(path + "/input?job=stuck").is(200).ids(); !slices.Equal(ids, []string{"stuck"}) {
		t.Errorf("one job's input has %v", ids)
	}
	s.get(path+"/input?job=south").is(404, "no_job")
}

func TestARowIsExplained(t *testing.T) {
	s, path := newPlan(t)
	s.get(path+"/explain?job=north&row=ana&format=table").is(200,
		"Ana has paint, at 0.1. That pair is forced if the value is to stay best: without it the value would be 0.6 (+0.1).",
		"The runner-up is weld, at 0.4: the value would be 0.6 (+0.1).", "Bo: weld → paint")
	s.get(path+"/explain?job=north&row=Ana").is(200, `"column_name":"weld","cost":0.4,"is_assigned":false,"is_forced":false,"flipped_value":0.6,`+
		`"moved":[{"row":"Ana","kind":"moved","from":["paint"],"to":["weld"]},{"row":"Bo"`)
	s.get(path+"/explain?job=north&row=Cy&format=csv").is(200, "Cy,pack,0.2,true,0.9,")
	for query, cause := range map[string]string{
		"row=Ana": `name the job, such as \"north\"`, "job=north&row=Anna": `did you mean \"Ana\"`,
		"job=stuck&row=R1": "the job is infeasible", "job=2&row=R1": "could not be read",
	} {
		s.get(path+"/explain?"+query).is(422, cause)
	}
	for body, words := range map[string]string{
		`{"costs":[[1,null],[2,3]]}`:              "forced: it is in every full plan.\nNo other column is allowed.",
		`{"costs":[[1,1],[null,3]]}`:              "No other column is possible in any full plan.",
		`{"costs":[[1,2,9],[2,1,9],[9,9,3]]}`:     "not forced: without it the value would still be 3.",
		`{"costs":[[5],[1]]}`:                     "R1 is left out.\nThe best way in is C1, at 5: the value would be 5 (+4).",
		`{"costs":[[5,1]],"pinned":[[0,0]]}`:      "That pair is pinned.",
		`{"costs":[[5,1]],"objective":"max_sum"}`: "The runner-up is C2, at 1: the value would be 1 (-4).",
	} {
		solved := s.post("/v1/solve?wait=50", body).is(200).header.Get("Location")
		s.get(solved+"/explain?row=R1&format=summary").is(200, words)
	}
}

func TestARevisionIsANewBatchThatSaysWhoMoved(t *testing.T) {
	s, path := newPlan(t)
	before := s.get(path+"/results").body + s.get(path+"/input").body
	pinned := s.post(path+"/revise?job=north&pin=Ana=weld&wait=50", "", "Idempotency-Key", "once").is(200, `"value":0.6,`, `"moves":2`,
		`"moved":[{"row":"Ana","kind":"moved","from":["paint"],"to":["weld"]},{"row":"Bo","kind":"moved","from":["weld"],"to":["paint"]}]`).header.Get("Location")
	if repeat := s.post(path+"/revise?job=north&pin=Ana=weld", "", "Idempotency-Key", "once").is(200); repeat.header.Get("Location") != pinned {
		t.Error("a repeated revision was stored again")
	}
	s.get(pinned).is(200, `"name":"night (revised)"`, `"revised_from":{"batch_id":"1","job_id":"north"}`)
	s.get(pinned+"/diff?format=table").is(200, "north: 2 rows moved. The value went from 0.5 to 0.6 (+0.1).", "1 job changed, 0 the same.")
	s.post(pinned+"/revise?unpin=Ana=weld&wait=50", "").is(200, `"value":0.5,`)
	s.post(pinned+"/revise?drop_row=Ana&drop_column=weld&wait=50", "").is(200, `"moves":0`, `"moved":[{"row":"Ana","kind":"dropped","from":["weld"],"to":[]}]`)
	s.post(path+"/revise?job=stuck&partial&wait=50", "").is(200, `"status":"optimal"`)
	s.post(path+"/revise?job=0&drop_row=R1&wait=50", "").is(200, `"row_name":"R2"`)
	for query, cause := range map[string]string{
		"pin=Ana=pack": "forbidden", "drop_row=Dee": `no row is named \"Dee\"`, "unpin=Ana=weld": "is not pinned", "method=paper": "does not take",
	} {
		s.post(path+"/revise?job=north&"+query, "").is(422, cause)
	}
	if s.get(path+"/results").body+s.get(path+"/input").body != before {
		t.Error("the old batch changed")
	}
}

func TestADiffMatchesJobsByIDAndLinesByName(t *testing.T) {
	s, _ := newPlan(t)
	shuffled := `{"id":"north","objective":"min_sum","row_names":["Cy","Dee","Ana"],"column_names":["pack","weld","paint"],"costs":[[1,9,9],[9,9,1],[9,1,9]]}`
	later := s.submit("", problems(2)+shuffled+"\n"+`{"id":"fresh","costs":[[1]]}`)
	s.finish(later)
	diff := s.get(later+"/diff?from=1").is(200, `"moved":[{"row":"Dee","kind":"added","from":[],"to":["paint"]},`+
		`{"row":"Ana","kind":"moved","from":["paint"],"to":["weld"]},{"row":"Bo","kind":"dropped","from":["weld"],"to":[]}]`, `{"id":"fresh","before":null`)
	if ids := slices.Sorted(slices.Values(diff.ids())); !slices.Equal(ids, []string{"2", "fresh", "north", "stuck"}) {
		t.Errorf("the jobs that differ are %v", ids)
	}
	s.get(later+"/diff?from=1&format=csv").is(200, "north,optimal,optimal,0.5,3,Ana,moved,paint,weld\n", "stuck,infeasible,,,,,,,\n")
	s.get(later+"/diff?from=1&format=table").is(200, "1 job changed, 2 the same, 2 only in the first batch, 1 only in the second")
	s.get(s.submit("?at=1h", problem)+"/diff?from=1").is(422, "unfinished")
	other := s.withKey(store.NewKey{})
	other.get(other.submit("", problem)+"/diff?from=1").is(404, "no_batch")
}

func TestTheCommandsAskTheSameQuestions(t *testing.T) {
	s, _ := newPlan(t)
	programs := install(t, s.bed.Environment()...)
	for _, step := range [][2]string{
		{"input night --job north", `"row_names":["Ana","Bo","Cy"]`},
		{"explain night --job north --row Ana", "The runner-up is weld"},
		{"revise night --job north --forbid Ana=paint --drop-row Cy", "north: 2 rows moved, 1 dropped."},
		{"diff last", "The value went from 0.5 to 0.4 (-0.1)."},
		{"diff night 2 --format jsonl", `{"row":"Cy","kind":"dropped"`},
	} {
		output, err := programs.command("assignq", strings.Fields(step[0])...).Output()
		if err != nil || !strings.Contains(string(output), step[1]) {
			t.Errorf("assignq %s: %v\n%s", step[0], err, output)
		}
	}
}

func TestBatchesAreListedByNameStateAndTime(t *testing.T) {
	s, _ := newPlan(t)
	s.get(s.submit("?name=night&at=22:00+Europe/Berlin&due=8h", problem)).is(200, `"lateness":"on_time"`)
	s.submit("?name=day&at=1h", problem)
	s.bed.SQL(t, "UPDATE assignq.batches SET created_at = now() - interval '2 days' WHERE id = 1")
	for query, want := range map[string]int{
		"name=night": 2, "name=night&state=done": 1, "state=queued": 2, "since=24h": 2, "until=24h": 1, "since=2000-01-01T00:00:00Z&name=nigh": 0,
	} {
		if found := strings.Count(s.get("/v1/batches?"+query).is(200).body, `"priority"`); found != want {
			t.Errorf("%s lists %d batches, not %d", query, found, want)
		}
	}
	s.get(s.get("/v1/batches?name=night&limit=1").next()).is(200, `"id":"1"`)
	for _, query := range []string{"state=late", "since=yesterday", "name=%00"} {
		s.get("/v1/batches?" + query).is(400)
	}
}
