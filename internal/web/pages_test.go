package web_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func TestEveryKindOfJobIsExplained(t *testing.T) {
	const crowded = `"row_names":["Ana","Bo","Cy"],"column_names":["weld","paint","pack"],"costs":[[1,2,9],[2,1,8],[3,1,7]]`
	const short = `"costs":[[1,null,null],[2,null,null],[3,4,5]]`
	cases := []struct {
		problem string
		says    []string
	}{
		{`"costs":[[1,8,9],[1,6,9],[0,0,0]]`, []string{"Worst pair 6 R2 on C2", "To keep every pair under 6, ", "the 2 rows R1 and R2 would have between them only column C1. That is too few"}},
		{crowded, []string{"Worst pair 7 Cy on pack", "To keep every pair under 7, column pack would have no row at all.", "uncovers 7 of 9 allowed cells"}},
		{`"objective":"maximin","costs":[[9,2,1],[9,4,1],[10,10,10]]`, []string{"To keep every pair above 4, ", "uncovers 6 of 9", "Level 4"}},
		{`"objective":"min_sum",` + crowded, []string{"Total 9", "no usable cell is less than the prices", "no assignment totals less than their 9."}},
		{`"objective":"max_sum","costs":[[1,5,2],[4,6,1]]`, []string{"is more than the prices", "priced at 0, the lowest on its side", "totals more than their 9."}},
		{`"objective":"minimax_sum",` + crowded, []string{"To keep every pair under 7", "no usable cell up to 7", "within that level totals less than their 9."}},
		{`"costs":[[1,1],[5,6],[7,8]]`, []string{"the 2 columns C1 and C2 would have between them only row R1", "1 row left out R3"}},
		{`"costs":[[5,9,1],[9,5,9],[9,9,1]]`, []string{"Worst pair 5", "tied with 1 other "}},
		{short, []string{"Why it cannot be done No full assignment exists", "(forbidden)"}},
		{`"partial":true,` + short, []string{"To keep every pair under 4, ", "That allows at most 1 pair in all, and this answer makes 2.", "No more pairs can be made: ", "at most 2 pairs in all.", "1 row left out"}},
		{`"partial":true,"objective":"min_sum",` + short, []string{"no assignment of as many pairs totals less than their 5.", "No more pairs can be made: "}},
		{`"partial":true,"column_capacity":[2],"costs":[[1],[2],[3]]`, []string{"Worst pair 2", "No more pairs can be made"}},
		{`"partial":true,"costs":[[null]]`, []string{"no pair can be made", "1 row left out"}},
		{`"column_capacity":[2,5],"costs":[[1,4],[1,5],[1,6]]`, []string{"To keep every pair under 4, the 3 rows R1, R2 and R3 would have between them only column C1 (with room for 2)."}},
		{`"column_capacity":1,"costs":[[1],[1]]`, []string{"with room for 1"}},
		{`"objective":"min_sum","unassigned_cost":3,` + short, []string{"rows left out 7", "beats staying out", "no other number of pairs does better than 7.", "2 rows left out"}},
		{`"objective":"max_sum","unassigned_cost":9,` + short, []string{"every row stays out", "rows left out 27"}},
		{`"rows":3,"columns":2,"entries":[[0,1,0],[2,0,7]]`, []string{"3 × 2, sparse", "Worst pair 7 R3 on C1", "uncovers 2 of 2"}},
		{`"method":"exhaustion",` + crowded, []string{"Worst pair 7", "The final level uncovers 7 of 9"}},
		{`"objective":"max_sum","costs":[[1,1e18],[null,1]]`, []string{"is not proven best"}},
		{`"costs":[[-1.7e308,1.7e308],[0,1.7e308]]`, []string{"uncovers 4 of 4"}},
		{`"costs":[]`, []string{"no cells"}},
		{`"costs":[[1,2],[3]]`, []string{"invalid", "Mend the input"}},
		{`"method":"paper","costs":[[1,2]]`, []string{"invalid", "Cost matrix"}},
	}
	s := newSite(t)
	v := s.operator()
	var file strings.Builder
	for _, c := range cases {
		file.WriteString("{" + c.problem + "}\n")
	}
	v.solve("all.jsonl", file.String(), "times.csv", "who,a,b\nAna,1:30:00,2:00:00\nBo,0:45:00,3:00:00\n").at("/batches/1")
	v.get("/batches/1/jobs/2").is(200).says("no result yet", "No live worker", "Ana 1 2 9").find("data-refresh")
	s.bed.SQL(t, `SELECT assignq.submit('{`+crowded+`}')`)
	s.bed.StartWorker(t)
	s.awaitBatches()
	for k, c := range cases {
		v.get(fmt.Sprintf("/batches/1/jobs/%d", k+1)).is(200).says(c.says...).lacks("data-refresh").lacks("NaN")
	}
	v.get(fmt.Sprintf("/batches/1/jobs/%d", len(cases)+1)).is(200).says("To keep every pair under 2:00:00", "Bo 0:45:00")
	v.get("/batches/2/jobs/1").is(200).says(cases[1].says...)
	v.get("/batches/1").is(200).says("What went wrong", "2 invalid", "Value, minimax", "Covering statistics").lacks("NaN")
	for _, number := range []string{"0", "99", "x", "4294967297"} {
		v.get("/batches/1/jobs/" + number).is(404)
	}
}

