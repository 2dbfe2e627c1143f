package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"assignq/internal/format"
)

// InputFlags name the files to read, and say how to read them.
type InputFlags struct {
	Files  []string `arg:"" optional:"" name:"file" help:"A file, a folder, or - for standard input. Points need none."`
	DryRun bool     `group:"Reading files" help:"Show how each file is understood, and do nothing else."`
	ProblemFlags
	Reading      format.Options `embed:""`
	RowLoads     []string       `group:"Rosters" placeholder:"FILE" sep:"none" help:"A table of the rows' names, with a minimum, a maximum or both. Several are read as one."`
	ColumnLoads  []string       `group:"Rosters" placeholder:"FILE" sep:"none" help:"The same for the columns. It also lists options that nobody chose."`
	RowPoints    string         `group:"Points" placeholder:"FILE" help:"The rows' coordinates, as CSV, xlsx, .npy or GeoJSON."`
	ColumnPoints string         `group:"Points" placeholder:"FILE" help:"The columns' coordinates. The two files make one job."`
}

// Validate completes the options of reading. Kong calls it before it validates those.
func (f *InputFlags) Validate() error {
	f.Reading.Asks = f.asks()
	return nil
}

type roleFile struct{ role, path string }

func (f *InputFlags) roleFiles() []roleFile {
	files := []roleFile{{format.RowPoints, f.RowPoints}, {format.ColumnPoints, f.ColumnPoints}}
	for _, path := range f.RowLoads {
		files = append(files, roleFile{format.RowLoads, path})
	}
	for _, path := range f.ColumnLoads {
		files = append(files, roleFile{format.ColumnLoads, path})
	}
	return slices.DeleteFunc(files, func(file roleFile) bool { return file.path == "" })
}

// paths lists everything that is read.
func (f *InputFlags) paths() []string {
	paths := slices.Clone(f.Files)
	for _, file := range f.roleFiles() {
		paths = append(paths, file.path)
	}
	return paths
}

// jobPaths lists what the jobs are named after.
func (f *InputFlags) jobPaths() []string {
	if f.RowPoints == "" {
		return f.Files
	}
	return append(slices.Clone(f.Files), f.RowPoints)
}

// sources lists the input. After a dry run, it returns none.
func (f *InputFlags) sources(ctx context.Context) ([]format.Source, error) {
	if err := f.check(); err != nil {
		return nil, usageError{err}
	}
	sources, err := format.Files(f.Files, os.Stdin)
	if err != nil {
		return nil, err
	}
	for _, file := range f.roleFiles() {
		source, err := format.File(file.path, os.Stdin)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", format.AsFlag(file.role, ""), err)
		}
		// A folder of jobs may hold its table of loads too.
		sources = slices.DeleteFunc(sources, func(other format.Source) bool {
			return other.Role == "" && !slices.Contains(f.Files, other.Name) && sameFile(other.Name, file.path)
		})
		source.Role = file.role
		sources = append(sources, source)
	}
	if err := format.CheckRoles(sources, nil); err != nil {
		return nil, usageError{err}
	}
	if !f.DryRun {
		return sources, nil
	}
	invalid, err := format.DryRun(ctx, os.Stdout, sources, f.Reading)
	if err == nil && invalid > 0 {
		err = errUnanswered
	}
	return nil, err
}

func (f *InputFlags) check() error {
	paths := f.paths()
	if len(paths) == 0 {
		return errors.New(`expected "<file> ...", or --row-points and --column-points; see --help`)
	}
	if first := slices.Index(paths, "-"); first >= 0 && slices.Contains(paths[max(first+1, len(f.Files)):], "-") {
		return errors.New("standard input (-) can be read only once")
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
