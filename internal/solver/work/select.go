package work

import "slices"

// Sort is slices.SortFunc for lists so long that the solve must be able to stop within it.
func Sort[T any](m *Meter, items []T, compare func(a, b T) int) {
	slices.SortFunc(items, func(a, b T) int {
		m.Spend(1)
		return compare(a, b)
	})
}

// Select is quickselect (Hoare): it puts the item of the given rank in its place, with no greater key before it and
// no lesser after. It takes linear time on average.
func Select[T any](items []T, rank int, key func(*T) float64) {
	for low, high := 0, len(items)-1; low < high; {
		pivot := key(&items[low+Scatter(low+high, high-low+1)])
		left, right := low, high
		for left <= right {
			for key(&items[left]) < pivot {
				left++
			}
			for key(&items[right]) > pivot {
				right--
			}
			if left <= right {
				items[left], items[right] = items[right], items[left]
				left, right = left+1, right-1
			}
		}
		if right < rank {
			low = left
		}
		if rank < left {
			high = right
		}
	}
}

// Ranked returns the number that sorting would put at a place. It reorders the numbers.
func Ranked(numbers []float64, place int) float64 {
	Select(numbers, place, func(x *float64) float64 { return *x })
	return numbers[place]
}
