package scan

import (
	"context"
	"io"
	"os"
)

// StandardInput is never closed, since it belongs to the process.
type StandardInput struct{ io.Reader }

// Close does nothing.
func (StandardInput) Close() error { return nil }

// interruptible makes the reads of a terminal or a pipe, which can wait for ever, end with ctx.
func interruptible(ctx context.Context, stream io.Reader) io.Reader {
	_, isInput := stream.(StandardInput)
	if _, isFile := stream.(*os.File); !isInput && (!isFile || regularFile(stream) != nil) {
		return stream
	}
	return &waitingReader{ctx, stream, make([]byte, WindowBytes)}
}

// waitingReader has a buffer of its own, since a read that it has given up on may still write.
type waitingReader struct {
	ctx    context.Context
	source io.Reader
	buf    []byte
}

func (w *waitingReader) Read(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	var n int
	done, buf := make(chan error, 1), w.buf[:min(len(p), len(w.buf))]
	go func() {
		var err error
		n, err = w.source.Read(buf)
		done <- err
	}()
	select {
	case err := <-done:
		return copy(p, buf[:n]), err
	case <-w.ctx.Done():
		return 0, w.ctx.Err()
	}
}
