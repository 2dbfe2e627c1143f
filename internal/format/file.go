package format

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"mime"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/json"
	"assignq/internal/format/layout"
	"assignq/internal/format/numeric"
	"assignq/internal/format/scan"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
)

var extensionHints = map[string]string{".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "json", ".geojson": "json",
	".csv": "csv", ".tsv": "tsv", ".tab": "tsv"}

var mediaHints = map[string]string{"application/x-ndjson": "jsonl", "application/jsonl": "jsonl", "application/json": "json",
	"text/csv": "csv", "text/tab-separated-values": "tsv"}

// foreignFormats are files that people may well try, by their first bytes.
var foreignFormats = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password: save it as .xlsx without one, or as CSV"},
	{"%PDF-", "a PDF: export the table as CSV or xlsx"},
	{"PAR1\x15", "a Parquet file: export the table as CSV"},
	{"\xfd7zXZ", "packed with xz: unpack it, or use gzip or zstd"},
	{"BZh91AY", "packed with bzip2: unpack it, or use gzip or zstd"},
}

// file is one source that is being read. It finds the format, and calls that format's reader.
type file struct {
	source Source
	d      *draft.Draft
	input  *scan.Input
	// useTable is nil for a source of jobs. A source with a role hands it its table, and emits only what is no table.
	useTable func(*table.Table)
	isTable  bool
}

// read emits the source's jobs, and returns the error that ends the batch, if any.
func (f *file) read(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	stream, err := f.source.Open()
	if err != nil {
		return f.unreadable(err)
	}
	f.input = scan.Open(ctx, stream)
	defer f.input.Close()
	defer f.d.Discard()
	if err := f.input.Unpack(f.d.Options); err != nil {
		f.d.Refuse("%v", err)
	} else {
		f.readContent()
		f.reportDamage()
	}
	return cmp.Or(f.d.Stop, f.failure())
}

func (f *file) unreadable(err error) error {
	return fmt.Errorf("read %s: %w", phrase.Printable(f.d.Place), err)
}

func (f *file) failure() error {
	if f.input == nil || f.input.Failure() == nil {
		return nil
	}
	return f.unreadable(f.input.Failure())
}

// reportDamage makes a job of damage that no job has been blamed on.
func (f *file) reportDamage() {
	f.input.Window.Abandon()
	if damage := f.input.Window.TakeDamage(); damage != nil {
		f.d.Refuse("%v", damage)
	}
}

// kind says what the source was found to be, for a dry run.
func (f *file) kind() string {
	if f.input == nil {
		return f.d.Format
	}
	return strings.TrimPrefix(strings.Join(append([]string{f.d.Format}, f.input.Wrappings...), ", "), ", ")
}

// readContent picks the reader by the content, and asks the name and media type only where that
// leaves a choice.
func (f *file) readContent() {
	in, named := f.input.Window, f.d.Options.InputFormat
	for _, foreign := range foreignFormats {
		if in.HasPrefix(foreign.magic) {
			f.d.Refuse("this is %s", foreign.advice)
			return
		}
	}
	switch {
	case named == "npy" || in.HasPrefix(numeric.NumPyMagic):
		numeric.ReadNumPy(f.d, f.input)
	case named == "npz" || named != "xlsx" && numeric.IsNPZ(in):
		numeric.ReadNPZ(f.d, f.input)
	case named == "xlsx" || in.HasPrefix("PK\x03\x04"):
		f.readWorkbook()
	default:
		f.readText()
	}
}

