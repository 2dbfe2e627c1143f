//go:build !purego

package space

import "golang.org/x/sys/cpu"

// Each wrapper reslices its arguments, so that a wrong length panics rather than corrupts memory.

func addGaps(form Form, point, blocks, distances []float64) {
	if cpu.X86.HasAVX2 {
		addGapsAVX2(form, point, &blocks[:len(point)*len(distances)][0], distances)
	} else {
		addGapsGo(form, point, blocks, distances)
	}
}

//go:noescape
func addGapsAVX2(form Form, point []float64, blocks *float64, distances []float64)

func addBoxGaps(form Form, point, lows, highs []float64, distances *[lanes]float64) {
	if cpu.X86.HasAVX2 {
		addBoxGapsAVX2(form, point, &lows[:len(point)*lanes][0], &highs[:len(point)*lanes][0], distances)
	} else {
		addBoxGapsGo(form, point, lows, highs, distances)
	}
}

//go:noescape
func addBoxGapsAVX2(form Form, point []float64, lows, highs *float64, distances *[lanes]float64)

func arcs(chords, oppositeChords []float64) {
	if cpu.X86.HasAVX2 {
		arcsAVX2(chords, &oppositeChords[:len(chords)][0], &arcSeries, 8*EarthRadius)
	} else {
		arcsGo(chords, oppositeChords)
	}
}

//go:noescape
func arcsAVX2(chords []float64, oppositeChords *float64, series *[12]float64, scale float64)

func mark(terms *Terms, bound float64, near, far, prices, offers []float64) uint64 {
	if n := len(offers); cpu.X86.HasAVX2 {
		return markAVX2(terms, bound, &near[:n][0], &far[:n][0], &terms.bestOf(near, far)[0], &prices[:n][0], offers)
	}
	return markGo(terms, bound, near, far, prices, offers)
}

//go:noescape
func markAVX2(terms *Terms, bound float64, near, far, best, prices *float64, offers []float64) uint64
