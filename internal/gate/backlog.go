package gate

import (
	"context"
	"io"
	"net/http"

	"assignq/internal/budget"
)

// backlogWriter keeps a slow client from tying up the memory budget. What a request writes while it holds
// memory goes to a spool, and is sent once the hold has ended.
type backlogWriter struct {
	http.ResponseWriter
	ctx     context.Context
	backlog spool
}

// withBudget gives a request an account of the memory budget, and the writer that goes with it.
func (g *Gate) withBudget(ctx context.Context, out http.ResponseWriter) (context.Context, *backlogWriter) {
	e, w := exchangeOf(ctx), &backlogWriter{ResponseWriter: out, backlog: spool{disk: g.backlogs}}
	w.ctx = g.Memory.Open(ctx, func() int64 { return e.keyID }, w.send)
	return w.ctx, w
}

func (w *backlogWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w *backlogWriter) Write(data []byte) (int, error) {
	if budget.Holding(w.ctx) {
		w.backlog.keyID = exchangeOf(w.ctx).keyID
		if n, err := w.backlog.Write(data); err == nil {
			return n, nil
		}
		// With no room on disk, the answer still goes out, at the client's pace.
	}
	if err := w.send(); err != nil {
		return 0, err
	}
	return w.ResponseWriter.Write(data)
}

// send passes the backlog on. If that fails, the answer has a hole, so the connection is aborted.
func (w *backlogWriter) send() error {
	if w.backlog.Size() == 0 {
		return nil
	}
	defer w.backlog.close()
	buffer := copyBuffers.Get().(*copyBuffer)
	defer copyBuffers.Put(buffer)
	_, err := io.CopyBuffer(w.ResponseWriter, w.backlog.Section(0, w.backlog.Size()), buffer[:])
	if err != nil {
		exchangeOf(w.ctx).broken = true
	}
	return err
}
