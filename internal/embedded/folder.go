package embedded

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/user"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// maxSocketFolder leaves room for a socket's name within the hundred or so bytes that its path may have.
const maxSocketFolder = 80

// DefaultFolder is the data folder of the current user.
func DefaultFolder() (string, error) {
	if base := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(base) {
		return filepath.Join(base, "assignq"), nil
	}
	if runtime.GOOS == "darwin" && os.Geteuid() == 0 {
		return "/var/db/assignq", nil // Postgres's account cannot enter root's home
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("find a data folder: %w; set ASSIGNQ_DATA", err)
	}
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Application Support", "assignq"), nil
	}
	return filepath.Join(home, ".local", "share", "assignq"), nil
}

// prepareFolder creates the folder, and returns the one path by which all processes know it.
func prepareFolder(folder string) (string, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(folder)
}

// ServerAccount returns who must run a Postgres that keeps its files in folder, or nil for the
// current user. Postgres refuses to run as root, which therefore borrows an unprivileged account.
func ServerAccount(folder string) (*syscall.Credential, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	if info, err := os.Stat(folder); err == nil {
		if owner := info.Sys().(*syscall.Stat_t); owner.Uid != 0 {
			return &syscall.Credential{Uid: owner.Uid, Gid: owner.Gid}, nil
		}
	}
	for _, name := range []string{"postgres", "_postgres", "nobody"} {
		if account, err := user.Lookup(name); err == nil {
			uid, _ := strconv.ParseInt(account.Uid, 10, 64)
			gid, _ := strconv.ParseInt(account.Gid, 10, 64)
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, nil
		}
	}
	return nil, fmt.Errorf("this system has no postgres or nobody account, and Postgres cannot run as root: run assignq as an ordinary user")
}

// makePrivate makes sure of a folder that only the server's account can enter. Connections
// are not asked for a password, so this is what keeps other users out.
func makePrivate(folder string, account *syscall.Credential) error {
	if err := os.Mkdir(folder, 0o700); err != nil && !os.IsExist(err) {
		return err
	}
	info, err := os.Lstat(folder)
	if err != nil {
		return err
	}
	owner, wanted := info.Sys().(*syscall.Stat_t).Uid, uint32(os.Geteuid())
	if account != nil {
		if wanted = account.Uid; owner == 0 && info.IsDir() {
			if err := os.Lchown(folder, int(account.Uid), int(account.Gid)); err != nil {
				return err
			}
			owner = wanted
		}
	}
	if !info.IsDir() || owner != wanted {
		return fmt.Errorf("%s is not a folder of this user's own: run as its owner, or set ASSIGNQ_DATA to another folder", folder)
	}
	return os.Chmod(folder, 0o700)
}

// socketFolder is the server's own folder, unless its path is too long for a socket or would read as a list.
func socketFolder(home string) string {
	if len(home) <= maxSocketFolder && !strings.ContainsAny(home, `,"`) {
		return home
	}
	return fmt.Sprintf("/tmp/assignq-%.8x", sha256.Sum256([]byte(home)))
}
