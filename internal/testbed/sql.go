package testbed

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// patience is far beyond what anything should take, so that a slow machine fails no test.
const patience = 2 * time.Minute

// Query runs statements on a connection of its own, and returns the last one's rows:
// a line each, with | between the values.
func Query(databaseURL, statements string) (string, error) {
	ctx := context.Background()
	conn, err := pgconn.Connect(ctx, databaseURL)
	if err != nil {
		return "", err
	}
	defer conn.Close(ctx)
	results, err := conn.Exec(ctx, statements).ReadAll()
	if err != nil {
		return "", err
	}
	var lines []string
	for _, row := range results[len(results)-1].Rows {
		values := make([]string, len(row))
		for k, value := range row {
			values[k] = string(value)
		}
		lines = append(lines, strings.Join(values, "|"))
	}
	return strings.Join(lines, "\n"), nil
}

// SQL is Query on the bed's database.
func (b *Bed) SQL(t testing.TB, statements string) string {
	t.Helper()
	rows, err := Query(b.DatabaseURL, statements)
	must(t, err)
	return rows
}

// ExpectSQL fails the test unless the statements give these rows.
func (b *Bed) ExpectSQL(t testing.TB, statements, want string) {
	t.Helper()
	if got := b.SQL(t, statements); got != want {
		t.Fatalf("%s\ngave\n%s\nwant\n%s", statements, got, want)
	}
}

// AwaitSQL waits until the statements give these rows.
func (b *Bed) AwaitSQL(t testing.TB, statements, want string) {
	t.Helper()
	Await(t, statements+" to give "+want, func() bool {
		got, err := Query(b.DatabaseURL, statements)
		return err == nil && got == want
	})
}

// Await waits for something that gives no signal, such as another process's progress.
func Await(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for start := time.Now(); !happened(); time.Sleep(min(10*time.Millisecond+time.Since(start)/20, 250*time.Millisecond)) {
		if time.Since(start) > patience {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}
