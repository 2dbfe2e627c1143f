package work

import "unsafe"

// Resize gives a reused buffer a length. Its contents are then arbitrary.
func Resize[T any](buffer *[]T, length int) []T {
	if cap(*buffer) < length {
		grow(buffer, length)
	}
	*buffer = (*buffer)[:length]
	return *buffer
}

// mappedAtOnce is the most bytes mapped in one call, which no context can interrupt.
const mappedAtOnce = 4 << 20

func grow[T any](buffer *[]T, length int) {
	*buffer = make([]T, length)
	preferHugePages(*buffer)
	if uintptr(length)*unsafe.Sizeof((*buffer)[0]) <= mappedAtOnce {
		mapPages(*buffer)
	}
}

// Reserve empties a reused buffer and gives it a capacity. Pages that are never written are never mapped, so a
// generous capacity is cheaper than letting the buffer grow by copies.
func Reserve[T any](buffer *[]T, capacity int) {
	if cap(*buffer) < capacity {
		*buffer = make([]T, 0, capacity)
		preferHugePages(*buffer)
	}
	*buffer = (*buffer)[:0]
}

// Fill sets every value.
func Fill[T any](values []T, value T) {
	for k := range values {
		values[k] = value
	}
}
