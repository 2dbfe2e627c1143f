package pile

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for memory that is about to be filled to come in large pages.
// Faulting it in 4 KiB at a time can cost as much as parsing the numbers.
func preferHugePages[T any](numbers []T) {
	memory := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(numbers))), len(numbers)*int(unsafe.Sizeof(numbers[0])))
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
}
