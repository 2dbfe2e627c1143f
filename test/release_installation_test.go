package test

import (
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"assignq/internal/testbed"
)

// unmigratedBed has an empty database, and no service.
func unmigratedBed(t *testing.T) (*testbed.Bed, shell) {
	url, err := testbed.SharedPostgres(t).NewDatabase()
	check(t, err)
	redis, err := testbed.StartRedis()
	check(t, err)
	t.Cleanup(redis.Close)
	bed := &testbed.Bed{DatabaseURL: url, Redis: redis}
	return bed, newShell(t, bed.Environment()...).with("TZ=UTC")
}

// installation is a database that a release has filled, and the ways to ask about it.
type installation struct {
	release
	t   *testing.T
	bed *testbed.Bed
	sh  shell
	api string
}

// restore loads what the release stored, and leaves it at the release's schema.
func (r release) restore(t *testing.T) *installation {
	bed, sh := unmigratedBed(t)
	bed.SQL(t, fixture(t, r.commit, "database.sql"))
	return &installation{t: t, release: r, bed: bed, sh: sh}
}

func (in *installation) startAPI() { in.api, _ = in.serve("api") }

func (in *installation) serve(program string) (address string, server *process) {
	address, err := testbed.FreeAddress()
	check(in.t, err)
	server = in.sh.start(program, "--listen", address)
	server.awaitLog(in.t, "api started")
	return address, server
}

// call makes a request with the release's key.
func (in *installation) call(method, url, body string) (status int, answer string, err error) {
	request, err := http.NewRequest(method, url, strings.NewReader(body))
	if err != nil {
		return 0, "", err
	}
	request.Header.Set("Authorization", "Bearer "+strings.TrimSpace(fixture(in.t, in.commit, "key.txt")))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, "", err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return response.StatusCode, string(content), err
}

func isSQL(question string) bool   { return strings.HasPrefix(question, "SELECT ") }
func isRoute(question string) bool { return strings.HasPrefix(question, "/") }

// ask returns the lines that a query, a route or a command gives. A command gets every input in JSON Lines.
func (in *installation) ask(question string) (lines string) {
	switch {
	case isSQL(question):
		lines = in.bed.SQL(in.t, "SET timezone = 'UTC'; "+question)
	case isRoute(question):
		var err error
		_, lines, err = in.call(http.MethodGet, "http://"+in.api+question, "")
		check(in.t, err)
	default:
		var stdin strings.Builder
		for _, name := range in.inputs {
			if strings.HasSuffix(name, ".jsonl") {
				stdin.WriteString(fixture(in.t, "inputs", name))
			}
		}
		got := in.sh.try(stdin.String(), strings.Fields(question)...)
		if got.code != 0 && got.code != 3 { // 3 says that some jobs are invalid or canceled, as some are meant to be
			in.t.Errorf("%s: exit code %d\n%s", question, got.code, got.stderr)
		}
		lines = got.stdout
	}
	if lines == "" || strings.HasSuffix(lines, "\n") {
		return lines
	}
	return lines + "\n"
}

const unfinishedBatches = "SELECT count(*) FROM assignq.batch_summary WHERE finished_at IS NULL"

func (in *installation) batches(condition string) []string {
	return strings.Fields(in.ask("SELECT batch_id FROM assignq.batch_summary WHERE " + condition + " ORDER BY 1"))
}

// forEachBatch repeats a question that has ID in it, for every batch that has ended.
func (in *installation) forEachBatch(question string) (questions []string) {
	if !strings.Contains(question, "ID") {
		return []string{question}
	}
	for _, batch := range in.batches("finished_at IS NOT NULL") {
		questions = append(questions, strings.Replace(question, "ID", batch, 1))
	}
	return questions
}

// prompt starts a question's line in readings.txt. What it gave follows.
const prompt = "> "

func (in *installation) allReadings() (readings []string) {
	for _, reading := range in.readings {
		readings = slices.Concat(readings, in.forEachBatch(reading))
	}
	for _, view := range in.views {
		readings = append(readings, "SELECT to_json(v) FROM assignq."+view+" v ORDER BY v")
	}
	return readings
}

// answers has a worker finish every batch, and returns what any release must make of the given ones.
func (in *installation) answers(batches ...string) string {
	if in.bed.SQL(in.t, "SELECT count(*) FROM assignq.live_workers") == "0" {
		in.sh.startWorker()
	}
	in.bed.AwaitSQL(in.t, unfinishedBatches, "0")
	return in.bed.SQL(in.t, `SELECT job_id, status, trim_scale(round(value, 9)), pair_count, to_json(r) ->> 'moves'
		FROM assignq.job_results r WHERE batch_id IN (`+strings.Join(batches, ", ")+`) ORDER BY batch_id, position`)
}
