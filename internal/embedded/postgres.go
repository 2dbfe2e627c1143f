package embedded

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

const (
	superuser    = "assignq"
	port         = "5432" // only names the socket: no TCP port is opened
	lifelineName = "lifeline"
	logName      = "postgres.log"
	maxLogBytes  = 8 << 20
	// stopPatience allows for the checkpoint that ends a heavy run.
	stopPatience = 2 * time.Minute
	// startAttempts covers the seconds in which a killed server's backends still hold its memory.
	startAttempts = 5
)

// settings favour bulk loads, and keep every guarantee of durability. The server often lives for
// seconds, so a large cache would cost more to fault in and to write out than it saves over the system's.
var settings = []string{
	"listen_addresses=", "port=" + port, "max_connections=200", "shared_buffers=16MB", "wal_buffers=2MB",
	"work_mem=32MB", "jit=off",
	"wal_level=minimal", "max_wal_senders=0", "max_wal_size=2GB", "wal_init_zero=off", "log_checkpoints=off",
	"backend_flush_after=2MB", // writes reach the disk during a run, and not while its user waits for the shutdown
}

// watchdog becomes Postgres, after leaving behind a child that stops it when the lifeline on
// descriptor 4 closes. The child checks the pid file, lest the pid be another process's by then.
const watchdog = `(read -r _ <&4; read -r pid < "$PGDATA/postmaster.pid" && [ "$pid" = $$ ] && kill -INT $$; exit 0) 2>/dev/null &
exec "$@" 4<&-`

// postgres is the server of one data folder, whichever process started it.
type postgres struct {
	config  Config
	home    string // holds the cluster, and belongs to the server's account
	sockets string
	account *syscall.Credential
	exited  chan struct{} // closes when a server that this process started has been reaped
}

func newPostgres(config Config) (p *postgres, err error) {
	p = &postgres{config: config, home: filepath.Join(config.Folder, "postgres")}
	p.sockets = socketFolder(p.home)
	if p.account, err = ServerAccount(p.home); err != nil {
		return nil, err
	}
	return p, makePrivate(p.home, p.account)
}

// ensureRunning returns once the server accepts connections.
func (p *postgres) ensureRunning(ctx context.Context) error {
	for p.listening() {
		if status, _ := p.state(); status == "ready" {
			return nil
		}
		if err := pause(ctx); err != nil {
			return err
		}
	}
	version, err := os.ReadFile(filepath.Join(p.home, "data", "PG_VERSION"))
	if err != nil && !os.IsNotExist(err) {
		return err
	}
	major, _ := strconv.Atoi(strings.TrimSpace(string(version)))
	binaries, err := FindPostgres(p.config.Binaries, major)
	if err != nil {
		return err
	}
	if err := makePrivate(p.sockets, p.account); err != nil {
		return err
	}
	if _, err := os.Stat(filepath.Join(p.home, "data")); os.IsNotExist(err) {
		if err := p.initialise(binaries); err != nil {
			return err
		}
	}
	for attempt := 1; ; attempt++ {
		p.clearMisleadingLocks()
		if err = p.start(ctx, binaries); err == nil || ctx.Err() != nil || attempt == startAttempts {
			return err
		}
		time.Sleep(time.Duration(attempt) * 200 * time.Millisecond)
	}
}

// initialise builds the cluster under another name, so that an interrupted one is never taken for data.
func (p *postgres) initialise(binaries string) error {
	abandoned, _ := os.ReadDir(p.home)
	for _, entry := range abandoned {
		if strings.HasPrefix(entry.Name(), "draft-") {
			_ = os.RemoveAll(filepath.Join(p.home, entry.Name()))
		}
	}
	draft := fmt.Sprintf("draft-%d", os.Getpid())
	defer os.RemoveAll(filepath.Join(p.home, draft))
	command, home, err := p.command(filepath.Join(binaries, "initdb"))
	if err != nil {
		return err
	}
	defer command.ExtraFiles[0].Close()
	command.Args = append(command.Args, "-D", filepath.Join(home, draft), "-U", superuser, "--auth-local=trust",
		"--auth-host=reject", "-E", "UTF8", "--locale=C")
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("create the database in %s: %w\n%s", p.home, err, output)
	}
	if err := os.Rename(filepath.Join(p.home, draft), filepath.Join(p.home, "data")); err != nil {
		return err
	}
	return command.ExtraFiles[0].Sync()
}

