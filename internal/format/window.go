package format

import (
	"bytes"
	"errors"
	"io"
	"math"

	"assignq/internal/format/decimal"
)

const (
	windowBytes = 64 << 10
	// maxTokenBytes bounds a number or bare word.
	maxTokenBytes = 4 << 10
)

// window is the part of a stream that is in memory. Parsers work on buf[at:] in place.
type window struct {
	source io.Reader
	buf    []byte
	at     int
	// passed counts the bytes before buf.
	passed int64
	line   int
	ended  bool
	// damage is why the stream ended early.
	damage error
}

func (w *window) reset(source io.Reader) {
	*w = window{source: source, buf: w.buf[:0], line: 1}
}

func (w *window) rest() []byte  { return w.buf[w.at:] }
func (w *window) offset() int64 { return w.passed + int64(w.at) }
func (w *window) drained() bool { return w.ended && w.at == len(w.buf) }

// more reads some more of the stream, keeping buf[at:]. It reports whether there was any.
func (w *window) more() bool {
	if w.ended {
		return false
	}
	if w.at > 0 {
		w.passed += int64(w.at)
		w.buf, w.at = w.buf[:copy(w.buf, w.rest())], 0
	}
	// Starting small keeps tiny uploads cheap.
	if size := cap(w.buf); size == len(w.buf) || size < windowBytes && w.passed > 0 {
		w.grow(max(2*size, 4<<10))
	}
	for {
		n, err := w.source.Read(w.buf[len(w.buf):cap(w.buf)])
		w.buf = w.buf[:len(w.buf)+n]
		if w.ended = err != nil; w.ended && err != io.EOF {
			w.damage = err
		}
		if n > 0 || w.ended {
			return n > 0
		}
	}
}

func (w *window) grow(size int) { w.buf = append(make([]byte, 0, size), w.buf...) }

func (w *window) lineNumber() int32 { return int32(min(w.line, math.MaxInt32)) }

// ahead returns the next n bytes, or all that are left.
func (w *window) ahead(n int) []byte {
	for len(w.buf)-w.at < n {
		if !w.more() {
			return w.rest()
		}
	}
	return w.buf[w.at : w.at+n]
}

// skip passes over prefix if it comes next.
func (w *window) skip(prefix string) bool {
	for k := range len(prefix) {
		if next := w.ahead(k + 1); len(next) <= k || next[k] != prefix[k] {
			return false
		}
	}
	w.at += len(prefix)
	return true
}

// Read lets a decoder take over the rest of the stream.
func (w *window) Read(p []byte) (int, error) {
	if w.at < len(w.buf) {
		n := copy(p, w.rest())
		w.at += n
		return n, nil
	}
	if w.damage != nil {
		return 0, w.damage
	}
	if w.ended {
		return 0, io.EOF
	}
	n, err := w.source.Read(p)
	w.passed += int64(n)
	if w.ended = err != nil; w.ended && err != io.EOF {
		w.damage = err
	}
	return n, err
}

// newline passes over the line ending at buf[at], of whichever kind.
func (w *window) newline() {
	w.line++
	if w.at++; w.buf[w.at-1] == '\r' {
		w.skip("\n")
	}
}

// lineEnd returns where the first line of text ends, or -1.
func lineEnd(text []byte) int {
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
			return from + end
		}
	}
	return -1
}

// skipLine moves to the start of the next line, and reports whether there is one.
func (w *window) skipLine() bool {
	for {
		if end := lineEnd(w.rest()); end >= 0 {
			w.at += end
			w.newline()
			return true
		}
		if w.at = len(w.buf); !w.more() {
			return false
		}
	}
}

// skipSpace passes over white space. It returns the next byte, or false at the end.
func (w *window) skipSpace() (byte, bool) {
	for w.at < len(w.buf) || w.more() {
		switch c := w.buf[w.at]; c {
		case ' ', '\t':
			w.at++
		case '\n', '\r':
			w.newline()
		default:
			return c, true
		}
	}
	return 0, false
}

var endsWord = func() (table [256]bool) {
	for _, c := range []byte(" \t\r\n,:[]{}\"") {
		table[c] = true
	}
	return table
}()

// word consumes a number or bare word, of at most maxTokenBytes. It is valid until the next read.
func (w *window) word() []byte {
	n := 0
	for n < maxTokenBytes && (w.at+n < len(w.buf) || w.more()) && !endsWord[w.buf[w.at+n]] {
		n++
	}
	w.at += n
	return w.buf[w.at-n : w.at]
}

var (
	errNaN       = errors.New("is NaN, which is not a cost")
	errTooLarge  = errors.New("is past the range of float64")
	errNotNumber = errors.New("is not a number")
)

// parseCost reads a plain number, or an infinity of either sign as a forbidden pair.
func parseCost(word []byte) (x float64, rounded bool, err error) {
	x, verdict := decimal.Parse(word)
	switch {
	case len(word) >= maxTokenBytes:
		return 0, false, errNotNumber
	case verdict == decimal.TooLarge:
		return 0, false, errTooLarge
	case verdict != decimal.Missing:
		return x, verdict == decimal.Rounded, nil
	}
	if len(word) > 0 && (word[0] == '-' || word[0] == '+') {
		word = word[1:]
	}
	switch {
	case bytes.EqualFold(word, []byte("inf")), bytes.EqualFold(word, []byte("infinity")):
		return forbidden, false, nil
	case bytes.EqualFold(word, []byte("nan")):
		return 0, false, errNaN
	}
	return 0, false, errNotNumber
}
