package cli

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"assignq/internal/model"
	"assignq/internal/report"
)

// OutputFlags say how and where a command writes its data.
type OutputFlags struct {
	Format string `group:"Output" placeholder:"FORMAT" help:"One of ${formats}. The default is table, or what the name given to --output ends in."`
	Output string `group:"Output" short:"o" placeholder:"FILE" help:"Write to this file rather than to standard output."`

	// format is the one chosen, once the flags are parsed.
	format *report.Format
}

// foreignEndings promise formats that are not written, and a text table under one would mislead.
var foreignEndings = strings.Fields("json tsv tab xls xlsm xlsb ods numbers parquet npy xml yaml yml html htm pdf docx gz zst zip")

// AfterApply is called by kong, so that a mistake is caught before any work is done.
func (f *OutputFlags) AfterApply() (err error) {
	ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(f.Output), "."))
	for _, format := range report.Formats {
		if ending != "" && (ending == format.Name || ending == format.OtherEnding) {
			f.Format = cmp.Or(f.Format, format.Name)
		}
	}
	if f.Format == "" && slices.Contains(foreignEndings, ending) {
		return usagef("a .%s file cannot be written: end the name in .csv, .xlsx, .jsonl or .txt, or give --format", ending)
	}
	f.Format = cmp.Or(strings.ToLower(f.Format), "table")
	if f.format, err = report.FormatNamed(f.Format); err != nil {
		return usagef("--format must be one of %s, not %q", strings.Join(report.FormatNames(), ", "), f.Format)
	}
	if f.format.Binary != "" && f.Output == "" && isTerminal(os.Stdout) {
		return usagef("%s cannot be shown on a terminal: add --output results%s", f.format.Binary, f.format.Extension)
	}
	return nil
}

func (f *OutputFlags) forPeople() bool { return f.format.ForPeople() }

func (f *OutputFlags) toFile() bool { return f.Output != "" && f.Output != "-" }

// tell says on standard error what is amiss with results that went to a file, where it might go unseen.
func (f *OutputFlags) tell(digest *report.Digest) {
	if f.toFile() {
		digest.Tell(os.Stderr)
	}
}

// write runs work on the chosen destination.
func (f *OutputFlags) write(work func(io.Writer) error) error {
	if !f.toFile() {
		return work(os.Stdout)
	}
	file, err := os.Create(f.Output)
	if err != nil {
		return err
	}
	err = work(file)
	return cmp.Or(file.Close(), err)
}

// writeResults writes the results that produce yields, and returns errUnanswered if any has no answer.
func (f *OutputFlags) writeResults(produce func(yield func(*model.Result) error) error) error {
	var digest report.Digest
	defer f.tell(&digest)
	return f.write(func(out io.Writer) error {
		writer, err := f.format.Results(out)
		if err != nil {
			return err
		}
		err = produce(func(result *model.Result) error {
			digest.Add(result)
			return writer.Write(result)
		})
		if err != nil && digest.Counts.Finished() == 0 {
			return err
		}
		return cmp.Or(errors.Join(err, writer.Close()), verdict(digest.Counts))
	})
}

// writeRows writes the rows that produce yields under the given columns.
func (f *OutputFlags) writeRows(columns []string, produce func(yield func(...report.Cell) error) error) error {
	return f.write(func(out io.Writer) error {
		writer, err := f.format.Rows(out, columns)
		if err != nil {
			return err
		}
		err = produce(func(cells ...report.Cell) error { return writer.Write(cells) })
		return errors.Join(err, writer.Close())
	})
}

// spare refuses to write over one of the command's own inputs.
func (f *OutputFlags) spare(inputs []string) error {
	output, missing := os.Stat(f.Output)
	for _, path := range inputs {
		if input, err := os.Stat(path); missing == nil && err == nil && os.SameFile(input, output) {
			return usagef("--output %s would overwrite an input", f.Output)
		}
	}
	return nil
}

func verdict(counts model.Counts) error {
	if counts.Unanswered() > 0 {
		return errUnanswered
	}
	return nil
}