// command prepares a program to run under the server's account, and says what it must call the
// home folder. That account may be barred from the folders above, as from root's own, so on
// Linux it is handed the folder itself, open.
func (p *postgres) command(program string) (command *exec.Cmd, home string, err error) {
	folder, err := os.Open(p.home)
	if err != nil {
		return nil, "", err
	}
	home = p.home
	if _, err := os.Stat("/proc/self/fd"); err == nil && p.account != nil {
		home = "/proc/self/fd/3"
	}
	command = exec.Command(program)
	command.Dir, command.ExtraFiles = "/", []*os.File{folder}
	command.Env = []string{"PATH=/usr/bin:/bin", "LC_ALL=C", "PGDATA=" + filepath.Join(home, "data")}
	// Without these, glibc hands COPY's memory back to the system after every chunk, and faults it in again.
	command.Env = append(command.Env, "MALLOC_TRIM_THRESHOLD_=33554432", "MALLOC_MMAP_THRESHOLD_=16777216")
	for _, name := range []string{"TZ", "LD_LIBRARY_PATH"} {
		if value := os.Getenv(name); value != "" {
			command.Env = append(command.Env, name+"="+value)
		}
	}
	// Its own session keeps the terminal's Ctrl-C from reaching a server that others still use.
	command.SysProcAttr = &syscall.SysProcAttr{Credential: p.account, Setsid: true}
	return command, home, nil
}

func (p *postgres) start(ctx context.Context, binaries string) error {
	command, home, err := p.command("/bin/sh")
	if err != nil {
		return err
	}
	defer command.ExtraFiles[0].Close()
	descriptor, err := unix.Open(filepath.Join(p.config.Folder, lifelineName), unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return fmt.Errorf("open the lifeline: %w", err)
	}
	lifeline := os.NewFile(uintptr(descriptor), lifelineName)
	defer lifeline.Close()
	log, err := p.openLog()
	if err != nil {
		return err
	}
	defer log.Close()

	sockets := p.sockets
	if sockets == p.home {
		sockets = home
	}
	command.Args = append(command.Args, "-c", watchdog, "assignq-postgres", filepath.Join(binaries, "postgres"), "-k",
		`"`+sockets+`"`)
	for _, setting := range settings {
		command.Args = append(command.Args, "-c", setting)
	}
	command.ExtraFiles = append(command.ExtraFiles, lifeline)
	command.Stdout, command.Stderr = log, log
	if err := command.Start(); err != nil {
		return fmt.Errorf("start Postgres: %w", err)
	}
	exited := make(chan struct{})
	p.exited = exited
	go func() {
		_ = command.Wait()
		close(exited)
	}()

	for {
		if pid, status := p.pidFile(); pid == command.Process.Pid && status == "ready" {
			return nil
		}
		select {
		case <-exited:
			return fmt.Errorf("the embedded Postgres did not start, and its data is untouched. %s ends:\n%s",
				log.Name(), lastLines(log.Name()))
		default:
		}
		if err := pause(ctx); err != nil {
			_ = command.Process.Signal(os.Interrupt)
			return err
		}
	}
}

func (p *postgres) openLog() (*os.File, error) {
	path := filepath.Join(p.config.Folder, logName)
	if info, err := os.Stat(path); err == nil && info.Size() > maxLogBytes {
		_ = os.Rename(path, path+".old")
	}
	return os.OpenFile(path, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
}

func lastLines(path string) string {
	content, _ := os.ReadFile(path)
	lines := strings.Split(strings.TrimSpace(string(content)), "\n")
	return strings.Join(lines[max(0, len(lines)-4):], "\n")
}

// awaitStop stops the server if it runs, and waits until it has gone.
func (p *postgres) awaitStop() {
	pid, status := p.pidFile()
	if pid != 0 && p.listening() {
		_ = unix.Kill(pid, unix.SIGINT) // the watchdog has most likely done so already
	} else if status != "stopping" && p.exited == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), stopPatience)
	defer cancel()
	for _, running := p.state(); running && pause(ctx) == nil; {
		_, running = p.state()
	}
	if p.exited != nil {
		select {
		case <-p.exited:
		case <-ctx.Done():
		}
	}
}

func (p *postgres) removeSockets() {
	if p.sockets != p.home {
		_ = os.Remove(p.sockets)
	}
}
