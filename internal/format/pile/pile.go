// Package pile collects numbers whose count is not known in advance.
//
// A slice that grows by copying needs two or three times its final size at the peak. A Pile
// keeps full blocks outside Go's heap, and hands each back to the system as soon as it is copied
// into the final slice, so the peak is that slice plus one block.
package pile

import "runtime/debug"

const (
	// blockLength makes a block a whole number of huge pages.
	blockLength = 1 << 19
	// hugeLength is the length past which it pays to collect the previous slice before making the next.
	hugeLength = 1 << 23
)

// Number is a type that holds no pointers.
type Number interface{ float64 | int32 }

// Pile is a list of numbers. The zero value is empty. Reset frees its memory.
type Pile[T Number] struct {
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
		all = p.Make(p.Len())[:0]
		for _, b := range p.full {
			all = append(all, b.numbers...)
			b.free()
		}
		all = append(all, p.Top...)
	}
	p.full, p.count, p.Top = nil, 0, p.Top[:0]
	return all
}

// Make returns space for n numbers whose count is known, on the same terms as Take.
func (p *Pile[T]) Make(n int) []T {
	if n <= blockLength && p.Len() == 0 {
		if n > cap(p.Top) {
			p.Top = make([]T, 0, n)
		}
		return p.Top[:n]
	}
	if n >= hugeLength {
		if p.madeHuge {
			debug.FreeOSMemory()
		}
		p.madeHuge = true
	}
	numbers := make([]T, n)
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
