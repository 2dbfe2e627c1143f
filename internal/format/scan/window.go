// Package scan turns a stream of bytes into a window of text or data for a parser. It unpacks and
// decodes the stream, and tells a failure of the source from damage to its content.
package scan

import (
	"bytes"
	"io"
)

const (
	// WindowBytes is how much of a stream is in memory, unless one line is longer.
	WindowBytes = 64 << 10
	// MaxWordBytes bounds a number or bare word.
	MaxWordBytes = 4 << 10
)

// Window is the part of a stream that is in memory. Parsers work on Buf[At:] in place.
// What a method returns is valid until the next read.
type Window struct {
	Buf      []byte
	At, Line int

	source io.Reader
	// passed counts the bytes before Buf.
	passed int64
	ended  bool
	damage error
}

// NewWindow returns a window on a stream.
func NewWindow(source io.Reader) *Window { return &Window{source: source, Line: 1} }

// Over returns a window that holds a whole text.
func Over(text []byte) *Window { return &Window{Buf: text, ended: true, Line: 1} }

// Rest is what has been read from the stream and not yet consumed.
func (w *Window) Rest() []byte { return w.Buf[w.At:] }

// Offset counts the bytes consumed.
func (w *Window) Offset() int64 { return w.passed + int64(w.At) }

// Drained reports whether the stream is known to have nothing left.
func (w *Window) Drained() bool { return w.ended && w.At == len(w.Buf) }

// Abandon gives up the rest of the stream.
func (w *Window) Abandon() { w.ended, w.At = true, len(w.Buf) }

// TakeDamage returns why the stream ended early, once only, and only when the parser has got that far.
func (w *Window) TakeDamage() (damage error) {
	if w.Drained() {
		damage, w.damage = w.damage, nil
	}
	return damage
}

// Ahead returns the next n bytes, or all that are left.
func (w *Window) Ahead(n int) []byte {
	for len(w.Buf)-w.At < n && !w.ended {
		w.fill()
	}
	return w.Buf[w.At:min(w.At+n, len(w.Buf))]
}

// Has reports whether n more bytes follow.
func (w *Window) Has(n int) bool { return len(w.Buf)-w.At >= n || len(w.Ahead(n)) == n }

// Sample returns the start of what follows, and whether that is all.
func (w *Window) Sample() (text []byte, whole bool) {
	text = w.Ahead(WindowBytes)
	return text, len(text) < WindowBytes
}

// HasPrefix reports whether some text comes next. It waits for no more of the stream than it must.
func (w *Window) HasPrefix(prefix string) bool {
	for k := range len(prefix) {
		if !w.Has(k+1) || w.Buf[w.At+k] != prefix[k] {
			return false
		}
	}
	return true
}

// Skip passes over some text if it comes next.
func (w *Window) Skip(prefix string) {
	if w.HasPrefix(prefix) {
		w.At += len(prefix)
	}
}

func (w *Window) fill() {
	if w.At > 0 {
		w.passed += int64(w.At)
		w.Buf, w.At = w.Buf[:copy(w.Buf, w.Rest())], 0
	}
	// Starting small keeps tiny uploads cheap.
	if size := cap(w.Buf); size == len(w.Buf) || size < WindowBytes && w.passed > 0 {
		w.grow(max(2*size, 4<<10))
	}
	n, _ := w.readSource(w.Buf[len(w.Buf):cap(w.Buf)]) // an error ends the window
	w.Buf = w.Buf[:len(w.Buf)+n]
}

func (w *Window) grow(size int) { w.Buf = append(make([]byte, 0, size), w.Buf...) }

func (w *Window) readSource(p []byte) (int, error) {
	n, err := w.source.Read(p)
	w.ended = err != nil
	if w.ended && err != io.EOF {
		w.damage = err
	}
	return n, err
}

// Read lets a decoder take over the rest of the stream.
func (w *Window) Read(p []byte) (int, error) {
	switch {
	case w.At < len(w.Buf):
		n := copy(p, w.Rest())
		w.At += n
		return n, nil
	case w.damage != nil:
		return 0, w.damage
	case w.ended:
		return 0, io.EOF
	}
	n, err := w.readSource(p)
	w.passed += int64(n)
	return n, err
}

// newline passes over the line ending that comes next, of whichever kind.
func (w *Window) newline() {
	w.Line++
	w.At++
	if w.Buf[w.At-1] == '\r' {
		w.Skip("\n")
	}
}

// FirstLine returns a text up to its first line ending.
func FirstLine(text []byte) []byte {
	// Looking a little at a time keeps the search for the one ending from running far past the other.
	const step = 512
	for from := 0; from < len(text); from += step {
		part := text[from:min(from+step, len(text))]
		end := bytes.IndexByte(part, '\n')
		if end >= 0 {
			part = part[:end]
		}
		if cr := bytes.IndexByte(part, '\r'); cr >= 0 {
			end = cr
		}
		if end >= 0 {
			return text[:from+end]
		}
	}
	return text
}

// NextLine consumes a line. Of one longer than the limit, it returns a part that is too, and consumes nothing.
func (w *Window) NextLine(limit int64) []byte {
	rest := w.Rest()
	length := len(FirstLine(rest))
	// Taking the usual case first reads a long table 1.05 times as fast.
	if length < len(rest) && rest[length] == '\n' && int64(length) <= limit {
		w.At, w.Line = w.At+length+1, w.Line+1
		return rest[:length]
	}
	for length == len(w.Rest()) && !w.ended && int64(length) <= limit {
		if length >= WindowBytes && length == cap(w.Buf) { // doubling could take twice the limit
			w.grow(int(min(4*int64(length), limit)) + WindowBytes)
		}
		w.fill()
		length += len(FirstLine(w.Rest()[length:]))
	}
	if int64(length) > limit {
		return w.Rest()[:length]
	}
	if length < len(w.Rest()) && w.Buf[w.At+length] == '\r' {
		w.Ahead(length + 2) // so that newline need not move the line
	}
	line := w.Rest()[:length]
	w.At += length
	if w.At < len(w.Buf) {
		w.newline()
	}
	return line
}

// SkipLine moves to the start of the next line, however far that is.
func (w *Window) SkipLine() {
	for w.Has(1) {
		w.At += len(FirstLine(w.Rest()))
		if w.At < len(w.Buf) {
			w.newline()
			return
		}
	}
}

// SkipSpace passes over white space, and returns what Peek then would.
func (w *Window) SkipSpace() byte {
	for w.Has(1) {
		switch c := w.Buf[w.At]; c {
		case ' ', '\t':
			w.At++
		case '\n', '\r':
			w.newline()
		default:
			return c
		}
	}
	return 0
}

// Peek returns the next byte, or 0 at the end.
func (w *Window) Peek() byte {
	if !w.Has(1) {
		return 0
	}
	return w.Buf[w.At]
}

var endsWord = [256]bool{' ': true, '\t': true, '\r': true, '\n': true, ',': true, ':': true, '[': true, ']': true,
	'{': true, '}': true, '"': true}

// Word consumes a number or bare word, of at most MaxWordBytes.
func (w *Window) Word() []byte {
	n := 0
	for n < MaxWordBytes && w.Has(n+1) && !endsWord[w.Buf[w.At+n]] {
		n++
	}
	w.At += n
	return w.Buf[w.At-n : w.At]
}
