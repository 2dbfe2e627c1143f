package cli

import (
	"context"
	"os"

	"assignq/internal/format"
)

// InputFlags name the files to read, and say how to read them.
type InputFlags struct {
	Files   []string       `arg:"" name:"file" help:"A file, a folder, or - for standard input."`
	DryRun  bool           `group:"Reading files" help:"Show how each file is understood, and do nothing else."`
	Reading format.Options `embed:""`
}

// sources lists the input. After a dry run, it returns none.
func (f *InputFlags) sources(ctx context.Context) ([]format.Source, error) {
	if err := f.Reading.Validate(); err != nil {
		return nil, usageError{err}
	}
	sources, err := format.Files(f.Files, os.Stdin)
	if err != nil || !f.DryRun {
		return sources, err
	}
	invalid, err := format.DryRun(ctx, os.Stdout, sources, f.Reading)
	if err == nil && invalid > 0 {
		err = errUnanswered
	}
	return nil, err
}
