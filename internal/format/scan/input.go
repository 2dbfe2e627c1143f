package scan

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"assignq/internal/scratch"
)

// Input is one source that is being read.
type Input struct {
	// Window shows the content, beneath whatever wrappings have been taken off.
	Window *Window
	// Wrappings names those, from the innermost out.
	Wrappings []string

	ctx context.Context
	// file is set while the content is a regular file's own bytes, which can be read again.
	file    *io.SectionReader
	closers []io.Closer
	failure error
}

// StandardInput is never closed, since it belongs to the process.
type StandardInput struct{ io.Reader }

// Close does nothing.
func (StandardInput) Close() error { return nil }

// Open starts to read a stream, and takes on the closing of it.
func Open(ctx context.Context, stream io.ReadCloser) *Input {
	in := &Input{ctx: ctx, closers: []io.Closer{stream}}
	switch source := stream.(type) {
	case StandardInput:
		stream = in.interruptible(source)
	case *os.File:
		if info, err := source.Stat(); err == nil && info.Mode().IsRegular() {
			in.file = io.NewSectionReader(source, 0, info.Size())
		} else {
			stream = in.interruptible(source)
		}
	}
	in.Window = NewWindow(watched{in, stream})
	return in
}

// interruptible makes the reads of a terminal or a pipe, which can wait for ever, end with the context.
func (in *Input) interruptible(source io.Reader) io.ReadCloser {
	r, w := io.Pipe()
	stop := context.AfterFunc(in.ctx, func() { w.CloseWithError(in.ctx.Err()) })
	go func() {
		defer stop()
		_, err := io.Copy(w, source)
		w.CloseWithError(err)
	}()
	in.closers = append(in.closers, r)
	return r
}

// Close frees the stream, its decoders and any temporary file.
func (in *Input) Close() {
	for _, closer := range in.closers {
		closer.Close()
	}
}

// Failure is why the source itself could not be read. No job may be made of what came before it.
func (in *Input) Failure() error { return in.failure }

// watched records a failure of the source, so that no decoder above it can pass that off as a damaged file.
type watched struct {
	in     *Input
	source io.Reader
}

func (w watched) Read(p []byte) (int, error) {
	w.in.failure = cmp.Or(w.in.failure, w.in.ctx.Err())
	if w.in.failure != nil {
		return 0, w.in.failure
	}
	n, err := w.source.Read(p)
	if err != nil && err != io.EOF {
		w.in.failure = err
	}
	return n, err
}

type watchedFile struct {
	in   *Input
	file io.ReaderAt
}

func (f watchedFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, io.ErrUnexpectedEOF
	}
	return io.ReadFull(watched{f.in, io.NewSectionReader(f.file, offset, int64(len(p)))}, p)
}

// wrap puts a decoder between the window and the content.
func (in *Input) wrap(name string, decoder io.Reader) {
	in.Window, in.file, in.Wrappings = NewWindow(decoder), nil, append([]string{name}, in.Wrappings...)
}

// Remaining is how many bytes are known to follow.
func (in *Input) Remaining() int64 {
	if in.file == nil {
		return 0
	}
	return in.file.Size() - in.Window.Offset()
}

// RandomAccess returns the rest of the content in a form that can be read at any place and more than
// once. It returns nil if the content is damaged or the source has failed.
func (in *Input) RandomAccess() *io.SectionReader {
	if in.file != nil {
		return io.NewSectionReader(watchedFile{in, in.file}, in.Window.Offset(), in.Remaining())
	}
	small, whole := in.Window.Sample()
	if whole && in.Window.damage == nil {
		return io.NewSectionReader(bytes.NewReader(small), 0, int64(len(small)))
	}
	file, err := scratch.File()
	var size int64
	if err == nil {
		in.closers = append(in.closers, file)
		size, err = io.Copy(file, in.Window)
	}
	if err == nil {
		return io.NewSectionReader(watchedFile{in, file}, 0, size)
	}
	if in.Window.damage == nil {
		in.failure = fmt.Errorf("copy to a temporary file: %w", err)
	}
	return nil
}

// Count bounds the cells and lines of a regular file of delimited text. It returns zeros for any
// other source, and as soon as there are more than asked for.
func (in *Input) Count(separator byte, mostCells, mostLines int) (cells, lines int) {
	var separators, newlines, returns int
	buf := make([]byte, WindowBytes)
	for at := int64(0); in.file != nil && at < in.file.Size(); at += WindowBytes {
		text := buf[:min(WindowBytes, in.file.Size()-at)]
		_, err := watchedFile{in, in.file}.ReadAt(text, at)
		separators += bytes.Count(text, []byte{separator})
		newlines += bytes.Count(text, []byte("\n"))
		returns += bytes.Count(text, []byte("\r"))
		lines = max(newlines, returns)
		if err != nil || lines > mostLines || separators+lines > mostCells {
			return 0, 0
		}
	}
	return separators + lines, lines
}
