package space

// These are the Go versions of the vector kernels, and their specification. Lengths are positive multiples of
// lanes, and no form is Arc.

// addGapsGo writes the distances from a point to those in some blocks.
func addGapsGo(form Form, point, blocks, distances []float64) {
	for first := 0; first < len(distances); first += lanes {
		var sums [lanes]float64
		for _, x := range point {
			for lane, y := range (*[lanes]float64)(blocks) {
				sums[lane] += form.term(y - x)
			}
			blocks = blocks[lanes:]
		}
		for lane, sum := range &sums {
			distances[first+lane] = form.finish(sum)
		}
	}
}

// addBoxGapsGo writes the least distance from a point to each of a block of boxes or, with their lows and highs
// exchanged, the greatest. It rounds as addGaps does, and rounding keeps order, so the bound is exact.
func addBoxGapsGo(form Form, point, lows, highs []float64, distances *[lanes]float64) {
	for lane := range distances {
		sum := 0.0
		for axis, x := range point {
			sum += form.term(max(lows[axis*lanes+lane]-x, x-highs[axis*lanes+lane], 0))
		}
		distances[lane] = form.finish(sum)
	}
}

// arcsGo turns squared chords into arcs.
func arcsGo(chords, oppositeChords []float64) {
	for k, chord := range chords {
		chords[k] = arc(chord, oppositeChords[k])
	}
}

// markGo takes up to 64 ranges of distances, from near to far, and writes the best offer that each could hold.
// It sets the bit of each that meets the terms' window, and whose offer is at most the bound.
func markGo(terms *Terms, bound float64, near, far, prices, offers []float64) (marks uint64) {
	best := terms.bestOf(near, far)
	for k := range offers {
		offers[k] = float64(terms.Weight*best[k]) - prices[k]
		if offers[k] <= bound && near[k] <= terms.Ceiling && far[k] >= terms.Floor {
			marks |= 1 << k
		}
	}
	return marks
}

func (t *Terms) bestOf(near, far []float64) []float64 {
	if t.Weight < 0 {
		return far
	}
	return near
}
