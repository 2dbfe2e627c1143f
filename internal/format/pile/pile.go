// Package pile collects numbers whose count is not known in advance.
//
// A slice that grows by copying needs two or three times its final size at the peak, and all of
// that for an input that turns out to be too large. A Pile keeps full blocks outside Go's heap,
// or in a temporary file if they are many. It hands each back to the system as soon as it is copied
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
	// heldBytes is how large a pile may be and stay in memory.
	heldBytes = 16 << 20
	// hugeLength is the length past which it pays to collect the previous slice before making the next.
	hugeLength = 1 << 23
)

// Pile is a list of numbers, or of any T without pointers, since the collector never sees its
// blocks. The zero value is empty. Take or Reset frees the blocks.
type Pile[T any] struct {
	// Top is the block being filled. Callers may append to it within its capacity.
	Top []T
	// Stay, if set, is asked whether a large pile is to stay in memory all the same.
	Stay func() bool
	// full holds blocks of blockLength. One without numbers is in the spill, at its place in the pile.
	full     []block[T]
	spill    spill
	madeHuge bool
}

// Len is the number of numbers held.
func (p *Pile[T]) Len() int { return len(p.full)*blockLength + len(p.Top) }

// Add appends one number.
func (p *Pile[T]) Add(x T) {
	if len(p.Top) == cap(p.Top) {
		p.MakeRoom()
	}
	p.Top = append(p.Top, x)
}

// AddAll appends some numbers.
func (p *Pile[T]) AddAll(numbers []T) {
	for len(numbers) > 0 {
		p.MakeRoom()
		n := min(len(numbers), cap(p.Top)-len(p.Top))
		p.Top, numbers = append(p.Top, numbers[:n]...), numbers[n:]
	}
}

// MakeRoom leaves Top with spare capacity.
func (p *Pile[T]) MakeRoom() {
	switch {
	case len(p.Top) < cap(p.Top):
	case len(p.Top) < blockLength:
		p.Top = append(make([]T, 0, min(max(4*len(p.Top), 128), blockLength)), p.Top...)
	default:
		rest := p.Top
		for ; len(rest) >= blockLength; rest = rest[blockLength:] {
			p.full = append(p.full, p.store(rest[:blockLength]))
		}
		if p.Top = p.Top[:0]; cap(p.Top) > blockLength { // what was reserved was too little
			p.Top = append(make([]T, 0, blockLength), rest...)
		}
	}
}

// Reserve empties the pile and makes room for n numbers in one piece, which Take need not copy.
func (p *Pile[T]) Reserve(n int) { p.Top = p.Make(n)[:0] }

// store keeps the next full block. When that is the first to be spilled, the earlier ones follow it.
func (p *Pile[T]) store(numbers []T) (b block[T]) {
	first := p.spill.file == nil
	if at := p.offset(len(p.full) * blockLength); at < heldBytes || p.Stay != nil && p.Stay() || !p.spill.write(bytesOf(numbers), at) {
		b = newBlock[T](blockLength)
		preferHugePages(b.numbers)
		copy(b.numbers, numbers)
		return b
	}
	for k := 0; first && k < len(p.full) && p.spill.write(bytesOf(p.full[k].numbers), p.offset(k*blockLength)); k++ {
		p.full[k].free()
		p.full[k] = b
	}
	return b
}

func (p *Pile[T]) offset(index int) int64 {
	var one T
	return int64(index) * int64(unsafe.Sizeof(one))
}

func bytesOf[T any](numbers []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(numbers))), len(numbers)*int(unsafe.Sizeof(numbers[0])))
}

// CopyTo fills part with the numbers that start at an index. It fails only if the temporary file does.
func (p *Pile[T]) CopyTo(part []T, from int) error {
	for len(part) > 0 {
		k, at := from/blockLength, from%blockLength
		n := min(len(part), blockLength-at)
		if k >= len(p.full) {
			copy(part, p.Top[from-len(p.full)*blockLength:][:n])
		} else if numbers := p.full[k].numbers; numbers != nil {
			copy(part, numbers[at:])
		} else if err := p.spill.read(bytesOf(part[:n]), p.offset(from)); err != nil {
			return err
		}
		part, from = part[n:], from+n
	}
	return nil
}

// Take empties the pile and returns its numbers, which are valid until the next is added.
// It fails only if the temporary file does.
func (p *Pile[T]) Take() ([]T, error) {
	defer p.Reset()
	if len(p.full) == 0 {
		return p.Top, nil
	}
	p.collectBefore(p.Len())
	all := untouched[T](p.Len())
	copy(all[len(p.full)*blockLength:], p.Top)
	// Going backwards lets the file shrink too, which matters where it is itself in memory.
	for k := len(p.full) - 1; k >= 0; k-- {
		if err := p.CopyTo(all[k*blockLength:][:blockLength], k*blockLength); err != nil {
			return nil, err
		}
		p.full[k].free()
		p.full = p.full[:k]
		p.spill.shrink(p.offset(k * blockLength))
	}
	return all, nil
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
	if p.Top = p.Top[:0]; p.full != nil || cap(p.Top) > blockLength {
		p.release()
	}
}

func (p *Pile[T]) release() {
	if cap(p.Top) > blockLength {
		p.Top = nil
	}
	for _, b := range p.full {
		b.free()
	}
	p.full = nil
	p.spill.close()
}
