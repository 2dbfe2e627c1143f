//go:build unix

package pile

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

type block[T any] struct {
	numbers []T
	mapping []byte // nil if the numbers are on the heap
}

func newBlock[T any](length int) block[T] {
	var one T
	mapping, err := unix.Mmap(-1, 0, length*int(unsafe.Sizeof(one)), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return block[T]{numbers: make([]T, length)}
	}
	return block[T]{unsafe.Slice((*T)(unsafe.Pointer(&mapping[0])), length), mapping}
}

func (b block[T]) free() {
	if b.mapping != nil {
		_ = unix.Munmap(b.mapping) // fails only on a range that was never mapped
	}
}
