package store

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// Databases and ways of reaching them that cannot work.
var (
	ErrNotUTF8 = errors.New("assignq needs a UTF-8 database, since jobs may hold any text: " +
		"make one with `createdb --encoding UTF8 --template template0`, and move any data there with pg_dump")
	ErrTransactionPooler = errors.New("the database URL leads to a pooler in transaction or statement mode, " +
		"but assignq keeps settings and prepared statements on its connections: use session mode, or reach Postgres directly")
)

// errMalformedURL replaces the parser's own message, which may quote the password.
var errMalformedURL = errors.New("the database URL is malformed: " +
	"write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE, with special characters percent-encoded")

// sessionSettings override what a role or a database may have set.
//
//   - Guarded updates need read committed, under which an UPDATE that waited for a row tests its guard again.
//   - extra_float_digits makes floats print exactly in reports.
//   - Sequential scans are off because a plan made while a table is small is cached, and would scan the whole table
//     once a burst has grown it.
//   - That inflates some cost estimates, which would trigger JIT compilation, so JIT is off too.
const sessionSettings = `SET default_transaction_isolation = 'read committed'; SET extra_float_digits = 1;
	SET enable_seqscan = off; SET jit = off`

// connectionCheck vets each new connection of a pool.
type connectionCheck struct{ sessionsAreOwn atomic.Bool }

func (c *connectionCheck) prepare(ctx context.Context, conn *pgx.Conn) error {
	if encoding := conn.PgConn().ParameterStatus("server_encoding"); encoding != "UTF8" {
		return fmt.Errorf("the database's encoding is %s, and %w", encoding, ErrNotUTF8)
	}
	if !c.sessionsAreOwn.Load() {
		if err := refuseSharedSession(ctx, conn); err != nil {
			return err
		}
		c.sessionsAreOwn.Store(true)
	}
	_, err := conn.Exec(ctx, sessionSettings)
	return err
}

// refuseSharedSession detects a pooler that shares one server process among clients between transactions. Behind
// such a pooler, either a second connection gets our process, or its open transaction occupies the process that we
// would get next, so that ours changes.
func refuseSharedSession(ctx context.Context, conn *pgx.Conn) error {
	own, err := serverProcess(ctx, conn.PgConn(), "")
	if err != nil || own == strconv.FormatUint(uint64(conn.PgConn().PID()), 10) { // no pooler: one would announce a made-up pid
		return err
	}
	// A pooler in session mode may have no room for a second connection, which is no fault.
	probing, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	if second, err := pgconn.ConnectConfig(probing, &conn.Config().Config); err == nil {
		defer second.Close(probing)
		if other, _ := serverProcess(probing, second, ""); other == own {
			return ErrTransactionPooler
		}
		_, _ = serverProcess(probing, second, "BEGIN;")
	}
	again, err := serverProcess(ctx, conn.PgConn(), "")
	if err == nil && again != own {
		return ErrTransactionPooler
	}
	return err
}

func serverProcess(ctx context.Context, conn *pgconn.PgConn, prelude string) (string, error) {
	results, err := conn.Exec(ctx, prelude+"SELECT pg_backend_pid()").ReadAll()
	if err != nil {
		return "", err
	}
	return string(results[len(results)-1].Rows[0][0]), nil
}

// explainRefusal adds the likely cause to errors that do not state it, and reports whether to keep the connection.
func explainRefusal(conn *pgconn.PgConn, refusal *pgconn.PgError) (keep bool) {
	const readOnlyTransaction, duplicateStatement, unknownStatement = "25006", "42P05", "26000"
	switch {
	case refusal.Code == readOnlyTransaction && conn.ParameterStatus("in_hot_standby") == "on":
		refusal.Message += ": the server is a standby, which serves only commands that read; " +
			"name the primary, or both with target_session_attrs=read-write"
		return false // after a failover, a new connection may reach the primary
	case refusal.Code == readOnlyTransaction && conn.ParameterStatus("default_transaction_read_only") == "on":
		refusal.Message += ": the role or the database sets default_transaction_read_only"
		return false
	case refusal.Code == duplicateStatement || refusal.Code == unknownStatement:
		refusal.Message += ": most likely " + ErrTransactionPooler.Error()
	}
	return !strings.EqualFold(refusal.Severity, "FATAL")
}

// LibpqURL returns a database URL without the options that only this program knows, such as
// pool_max_conns, for which psql and pg_dump would refuse it.
func LibpqURL(url string) (string, error) {
	config, err := pgconn.ParseConfig(url)
	if err != nil {
		return "", errMalformedURL
	}
	for option := range config.RuntimeParams {
		if option != "application_name" && option != "options" && option != "client_encoding" {
			name := regexp.QuoteMeta(option)
			url = regexp.MustCompile(`([?&])`+name+`=[^&]*&?|(^|\s)`+name+`\s*=\s*('[^']*'|\S*)`).ReplaceAllString(url, "$1")
			url = strings.TrimRight(url, "?&")
		}
	}
	return url, nil
}
