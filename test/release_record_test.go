package test

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"assignq/internal/testbed"
)

var recordedRelease = flag.String("record", "", "a released commit, with whose programs to remake its fixtures")

// TestRecordARelease writes testdata/release/COMMIT. Only the release's programs touch the database.
func TestRecordARelease(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		if r.commit != *recordedRelease {
			t.Skip("-record runs this")
		}
		source := r.build(t)
		programs = filepath.Join(programs, r.commit)
		defer func() { programs = filepath.Dir(programs) }()
		folder := filepath.Join(releaseFixtures, r.commit)
		check(t, os.MkdirAll(folder, 0o755))
		save := func(name, content string) {
			check(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644))
		}

		bed, sh := unmigratedBed(t)
		sh.run("assignq", "migrate")
		save("key.txt", sh.run("assignq", "keys", "create", "--admin", "fixture")+"\n")
		in := &installation{t: t, release: r, bed: bed, sh: sh}
		in.fill()
		save("database.sql", dumpAsStatements(t, bed.DatabaseURL))

		in.startAPI()
		var transcript strings.Builder
		for _, reading := range in.allReadings() {
			transcript.WriteString(prompt + reading + "\n" + in.ask(reading))
		}
		save("readings.txt", transcript.String())
		save("surface.txt", strings.Join(in.surface(source), "\n")+"\n")
		save("waiting.txt", in.answers(in.batches("finished_at IS NULL")...)+"\n")
	})
}

// fill leaves batches of every kind ended, one canceled, and then every kind again waiting.
func (in *installation) fill() {
	worker := in.sh.startWorker()
	for _, name := range in.inputs {
		in.sh.try(fixture(in.t, "inputs", name), "enqueue", "--wait", "--name", name, "--idempotency-key", name, "-")
	}
	for _, submission := range in.submissions {
		in.ask(submission)
	}
	in.sh.try(problem("sound")+`{"id":"typo","cots":[[1]]}`, "enqueue", "--wait", "-")
	in.bed.AwaitSQL(in.t, unfinishedBatches, "0")
	worker.end(syscall.SIGTERM)

	in.sh.run("assignq", "cancel", in.sh.feed(problems(2), "enqueue", "-"))
	for _, name := range in.inputs {
		in.sh.try(fixture(in.t, "inputs", name), "enqueue", "--priority", "low", "-")
	}
	for _, submission := range in.submissions {
		if isSQL(submission) { // a command would work its own batch
			in.ask(submission)
		}
	}
}

func dumpAsStatements(t *testing.T, databaseURL string) string {
	program := filepath.Join(testbed.SharedPostgres(t).Binaries, "pg_dump")
	dump, err := exec.Command(program, "--inserts", "--no-owner", "--no-comments", databaseURL).Output()
	check(t, err)
	commentsAndPsqlCommands := regexp.MustCompile(`(?m)^(--.*|\\.*)?\n`)
	return commentsAndPsqlCommands.ReplaceAllString(string(dump), "")
}
