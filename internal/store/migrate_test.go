package store_test

import (
	"errors"
	"io/fs"
	"strings"
	"testing"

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

	check(t, db.MigrateDown(t.Context()))
	left, err := testbed.Query(url, `SELECT relname FROM pg_class WHERE relnamespace = 'assignq'::regnamespace AND relkind <> 'i'
		UNION ALL SELECT proname FROM pg_proc WHERE pronamespace = 'assignq'::regnamespace`)
	if check(t, err); left != "schema_version" {
		t.Fatalf("going down left %q", left)
	}
	check(t, db.Migrate(t.Context()))
}

func TestAnInterruptedMigrationIsTakenUpAgain(t *testing.T) {
	t.Parallel()
	db, url := emptyDatabase(t)
	check(t, db.MigrateTo(t.Context(), 1))
	_, err := testbed.Query(url, "UPDATE assignq.schema_version SET version = 2, dirty = true")
	check(t, err)
	check(t, db.Migrate(t.Context()))
	_, err = testbed.Query(url, "SELECT FROM assignq.job_results")
	check(t, err)
}

func TestANewerSchemaIsAccepted(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.SQL(t, "UPDATE assignq.schema_version SET version = version + 1")
	check(t, bed.Store.CheckSchema(t.Context()))
	check(t, bed.Store.Migrate(t.Context()))
}

func TestEveryMigrationClearsItsOwnDirtyMark(t *testing.T) {
	names, err := fs.Glob(migrations.Files, "*.up.sql")
	check(t, err)
	for _, name := range names {
		text, err := migrations.Files.ReadFile(name)
		if check(t, err); !strings.HasSuffix(string(text), "UPDATE assignq.schema_version SET dirty = false;\n") {
			t.Errorf("%s does not end by clearing the mark", name)
		}
	}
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
