package store_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"

	"assignq/internal/store"
	"assignq/internal/testbed"
	"assignq/migrations"
)

func TestMain(m *testing.M) { testbed.Main(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func emptyDatabase(t *testing.T) (*store.Store, string) {
	url, err := testbed.SharedPostgres(t).NewDatabase()
	check(t, err)
	db, err := store.Open(url, 4)
	check(t, err)
	t.Cleanup(db.Close)
	return db, url
}

func TestMigrationsGoUpTogetherAndDownAgain(t *testing.T) {
	t.Parallel()
	db, url := emptyDatabase(t)
	if err := db.CheckSchema(t.Context()); !errors.Is(err, store.ErrSchemaOutdated) {
		t.Fatalf("an empty database gave %v", err)
	}
	var migrators errgroup.Group
	for range 4 {
		migrators.Go(func() error { return db.Migrate(t.Context()) })
	}
	check(t, migrators.Wait())
	check(t, db.CheckSchema(t.Context()))

	downs := migrationFiles(t, "*.down.sql")
	slices.Reverse(downs)
	query(t, url, strings.Join(downs, "")+"DELETE FROM assignq.schema_version")
	left, err := testbed.Query(url, `SELECT relname FROM pg_class WHERE relnamespace = 'assignq'::regnamespace AND relkind <> 'i'
		UNION ALL SELECT proname FROM pg_proc WHERE pronamespace = 'assignq'::regnamespace`)
	if check(t, err); left != "schema_version" {
		t.Fatalf("going down left %q", left)
	}
	check(t, db.Migrate(t.Context()))
}

func query(t *testing.T, url, statements string) string {
	t.Helper()
	rows, err := testbed.Query(url, statements)
	check(t, err)
	return rows
}

func migrationFiles(t *testing.T, pattern string) (texts []string) {
	names, err := fs.Glob(migrations.Files, pattern)
	check(t, err)
	for _, name := range names {
		text, err := migrations.Files.ReadFile(name)
		check(t, err)
		texts = append(texts, string(text))
	}
	return texts
}

// atVersion makes a database as an older program would have left it.
func atVersion(t *testing.T, version int) (*store.Store, string) {
	db, url := emptyDatabase(t)
	query(t, url, fmt.Sprintf(`CREATE SCHEMA assignq;
		CREATE TABLE assignq.schema_version (version bigint PRIMARY KEY, dirty boolean NOT NULL);
		INSERT INTO assignq.schema_version VALUES (%d, true);`, version)+strings.Join(migrationFiles(t, "*.up.sql")[:version], ""))
	return db, url
}

func expectFreshSchema(t *testing.T, url string) {
	t.Helper()
	dump := func(url string) []string {
		text, err := exec.Command(filepath.Join(testbed.SharedPostgres(t).Binaries, "pg_dump"), "--schema-only", url).Output()
		check(t, err)
		return strings.Split(regexp.MustCompile(`(?m)^\\.*`).ReplaceAllString(string(text), ""), "\n") // psql's commands vary
	}
	db, fresh := emptyDatabase(t)
	check(t, db.Migrate(t.Context()))
	got, want := dump(url), dump(fresh)
	for k := range min(len(got), len(want)) {
		if got[k] != want[k] {
			t.Fatalf("the upgraded schema has\n%s\nwhere a fresh one has\n%s", got[k], want[k])
		}
	}
}

func TestUpgradesAtOnceTakeUpAnOlderProgramsFailure(t *testing.T) {
	t.Parallel()
	db, url := atVersion(t, 6)
	query(t, url, "UPDATE assignq.schema_version SET version = 7, dirty = true")
	var migrators errgroup.Group
	for range 4 {
		migrators.Go(func() error { return db.Migrate(t.Context()) })
	}
	check(t, migrators.Wait())
	expectFreshSchema(t, url)
}

// Each step is planned from what the database records, as after an interruption, and is first tried and undone.
func TestAnUpgradeResumesAtAnyStepAndNoStepCanDeadlock(t *testing.T) {
	t.Parallel()
	_, url := atVersion(t, 4)
	conn, err := pgx.Connect(t.Context(), url)
	check(t, err)
	defer conn.Close(t.Context())
	for {
		transaction, run, err := store.NextMigrationStep(t.Context(), conn)
		if check(t, err); run == nil {
			break
		}
		results, err := conn.PgConn().Exec(t.Context(), `BEGIN;
			CREATE TEMPORARY TABLE older AS SELECT oid, relname FROM pg_class
			WHERE relnamespace = 'assignq'::regnamespace AND relkind IN ('r', 'v');`+transaction+`;
			SELECT count(DISTINCT oid) <= 1 AND count(*) FILTER (WHERE mode = 'ShareLock') = 0, string_agg(relname || ' ' || mode, ', ')
			FROM pg_locks JOIN older ON oid = relation
			WHERE pid = pg_backend_pid() AND mode IN ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock');
			ROLLBACK`).ReadAll()
		check(t, err)
		if locks := results[len(results)-2].Rows[0]; string(locks[0]) != "t" {
			t.Errorf("a step shuts writers out of two tables, or builds an index under a lock (%s):\n%s", locks[1], transaction)
		}
		check(t, run())
	}
	expectFreshSchema(t, url)
}

func TestAnIndexBuildThatWasInterruptedStartsAgain(t *testing.T) {
	t.Parallel()
	db, url := atVersion(t, 10)
	report, err := pgx.Connect(t.Context(), url)
	check(t, err)
	_, err = report.Exec(t.Context(), "BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
	check(t, err)
	var migrator errgroup.Group
	migrator.Go(func() error { return db.Migrate(t.Context()) })
	bed := &testbed.Bed{DatabaseURL: url}
	bed.AwaitSQL(t, `SELECT pg_terminate_backend(pid) FROM pg_stat_progress_create_index
		WHERE datname = current_database() AND phase = 'waiting for old snapshots'`, "t")
	if migrator.Wait() == nil {
		t.Fatal("the migration succeeded without its connection")
	}
	const invalidIndexes = "SELECT count(*) FROM pg_index WHERE NOT indisvalid"
	bed.ExpectSQL(t, invalidIndexes, "1")
	check(t, report.Close(t.Context()))
	check(t, db.Migrate(t.Context()))
	bed.ExpectSQL(t, invalidIndexes, "0")
	expectFreshSchema(t, url)
}

func TestANewerSchemaIsAccepted(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.SQL(t, "UPDATE assignq.schema_version SET version = version + 1")
	check(t, bed.Store.CheckSchema(t.Context()))
	check(t, bed.Store.Migrate(t.Context()))
}

func TestAMalformedURLIsNotEchoed(t *testing.T) {
	if _, err := store.Open("postgres://ana:hunter2%zz@host:port/db", 1); err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Fatalf("got %v", err)
	}
}

func TestLibpqGetsOnlyTheOptionsThatItKnows(t *testing.T) {
	for url, want := range map[string]string{
		"postgres://ana@db/q?pool_max_conns=9":                                    "postgres://ana@db/q",
		"postgres://ana@a,b/q?pool_max_conns=9&sslmode=disable&search_path=x":     "postgres://ana@a,b/q?sslmode=disable",
		"postgres:///q?host=/run&statement_cache_capacity=0&application_name=app": "postgres:///q?host=/run&application_name=app",
		"host=db pool_max_conns=9 dbname=q":                                       "host=db dbname=q",
	} {
		if got, err := store.LibpqURL(url); got != want || err != nil {
			t.Errorf("%s gave %s, %v", url, got, err)
		}
	}
}