func TestTheLevelControlWorksWithoutScripts(t *testing.T) {
	s := newSite(t)
	s.bed.StartWorker(t)
	v := s.operator()
	v.solve("cells", "1\t8\t9\n2\t6\t9\n0\t0\t0\n", "name", "rising", "grid_names", "none")
	s.awaitBatches()
	v.get("/batches/1/jobs/1?level=1").says("Level 2", "The basic level uncovers 5 of 9 allowed cells. They cannot give 3 pairs").has(4, `<td[^>]* covered`)
	v.get("/batches/1/jobs/1?level=1&level=2").says(`gives "level" more than once`)
	v.get("/batches/1/jobs/1?level=99").says("Level 6", "The final level uncovers 6 of 9").has(3, `<td[^>]* covered`).has(1, `<td[^>]* bottleneck`).has(2, `<td[^>]* pair`)
}

func TestALargeMatrixIsDownsampledAndCountedExactly(t *testing.T) {
	// The first two rows compete for column 0, which lifts the level past many distinct costs.
	const n, basic, final = 250, 0, 5000
	costs := make([][]int, n)
	atBasic := 0
	for row := range costs {
		for column := range n {
			cost := (row*n + column) * 7 % 9973
			switch {
			case row < 2 && column > 0:
				cost = final + row + column - 1
			case column == 0 || row == column || row == 2:
				cost = basic
			}
			if costs[row] = append(costs[row], cost); cost == basic {
				atBasic++
			}
		}
	}
	atFinal := 0
	for _, row := range costs {
		for _, cost := range row {
			if cost <= final {
				atFinal++
			}
		}
	}
	text, err := json.Marshal(map[string][][]int{"costs": costs})
	must(t, err)
	s := newSite(t)
	s.bed.StartWorker(t)
	v := s.operator()
	v.solve("large.json", string(text))
	s.awaitBatches()
	page := v.get("/batches/1/jobs/1").says("Worst pair 5000", "up to 3 × 3 cells", fmt.Sprintf("uncovers %d,%03d of 62,500", atFinal/1000, atFinal%1000)).has(101, `<option value="\d`).has(1, `ring" d="M[\d. ]+h.001"`)
	if len(page.body) > 200_000 {
		t.Errorf("the page has %d bytes", len(page.body))
	}
	v.get("/batches/1/jobs/1?level=1&from=221").says(fmt.Sprintf("uncovers %d of 62,500", atBasic)).has(30, `<tr><td class="wrap"><a`).lacks("Later")
}

