package scratch

import "slices"

// cursorLength is how many numbers a Cursor reads from the file at a time.
const cursorLength = 1 << 16

// Cursor reads a pile from its start, without bringing all of it into memory.
type Cursor[T any] struct {
	pile          *Pile[T]
	at            int
	ahead, buffer []T
}

// Cursor returns a cursor, which is valid until the pile changes.
func (p *Pile[T]) Cursor() Cursor[T] {
	if p.below == 0 {
		return Cursor[T]{pile: p, ahead: p.Top}
	}
	return Cursor[T]{pile: p}
}

// Next returns the next n numbers, which the pile must have. They are valid until the next call.
// It fails only if the temporary file does.
func (c *Cursor[T]) Next(n int) (part []T, err error) {
	if n > len(c.ahead) {
		length := min(max(n, cursorLength), c.pile.Len()-c.at)
		c.buffer = slices.Grow(c.buffer[:0], length)[:length]
		c.ahead, err = c.buffer, c.pile.CopyTo(c.buffer, c.at)
	}
	part, c.ahead, c.at = c.ahead[:n], c.ahead[n:], c.at+n
	return part, err
}
