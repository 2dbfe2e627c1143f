package format

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"mime"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"assignq/internal/format/scratch"
	"assignq/internal/phrase"
)

const utf8Mark = "\xef\xbb\xbf"

var extensionHints = map[string]string{".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "json", ".csv": "csv", ".tsv": "tsv", ".tab": "tsv"}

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

// sourceReader ends the batch when the source itself fails, so that no decoder above it can
// pass the failure off as a damaged file.
type sourceReader struct {
	r      *reader
	source io.Reader
}

func (s sourceReader) Read(p []byte) (int, error) {
	if s.r.stop(s.r.ctx.Err()); s.r.stopped != nil {
		return 0, s.r.stopped
	}
	n, err := s.source.Read(p)
	if err != nil && err != io.EOF {
		s.r.stop(fmt.Errorf("read %s: %w", phrase.Printable(s.r.place), err))
	}
	return n, err
}

func (r *reader) readSource(source Source) {
	stream, err := source.Open()
	if err != nil {
		r.stop(fmt.Errorf("read %s: %w", phrase.Printable(r.place), err))
		return
	}
	defer stream.Close()
	r.in.reset(sourceReader{r, interruptible(r.ctx, stream)})
	r.kind, r.file, r.decoded, r.isTable = "", asPlainFile(stream), false, false
	r.setStay(nil)

	unpackers, err := r.unpack()
	for _, u := range unpackers {
		defer u.Close()
		r.file = nil
	}
	if err != nil {
		r.refuse("%v", err)
		return
	}
	r.readContent(source)
	if r.in.damage != nil {
		r.in.at = len(r.in.buf)
		r.refuse("%v", r.in.damage)
	}
}

// readContent picks the reader by the content, and asks the name and media type only where that
// leaves a choice.
func (r *reader) readContent(source Source) {
	head := r.in.ahead(8)
	switch {
	case r.InputFormat == "npy" || bytes.HasPrefix(head, []byte(npyMagic)):
		r.readNumPy()
		return
	case r.InputFormat == "xlsx" || bytes.HasPrefix(head, []byte("PK\x03\x04")):
		r.readWorkbook()
		return
	}
	for _, foreign := range foreignFormats {
		if bytes.HasPrefix(head, []byte(foreign.magic)) {
			r.refuse("this is %s", foreign.advice)
			return
		}
	}

	media, parameters, _ := mime.ParseMediaType(source.MediaType)
	hint := cmp.Or(r.InputFormat, extensionHints[extension(source.Name)], mediaHints[media])
	r.decodeText(parameters["charset"])
	switch format := cmp.Or(r.InputFormat, r.sniffText(hint)); format {
	case "json", "jsonl":
		r.spareTheDisk(',')
		r.readJSON(hint == "jsonl")
	case "mtx":
		r.spareTheDisk(' ', '\t')
		r.readMatrixMarket()
	case "orlib", "orlib-dense", "orlib-sparse":
		r.spareTheDisk(' ', '\t')
		r.readORLibrary(format)
	default:
		r.readDelimited(hint)
	}
}

// randomAccess returns the rest of the source in a form that can be read at any place and more
// than once. It returns nil if the source is damaged or the batch has stopped.
func (r *reader) randomAccess() (content *io.SectionReader, done func()) {
	if at := r.in.offset(); r.file != nil && !r.decoded {
		return io.NewSectionReader(r.file, at, r.file.size-at), func() {}
	}
	if small := r.in.ahead(windowBytes); len(small) < windowBytes && r.in.damage == nil {
		return io.NewSectionReader(bytes.NewReader(small), 0, int64(len(small))), func() {}
	}
	file, err := scratch.File()
	if err != nil {
		r.stop(err)
		return nil, nil
	}
	size, err := io.Copy(file, &r.in)
	if err == nil {
		return io.NewSectionReader(file, 0, size), func() { file.Close() }
	}
	if file.Close(); r.in.damage == nil {
		r.stop(fmt.Errorf("copy %s to a temporary file: %w", phrase.Printable(r.place), err))
	}
	return nil, nil
}

// decodeText makes the stream UTF-8, if anything says that it is something else.
func (r *reader) decodeText(charset string) {
	var from encoding.Encoding
	name := ""
	head := r.in.ahead(4)
	switch {
	case r.in.skip(utf8Mark):
	case r.in.skip("\xff\xfe\x00\x00"):
		from, name = utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "UTF-32"
	case r.in.skip("\x00\x00\xfe\xff"):
		from, name = utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "UTF-32"
	case r.in.skip("\xff\xfe"), r.encoding == nil && len(head) == 4 && head[0] != 0 && head[1] == 0 && head[2] != 0:
		from, name = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"
	case r.in.skip("\xfe\xff"), r.encoding == nil && len(head) == 4 && head[0] == 0 && head[1] != 0 && head[3] != 0:
		from, name = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16"
	case r.encoding != nil:
		from, name = r.encoding, r.Encoding
	case charset != "" && !strings.EqualFold(charset, "us-ascii"):
		from, _ = htmlindex.Get(charset)
		name = charset
	}
	if from != nil && from != unicode.UTF8 {
		inner := r.in
		r.in, r.decoded = window{source: from.NewDecoder().Reader(&inner), line: 1}, true
		r.describe(name)
	}
	for r.in.skip(utf8Mark) { // some tools add a mark to a file that has one
	}
}

// describe adds to what a dry run says of the source. Later words go first.
func (r *reader) describe(words string) {
	if r.kind != "" {
		words += ", " + r.kind
	}
	r.kind = words
}

func (r *reader) sniffText(hint string) string {
	// JSON is known by its first byte, so a slow stream of it is never held up.
	var text []byte
	for {
		text = bytes.TrimLeft(r.in.rest(), " \t\r\n")
		if len(text) > 0 || len(r.in.rest()) >= windowBytes || !r.in.more() {
			break
		}
	}
	table := hint == "csv" || hint == "tsv"
	if hint == "jsonl" && len(text) == 0 || len(text) > 0 && text[0] == '{' && !table {
		return "json"
	}
	sample := r.in.ahead(windowBytes)
	text = bytes.TrimLeft(sample, " \t\r\n")
	switch {
	case startsJSON(text), hasJSONLine(text) && !table:
		return "json"
	case len(text) >= len(mtxBanner) && strings.EqualFold(string(text[:len(mtxBanner)]), mtxBanner):
		return "mtx"
	case hint == "json" || hint == "jsonl":
		return "json"
	case !table && r.Layout == "" && r.GridNames == "" && r.separator == 0 && looksLikeORLibrary(text, len(sample) < windowBytes):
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
