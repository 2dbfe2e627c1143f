package gate

import (
	"errors"
	"io"
	"net/http"
	"os"
	"time"

	"github.com/dustin/go-humanize"
)

const (
	// minBytesPerSecond is the pace that an upload must keep up, once the server's patience is spent.
	minBytesPerSecond = 1024
	// writeStep is how much a client must take within the server's patience.
	writeStep = 32 << 10
)

// pace limits the size of a request's body, and the slowness of its client in both directions.
// Deadlines for a whole request would not do, since a large transfer may rightly take hours.
func (g *Gate) pace(out http.ResponseWriter, request *http.Request) *pacedWriter {
	control, patience := http.NewResponseController(out), g.Config.Patience
	if request.ContentLength != 0 {
		// This deadline serves for a body that no handler reads, and that net/http then drains.
		_ = control.SetReadDeadline(time.Now().Add(patience))
		body := &pacedBody{ReadCloser: http.MaxBytesReader(out, request.Body, g.Config.MaxBody), control: control,
			patience: patience, credit: patience}
		request.Body, exchangeOf(request.Context()).body = body, body
	}
	return &pacedWriter{ResponseWriter: out, control: control, patience: patience}
}

// pacedBody spends credit while it waits for the client, and earns some with each byte.
// Its errors are refusals.
type pacedBody struct {
	io.ReadCloser
	control          *http.ResponseController
	patience, credit time.Duration
	ended            bool
}

func (b *pacedBody) Read(into []byte) (int, error) {
	if b.ended {
		return 0, io.EOF
	}
	start := time.Now()
	_ = b.control.SetReadDeadline(start.Add(b.credit))
	n, err := b.ReadCloser.Read(into)
	b.credit = min(b.patience, b.credit-time.Since(start)+time.Duration(n)*time.Second/minBytesPerSecond)
	if excess, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return n, tooLarge(excess.Limit)
	}
	switch {
	case err == nil:
		return n, nil
	case errors.Is(err, io.EOF):
		b.ended = true
		_ = b.control.SetReadDeadline(time.Time{})
		return n, io.EOF
	case errors.Is(err, os.ErrDeadlineExceeded):
		return n, Refuse(http.StatusRequestTimeout, "too_slow",
			"the body stalled for %s, or came at under %d bytes a second; nothing was stored", b.patience, minBytesPerSecond)
	}
	return n, BadBody("the body was cut short; nothing was stored")
}

func tooLarge(limit int64) *Refusal {
	return Refuse(http.StatusRequestEntityTooLarge, "too_large",
		"the body is over the limit of %s (--max-body); split it into several batches", humanize.IBytes(uint64(limit)))
}

// pacedWriter renews the deadline at each step of a response, and notes what the log needs.
type pacedWriter struct {
	http.ResponseWriter
	control  *http.ResponseController
	patience time.Duration
	status   int
	written  int64
}

func (w *pacedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w *pacedWriter) renew() { _ = w.control.SetWriteDeadline(time.Now().Add(w.patience)) }

func (w *pacedWriter) WriteHeader(status int) {
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *pacedWriter) Write(data []byte) (written int, err error) {
	if w.status == 0 {
		w.status = http.StatusOK
	}
	for written < len(data) && err == nil {
		w.renew()
		var n int
		n, err = w.ResponseWriter.Write(data[written:min(len(data), written+writeStep)])
		written += n
	}
	w.written += int64(written)
	return written, err
}
