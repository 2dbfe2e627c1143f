package web_test

import (
	"encoding/xml"
	"fmt"
	"net/url"
	"strings"
	"testing"

	"assignq/internal/store"
)

const crew = `{"id":"crew","objective":"min_sum","row_names":["Cy 10","Cy 9","Ana","<i>Bo"],"column_names":["weld","paint","pack"],` +
	`"costs":[[1.23456,5,9],[2,3,9],[9,1,9],[null,null,12345.678]],"column_max":[2,1,null],"partial":true,"max_cost":20000}`

func solved(t *testing.T, fields ...string) (*site, *visitor) {
	s := newSite(t)
	s.bed.StartWorker(t)
	v := s.operator()
	v.solve(fields...).is(200)
	s.awaitBatches()
	return s, v
}

// follow opens the link whose tag matches a pattern.
func (v *visitor) follow(page reply, pattern string) reply {
	v.Helper()
	path, _, _ := strings.Cut(page.find(`href="([^"]+)"`+pattern), "#")
	return v.get(path).is(200)
}

func TestThePlanIsGroupedSearchedAndSorted(t *testing.T) {
	_, v := solved(t, "crew.json", crew)
	const page = "/batches/1/jobs/1"
	v.get(page).says("Total 12,349.91", "weld Drop 2 · takes up to 2 · full Cy 10 1.23 Cy 9 2 paint", "pack Drop 1 · takes any <i>Bo 12,345.68").lacks("<i>Bo")
	v.get(page+"?find=cy+9").says("2 · takes up to 2 · full Cy 9 2 and 1 more").has(1, `<article`)
	v.get(page + "?sort=emptiest").says("Show paint Drop")
	for query, lines := range map[string]string{
		"sort=row":     "<i>Bo pack 12,345.68 Ana paint 1 Cy 9 weld 2 Cy 10 weld 1.23",
		"sort=highest": "Cost <i>Bo pack 12,345.68 Cy 9 weld 2 Cy 10",
		"find=PAINT":   "Cost Ana paint 1 Change",
		"find=nobody":  "No name here holds “nobody”",
	} {
		v.get(page + "?view=rows&" + query).says(lines)
	}
}

func TestChangesGatherInTheAddressAndAreSolvedAgain(t *testing.T) {
	s, v := solved(t, "crew.json", crew)
	page := v.get("/batches/1/jobs/1?row=2").says("Cy 9 has weld, at 2.", "The runner-up is pack, at 9")
	page = v.follow(v.follow(page, ` aria-label="Pin pack"`), ` aria-label="Pin paint"`).says("Pin Cy 9=paint Take back").lacks("Cy 9=pack")
	action, _, _ := strings.Cut(page.find(`id="changes"[^>]* action="([^"]+)"`), "#")
	v.post(action, url.Values{"column_max": {"paint=0"}}).is(422).says("takes at most 0", "Pin Cy 9=paint").has(1, `value="paint=0"`)
	v.post(action, url.Values{"max_cost": {"dear"}}).is(422).says("“Highest cost allowed”")
	s.bed.ExpectSQL(t, "SELECT count(*) FROM assignq.batches", "1")

	v.post(action, nil).at("/batches/2/jobs/1")
	s.awaitBatches()
	page = v.get("/batches/2/jobs/1?row=2").says("Who moved", "Cy 9 weld paint", "That pair is pinned.", "Pinned Cy 9=paint Take back")
	v.follow(page, ` aria-label="Pin weld"`).says("Pin Cy 9=weld Take back Unpin Cy 9=paint")

	_, token := s.newKey(store.NewKey{ReadOnly: true, Admin: true})
	reader := s.signedIn(token)
	reader.get("/batches/1/jobs/1?row=2").says("The runner-up").lacks("Solve again").lacks("Forbid")
	reader.post(action, nil).is(403)
	_, token = s.newKey(store.NewKey{})
	s.signedIn(token).post(action, nil).is(404)
}

func TestPointsOfEveryKindArePlotted(t *testing.T) {
	kinds := map[string]string{
		`"row_points":[[1],[2]],"column_points":[[4],[2]]`:                                     "along the top",
		`"row_points":[[1,1,1]],"column_points":[[1,1,1]],"row_names":["<script>"]`:            "first two of 3",
		`"row_points":[[-17,179]],"column_points":[[-16,-179],[-17,178]],"metric":"haversine"`: "North is up",
	}
	var file, captions = "", []string{}
	for fields, caption := range kinds {
		file, captions = file+"{"+fields+"}\n", append(captions, caption)
	}
	_, v := solved(t, "points.jsonl", file+problem)
	for k, caption := range captions {
		page := v.get(fmt.Sprintf("/batches/1/jobs/%d", k+1)).says(caption, "Why nothing does better").lacks("Cost matrix")
		plot := v.get(page.find(`class="scatter" src="([^"]+)"`)).is(200).has(1, `id="worst"`).lacks("NaN").lacks("<script").lacks(`M-`)
		must(t, xml.Unmarshal([]byte(plot.body), new(struct{})))
	}
	v.get("/batches/1/jobs/4/plot.svg").is(404)
}

func TestABatchSaysWhoIsLeftOutAndWhetherItIsLate(t *testing.T) {
	s, v := solved(t, "night.jsonl", `{"id":"short","costs":[[1],[2],[3]]}`+"\n"+problem, "due", "8h")
	v.get("/batches/1").says("2 rows left out, in 1 job short 2 of 3", "it ended on time")
	s.bed.SQL(t, "UPDATE assignq.batches SET due_at = start_at")
	v.get("/batches/1").says("it ended late")
	v.get("/").says("late done")
}

func TestAPreviewStoresNothingAndPointsToItsRemedy(t *testing.T) {
	s := newSite(t)
	v := s.operator()
	v.solve("preview", "true", "a.csv", "who,weld,paint\nAna,4.12345,x\nBo,2,3\n").is(200).says("2 rows × 2 columns", "weld paint Ana 4.12 × Bo 2 3")
	v.solve("preview", "true", "d.tsv", "who\ta\tb\nAna\t1.200\t2,500\nBo\t3\t4\n").is(200).says("“Decimal mark”").has(1, "aria-invalid").lacks("--decimal")
	v.solve("preview", "true", "cells", "1", "at", "22:00").is(200).says("“Start at”").has(1, "aria-invalid")
	s.bed.ExpectSQL(t, "SELECT count(*) FROM assignq.batches", "0")
}
