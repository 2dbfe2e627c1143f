package work

import "math/bits"

// Bitset is a set of lines.
type Bitset []uint64

// WordsFor is the length of a Bitset with room for so many lines.
func WordsFor(lines int) int { return (lines + 63) / 64 }

// Has reports whether the set holds a line.
func (b Bitset) Has(line int32) bool { return b[line>>6]>>(line&63)&1 != 0 }

// Add puts a line in the set.
func (b Bitset) Add(line int32) { b[line>>6] |= 1 << (line & 63) }

// Remove takes a line out of the set.
func (b Bitset) Remove(line int32) { b[line>>6] &^= 1 << (line & 63) }

// Flip adds a line that is absent, and removes one that is present.
func (b Bitset) Flip(line int32) { b[line>>6] ^= 1 << (line & 63) }

// Count is the number of members.
func (b Bitset) Count() int {
	total := 0
	for _, word := range b {
		total += bits.OnesCount64(word)
	}
	return total
}

// ResetEmpty makes b an empty set with room for the given lines.
func (b *Bitset) ResetEmpty(lines int) Bitset {
	clear(Resize((*[]uint64)(b), WordsFor(lines)))
	return *b
}

// ResetFull makes b the set of all the given lines.
func (b *Bitset) ResetFull(lines int) Bitset {
	words := Resize((*[]uint64)(b), WordsFor(lines))
	Fill(words, ^uint64(0))
	if tail := lines % 64; tail != 0 {
		words[len(words)-1] = 1<<tail - 1
	}
	return words
}

// AppendTo appends members until lines has limit entries. It starts at word firstWord, and wraps round.
func (b Bitset) AppendTo(lines []int32, firstWord, limit int) []int32 {
	for _, span := range [2][2]int{{firstWord, len(b)}, {0, firstWord}} {
		for w := span[0]; w < span[1]; w++ {
			word, base, at := b[w], int32(w*64), len(lines)
			// Writing two members whether or not they exist avoids an unpredictable branch.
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