func TestABatchIsFilteredPagedAndSampled(t *testing.T) {
	s := newSite(t)
	s.bed.StartWorker(t)
	v := s.operator()
	var file strings.Builder
	for k := range 1000 {
		fmt.Fprintf(&file, `{"id":"low-%d","costs":[[%d]]}`+"\n"+`{"id":"high-%d","objective":"max_sum","costs":[[%d]]}`+"\n", k, k, k, k)
	}
	v.solve("many.jsonl", file.String(), "bad.json", `{"id":"typo","cots":1}`).at("/batches/1")
	s.awaitBatches()
	const row = `<tr id="job-`
	first := v.get("/batches/1").says("2,001 of 2,001", "Plots show a sample", "Value, minimax", "Value, max_sum", "cots").has(25, row).lacks(`id="earlier"`)
	second := v.get(first.find(`rel="next" href="([^"]+)"`)).says("26 high-12", "50 high-24").has(25, row)
	v.get(second.find(`rel="prev" href="([^"]+)"`)).says("1 low-0", "25 low-12").has(25, row).lacks(`id="earlier"`)
	v.get("/batches/1?status=optimal&from=1990").has(11, row).lacks(`id="later"`)
	v.get("/batches/1?status=invalid").has(1, row).says("2,001 typo")
	v.get("/batches/1?job=high-700").has(1, row).says("1,402 high-700")
	v.get("/batches/1?job=high").has(0, row).says("No finished job here has the id")
	v.get("/batches/1?from=99999999999&to=-1").is(200).has(0, row)
	v.get("/batches/1?status=odd").is(400)
	v.get("/batches/1?job=%00").is(400)
	v.get("/batches/1/results?format=jsonl&status=invalid&job=").has(1, "\n").says("typo")
	v.get("/batches/1/results?format=jsonl&number=3").has(1, "\n").says("low-1")
	v.get("/batches/1/results?format=pdf").is(400)

	v.get("/").says("Answered, last 24 hours 2,000", "and 1 invalid", "typo bad.json")
	s.bed.SQL(t, `SELECT assignq.submit('{"costs":[[1]]}') FROM generate_series(1, 20)`)
	newest := v.get("/").has(20, `<li id="batch-`).lacks("many.jsonl")
	v.get(newest.find(`rel="next" href="([^"]+)"`)).has(1, `<li id="batch-`).says("many.jsonl")
}

func TestPagesOfOneIDKeepToIt(t *testing.T) {
	s := newSite(t)
	s.bed.StartWorker(t)
	v := s.operator()
	// Each repeat of an id is an invalid result under that id.
	v.solve("twins.jsonl", strings.Repeat(`{"id":"twin","costs":[[1]]}`+"\n"+problem, 30)).at("/batches/1")
	s.awaitBatches()
	first := v.get("/batches/1?job=twin").has(25, `<tr id="job-`)
	v.get(first.find(`rel="next" href="([^"]+)"`)).has(5, `<tr id="job-`)
}

func TestTheSolveFormSettlesWhatTheReaderAsks(t *testing.T) {
	s := newSite(t)
	s.bed.StartWorker(t)
	v := s.operator()
	const doubtful = "who\ta\tb\nAna\t1.200\t2,500\nBo\t3\t4\n"
	v.post("/solve", nil).is(415).says("/v1/solve")
	v.solve("cells", " \n").is(422).says("Choose a file")
	v.solve("cells", "1", "unassigned_cost", "5", "objective", "minimax").is(422).says("Set Cost of leaving a row out below")
	v.solve("cells", "who\ta\tb\nAna\t1\ttwo\nBo\t3\t4").is(422).says("Nothing was submitted", "Ana 1 two")
	v.solve("d.tsv", doubtful).is(422).says("Set Decimal mark below").has(1, "aria-invalid").has(1, "<details open")
	s.bed.ExpectSQL(t, "SELECT count(*) FROM assignq.batches", "0")

	v.solve("d.tsv", doubtful, "decimal", "comma", "objective", "min_sum").at("/batches/1/jobs/1")
	v.solve("cells", "\ta\tb\r\nAna\t1\t9\r\nBo\t2\t9\r\nCy\t9\t3\r\n", "column_capacity", "2").at("/batches/2/jobs/1")
	v.solve("d.tsv", doubtful, "skip_invalid", "true").at("/batches/3/jobs/1")
	s.awaitBatches()
	s.bed.ExpectSQL(t, "SELECT batch_name, status, value FROM assignq.job_results ORDER BY batch_id", "d.tsv|optimal|5.5\npasted|optimal|3\nd.tsv|invalid|")
}
