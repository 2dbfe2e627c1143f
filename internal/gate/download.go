package gate

import (
	"cmp"
	"fmt"
	"io"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"

	"assignq/internal/model"
	"assignq/internal/report"
	"assignq/internal/store"
)

const maxFileStemRunes = 60

type fileKind struct {
	mediaType, extension string
	compressible         bool
}

var fileKinds = map[string]fileKind{
	"jsonl":   {"application/x-ndjson", ".jsonl", true},
	"csv":     {"text/csv; charset=utf-8", ".csv", true},
	"xlsx":    {"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", ".xlsx", false},
	"table":   {"text/plain; charset=utf-8", ".txt", true},
	"summary": {"text/plain; charset=utf-8", ".txt", true},
}

// SendResults streams a batch's selected results in one of report.OutputFormats. It returns an error
// only if it has sent nothing. After that, a failure aborts the connection, so that a part
// cannot pass for the whole.
func (g *Gate) SendResults(out http.ResponseWriter, request *http.Request, key *store.Key, batch *store.Batch, filter store.ResultFilter, formatName string) error {
	kind := fileKinds[formatName]
	d := &download{out: out, batch: batch, kind: kind, gzipped: kind.compressible && acceptsGzip(request)}
	writer, err := report.NewResultWriter(d, formatName)
	if err != nil {
		return BadParameter("format: %v", err)
	}
	if err := g.downloads.take(key.ID, 1); err != nil {
		return err
	}
	defer g.downloads.give(key.ID, 1)

	filter.BatchID = batch.ID
	d.failure = g.Service.Store.Results(request.Context(), filter, writer.Write)
	// The writer is closed even after a failure, to free its files.
	if err = cmp.Or(d.failure, writer.Close()); err == nil {
		err = d.finish()
	}
	if err != nil && d.body != nil {
		exchangeOf(request.Context()).err = err
		panic(http.ErrAbortHandler)
	}
	return err
}

// download sends its headers with its first byte, so that an early failure can still be told as one.
type download struct {
	out     http.ResponseWriter
	batch   *store.Batch
	kind    fileKind
	gzipped bool

	body    io.Writer
	failure error
}

func (d *download) Write(data []byte) (int, error) {
	if d.failure != nil {
		return 0, d.failure
	}
	d.begin()
	return d.body.Write(data)
}

func (d *download) begin() {
	if d.body != nil {
		return
	}
	header := d.out.Header()
	header.Set("Content-Type", d.kind.mediaType)
	header.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": fileStem(d.batch) + d.kind.extension}))
	header.Set("Assignq-Batch-State", d.batch.State)
	header.Add("Vary", "Accept-Encoding")
	if d.body = d.out; d.gzipped {
		header.Set("Content-Encoding", "gzip")
		d.body, _ = gzip.NewWriterLevel(d.out, gzip.BestSpeed) // the level is valid
	}
}

func (d *download) finish() error {
	d.begin()
	if packer, ok := d.body.(*gzip.Writer); ok {
		return packer.Close()
	}
	return nil
}

// fileStem keeps only the letters and digits of a batch's name, and so is safe as a file's name anywhere.
func fileStem(batch *store.Batch) string {
	words := strings.FieldsFunc(batch.Name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	return strings.TrimRight(fmt.Sprintf("batch-%d-%.*s", batch.ID, maxFileStemRunes, strings.Join(words, "-")), "-")
}

func acceptsGzip(request *http.Request) bool {
	for offer := range strings.SplitSeq(strings.Join(request.Header.Values("Accept-Encoding"), ","), ",") {
		if coding, parameters, _ := mime.ParseMediaType(offer); coding == "gzip" {
			weight, err := strconv.ParseFloat(cmp.Or(parameters["q"], "1"), 64)
			return err == nil && weight > 0
		}
	}
	return false
}

// ResultFilter checks a client's choice of results. An empty id and no statuses choose them all.
func ResultFilter(jobID string, statuses ...string) (store.ResultFilter, error) {
	filter := store.ResultFilter{JobID: jobID}
	if !utf8.ValidString(jobID) || strings.ContainsRune(jobID, 0) {
		return filter, BadParameter("job must be UTF-8 text without NUL")
	}
	for _, name := range statuses {
		status := slices.Index(model.StatusNames, name)
		if status < 0 {
			return filter, BadParameter("status must be among %s, not %.60q", strings.Join(model.StatusNames, ", "), name)
		}
		filter.Statuses = append(filter.Statuses, model.Status(status))
	}
	return filter, nil
}
