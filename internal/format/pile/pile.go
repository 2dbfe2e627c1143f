// Package pile collects numbers whose count is not known in advance.
//
// A slice that grows by copying needs two or three times its final size at the peak. A Pile
// keeps full blocks outside Go's heap, and hands each back to the system as soon as it is copied
// into the final slice, so the peak is that slice plus one block.
package pile

import (
	"runtime/debug"
	"strings"
	"unsafe"
)

const (
	// blockLength makes a block a whole number of huge pages.
	blockLength = 1 << 19
	// hugeLength is the length past which it pays to collect the previous slice before making the next.
	hugeLength = 1 << 23
)

// Pile is a list of numbers, or of any T without pointers, since the collector never sees its
// blocks. The zero value is empty. Take or Reset frees the blocks.
type Pile[T any] struct {
	// Top is the block being filled. Callers may append to it within its capacity.
	Top      []T
	full     []block[T]
	count    int // in full
	madeHuge bool
}

// Len is the number of numbers held.
func (p *Pile[T]) Len() int { return p.count + len(p.Top) }

// Add appends one number.
func (p *Pile[T]) Add(x T) {
	if len(p.Top) == cap(p.Top) {
		p.MakeRoom()
	}
	p.Top = append(p.Top, x)
}

// MakeRoom leaves Top with spare capacity.
func (p *Pile[T]) MakeRoom() {
	switch {
	case len(p.Top) < cap(p.Top):
	case len(p.Top) < blockLength:
		p.Top = append(make([]T, 0, min(max(4*len(p.Top), 128), blockLength)), p.Top...)
	default:
		b := newBlock[T](len(p.Top))
		preferHugePages(b.numbers)
		p.count += copy(b.numbers, p.Top)
		p.full = append(p.full, b)
		p.Top = p.Top[:0]
	}
}

// Take empties the pile and returns its numbers, which are valid until the next is added.
func (p *Pile[T]) Take() []T {
	all := p.Top
	if len(p.full) > 0 {
		p.collectBefore(p.Len())
		all = untouched[T](p.Len())[:0]
		for _, b := range p.full {
			all = append(all, b.numbers...)
			b.free()
		}
		all = append(all, p.Top...)
	}
	p.full, p.count, p.Top = nil, 0, p.Top[:0]
	return all
}

// Make empties the pile and returns space for n numbers, which the caller must all set, on the same terms as Take.
func (p *Pile[T]) Make(n int) []T {
	if p.Reset(); n <= blockLength {
		if n > cap(p.Top) {
			p.Top = make([]T, 0, n)
		}
		return p.Top[:n]
	}
	p.collectBefore(n)
	return untouched[T](n)
}

func (p *Pile[T]) collectBefore(n int) {
	if n >= hugeLength {
		if p.madeHuge {
			debug.FreeOSMemory()
		}
		p.madeHuge = true
	}
}

// untouched returns a large slice whose contents are arbitrary. make may clear it, which would
// bring in every page while the blocks are still held. A strings.Builder clears nothing.
func untouched[T any](n int) []T {
	var one T
	var space strings.Builder
	space.Grow(n * int(unsafe.Sizeof(one)))
	space.WriteByte(0)
	numbers := unsafe.Slice((*T)(unsafe.Pointer(unsafe.StringData(space.String()))), n)
	preferHugePages(numbers)
	return numbers
}

// Reset empties the pile.
func (p *Pile[T]) Reset() {
	for _, b := range p.full {
		b.free()
	}
	p.full, p.count, p.Top = nil, 0, p.Top[:0]
}
