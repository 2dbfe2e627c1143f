//go:build !purego

package work

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// mapPages asks the system to back a new buffer now, all at once. One page fault at a time can cost
// more than a pass over the matrix, above all in a virtual machine.
func mapPages[T any](buffer []T) { advise(buffer, unix.MADV_POPULATE_WRITE) }

// preferHugePages asks for a large buffer to be backed by few faults.
func preferHugePages[T any](buffer []T) { advise(buffer, unix.MADV_HUGEPAGE) }

func advise[T any](buffer []T, advice int) {
	const worthwhile = 64 << 10
	size := len(buffer) * int(unsafe.Sizeof(buffer[0]))
	if size < worthwhile {
		return
	}
	memory := unsafe.Slice((*byte)(unsafe.Pointer(&buffer[0])), size)
	toPageStart := -int(uintptr(unsafe.Pointer(&memory[0]))) & (os.Getpagesize() - 1)
	// This is a hint: a kernel that refuses it maps the pages on first use, as ever.
	_ = unix.Madvise(memory[toPageStart:], advice)
}
