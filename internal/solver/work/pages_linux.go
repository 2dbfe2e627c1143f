//go:build !purego

package work

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Mapping new memory one small page at a time doubles the time of a large sparse bottleneck, in a virtual machine.
// These are hints: a system that refuses them maps each page on first use, as ever.

// preferHugePages asks for a new buffer to be backed by huge pages, which take fewer faults. The range is rounded
// outwards to whole huge pages, so it includes some of the heap on either side.
func preferHugePages[T any](buffer []T) {
	const hugePage, worthwhile = 2 << 20, 512 << 10
	advise(buffer, unix.MADV_HUGEPAGE, hugePage, worthwhile)
}

// mapPages asks the system to back a new buffer now, all at once.
func mapPages[T any](buffer []T) {
	const worthwhile = 64 << 10
	advise(buffer, unix.MADV_POPULATE_WRITE, uintptr(os.Getpagesize()), worthwhile)
}

// advise applies to every page that the buffer's capacity touches, if that is at least so many bytes.
func advise[T any](buffer []T, advice, page, least uintptr) {
	size := uintptr(cap(buffer)) * unsafe.Sizeof(buffer[0])
	if size < least {
		return
	}
	start := uintptr(unsafe.Pointer(unsafe.SliceData(buffer)))
	from, to := start&^(page-1), (start+size+page-1)&^(page-1)
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, to-from, advice)
}
