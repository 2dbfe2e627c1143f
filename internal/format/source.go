package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/format/scan"
	"assignq/internal/phrase"
)

// Source is one file, upload or stream.
type Source struct {
	// Name is what messages and default ids call it. Its extension is a hint to the format.
	Name string
	// MediaType is an optional hint to the format.
	MediaType string
	// Role is empty for a source of jobs, or one of Roles.
	Role string
	Open func() (io.ReadCloser, error)
}

// Files turns paths into sources. A folder gives its files and those of its folders in order of
// name, but for hidden files, lock files and READMEs. The path "-" is stdin.
func Files(paths []string, stdin io.Reader) (sources []Source, err error) {
	for k, path := range paths {
		if path == "-" && slices.Contains(paths[:k], "-") {
			return nil, errors.New("standard input (-) can be read only once")
		}
		source, err := File(path, stdin)
		found := []Source{source}
		if errors.Is(err, errFolder) {
			found, err = filesIn(path, nil)
		}
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("the folder %s holds no files to read", phrase.Printable(path))
		}
		sources = append(sources, found...)
	}
	return sources, nil
}

var errFolder = errors.New("is a folder")

// File is Files for a path that must not be a folder.
func File(path string, stdin io.Reader) (Source, error) {
	if path == "-" {
		return Source{Name: "stdin",
			Open: func() (io.ReadCloser, error) { return scan.StandardInput{Reader: stdin}, nil }}, nil
	}
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		err = fmt.Errorf("%s %w", phrase.Printable(path), errFolder)
	}
	return fileSource(path), err
}

func fileSource(path string) Source {
	return Source{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}
}

// filesIn returns the file at a path, or those of the folder there. It follows links, but never back into one of the
// folders above.
func filesIn(path string, above []fs.FileInfo) (sources []Source, err error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.Mode().IsRegular():
		return []Source{fileSource(path)}, nil
	case !info.IsDir() || slices.ContainsFunc(above, func(other fs.FileInfo) bool { return os.SameFile(info, other) }):
		return nil, nil
	}
	entries, err := os.ReadDir(path)
	for _, entry := range entries {
		if err == nil && !isClutter(entry.Name()) {
			var found []Source
			found, err = filesIn(filepath.Join(path, entry.Name()), append(above, info))
			sources = append(sources, found...)
		}
	}
	return sources, err
}

func isClutter(name string) bool {
	name = strings.ToLower(name)
	stem, _, _ := strings.Cut(name, ".")
	return stem == "" || strings.HasPrefix(name, "~$") || strings.HasSuffix(name, "~") || strings.HasSuffix(name, ".lock") ||
		slices.Contains([]string{"readme", "license", "licence", "__macosx"}, stem) || name == "thumbs.db" ||
		name == "desktop.ini"
}

// idStems gives each source a distinct start for default ids: its file name, or its whole path
// if another has the same file name.
func idStems(sources []Source, jobID string) []string {
	uses := make(map[string]int, len(sources))
	for _, source := range sources {
		if hasJobs(source) {
			uses[filepath.Base(source.Name)]++
		}
	}
	stems := make([]string, len(sources))
	taken := make(map[string]int, len(sources))
	for k, source := range sources {
		if !hasJobs(source) {
			continue
		}
		stem := filepath.Base(source.Name)
		if source.Name == "" {
			stem = "input"
		} else if uses[stem] > 1 {
			stem = source.Name
		}
		stem = stemOf(cmp.Or(jobID, stem))
		taken[stem]++
		if taken[stem] > 1 {
			stem += "~" + strconv.Itoa(taken[stem])
		}
		stems[k] = stem
	}
	return stems
}

// stemOf makes a name fit for the start of an id, with room for a sheet or a line number.
func stemOf(name string) string { return phrase.Shorten(scan.Storable(name), 400) }

// extension returns a name's extension in lower case, less that of any compression.
func extension(name string) string {
	name = strings.ToLower(name)
	for _, packed := range []string{".gz", ".zst", ".zstd"} {
		name = strings.TrimSuffix(name, packed)
	}
	return filepath.Ext(name)
}
