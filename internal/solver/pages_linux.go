//go:build !purego

package solver

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// mapPages asks the system to back a new buffer all at once. One page fault at a time can cost
// more than a pass over the matrix, above all in a virtual machine.
func mapPages[T any](buffer []T) {
	const worthwhile = 64 << 10
	size := len(buffer) * int(unsafe.Sizeof(buffer[0]))
	if size < worthwhile {
		return
	}
	memory := unsafe.Slice((*byte)(unsafe.Pointer(&buffer[0])), size)
	page := os.Getpagesize()
	memory = memory[-int(uintptr(unsafe.Pointer(&memory[0])))&(page-1):]
	// This is a hint: a kernel that refuses it maps the pages on first use, as ever.
	_ = unix.Madvise(memory, unix.MADV_POPULATE_WRITE)
}
