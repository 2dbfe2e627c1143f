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

// Download is a file about a batch, on its way to a client. It sends its headers with its first byte,
// so that an early failure can still be told as one.
type Download struct {
	out     http.ResponseWriter
	batch   *store.Batch
	Format  *report.Format
	gzipped bool

	body    io.Writer
	failure error
}

// Send streams what produce writes, as a file in the named output format. It returns an error only if
// it has sent nothing. After that, a failure aborts the connection, so that a part cannot pass for the whole.
func (g *Gate) Send(c *Caller, batch *store.Batch, formatName string, produce func(*Download) error) error {
	format, err := report.FormatNamed(formatName)
	if err != nil {
		return BadParameter("format: %v", err)
	}
	if err := g.downloads.take(c.Key.ID, 1); err != nil {
		return err
	}
	defer g.downloads.give(c.Key.ID, 1)
	d := &Download{out: c.Out, batch: batch, Format: format, gzipped: format.Binary == "" && acceptsGzip(c.Request)}
	if err = produce(d); err == nil {
		err = d.finish()
	}
	if err != nil && d.body != nil {
		exchangeOf(c.Context()).err = err
		panic(http.ErrAbortHandler)
	}
	return err
}

// SendResults sends a batch's selected results.
func (g *Gate) SendResults(c *Caller, batch *store.Batch, filter store.ResultFilter, formatName string) error {
	return g.Send(c, batch, formatName, func(d *Download) error {
		writer, err := d.Format.Results(d)
		if err != nil {
			return BadParameter("format: %v", err)
		}
		return d.CloseAfter(g.Service.Results(c.Context(), batch, filter, d.Format.NeedsPoints, writer.Write), writer)
	})
}

// CloseAfter closes a writer on the download. After a failure that frees its files, and sends nothing.
func (d *Download) CloseAfter(failure error, writer io.Closer) error {
	d.failure = failure
	return cmp.Or(failure, writer.Close())
}

func (d *Download) Write(data []byte) (int, error) {
	if d.failure != nil {
		return 0, d.failure
	}
	d.begin()
	return d.body.Write(data)
}

// Flush sends what has been written, and the headers in any case.
func (d *Download) Flush() error {
	d.begin()
	if packer, ok := d.body.(*gzip.Writer); ok {
		if err := packer.Flush(); err != nil {
			return err
		}
	}
	return http.NewResponseController(d.out).Flush()
}

func (d *Download) begin() {
	if d.body != nil {
		return
	}
	header := d.out.Header()
	header.Set("Content-Type", d.Format.MediaType)
	file := map[string]string{"filename": fileStem(d.batch) + d.Format.Extension}
	header.Set("Content-Disposition", mime.FormatMediaType("attachment", file))
	header.Set("Assignq-Batch-State", d.batch.State)
	header.Add("Vary", "Accept-Encoding")
	if d.body = d.out; d.gzipped {
		header.Set("Content-Encoding", "gzip")
		d.body, _ = gzip.NewWriterLevel(d.out, gzip.BestSpeed) // the level is valid
	}
}

func (d *Download) finish() error {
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