func (f *file) readText() {
	d := f.d
	media, parameters, _ := mime.ParseMediaType(f.source.MediaType)
	hint := cmp.Or(d.Options.InputFormat, extensionHints[extension(f.source.Name)], mediaHints[media])
	f.input.Decode(d.Options.Encoding, parameters["charset"])
	format, in := d.Options.InputFormat, f.input.Window
	if format == "" {
		format = f.sniff(hint)
	}
	switch format {
	case "json", "jsonl":
		if t := json.Table(d, in); t != nil {
			f.readTable(t)
		} else {
			json.Read(d, in, hint == "jsonl")
		}
	case "mtx":
		numeric.ReadMatrixMarket(d, in)
	case "dimacs":
		numeric.ReadDIMACS(d, in)
	case "orlib", "orlib-dense", "orlib-sparse":
		numeric.ReadORLibrary(d, in, format)
	default:
		f.readDelimited(hint)
	}
}

func (f *file) sniff(hint string) string {
	in, o := f.input.Window, f.d.Options
	// JSON is known by its first byte, so a slow stream of it is never held up.
	first := 0
	for first < scan.WindowBytes && in.Has(first+1) && strings.IndexByte(" \t\r\n", in.Rest()[first]) >= 0 {
		first++
	}
	isTable := hint == "csv" || hint == "tsv"
	if in.Has(first+1) && in.Rest()[first] == '{' && !isTable {
		return "json"
	}
	sample, whole := in.Sample()
	switch text := sample[first:]; {
	case startsJSON(text), hasJSONLine(text) && !isTable:
		return "json"
	case numeric.IsMatrixMarket(text):
		return "mtx"
	case hint == "json" || hint == "jsonl":
		return "json"
	case numeric.IsDIMACS(text):
		return "dimacs"
	case !isTable && o.Layout == "" && o.GridNames == "" && o.Fields == nil && o.SeparatorByte == 0 &&
		numeric.IsORLibrary(text, whole):
		return "orlib"
	}
	return "text"
}

// startsJSON tells JSON from a table whose first cell is, say, "[min]" or R's "[,1]".
func startsJSON(text []byte) bool {
	if len(text) == 0 || text[0] != '[' && text[0] != '{' {
		return false
	}
	next := bytes.TrimLeft(text[1:], " \t\r\n")
	return len(next) == 0 || bytes.IndexByte([]byte(`{[]"`), next[0]) >= 0
}

// hasJSONLine finds JSON Lines whose first line is broken.
func hasJSONLine(text []byte) bool { return bytes.Contains(text, []byte("\n{\"")) }

// largeText is the size from which it pays to count a table's cells before reading them, so that they
// need no copying. That reads a 2,000 × 2,000 grid of whole numbers twice as fast.
const largeText = 1 << 20

func (f *file) readDelimited(hint string) {
	d, in := f.d, f.input.Window
	d.Begin(0)
	f.isTable = true
	sample, whole := in.Sample()
	if bytes.Count(sample, []byte{0})*8 > len(sample) ||
		bytes.ContainsAny(sample[:min(len(sample), 256)], "\x01\x02\x03\x04\x05\x06") {
		d.Refuse("this is not text, or any other format that can be read; " +
			"for text in UTF-16 without a byte-order mark, say {encoding utf-16le}")
		return
	}
	likely := byte(',')
	if hint == "tsv" {
		likely = '\t'
	}
	separator := table.FindSeparator(d, in, likely)
	d.Format = "text separated by " + table.SeparatorName(separator)
	if !whole && f.useTable == nil {
		if form := layout.ManyProblems(d, table.Sample(d, in, separator, 0)); form != nil {
			form.ReadSections(d, f.input, separator)
			return
		}
	}
	extent := table.Extent{Forecast: layout.Forecast}
	if limits := &d.Options.Limits; separator != ' ' && separator != table.WideSpace && f.input.Remaining() >= largeText {
		extent.Cells, extent.Lines = f.input.Count(separator,
			int(min(limits.MaxCells, 3*limits.MaxEntries)), int(limits.MaxLines))
	}
	f.readTable(table.Split(d, in, separator, extent))
}

func (f *file) readTable(t *table.Table) {
	f.isTable = true
	if f.useTable != nil {
		f.useTable(t)
	} else {
		layout.Read(t)
	}
}
