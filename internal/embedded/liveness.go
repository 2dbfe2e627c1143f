package embedded

import (
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

func (p *postgres) pidPath() string { return filepath.Join(p.home, "data", "postmaster.pid") }
func (p *postgres) socket() string  { return filepath.Join(p.sockets, ".s.PGSQL."+port) }

// state reports what the server's pid file says, and whether its process exists.
func (p *postgres) state() (status string, running bool) {
	pid, status := p.pidFile()
	if pid == 0 || errors.Is(unix.Kill(pid, 0), unix.ESRCH) || surelyNotPostgres(pid) {
		return "", false
	}
	return status, true
}

func (p *postgres) pidFile() (pid int, status string) {
	const statusLine = 7
	content, _ := os.ReadFile(p.pidPath())
	lines := strings.Split(string(content), "\n")
	if pid, _ = strconv.Atoi(lines[0]); len(lines) > statusLine {
		status = strings.TrimSpace(lines[statusLine])
	}
	return max(pid, 0), status
}

// listening tells a live server from a pid file that outlasted a crash or a reboot,
// whose pid may by now be another process's.
func (p *postgres) listening() bool {
	conn, err := net.Dial("unix", p.socket())
	if err == nil {
		_ = conn.Close()
	}
	return err == nil || errors.Is(err, unix.EAGAIN)
}

// surelyNotPostgres reports whether a pid is a zombie's or another program's, where the system can tell.
func surelyNotPostgres(pid int) bool {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	_, state, isPostgres := strings.Cut(string(stat), " (post")
	return err == nil && (!isPostgres || strings.Contains(state, ") Z "))
}

// clearMisleadingLocks removes a dead server's lock files if their pid is in use again, as is
// usual in a restarted container. Postgres would take that process for itself, and refuse to start.
func (p *postgres) clearMisleadingLocks() {
	if pid, _ := p.pidFile(); pid != 0 && surelyNotPostgres(pid) {
		_ = os.Remove(p.pidPath())
		_ = os.Remove(p.socket() + ".lock")
	}
}
