package old

import (
	"math/bits"
	"unsafe"
)

// resize gives a reused buffer a length. Its contents are then arbitrary.
func resize[T any](buffer *[]T, length int) []T {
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
	if uintptr(length)*unsafe.Sizeof((*buffer)[0]) <= mappedAtOnce {
		mapPages(*buffer)
	} else {
		preferHugePages(*buffer)
	}
}

// reserve empties a reused buffer and gives it room for appends. Room that is never used is never
// mapped, so this is cheaper than letting the buffer grow by copies.
func reserve[T any](buffer *[]T, room int) {
	if cap(*buffer) < room {
		*buffer = make([]T, 0, room)
	}
	*buffer = (*buffer)[:0]
}

func fill[T any](values []T, value T) {
	for k := range values {
		values[k] = value
	}
}

// bitset is a set of lines.
type bitset []uint64

func wordsFor(lines int) int { return (lines + 63) / 64 }

func (b bitset) has(line int32) bool { return b[line>>6]>>(line&63)&1 != 0 }
func (b bitset) add(line int32)      { b[line>>6] |= 1 << (line & 63) }
func (b bitset) remove(line int32)   { b[line>>6] &^= 1 << (line & 63) }
func (b bitset) flip(line int32)     { b[line>>6] ^= 1 << (line & 63) }

func (b bitset) count() int {
	total := 0
	for _, word := range b {
		total += bits.OnesCount64(word)
	}
	return total
}

// resetEmpty makes b an empty set with room for the given lines.
func (b *bitset) resetEmpty(lines int) bitset {
	clear(resize((*[]uint64)(b), wordsFor(lines)))
	return *b
}

// resetFull makes b the set of all the given lines.
func (b *bitset) resetFull(lines int) bitset {
	words := resize((*[]uint64)(b), wordsFor(lines))
	fill(words, ^uint64(0))
	if spare := lines % 64; spare != 0 {
		words[len(words)-1] = 1<<spare - 1
	}
	return words
}

// appendTo appends members, from the given word on and round to it, while lines is under limit.
func (b bitset) appendTo(lines []int32, firstWord, limit int) []int32 {
	for _, span := range [2][2]int{{firstWord, len(b)}, {0, firstWord}} {
		for w := span[0]; w < span[1]; w++ {
			word, base, at := b[w], int32(w*64), len(lines)
			// Writing two members whether or not they exist spares a branch that cannot be predicted.
			if count := bits.OnesCount64(word); count <= 2 && at+2 <= min(limit, cap(lines)) {
				two := lines[at : at+2]
				two[0], two[1] = base+int32(bits.TrailingZeros64(word)), base+int32(bits.TrailingZeros64(word&(word-1)))
				lines = lines[:at+count]
				continue
			}
			for ; word != 0; word &= word - 1 {
				if len(lines) >= limit {
					return lines
				}
				lines = append(lines, base+int32(bits.TrailingZeros64(word)))
			}
		}
	}
	return lines
}
