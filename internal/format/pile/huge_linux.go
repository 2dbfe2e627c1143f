package pile

import "golang.org/x/sys/unix"

// preferHugePages asks for memory that is about to be filled to come in large pages.
// Faulting it in 4 KiB at a time can cost as much as parsing the numbers.
func preferHugePages[T any](numbers []T) {
	_ = unix.Madvise(bytesOf(numbers), unix.MADV_HUGEPAGE) // only advice
}
