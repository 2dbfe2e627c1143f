package store

import (
	"context"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"assignq/migrations"
)

// A migrationStep is a piece of a migration's file that commits by itself.
//
// Submitters lock batches before chunks, and workers chunks before batches, so a transaction that alters both
// tables deadlocks with one or the other. A step therefore locks one table or view exclusively at most, and never
// waits for a lock while it holds one that they need. Slow work, such as building an index or filling a table, is a
// step of its own that takes no exclusive lock.
type migrationStep struct {
	version int
	// concurrently are statements that Postgres runs only outside a transaction. They may be repeated.
	concurrently []string
	// transaction follows them, and ends by recording how far the migration has come.
	transaction string
}

// These find statements by the start of a line, so a function's body must be indented.
var (
	stepStart = regexp.MustCompile(`(?m)^(ALTER TABLE|CREATE TABLE|CREATE TRIGGER|CREATE OR REPLACE VIEW|INSERT INTO) `)
	// Its groups are the verb and the index's name.
	indexStatement = regexp.MustCompile(`(?m)^(CREATE INDEX|CREATE UNIQUE INDEX|DROP INDEX) (?:assignq\.)?(\w+)[^;]*;`)
)

// A migration under way is recorded in the comment on schema_version. A new column would halt logical replication.
const progressComment = "Migration %d is applied up to byte %d"

// pendingSteps returns what remains to be done to the database.
func pendingSteps(ctx context.Context, conn *pgx.Conn) (steps []migrationStep, err error) {
	var applied int
	var comment string
	const progress = "SELECT (" + appliedVersion + `),
		coalesce(obj_description('assignq.schema_version'::regclass, 'pg_class'), '')`
	if err := conn.QueryRow(ctx, progress).Scan(&applied, &comment); err != nil {
		return nil, err
	}
	files, err := upFiles()
	if err != nil {
		return nil, err
	}
	if applied == 0 { // a new database needs no steps, and a concurrent index build would wait for others
		return []migrationStep{{version: len(files), transaction: strings.Join(files, "") + recordVersion(len(files))}}, nil
	}
	var begun, from int
	if _, err := fmt.Sscanf(comment, progressComment, &begun, &from); err != nil || begun != applied+1 {
		from = 0
	}
	for version := applied + 1; version <= len(files); version, from = version+1, 0 {
		steps = append(steps, cutIntoSteps(version, files[version-1], from, strings.Join(files[version:], ""))...)
	}
	return steps, nil
}

func upFiles() (texts []string, err error) {
	names, _ := fs.Glob(migrations.Files, "*.up.sql")
	for _, name := range names {
		text, err := migrations.Files.ReadFile(name)
		if err != nil {
			return nil, err
		}
		texts = append(texts, string(text))
	}
	return texts, nil
}

// cutIntoSteps divides a migration's file into steps, starting at byte from. It does not build an index that a
// later migration drops, since the reason for dropping it may be that some stored rows do not fit in it.
func cutIntoSteps(version int, file string, from int, later string) (steps []migrationStep) {
	ends := []int{len(file)}
	for _, match := range stepStart.FindAllStringIndex(file, -1) {
		ends = append(ends, match[0])
	}
	for _, match := range indexStatement.FindAllStringIndex(file, -1) {
		ends = append(ends, match...)
	}
	slices.Sort(ends)
	for _, end := range ends {
		if end <= from {
			continue
		}
		step := migrationStep{version: version, transaction: file[from:end]}
		if match := indexStatement.FindStringSubmatch(step.transaction); match != nil {
			statement, verb, name := match[0], match[1], match[2]
			// A build that was interrupted has left an invalid index.
			step.concurrently, step.transaction = []string{"DROP INDEX CONCURRENTLY IF EXISTS assignq." + name}, ""
			if verb != "DROP INDEX" && !strings.Contains(later, "DROP INDEX assignq."+name+";") {
				step.concurrently = append(step.concurrently, strings.Replace(statement, verb, verb+" CONCURRENTLY", 1))
			}
		}
		if from = end; end == len(file) {
			step.transaction += recordVersion(version)
		} else {
			step.transaction += fmt.Sprintf("COMMENT ON TABLE assignq.schema_version IS '"+progressComment+"'", version, end)
		}
		steps = append(steps, step)
	}
	return steps
}

func recordVersion(version int) string {
	return fmt.Sprintf(`DELETE FROM assignq.schema_version;
		INSERT INTO assignq.schema_version (version, dirty) VALUES (%d, false);
		COMMENT ON TABLE assignq.schema_version IS NULL`, version)
}

// run gives up if the transaction waits longer than lockWait for a lock. The concurrent statements may wait much
// longer, since they block nobody meanwhile.
func (m migrationStep) run(ctx context.Context, conn *pgx.Conn, lockWait time.Duration) error {
	execute := func(statements string, wait time.Duration) error {
		_, err := conn.Exec(ctx, fmt.Sprint("SET lock_timeout = ", wait.Milliseconds()))
		if err == nil {
			_, err = conn.Exec(ctx, statements) // Postgres runs the statements of one message as one transaction
		}
		return err
	}
	for _, statement := range m.concurrently {
		if err := execute(statement, migrationTimeout); err != nil {
			return err
		}
	}
	return execute(m.transaction, lockWait)
}
