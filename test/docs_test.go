package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"assignq/internal/testbed"
)

const week = `{"id":"early","row_names":["Ana","Bo"],"column_names":["weld","paint"],"costs":[[4,1],[WELD,3]],"tags":{"plant":"north"}}
{"id":"crowded","row_names":["Ana","Bo","Cy"],"costs":[[1,9],[9,2],[9,9]],"tags":{"plant":"north"}}
{"costs":[[1,8,9],[1,6,9],[0,0,0]]}
{"id":"stuck","row_names":["Ana","Bo"],"costs":[[1,null],[2,null]]}
{"id":"typo","cots":[[1]]}
`

// reported holds part of what each example in docs/reporting.md must print, by heading.
var reported = map[string]string{
	"Last night's summary":                       "2|tuesday|done|5|3|1|1|",
	"Failures":                                   "monday|typo|invalid|",
	"Why jobs are infeasible":                    "stuck|No full assignment exists",
	"One job's plan":                             "Ana|paint|1|f\nBo|weld|2.5|t\n",
	"Who is most often the bottleneck":           "Bo|4|4\n",
	"Who is most often left out":                 "Cy|2\n",
	"How often modification was needed, by size": "2|1|0.0|0.0\n4|2|",
	"How far final levels lie above basic ones":  "6|4|1.67|2\n",
	"Two runs compared":                          "early|early|2|2.5|0.5\n",
	"Totals by tag":                              "north|4|12.5\n",
	"The slowest solves":                         "|minimax|3|3|",
	"One problem":                                "BEGIN\n3\nCOMMIT\n",
	"A query's result as a problem":              "4\n",
	"One person's pairs":                         "tuesday|early|paint|1\ntuesday|crowded|C1|1\n",
	"Where one person was left out":              "monday|crowded\ntuesday|crowded\n",
	"How full each column is":                    "weld|1|1|1|2.5\npaint|1|1|1|1\n",
	"Points from a query's rows":                 "5\n",
	"Many problems as one batch":                 "6\n",
	"A read-only role":                           "CREATE ROLE",
	"A role that may also submit":                "GRANT",
}

func TestTheReportingExamplesRunInPsql(t *testing.T) {
	t.Parallel()
	bed, sh := onRealServers(t)
	bed.StartWorker(t)
	sh.try("", "enqueue", "--wait", "--name", "monday", writeFile(t, "monday.jsonl", strings.Replace(week, "WELD", "2", 1)))
	sh.try("", "enqueue", "--wait", "--name", "tuesday", writeFile(t, "tuesday.jsonl", strings.Replace(week, "WELD", "2.5", 1)))
	psql := func(role, statements string) (string, error) {
		url := strings.Replace(bed.DatabaseURL, "assignq@", role+"@", 1)
		command := exec.Command(filepath.Join(testbed.SharedPostgres(t).Binaries, "psql"), "-XAt", "-v", "ON_ERROR_STOP=1", url)
		command.Stdin = strings.NewReader(statements)
		output, err := command.CombinedOutput()
		return string(output), err
	}

	page, err := os.ReadFile("../docs/reporting.md")
	check(t, err)
	examples := regexp.MustCompile("(?s)### ([^\n]+)\n.*?```sql\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(examples) != len(reported) || len(examples) != strings.Count(string(page), "```sql") {
		t.Fatalf("the page has %d examples, and %d are known here", len(examples), len(reported))
	}
	for _, example := range examples {
		output, err := psql("assignq", example[2])
		if err != nil || reported[example[1]] == "" || !strings.Contains(output, reported[example[1]]) {
			t.Errorf("%s: %v\n%s", example[1], err, output)
		}
		if example[1] == "Two runs compared" && output != reported[example[1]] {
			t.Errorf("the job without an id was not matched:\n%s", output)
		}
	}
	bed.AwaitSQL(t, "SELECT job_id, round(value, 1) FROM assignq.job_results WHERE batch_id > 2 ORDER BY 1", "east|4.0\nfrom-sql|2.0\nnear|1.8\noffers|3.5\nwest|5.0")

	for _, test := range []struct {
		role, statement string
		allowed         bool
	}{
		{"analyst", "SELECT * FROM assignq.assignments", true},
		{"analyst", "SELECT * FROM assignq.inputs", false},
		{"analyst", "DELETE FROM assignq.results", false},
		{"analyst", "SELECT assignq.submit('{}')", false},
		{"analyst", "SELECT assignq.submit_batch('{}', '{}')", false},
		{"analyst", "SELECT * FROM assignq.assignments_of('Ana'), assignq.line_loads, assignq.unassigned_columns", true},
		{"planner", "SELECT assignq.submit_batch('{}', '{}')", true},
		{"planner", "SELECT assignq.submit(assignq.problem(ARRAY['a'], ARRAY[1], ARRAY[2]))", true},
	} {
		if output, err := psql(test.role, test.statement); (err == nil) != test.allowed || !test.allowed && !strings.Contains(output, "permission denied") {
			t.Errorf("%+v: %s", test, output)
		}
	}
	analyst := sh.with("ASSIGNQ_DATABASE_URL=" + strings.Replace(bed.DatabaseURL, "assignq@", "analyst@", 1))
	expectText(t, analyst.report("SELECT batch_name FROM batch_summary"), "monday")
}

func TestTheAsynqExampleRuns(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.StartWorker(t)
	example := exec.Command("go", "run", "./examples/asynq")
	example.Dir, example.Env = "..", append(os.Environ(), bed.Environment()...)
	if output, err := example.CombinedOutput(); err != nil || !strings.Contains(string(output), `{"id":"order-1042","status":"optimal"`) {
		t.Fatalf("%v\n%s", err, output)
	}
	bed.AwaitSQL(t, "SELECT row_name, column_name FROM assignq.assignments WHERE job_id = 'order-1042'", "Ana|paint\nBo|weld")
}

func TestTheDemosProblemsAllHaveAnswers(t *testing.T) {
	t.Parallel()
	_, sh := onRealServers(t)
	problems, err := filepath.Abs("../examples/problems")
	check(t, err)
	report, err := os.ReadFile("../examples/report.sql")
	check(t, err)
	sh.run("assignq", "run", problems)
	expectText(t, sh.feed(string(report), "assignq", "sql", "-"), "Bo on pack")
}

func TestAWorkerServesMetricsAndLogsJSON(t *testing.T) {
	t.Parallel()
	_, sh := onRealServers(t)
	address, err := testbed.FreeAddress()
	check(t, err)
	worker := sh.startWorker("--metrics-listen", address)
	expectText(t, worker.log(), `"level":"INFO","msg":"worker started"`)
	sh.try(problems(3)+"{}\n", "enqueue", "--wait", "-")
	scrape := func() string {
		page, _ := exec.Command("curl", "-sS", "--noproxy", "*", "http://"+address+"/metrics").Output()
		return string(page)
	}
	testbed.Await(t, "the results to be counted", func() bool { return strings.Contains(scrape(), `assignq_results_total{status="invalid"} 1`) })
	page := scrape()
	for _, line := range []string{
		`assignq_stored_results{status="optimal"} 3`, "assignq_solve_seconds_count 3",
		"assignq_backlog_jobs 0", "assignq_oldest_wait_seconds 0", "assignq_live_workers 1",
	} {
		expectText(t, page, "\n"+line+"\n")
	}
}
