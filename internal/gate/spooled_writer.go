package gate

import (
	"context"
	"io"
	"net/http"

	"assignq/internal/budget"
)

// spooledWriter keeps a slow client from tying up the memory budget. What a request writes while it holds
// memory goes to a spool, and is sent once the hold has ended.
type spooledWriter struct {
	http.ResponseWriter
	ctx    context.Context
	unsent spool
}

// withBudget gives a request an account of the memory budget, and the writer that goes with it.
func (g *Gate) withBudget(ctx context.Context, out http.ResponseWriter) (context.Context, *spooledWriter) {
	e, w := exchangeOf(ctx), &spooledWriter{ResponseWriter: out, unsent: spool{disk: g.unsent}}
	w.ctx = g.Memory.Open(ctx, func() int64 { return e.keyID }, w.send)
	return w.ctx, w
}

func (w *spooledWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w *spooledWriter) Write(data []byte) (int, error) {
	if budget.Holding(w.ctx) {
		w.unsent.keyID = exchangeOf(w.ctx).keyID
		if n, err := w.unsent.Write(data); err == nil {
			return n, nil
		}
		// With no room on disk, the answer still goes out, at the client's pace.
	}
	if err := w.send(); err != nil {
		return 0, err
	}
	return w.ResponseWriter.Write(data)
}

// send passes on what is in the spool. If that fails, the answer has a hole, so the connection is aborted.
func (w *spooledWriter) send() error {
	if w.unsent.Size() == 0 {
		return nil
	}
	defer w.unsent.close()
	buffer := copyBuffers.Get().(*copyBuffer)
	defer copyBuffers.Put(buffer)
	_, err := io.CopyBuffer(w.ResponseWriter, w.unsent.Section(0, w.unsent.Size()), buffer[:])
	if err != nil {
		exchangeOf(w.ctx).broken = true
	}
	return err
}
