package space

// lanes is how many points the kernels take at once.
const lanes = 8

// Blocks holds points as the kernels read them: eight at a time, with each axis's eight coordinates together.
type Blocks struct {
	form               Form
	dimensions, length int
	coordinates        []float64
}

func newBlocks(like Cloud, length int) Blocks {
	return Blocks{like.Form, like.Dimensions, length, make([]float64, roundUp(length, lanes)*like.Dimensions)}
}

// NewBlocks lays out a cloud.
func NewBlocks(cloud Cloud) Blocks {
	blocks := newBlocks(cloud, cloud.Len())
	for index := range blocks.length {
		blocks.set(index, cloud.Point(index))
	}
	return blocks
}

func (b *Blocks) at(index, axis int) *float64 {
	return &b.coordinates[(index/lanes*b.dimensions+axis)*lanes+index%lanes]
}

func (b *Blocks) set(index int, point []float64) {
	for axis, x := range point {
		*b.at(index, axis) = x
	}
}

// from returns the blocks from a multiple of lanes on.
func (b *Blocks) from(index int) []float64 { return b.coordinates[index*b.dimensions:] }

// Distances returns the distance from a point to each of these, in the buffer if that is large enough.
func (b *Blocks) Distances(point, buffer []float64) []float64 {
	padded := roundUp(b.length, lanes)
	if cap(buffer) < padded {
		buffer = make([]float64, padded)
	}
	b.measure(point, 0, buffer[:padded])
	return buffer[:b.length]
}

// measure fills distances, starting with the point at first. Both that and their number are multiples of lanes.
func (b *Blocks) measure(point []float64, first int, distances []float64) {
	if b.form != Arc {
		addGaps(b.form, point, b.from(first), distances)
		return
	}
	var oppositeChords [widestLeaf]float64
	opposite := antipode(point)
	for done := 0; done < len(distances); done += widestLeaf {
		chords := distances[done:min(done+widestLeaf, len(distances))]
		addGaps(Square, point, b.from(first+done), chords)
		addGaps(Square, opposite[:], b.from(first+done), oppositeChords[:len(chords)])
		arcs(chords, oppositeChords[:])
	}
}

func roundUp(n, step int) int { return (n + step - 1) / step * step }
