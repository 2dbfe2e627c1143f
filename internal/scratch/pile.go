package scratch

import (
	"fmt"
	"os"
	"runtime/debug"
	"unsafe"
)

const (
	blockLength = 1 << 19
	// stepLength is how many numbers Take moves before it frees the place where they were.
	stepLength = 4 * blockLength
	// hugeLength is the length past which it pays to collect the previous slice before making the next.
	hugeLength = 1 << 23
)

// A Pile collects numbers whose count is not known in advance.
//
// A slice that grows by copying needs two or three times its final size at the peak, and all of
// that for an input that turns out to be too large. A Pile keeps one block in memory and the rest in a
// temporary file, so the peak is the final slice plus that block.
//
// T is any type without pointers. The zero value is empty. Take or Reset frees its file.
type Pile[T any] struct {
	// Top is the block being filled. Callers may append to it within its capacity.
	Top []T
	// below counts the numbers before Top. The first inFile are in the file. The others are in kept,
	// which is used once the disk has failed, so that a machine can still read whatever it can hold.
	below, inFile int
	file          *os.File
	kept          [][]T
	madeHuge      bool
}

// Len is the number of numbers held.
func (p *Pile[T]) Len() int { return p.below + len(p.Top) }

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
	case p.kept == nil && p.writeTop() == nil:
		p.below, p.inFile, p.Top = p.Len(), p.Len(), p.Top[:0]
	default:
		p.below, p.kept, p.Top = p.Len(), append(p.kept, p.Top), make([]T, 0, blockLength)
	}
}

func (p *Pile[T]) writeTop() (err error) {
	if p.file == nil {
		p.file, err = File()
	}
	if err == nil {
		_, err = p.file.Write(bytesOf(p.Top))
	}
	return err
}

// CopyTo fills part with the numbers that start at an index. It fails only if the temporary file does.
func (p *Pile[T]) CopyTo(part []T, from int) error {
	if n := min(len(part), p.inFile-from); n > 0 {
		if _, err := p.file.ReadAt(bytesOf(part[:n]), sizeOf[T](from)); err != nil {
			return fmt.Errorf("read back a temporary file: %w", err)
		}
		part = part[n:]
	}
	skip := max(from-p.inFile, 0)
	for _, block := range append(p.kept, p.Top) {
		n := copy(part, block[min(skip, len(block)):])
		part, skip = part[n:], max(skip-len(block), 0)
	}
	return nil
}

// Take empties the pile and returns its numbers, which are valid until the next is added.
// It fails only if the temporary file does.
func (p *Pile[T]) Take() ([]T, error) {
	defer p.Reset()
	if p.below == 0 {
		return p.Top, nil
	}
	all := p.makeLarge(p.Len())
	// Going backwards lets the pile shrink as the slice fills. Even its file may be in memory.
	for end := len(all); end > 0; end -= stepLength {
		from := max(end-stepLength, 0)
		if err := p.CopyTo(all[from:end], from); err != nil {
			return nil, err
		}
		p.freeFrom(from)
	}
	return all, nil
}

// freeFrom gives back to the system what holds only numbers from an index on.
func (p *Pile[T]) freeFrom(index int) {
	for last := len(p.kept) - 1; last >= 0 && p.below-len(p.kept[last]) >= index; last-- {
		p.below -= len(p.kept[last])
		p.kept[last], p.kept = nil, p.kept[:last]
	}
	if index >= p.inFile {
		debug.FreeOSMemory()
	} else if index > 0 { // a file that is cut to nothing makes ext4 write it out when it is closed
		_ = p.file.Truncate(sizeOf[T](index)) // closing frees the space in any case
	}
}

// Make empties the pile and returns space for n numbers, which the caller must all set, on the same terms as Take.
func (p *Pile[T]) Make(n int) []T {
	p.Reset()
	if n > blockLength {
		return p.makeLarge(n)
	}
	if n > cap(p.Top) {
		p.Top = make([]T, 0, n)
	}
	return p.Top[:n]
}

// Reserve empties the pile and makes room for n numbers in one piece, which Take need not copy.
func (p *Pile[T]) Reserve(n int) { p.Top = p.Make(n)[:0] }

// Reset empties the pile.
func (p *Pile[T]) Reset() {
	if p.file != nil {
		p.file.Close()
	}
	if cap(p.Top) > blockLength {
		p.Top = nil
	}
	*p = Pile[T]{Top: p.Top[:0], madeHuge: p.madeHuge}
}

// makeLarge returns a slice that is about to be filled. make clears only memory that the process still holds,
// so a slice from the system takes up no pages until they are written.
func (p *Pile[T]) makeLarge(n int) []T {
	if n >= hugeLength && p.madeHuge {
		debug.FreeOSMemory()
	}
	p.madeHuge = p.madeHuge || n >= hugeLength
	numbers := make([]T, n)
	preferHugePages(bytesOf(numbers))
	return numbers
}

func sizeOf[T any](n int) int64 { return int64(n) * int64(unsafe.Sizeof(*new(T))) }

func bytesOf[T any](numbers []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(numbers))), sizeOf[T](len(numbers)))
}
