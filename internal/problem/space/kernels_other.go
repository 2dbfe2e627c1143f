//go:build !amd64 || purego

package space

func addGaps(form Form, point, blocks, distances []float64) {
	addGapsGo(form, point, blocks, distances)
}

func addBoxGaps(form Form, point, lows, highs []float64, distances *[lanes]float64) {
	addBoxGapsGo(form, point, lows, highs, distances)
}

func arcs(chords, oppositeChords []float64) { arcsGo(chords, oppositeChords) }

func mark(terms *Terms, bound float64, near, far, prices, offers []float64) uint64 {
	return markGo(terms, bound, near, far, prices, offers)
}
