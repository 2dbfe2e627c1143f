package cli

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

func TestTheEmbeddedStackHasAURLWhileItRuns(t *testing.T) {
	t.Setenv(databaseVariable, "")
	t.Setenv(redisVariable, "")
	t.Setenv(dataVariable, filepath.Join(t.TempDir(), "my data"))
	if _, stderr, code := runOffline(t, "database-url"); code != exitUsage || !strings.Contains(stderr, "assignq up") {
		t.Errorf("with nothing running: exit code %d, %s", code, stderr)
	}
	s, err := connect(t.Context(), needs{})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	stdout, stderr, code := runOffline(t, "database-url")
	if code != 0 || !strings.Contains(stdout, "host=") {
		t.Fatalf("exit code %d: %s%s", code, stdout, stderr)
	}
	conn, err := pgx.Connect(t.Context(), strings.TrimSpace(stdout))
	if err != nil {
		t.Fatalf("%s: %v", stdout, err)
	}
	_ = conn.Close(t.Context())
}
