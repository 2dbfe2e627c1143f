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

// errMalformedURL stands in for the parser's own message, which may quote the password.
var errMalformedURL = errors.New("the database URL is malformed: write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE, with special characters percent-encoded")

// sessionSettings override what a role or a database may have set.
//
// Guarded updates need read committed, and reports need every digit. The planner's two keep each
// statement on its index: a plan made while a table is small is kept, and would scan the whole table
// once a burst has grown it. Ruling that out inflates some estimates, which must not set off compilation.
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

// refuseSharedSession finds out whether a pooler lends a connection's server process to others between
// transactions. If so, a second connection either gets that process, or takes the one that was next in line.
func refuseSharedSession(ctx context.Context, conn *pgx.Conn) error {
	own, err := serverProcess(ctx, conn.PgConn(), "")
	if err != nil || own == strconv.FormatUint(uint64(conn.PgConn().PID()), 10) { // a pooler makes up the number that it tells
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

// explainRefusal adds the cause to errors whose own words hide it, and reports whether the connection is worth keeping.
func explainRefusal(conn *pgconn.PgConn, refusal *pgconn.PgError) (keep bool) {
	const readOnlyTransaction, duplicateStatement, unknownStatement = "25006", "42P05", "26000"
	switch {
	case refusal.Code == readOnlyTransaction && conn.ParameterStatus("in_hot_standby") == "on":
		refusal.Message += ": the server is a standby, which serves only commands that read; name the primary, or both with target_session_attrs=read-write"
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
