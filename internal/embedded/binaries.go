package embedded

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
)

// oldestPostgres is the first major version that has all the schema uses.
const oldestPostgres = 13

var usualFolders = []string{
	"/usr/lib/postgresql/*/bin", // Debian and Ubuntu
	"/usr/pgsql-*/bin",          // RHEL
	"/usr/libexec/postgresql*",  // Alpine
	"/opt/homebrew/opt/postgresql*/bin", "/usr/local/opt/postgresql*/bin", "/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin", "/usr/local/pgsql/bin",
}

var majorVersion = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// FindPostgres returns the folder of Postgres's server programs: the one given, the one on PATH,
// or the newest in the usual places. Unless major is 0, only that major version will do.
func FindPostgres(given string, major int) (string, error) {
	if given != "" {
		version := versionIn(given)
		if version == 0 {
			return "", fmt.Errorf("ASSIGNQ_POSTGRES_BIN is %s, which holds no working postgres and initdb", given)
		}
		if major != 0 && version != major {
			return "", fmt.Errorf("ASSIGNQ_POSTGRES_BIN holds Postgres %d, but the data folder was made by Postgres %d",
				version, major)
		}
		return filepath.Abs(given)
	}
	suits := func(version int) bool { return version == major || major == 0 && version >= oldestPostgres }
	if link, err := exec.LookPath("postgres"); err == nil {
		if path, err := filepath.EvalSymlinks(link); err == nil && suits(versionIn(filepath.Dir(path))) {
			return filepath.Dir(path), nil
		}
	}
	versions := map[string]int{}
	var folders []string
	for _, pattern := range usualFolders {
		matches, _ := filepath.Glob(pattern)
		for _, folder := range matches {
			if versions[folder] = versionIn(folder); suits(versions[folder]) {
				folders = append(folders, folder)
			}
		}
	}
	switch {
	case len(folders) > 0:
		return slices.MaxFunc(folders, func(a, b string) int { return cmp.Compare(versions[a], versions[b]) }), nil
	case major != 0:
		return "", fmt.Errorf("the data folder was made by Postgres %d, which is not installed: install it, or set ASSIGNQ_POSTGRES_BIN to its programs. The data is untouched", major)
	}
	return "", errors.New("the embedded stack needs Postgres " + strconv.Itoa(oldestPostgres) + " or later, which is not installed. Install it with:\n\n    " +
		installCommand() + "\n\nor solve without storing anything: assignq solve FILE")
}

// versionIn returns the major version of the server in a folder, or 0 if there is none.
func versionIn(folder string) int {
	if _, err := os.Stat(filepath.Join(folder, "initdb")); err != nil {
		return 0
	}
	output, _ := exec.Command(filepath.Join(folder, "postgres"), "--version").Output()
	match := majorVersion.FindSubmatch(output)
	if match == nil {
		return 0
	}
	version, _ := strconv.Atoi(string(match[1]))
	return version
}

func installCommand() string {
	if runtime.GOOS == "darwin" {
		return "brew install postgresql@17"
	}
	sudo := "sudo "
	if os.Geteuid() == 0 {
		sudo = ""
	}
	for _, manager := range [][2]string{
		{"dnf", "dnf install postgresql-server"}, {"apk", "apk add postgresql"},
		{"pacman", "pacman -S postgresql"}, {"zypper", "zypper install postgresql-server"},
	} {
		if _, err := exec.LookPath(manager[0]); err == nil {
			return sudo + manager[1]
		}
	}
	return sudo + "apt-get install postgresql"
}
