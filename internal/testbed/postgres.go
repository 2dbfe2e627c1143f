package testbed

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"syscall"

	"github.com/jackc/pgx/v5"

	"assignq/internal/embedded"
)

// Postgres is a private cluster.
type Postgres struct {
	server
	// Binaries is the folder of psql, pg_dump and the rest.
	Binaries  string
	databases atomic.Int32
}

// StartPostgres makes and starts a cluster with the given settings, such as "fsync=off".
func StartPostgres(settings ...string) (*Postgres, error) {
	binaries, err := embedded.FindPostgres(os.Getenv("ASSIGNQ_POSTGRES_BIN"), 0)
	if err != nil {
		return nil, err
	}
	base, port, err := newServer()
	if err != nil {
		return nil, err
	}
	p := &Postgres{server: base, Binaries: binaries}
	account, err := embedded.ServerAccount(p.folder)
	if err == nil && account != nil {
		err = os.Chown(p.folder, int(account.Uid), int(account.Gid))
	}
	if err != nil {
		return nil, err
	}
	program := func(name string, args ...string) *exec.Cmd {
		command := exec.Command(filepath.Join(binaries, name),
			append([]string{"-D", filepath.Join(p.folder, "data")}, args...)...)
		command.Dir, command.Env, command.SysProcAttr = p.folder, []string{"LC_ALL=C"}, &syscall.SysProcAttr{Credential: account}
		return command
	}
	if output, err := program("initdb", "-U", "assignq", "-A", "trust", "-E", "UTF8", "--locale=C",
		"--no-sync").CombinedOutput(); err != nil {
		return nil, fmt.Errorf("initdb: %w\n%s", err, output)
	}
	args := []string{"-h", "127.0.0.1", "-p", port, "-k", "", "-c", "max_connections=300"}
	for _, setting := range settings {
		args = append(args, "-c", setting)
	}
	p.command = func() *exec.Cmd { return program("postgres", args...) }
	p.ready = func() error { return p.Exec("SELECT 1") }
	return p, p.Start()
}

// Exec runs a statement as the superuser, outside any of the databases made by NewDatabase.
func (p *Postgres) Exec(statement string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, p.url("postgres"))
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, statement)
	return err
}

// NewDatabase makes an empty database and returns its URL.
func (p *Postgres) NewDatabase() (string, error) {
	name := fmt.Sprintf("test%d", p.databases.Add(1))
	return p.url(name), p.Exec("CREATE DATABASE " + name)
}

func (p *Postgres) url(database string) string {
	return "postgres://assignq@" + p.Address + "/" + database + "?sslmode=disable"
}
