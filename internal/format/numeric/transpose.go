package numeric

import (
	"slices"

	"assignq/internal/problem"
)

const (
	transposeTile = 16
	// maxCopiedCells is the largest rectangle that is transposed through a copy.
	maxCopiedCells = 1 << 23
)

// toRowMajor reorders, in place, a matrix whose costs run column by column.
func toRowMajor(m problem.Matrix) {
	rows, columns, costs := m.Rows, m.Columns, m.Cells
	square := rows == columns
	if !square && len(costs) > maxCopiedCells {
		followCycles(m)
		return
	}
	source := costs
	if !square {
		source = slices.Clone(costs)
	}
	for top := 0; top < rows; top += transposeTile {
		for left := 0; left < columns && (!square || left <= top); left += transposeTile {
			for i := top; i < min(top+transposeTile, rows); i++ {
				for j := left; j < min(left+transposeTile, columns); j++ {
					if !square {
						costs[i*columns+j] = source[j*rows+i]
					} else if j < i {
						costs[i*columns+j], costs[j*rows+i] = costs[j*rows+i], costs[i*columns+j]
					}
				}
			}
		}
	}
}

// followCycles transposes with one spare bit a cell, by walking each cycle of the permutation.
func followCycles(m problem.Matrix) {
	placed := make([]uint64, len(m.Cells)/64+1)
	for start := range m.Cells {
		carried := m.Cells[start]
		for at := start; placed[at/64]&(1<<(at%64)) == 0; {
			placed[at/64] |= 1 << (at % 64)
			at = at%m.Rows*m.Columns + at/m.Rows
			carried, m.Cells[at] = m.Cells[at], carried
		}
	}
}
